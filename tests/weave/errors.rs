//! What weaving objects to.

use tangle_core::Web;

use crate::weave;

/// Requires exactly one diagnostic.
#[track_caller]
fn says(web: &str, expected: &str) {
    let said = weave(web).diagnostics.into_iter().map(|diagnostic| {
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        let place = &diagnostic.primary().unwrap().place;
        format!("{}:{} {severity}: {}", place.line(), place.column(), diagnostic.message())
    });
    assert_eq!(said.collect::<Vec<_>>(), [expected]);
}

#[test]
fn single_at_signs() {
    says("me@there\n@ a", "1:3 error: a single `@` before the first section");
    says("@ @p a {me@!}", "1:11 error: a single `@` in a comment");
    says("@ @p @<a@!b@> @ @<a...@>=", "1:6 error: a single `@` in a module's name");
    says("@ me@q", "1:5 error: unknown control code");
    says("@ @p a@q", "1:7 error: unknown control code");
    says("@ a@>", "1:4 error: this `@>` closes nothing");
}

#[test]
fn codes_that_belong_in_code() {
    for code in ["@,", "@/", "@|", "@#", "@+", "@;", "@&", "@$", "@{", "@}", "@tx@>"] {
        says(&format!("@ a {code}"), "1:5 error: this control code cannot stand in prose");
    }
}

#[test]
fn bars_that_are_never_closed() {
    says("@ a |b\n@ c", "1:5 error: this `|` is never closed");
    says("@ a |b @p c", "1:5 error: this `|` is never closed");
    says("@ @p a {|b} c", "1:9 error: this `|` is never closed");
    says("@ @p @<a |b@> @ @<a...@>=", "1:6 error: this `|` is never closed");
    says("@l rust tex\n@ a |b", "2:5 error: this `|` is never closed");
}

#[test]
fn control_texts() {
    says("@ @^a\nb@>", "1:3 error: this control text is never closed");
    says("@ @^a", "1:3 error: this control text is never closed");
    says("@ @p @ta\nb@>", "1:6 error: this control text is never closed");
    says("@ @p @.a@@b@>", "1:6 error: a control text cannot hold `@`");
}

#[test]
fn definitions() {
    says("@ @d 1==2", "1:6 error: expected a macro's name after `@d`");
    for format in ["@f", "@f a", "@f a=b", "@f a==1", "@f 1==b"] {
        says(&format!("@ {format}"), "1:3 error: expected a name, `==` and a name after `@f`");
    }
}

#[test]
fn what_only_tangling_minds_is_woven() {
    let web = "@ @d a b\n@d f(x==1\n@d n=undefined\n@d c==c\n@p (c";
    assert!(!Web::from_text("a.web", web).unwrap().diagnostics().is_empty());
    assert_eq!(weave(web).diagnostics, []);
}

#[test]
fn warnings() {
    says("@ @<a@>=", "1:3 warning: `@<a@>` is never used");
    says("@ @p @<a@>", "1:6 warning: `@<a@>` is never defined");
    says("@l rust\n@ See @<a@>.", "2:7 warning: this names no module");
    let long = format!("@ a\n@ {}", "x".repeat(90));
    says(&long, "2:1 warning: a line of this section's TeX had to be broken in mid-word");
}

#[test]
fn checking_says_only_what_reading_has_not() {
    let web = Web::from_text("a.web", "@ |a @p 'b").unwrap();
    let messages = |said: &[tangle_core::Diagnostic]| -> Vec<String> {
        said.iter().map(|it| it.message().to_owned()).collect()
    };
    assert_eq!(messages(web.diagnostics()), ["this string is never closed"]);
    assert_eq!(messages(&weave_core::check(&web)), ["this `|` is never closed"]);
}
