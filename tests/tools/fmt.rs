//! `litweb fmt`.

use crate::common::*;

fn web(sections: &str) -> String {
    format!("@l rust\n{sections}")
}

/// Formats a web, and requires the result, that a second run changes nothing, and a warning for
/// each phrase.
#[track_caller]
fn check(before: &str, after: &str, warnings: &[&str]) -> Folder {
    let folder = Folder::with(&[("a.web", &web(before))]);
    let run = folder.run(LITWEB, &["fmt", "a.web"]).succeeds();
    assert_eq!(folder.text("a.web"), web(after), "{}", run.stderr);
    assert_eq!(run.stderr.matches("warning:").count(), warnings.len(), "{}", run.stderr);
    warnings.iter().for_each(|it| assert!(run.stderr.contains(it), "{it}: {}", run.stderr));
    assert_eq!(folder.run(LITWEB, &["fmt", "--check", "a.web"]).succeeds().stdout, "");
    assert_eq!(folder.names(), ["a.web"]);
    folder
}

#[track_caller]
fn assert_tangles_to_formatted_rust(folder: &Folder, file: &str) {
    folder.run(TANGLE, &["a"]).succeeds();
    folder.run("rustfmt", &["--check", "--edition=2024", file]).is_silent();
}

#[test]
#[ignore = "needs rustfmt"]
fn a_module_is_formatted_at_the_depth_of_its_use() {
    let (name, value) = ("n".repeat(45), "v".repeat(44));
    let user = "@ @p\nmod m {\n    fn f() {\n        @<A@>\n    }\n}\n@ Prose  stays.\n@<A@>=\n";
    let folder = check(
        &format!("{user}  let {name} = {value};\n\n"),
        &format!("{user}let {name} =\n    {value};\n\n"),
        &[],
    );
    assert_tangles_to_formatted_rust(&folder, "a.rs");
}

