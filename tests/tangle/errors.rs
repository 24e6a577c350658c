//! What is refused, with what words and at what place.

use crate::common::*;
use crate::refusal;

/// Webs that TeX Live refuses too, each with what our message must hold.
pub const CLASSIC: &[(&str, &[&str])] = &[
    (
        "@ @p @<Set up@>\n@ @<Set op@>= x",
        &["`@<Set up@>` is never defined", "a.web:1:6", "mean `@<Set op@>`"],
    ),
    ("@ @<One a@>=\n@ @<One b@>=\n@ @p @<One...@>", &["is ambiguous", "a.web:3:6"]),
    ("@ @p @<One...@>\n@ @<One a@>=", &["matches no name before it", "the full name comes later"]),
    ("@ @<One@>=\n@ @<One more@>=\n@ @p x", &["the beginning of another's", "a.web:2:3"]),
    (
        "@ @p @<A@>\n@ @<A@>= @<B@>\n@ @<B@>= @<A@>",
        &["contains itself", "`@<A@>` → `@<B@>` → `@<A@>`"],
    ),
    ("@ @d aa==bb\n@d bb==aa\n@p aa", &["macro `aa` contains itself", "`aa` → `bb` → `aa`"]),
    ("@ @d ff(#)==1+ff(#)\n@p ff(x)", &["macro `ff` contains itself", "`ff` → `ff`"]),
    (
        "@ @d ff(#)==#\n@d gg==ff;\n@p gg",
        &["`ff` is missing its argument", "a.web:2:8", "in macro `gg`"],
    ),
    ("@ @d ff[#]==#\n@p ff(1)", &["expected `[…]`"]),
    ("@ @d ff(#)==(#\n@p x", &["`(` is never closed", "a.web:1:13"]),
    ("@ @d ff(#)==#)\n@p x", &["`)` closes nothing", "a.web:1:14"]),
    ("@ @d big=@\"40000000\n@p x", &["1073741824 is out of range", "2^30"]),
    ("@ @d width=1 @d nn=wdith\n@p x", &["not a numeric macro", "mean `width`"]),
    ("@ @d nn=2*3\n@p x", &["`*` cannot be part of a numeric macro"]),
    ("@ @d nn=2;\n@p x", &["needs no `;`"]),
    ("@ @p nn\n@ @d nn=2", &["`nn` is used before it is defined", "a.web:2:6"]),
    ("@ @d nn==1 @d nn==2\n@p x", &["`nn` is defined twice"]),
    ("@ @d n==1\n@p x", &["`n` is too short"]),
    ("@ @d ff(#)=#\n@p x", &["expected `==`"]),
    ("@ @p 'open\n", &["string is never closed", "a.web:1:6"]),
    ("@ @p 'a@b'\n", &["a single `@`"]),
    ("@ @p {open\n@ next", &["comment is never closed", "a.web:1:6"]),
    ("@ @p x }", &["closes no comment"]),
    ("@ @p @{ x", &["meta-comment is never closed"]),
    ("@ @p x @}", &["closes no meta-comment"]),
    ("@ @p @=open\n", &["verbatim text is never closed"]),
    ("@ @p @<open\n@ next", &["name is never closed"]),
    ("@ @<Name@> x\n@ @p y", &["expected `=`"]),
    ("@ @p x @d nn=1", &["`@d` cannot begin inside"]),
    ("@ @p a_b ab", &["`ab` conflicts with `a_b`", "a.web:1:10"]),
    ("@ @p 2147483647", &["constant is too big"]),
    ("@ @d nn=1\n@p nn 2", &["two numbers with no sign"]),
    ("@ @p x ~ y", &["not Pascal", "a.web:1:8"]),
    (
        "@ @p '1234567890123456789012345678901234567890123456789012345678901234567890'",
        &["too long"],
    ),
    ("@ @d ww==abcdefghijklmnopqrstuvwxyz\n@p ww@&ww@&ww", &["too long for a line"]),
];

#[test]
fn errors_have_words_and_places() {
    for (web, words) in CLASSIC {
        refusal(web, &[]).fails_with(words);
    }
    refusal(&format!("@ @p \"{}\"", "x".repeat(100)), &[])
        .fails_with(&["100 bytes", "may have 99"]);
    refusal("@ @d ff(#)==#\n@p ff(1\n@ @p )", &[])
        .fails_with(&["unbalanced brackets", "a.web:2:4"]);
}

#[test]
fn an_error_shows_its_excerpt_and_trace() {
    let web = "@ @p @<Outer@>\n@ @d ff(#)==#\n@d gg==ff;\n@<Outer@>= gg\n";
    assert_snapshot(&repository().join("tests/tangle/trace.stderr"), &refusal(web, &[]).stderr);
}

#[test]
fn every_error_is_reported_once() {
    let run = refusal("@ @d mm==~ @d nn=x\n@p mm mm mm 'open\n@<Missing@>", &[]);
    assert_eq!(
        run.stderr.lines().filter(|line| line.starts_with("error")).count(),
        4,
        "{}",
        run.stderr
    );
}

#[test]
fn changes_that_do_not_fit() {
    let attempt = |change: &str| {
        Folder::with(&[("a.web", "@ @p one;\ncount:=count+1;\nthree\n"), ("a.ch", change)])
            .run(TANGLE, &["a", "a"])
    };
    attempt("@x\ncount:=count+2;\n@y\n@z\n").fails_with(&[
        "a.ch:2:1",
        "count:=count+1;",
        "a.web:2",
    ]);
    attempt("@x\ncount:=count+1;\nfour\n@y\n@z\n").fails_with(&["a.ch:3:1", "three"]);
    attempt("@x\nthree\n@y\n@z\n@x\n@ @p one;\n@y\n@z\n").fails_with(&["a.ch:6:1"]);
    attempt("@x\nthree\n").fails_with(&["@y"]);
    attempt("@x\nthree\n@y\nfour\n").fails_with(&["@z"]);
    attempt("@x\nthree\n@y\n\n  'open\n@z\n").fails_with(&["never closed", "a.ch:5:3"]);
}

#[test]
fn only_the_first_of_many_unknown_names_get_a_guess() {
    let many = |line: fn(u32) -> String| (10..80).map(line).collect::<String>();
    let module = "@ @<Count to 99 by ones@>= x\n";
    let cases = [
        (
            format!("{module}@ @p {}", many(|n| format!("@<Count to {n} by ones@>\n"))),
            "never defined",
        ),
        (format!("{module}@ @p {}", many(|n| format!("@<Count to {n}...@>\n"))), "matches no name"),
        (format!("@ @d width=1\n{}@p x", many(|n| format!("@d w{n}=widht\n"))), "not a numeric"),
    ];
    for (web, error) in cases {
        let run = Folder::with(&[("a.web", &web)]).run(TANGLE, &["a"]);
        assert_eq!(run.stderr.matches(error).count(), 70);
        assert_eq!(run.stderr.matches("did you mean").count(), 50, "{error}");
    }
}
