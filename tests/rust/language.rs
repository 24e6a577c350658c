//! Which tokens a web stands for.

use std::path::Path;

use proc_macro2::TokenStream;

use crate::common::*;
use crate::listing;

/// Tokens as another lexer reads them. Operators that touch are shown so.
fn tokens(code: &str) -> String {
    code.parse::<TokenStream>().unwrap().to_string()
}

#[track_caller]
fn check(sections: &str, expected: &str) {
    assert_eq!(tokens(&listing(sections)), tokens(expected));
}

/// The same, for a web whose program is the inside of a function.
#[track_caller]
fn check_body(definitions: &str, body: &str, expected: &str) {
    check(&format!("@ {definitions}\n@p fn f() {{ {body} }}"), &format!("fn f() {{ {expected} }}"));
}

#[test]
fn every_rust_file_of_the_repository_tangles_back_to_itself() {
    let is_source = |path: &Path| {
        !path.ends_with("target") && !path.file_name().unwrap().to_string_lossy().starts_with('.')
    };
    let (mut folders, mut count) = (vec![repository().to_owned()], 0);
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() && is_source(&path) {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == "rs") {
                let code = std::fs::read_to_string(&path).unwrap();
                let rust = crate::tangle(&format!("@ Prose.\n@p\n{code}"));
                assert!(rust.diagnostics.is_empty(), "{}: {}", path.display(), rust.diagnostics[0]);
                assert!(tokens(&rust.program) == tokens(&code), "{} differs", path.display());
                count += 1;
            }
        }
    }
    assert!(count > 100, "found only {count} files");
}

#[test]
fn rust_needs_no_escapes() {
    let code = r####"
        /// A doc comment with @<no module@> in it.
        #[derive(Debug)] struct S<'a, const N: usize>(&'a [u8; N]);
        macro_rules! m { (@step $x:tt) => {}; (@p $($d:tt)@*) => { m!(@d $($d)*) }; (@(a) @[b]) => {} }
        fn f(n: u8) -> char {
            let _ = (r#"@ "@<x@>"#, "
@ Not a section.
@i not/a/file
", b'@', '\'', c"@d", 1e-3, 1.max(2), 1..2, 0xFFu8, 1.0f32, r#type); /* /*
@* nor this */ */
            let नमस्ते = 'a: { 0 }; // @<nor this@>
            match n { n @ 1..=9 | n@10 => 'é', m @ (20 | 30) => '"', x@..0 => '{', _ => '@' }
        }"####;
    check(&format!("@ @p{code}"), code);
}

#[test]
fn a_module_stands_wherever_tokens_can() {
    check(
        "@ @p struct S { @<Fields@> }\nfn f<@<Generics@>>(s: S) -> u8 {\n@<Statement@>\n\
         match s.a { @<Arms@> _ => 1 + @<Expression@> } }\n@<Item@>\n\
         @ @<Fields@>= a: u8,\n@ @<Fie...@>+= b: u8, // last\n@ @<Generics@>= T\n\
         @ @<Statement@>=\nlet x = 2;\n@ @<Arms@>= 0 => x,\n@ @<Expression@>= x * 3 // why\n\
         @ @<Item@>= mod m {\n@ @<Item@>= }\n",
        "struct S { a: u8, b: u8, } fn f<T>(s: S) -> u8 {
             let x = 2; match s.a { 0 => x, _ => 1 + x * 3 } } mod m {}",
    );
}

#[test]
fn a_numeric_macro_is_one_number() {
    let number = |body, expected| check_body("@d width = 0x8\n@d size = 3 - width", body, expected);
    number("2 * size + width * 2 + 1 - 1", "2 * -5 + 8 * 2 + 1 - 1");
    number("x-size<size", "x- -5< -5");
    number("size.pow(2) + width.pow(2)", "(-5).pow(2) + 8 .pow(2)");
    number("match x { size..width => {} -size => {} }", "match x { -5..8 => {} 5 => {} }");
    number("return -size", "return 5");
    number("t.width.0; width. e1", "t.8 .0; 8 .e1");
    number("let _: A<size, width> = [0; width];", "let _: A< -5, 8> = [0; 8];");
}

#[test]
fn macros_are_text() {
    check_body("@d n == 2 + 2 // four", "x - n * 3", "x - 2 + 2 * 3");
    check_body("@d not(#) == !#\n@d neg == -1", "a &not(b)-neg", "a & !b- -1");
    check_body("@d area(w, h) == w * h", "area(f(1, 2), [3, 4][0])", "f(1, 2) * [3, 4][0]");
    check_body("@d checked(#) == #[cfg(test)] #;", "checked(g())", "#[cfg(test)] g();");
    check_body("@d begin == {\n@d end == }", "loop begin end", "loop {}");
    check_body("@d both(a, b) == a b", "m!(both(r, \"x\") both(/, /))", "m!(r \"x\" / /)");
    check("@ @d id(#) == #\n@p fn f() { @<Call@>(1); }\n@ @<Call@>= id", "fn f() { 1; }");
}

#[test]
fn joins_make_tokens() {
    check_body("@d field(#) == self.old_ @& #", "field(x) + field(1)", "self.old_x + self.old_1");
    check_body("@d n = 7", "n @& u8 < @& = b @& \"s\"", "7u8 <= b\"s\"");
}

#[test]
fn hints_are_not_code() {
    check("@ @p fn @!f() { @<A@>@; } @^entry@>\n@ @<A@>= g(); @.g@>", "fn f() { g(); }");
}

#[test]
fn prose_may_speak_of_code() {
    check(
        "@ Write to me@p.example about `@d` or @<A@>.\n```\n@p\n```\n@p @<A@>\n@ @<A@>= fn f() {}",
        "fn f() {}",
    );
}