#[test]
#[ignore = "needs rustfmt"]
fn a_comment_is_never_dropped() {
    let kept = "@ @p\nfn /* why */ f( ) {}\n";
    check(
        &format!("{kept}@ @p\nfn g( ) {{}}\n"),
        &format!("{kept}@ @p\nfn g() {{}}\n"),
        &["drop a comment"],
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn control_codes_and_macros_stay() {
    let macros = "@ @d n =  1+2\n@d add(a, b) == a + b\n@d old(#) == old_ @& #\n@p\n";
    let folder = check(
        &format!(
            "{macros}fn  @!f( ) {{ let x=add( n , g( 1 ) ) ;\n@^index@>\nold( y )( x ) ; @<A@>@;\n\
             m! {{\n@@ a\n}} }}\n@ @<A@>=  a @& b ( ) ;\n"
        ),
        &format!(
            "{macros}fn @!f() {{\n    let x = add(n, g(1));\n@^index@>\n    old(y)(x);\n    @<A@>@;\n    \
             m! {{\n    @ a\n    }}\n}}\n@ @<A@>= a @& b();\n"
        ),
        &[],
    );
    assert_tangles_to_formatted_rust(&folder, "a.rs");
}

#[test]
#[ignore = "needs rustfmt"]
fn imports_are_sorted_within_each_part_and_no_other_file_is_touched() {
    let folder = Folder::with(&[
        (
            "a.web",
            &web("@ @p\nuse z::a;\n@<A@>\nmod y;\nmod  x;\n@ @<A@>=\nuse c::{e,d};\nuse b;\n"),
        ),
        ("x.rs", "fn  f( ){}"),
    ]);
    folder.run(LITWEB, &["fmt", "a"]).is_silent();
    let expected = "@ @p\nuse z::a;\n@<A@>\nmod x;\nmod y;\n@ @<A@>=\nuse b;\nuse c::{d, e};\n";
    assert_eq!((folder.text("a.web"), &*folder.text("x.rs")), (web(expected), "fn  f( ){}"));

    let mixed = "@ @p\nuse a::{z, @<A@>};\n@ @<A@>= b\n";
    check(mixed, mixed, &["`@p` in section 1", "`@<A@>` in section 2"][..]);
}

#[test]
#[ignore = "needs rustfmt"]
fn a_bracket_may_close_in_a_later_section() {
    let folder = check(
        "@ @p\nimpl  A {\nfn f( ){}\n@ @p\nfn g( ){}\n}\nfn h( ){}\n",
        "@ @p\nimpl A {\n    fn f() {}\n@ @p\n    fn g() {}\n}\nfn h() {}\n",
        &[],
    );
    assert_tangles_to_formatted_rust(&folder, "a.rs");
}

#[test]
#[ignore = "needs rustfmt"]
fn a_list_may_grow_over_several_sections() {
    let user = "@ @p\nconst T: &[T] = &[\n    @<A@>\n];\n";
    for (one, two) in [("1, 2,", "3, 4,"), ("f(1),", "f(2),\nf(3),")] {
        let web = |one: &str| format!("{user}@ @<A@>=\n{one}\n@ @<A@>=\n{two}\n");
        let folder = check(&web(&one.replace(',', " ,")), &web(one), &[]);
        assert_tangles_to_formatted_rust(&folder, "a.rs");
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn a_module_may_be_any_piece_of_a_statement() {
    let user =
        "@ @p\nfn f() {\n    let a: Vec<@<T@>> = &@<P@>;\n    let b =\n        @<Why@>;\n}\n";
    let folder = check(
        &format!("{user}@ @<T@>= & str\n@ @<P@>= * p\n@ @<Why@>=\n// Why.\ng(1+2)\n"),
        &format!("{user}@ @<T@>= &str\n@ @<P@>= *p\n@ @<Why@>=\n// Why.\ng(1 + 2)\n"),
        &[],
    );
    assert_tangles_to_formatted_rust(&folder, "a.rs");
}

#[test]
#[ignore = "needs rustfmt"]
fn what_rustfmt_skips_keeps_its_blanks() {
    let table = "@ @p\n#[rustfmt::skip]\nconst T: [u8; 4] = [\n      1,   2,\n    100, 200,\n];\n";
    check(table, table, &[]);
}

#[test]
#[ignore = "needs rustfmt"]
fn a_bad_part_is_named_and_the_others_are_formatted() {
    let bad = "@ @<Bad@>=\nlet  x = = 1;\n";
    check(
        &format!(
            "@ @d m(#) == #;\n@p\nstruct  S {{ @<Fields@> }}\nfn f( ) {{ @<Bad@>\nmatch @<Value@> {{\n@<Arms@>\n}} }}\n\
             {bad}@ @<Fields@>=\na:u8,b:u8,\n@ @<Value@>= 1+2\n@ @<Arms@>=\n1=>{{ m( let  y = 1 ) }}\n_=>{{ 2 }}\n"
        ),
        &format!(
            "@ @d m(#) == #;\n@p\nstruct S {{\n    @<Fields@>\n}}\nfn f() {{\n    @<Bad@>\n    match @<Value@> {{\n        \
             @<Arms@>\n    }}\n}}\n{bad}@ @<Fields@>=\na: u8,\nb: u8,\n@ @<Value@>= 1 + 2\n@ @<Arms@>=\n\
             1 => {{\n    m(let y = 1)\n}}\n_ => 2,\n"
        ),
        &["`@<Bad@>` in section 2 is not formatted"],
    );
    // Without its edits, the bad part is on another line.
    let folder = Folder::with(&[("a.web", &web(&format!("@ @p fn f() {{ @<Bad@> }}\n{bad}")))]);
    folder.run(LITWEB, &["fmt", "--check", "a"]).fails_with(&["a.web:3:3"]);
    assert!(folder.run(LITWEB, &["fmt", "a"]).succeeds().stderr.contains("a.web:5:3"));

    for open in
        ["fn  f( {", "fn  f() { \"", "fn  f() { @<A", "fn  f() { /*", "fn  f() {}\n@<A@>=\n1"]
    {
        let rest = format!("@ @p\n{open}\n");
        check(
            &format!("@ @p fn  g( ){{}}\n{rest}"),
            &format!("@ @p fn g() {{}}\n{rest}"),
            &["a.web:3:3"],
        );
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn an_error_does_not_disturb_distant_parts() {
    // The call fits on its line only because the macro stands for a short number.
    let name = "n".repeat(40);
    let good = format!("@ @d {name} = 1\n@p\nfn f() {{\n    g({name}, {name});\n}}\n");
    for (rest, warning) in [
        ("@ @p fn  h( {\n", "section 2 is not formatted"),
        ("@ @p const C: u8 = @<A@>;\n@ @<A@>= 1 +\n", "section 3 is not formatted"),
        ("@ @p\nfn h() {\n    @<Undefined@>\n}\n", "the program has an error"),
    ] {
        check(&(good.replace(", ", " ,") + rest), &(good.clone() + rest), &[warning]);
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn unused_modules_and_rust_files_are_formatted() {
    let other = "@ @(x.c@>=\nint  x;\n@<C@>\n@ @<C@>=\nf( ) ;\n";
    let folder = check(
        &format!(
            "{other}@ @<U (not used)@>=\nA,B( u8 )\n@ @(x.rs@>=\nfn  f( ){{ @<R@> }}\n@ @<R@>=\nif a{{g( );}}\n"
        ),
        &format!(
            "{other}@ @<U (not used)@>=\nA,\nB(u8),\n@ @(x.rs@>=\nfn f() {{\n    @<R@>\n}}\n@ @<R@>=\nif a {{\n    g();\n}}\n"
        ),
        &[],
    );
    assert_tangles_to_formatted_rust(&folder, "x.rs");
}

#[test]
#[ignore = "needs rustfmt"]
fn a_place_that_the_web_cannot_format_is_named() {
    let ugly = "@ @d sum == 1+2\n@p\nconst C: u8 = sum;\n";
    check(ugly, ugly, &["a.web:4:15"]);

    let (name, value) = ("n".repeat(45), "v".repeat(44));
    let users = "@ @p\nfn f() {\n    @<A@>\n    {\n        @<A@>\n    }\n}\n@ @<A@>=\n";
    let name = &name[1..];
    let (line, broken) =
        (format!("let {name} = {value};\n"), format!("let {name} =\n    {value};\n"));
    check(&format!("{users}{line}"), &format!("{users}{broken}"), &["would still change"]);

    // Without its braces the module would mean something else in its second use.
    let braces = "@ @p\nfn f() {\n    match 0 {\n        _ => @<A@>,\n    }\n    2 * @<A@>\n}\n@ @<A@>= { a + b }\n";
    check(braces, braces, &["differently in different uses"]);
}

#[test]
#[ignore = "needs rustfmt"]
fn the_projects_settings_and_edition_apply() {
    // The order of these names depends on the edition.
    let code = web("@ @p\nuse a::{x10, x9};\nfn f() { g(); }\n");
    let inherits = "[package]\nedition.workspace = true\n";
    for (manifest, workspace, names) in [
        ("[package]\nedition = '2021'\n", "2024", "x10, x9"),
        ("[package]\n", "2024", "x10, x9"),
        (inherits, "2021", "x10, x9"),
        (inherits, "2024", "x9, x10"),
        ("", "2021", "x9, x10"),
    ] {
        let folder = Folder::with(&[
            ("Cargo.toml", &format!("[workspace.package]\nedition = \"{workspace}\"\n")),
            (".rustfmt.toml", "tab_spaces = 2\n"),
            ("crate/Cargo.toml", manifest),
            ("crate/src/a.web", &code),
        ]);
        folder.run(LITWEB, &["fmt", "crate/src/a.web"]).is_silent();
        let expected = web(&format!("@ @p\nuse a::{{{names}}};\nfn f() {{\n  g();\n}}\n"));
        assert_eq!(folder.text("crate/src/a.web"), expected, "{manifest}");
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn a_file_keeps_its_encoding_and_line_ends() {
    let before = "@l rust\n@ Café.\n@p\nuse z; // é\nuse a;\nfn f(){g(\"é\");}";
    let after = "@l rust\n@ Café.\n@p\nuse a;\nuse z; // é\nfn f() {\n    g(\"é\");\n}";
    let forms: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for form in forms {
        let folder = Folder::new();
        folder.write("a.web", form(before));
        folder.run(LITWEB, &["fmt", "a"]).is_silent();
        assert_same(&folder.bytes("a.web").unwrap(), &form(after), "");
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn check_shows_the_changes_of_included_files_too_and_writes_nothing() {
    let (main, included) = (web("@ @p\nfn f() { @<A@> }\n@i b.web\n"), "@ @<A@>=\ng( );\n");
    let folder = Folder::with(&[("a.web", &main), ("b.web", included)]);
    let run = folder.run(LITWEB, &["fmt", "--check", "b.web", "a.web"]).fails_with(&[]);
    assert!(
        run.stdout.contains("+++ b.web\n@@ -1,2 +1,2 @@\n @ @<A@>=\n-g( );\n+g();\n"),
        "{run:?}"
    );
    assert_eq!((folder.text("a.web"), &*folder.text("b.web")), (main, included));
    folder.run(LITWEB, &["fmt", "b.web", "a.web"]).is_silent();
    assert_eq!(folder.text("a.web"), web("@ @p\nfn f() {\n    @<A@>\n}\n@i b.web\n"));
    assert_eq!(folder.text("b.web"), "@ @<A@>=\ng();\n");
}

#[test]
#[ignore = "needs rustfmt"]
fn change_files_go_on_matching() {
    let quoted = "@ @p\nfn g() {\n    one( );\n}\n";
    let change = "Why  so.\n@x\n    one( );\n@y\ntwo( );three( );\n@z\n";
    let folder =
        Folder::with(&[("a.web", &web(&format!("{quoted}@ @p fn  f( ){{}}\n"))), ("a.ch", change)]);
    let run = folder.run(LITWEB, &["fmt", "a"]).succeeds();
    assert!(run.stderr.contains("`a.ch` would no longer match"), "{}", run.stderr);
    let formatted = web(&format!("{quoted}@ @p fn f() {{}}\n"));
    assert_eq!((&folder.text("a.web"), &*folder.text("a.ch")), (&formatted, change));

    for arguments in [&["fmt", "a", "--change=a.ch"][..], &["fmt", "a.ch"]] {
        folder.write("a.ch", change);
        folder.run(LITWEB, arguments).is_silent();
        assert_eq!(folder.text("a.web"), formatted);
        assert_eq!(
            folder.text("a.ch"),
            "Why  so.\n@x\n    one( );\n@y\n    two();\n    three();\n@z\n"
        );
    }

    // Once formatted, the first call would be the line that the change looks for.
    let twins = web("@ @p\nfn f() { one(); }\n@ @p\nfn g() {\n    one();\n}\n");
    let folder = Folder::with(&[("a.web", &twins), ("a.ch", "@x\n    one();\n@y\n@z\n")]);
    folder.run(LITWEB, &["fmt", "a"]).fails_with(&["`a.ch` would match other lines"]);
    assert_eq!(folder.text("a.web"), twins);
}

#[test]
#[ignore = "needs rustfmt"]
fn the_examples_are_formatted() {
    for name in ["exact_cover", "prime_pairs"] {
        let web = repository().join(format!("examples/{name}/{name}.web"));
        Folder::new().run(LITWEB, &["fmt", "--check", web.to_str().unwrap()]).is_silent();
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn bad_settings_are_reported() {
    let folder =
        Folder::with(&[("a.web", &web("@ @p fn  f(){}\n")), ("rustfmt.toml", "max_width = x")]);
    folder.run(LITWEB, &["fmt", "a"]).fails_with(&["`rustfmt` failed", "max_width"]);
}

#[test]
fn a_pascal_web_and_a_missing_rustfmt_are_errors() {
    let rust = web("@ @p fn  f(){}\n");
    let folder = Folder::with(&[("a.web", "@ @p program p; begin end.\n"), ("b.web", &rust)]);
    let mut command = folder.command(LITWEB);
    Run::of(command.args(["fmt", "a", "b"]).env("RUSTFMT", "./absent")).fails_with(&[
        "`a.web` is a Pascal web",
        "absent`: it is not installed",
        "RUSTFMT",
    ]);
    assert_eq!(folder.text("b.web"), rust);
}
