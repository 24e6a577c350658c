//! `litweb stitch`, case by case.

use crate::common::{Folder, LITWEB, Run, TANGLE};

const WEB: &str = "@l rust
@ Prose about `total`.
@d limit = 10
@d square(#) == (# * #)
@p
fn main() {
    let mut total = @<Start@>;
    for n in 0..limit {
        @<Add@>
    }
    @<Report@>
    total = square(total);
    @<Report@>
}
@ Les carrés.
@<Add@>=
let été = n + 1;
total += été;
@ @<Report@>=
println!(\"{total}\");
@ @<Start@>= 0
";

const FILES: &str = "@ @(Makefile@>=
all:
\t@<Steps@>
\techo done
@ @<Steps@>=
cc a.c
./a.out
@ @<Steps@>=
strip a.out
@ @(src/a.py@>=
@<Licence@>
def f():
    @<Body@>
@ @(src/b.py@>=
@<Licence@>
@ @<Licence@>=
# Free.
@ @<Body@>=
x = 1

return x
";

fn tangled(web: &str) -> Folder {
    let folder = Folder::with(&[("a.web", web)]);
    folder.run(TANGLE, &["a.web"]).is_silent();
    folder
}

#[track_caller]
fn edit(folder: &Folder, name: &str, old: &str, new: &str) {
    let text = folder.text(name);
    assert!(text.contains(old), "no `{old}` in:\n{text}");
    folder.write(name, text.replacen(old, new, 1));
}

pub fn snapshot(folder: &Folder) -> Vec<(Option<Vec<u8>>, String)> {
    folder.names().into_iter().map(|name| (folder.bytes(&name), name)).collect()
}

/// Stitches, and requires that neither a second stitch nor `tangle` then has anything to do.
#[track_caller]
fn stitch(folder: &Folder, options: &[&str]) -> Run {
    let run = folder.run(LITWEB, &[&["stitch", "a.web"], options].concat()).succeeds();
    let after = snapshot(folder);
    folder.run(LITWEB, &[&["stitch", "a.web"], options].concat()).is_silent();
    folder.run(TANGLE, &[&["a.web"], options].concat()).is_silent();
    assert!(snapshot(folder) == after);
    run
}

#[track_caller]
fn is_refused(folder: &Folder, options: &[&str], words: &[&str]) {
    let before = snapshot(folder);
    folder.run(LITWEB, &[&["stitch", "a.web"], options].concat()).fails_with(words);
    assert!(snapshot(folder) == before);
}

/// Each case is a text of the file and its replacement, and then the same for the web.
#[track_caller]
fn are_carried(web: &str, name: &str, cases: &[[&str; 4]]) {
    for [old, new, in_web, expected] in cases {
        let folder = tangled(web);
        edit(&folder, name, old, new);
        stitch(&folder, &[]);
        assert_eq!(folder.text("a.web"), web.replacen(in_web, expected, 1), "for `{new}`");
    }
}

#[test]
fn rust_goes_to_its_code_part_at_the_webs_depth() {
    let block = "if n > 2 {\n            total += été;\n        }";
    let string = "total += été;\n        f(\"a\n        b\");";
    are_carried(
        WEB,
        "a.rs",
        &[
            ["n + 1", "n + 2 // ü\n", "n + 1", "n + 2 // ü\n"],
            ["total += été;", block, "total += été;", "if n > 2 {\n    total += été;\n}"],
            ["total += été;", string, "total += été;", "total += été;\nf(\"a\n        b\");"],
            ["let été", "f();\n        let été", "let été", "f();\nlet été"],
            ["        let été = n + 1;\n", "", "let été = n + 1;\n", ""],
            ["        total += été;\n", "", "total += été;\n", ""],
            ["end of §2\n", "end of §2\n        g();\n", "@<Add@>\n", "@<Add@>\n        g();\n"],
            ["1;\n", "1;\n\n", "1;\n", "1;\n\n"],
            ["= 0;", "= 5;", "= 0\n", "= 5\n"],
            ["0..10", "0..10 + 1", "0..limit", "0..limit + 1"],
            [
                "= (total * total)",
                "= -(total * total).abs()",
                "square(total)",
                "-square(total).abs()",
            ],
            ["(total * total)", "(sum * sum)", "square(total)", "square(sum)"],
            ["// §1\n", "use a::b;\n\n// §1\n", "fn main", "use a::b;\n\nfn main"],
            ["total += été;", "let x\n        @ 1 = n;", "total += été;", "let x\n@@ 1 = n;"],
        ],
    );
}

#[test]
fn code_may_move_past_a_mark() {
    let folder = tangled(WEB);
    let (mark, code) = ("        // §2 Add\n", "        let été = n + 1;\n        total += été;\n");
    edit(&folder, "a.rs", &format!("{mark}{code}"), &format!("{code}{mark}"));
    stitch(&folder, &[]).is_silent();
    let expected = WEB.replace("let été = n + 1;\ntotal += été;\n", "");
    assert_eq!(
        folder.text("a.web"),
        expected.replace("        @<Add", &format!("{code}        @<Add"))
    );
}

#[test]
fn a_block_comment_keeps_its_shape() {
    let web = "@l rust\n@ @p\nfn f() {\n\t@<A@>\n}\n@ @<A@>=\n/* one\n * two */\ng();\n";
    are_carried(web, "a.rs", &[["two", "three", "two", "three"]]);
}

#[test]
fn neighbouring_lines_may_go_to_two_parts() {
    let folder = tangled(FILES);
    edit(&folder, "Makefile", "out\n\techo", "exe\n\tprint");
    stitch(&folder, &[]).is_silent();
    assert_eq!(folder.text("a.web"), FILES.replace("p a.out", "p a.exe").replace("echo", "print"));
}

#[test]
fn both_uses_of_a_module_must_be_edited_alike() {
    let folder = tangled(WEB);
    edit(&folder, "a.rs", "    println", "    eprintln");
    is_refused(&folder, &[], &["tangled in 2 places", "a.web:20:1", "a.rs:"]);
    edit(&folder, "a.rs", "    println", "    print");
    is_refused(&folder, &[], &["not all edited alike"]);
    edit(&folder, "a.rs", "    print!", "    eprintln!");
    stitch(&folder, &[]).is_silent();
    assert_eq!(folder.text("a.web"), WEB.replace("println", "eprintln"));
}

#[test]
fn what_cannot_be_carried_is_named_and_nothing_is_written() {
    for [old, new, reason, place] in [
        ["0..10", "0..11", "a macro or `@&` made", "a.web:8:17"],
        ["total * total", "total + total", "this macro supplied", "a.web:12:13"],
        ["total * total", "total * 2", "tangled in 2 places", "a.web:12:20"],
        ["§2 Add", "§2 Sum", "the section mark", "a.web:9:9"],
        ["n + 1", "n + limit", "would give `10` here, and not `limit`", "a.web:17:15"],
        ["n + 1", "n + @<Start@>", "would give `0`", "a.web:21"],
        ["n + 1", "(n + 1", "what the edit would make", "a.web:17"],
    ] {
        let folder = tangled(WEB);
        edit(&folder, "a.rs", "total += été", "total -= été");
        edit(&folder, "a.rs", old, new);
        is_refused(&folder, &[], &[reason, place]);
    }
}

#[test]
fn a_web_may_have_changed_only_in_its_prose() {
    let folder = tangled(WEB);
    edit(&folder, "a.web", "n + 1", "n + 3");
    let before = snapshot(&folder);
    folder.run(LITWEB, &["stitch", "a"]).is_silent();
    assert!(snapshot(&folder) == before);
    edit(&folder, "a.rs", "+= été", "-= été");
    is_refused(&folder, &[], &["both `a.rs` and the web have changed", "a.web:17:15"]);
    edit(&folder, "a.web", "n + 3", "n + 1");
    edit(&folder, "a.web", "Prose", "More\nprose");
    stitch(&folder, &[]).is_silent();
    assert!(folder.text("a.web").contains("-= été"));

    std::fs::remove_file(folder.join(".litweb.sum")).unwrap();
    edit(&folder, "a.rs", "-= été", "*= été");
    is_refused(&folder, &[], &["no record"]);
}

#[test]
fn layout_that_the_web_cannot_keep_draws_a_warning() {
    let folder = tangled(WEB);
    edit(&folder, "a.rs", "total * total", "total*total");
    assert!(stitch(&folder, &[]).stderr.contains("`a.rs` is laid out anew"));
    assert_eq!(folder.text("a.web"), WEB);
}

#[test]
fn each_edit_goes_to_its_own_file_in_that_files_form() {
    let web = "\u{feff}@l rust\r\n@ @p\r\nfn f() {\r\n    a();\r\n    b();\r\n    c();\r\n}\r\n@i more.web";
    let change = "@x\n    b();\n@y\n    b(1);\n    b(2);\n@z\n";
    let folder = Folder::with(&[("a.web", web), ("a.ch", change)]);
    folder.write("more.web", b"@ \xe9t\xe9\n@p\nfn g() {} // \xe9\n");
    folder.run(TANGLE, &["a", "a"]).is_silent();
    edit(&folder, "a.rs", "a();", "a();\n    é();");
    edit(&folder, "a.rs", "    b(2);\n", "");
    edit(&folder, "a.rs", "// é", "// è");
    is_refused(&folder, &[], &["`--change`"]);
    stitch(&folder, &["--change", "a"]).is_silent();
    assert_eq!(folder.text("a.web"), web.replace("a();", "a();\r\n    é();"));
    assert_eq!(folder.text("a.ch"), change.replace("    b(2);\n", ""));
    assert_eq!(folder.bytes("more.web").unwrap(), b"@ \xe9t\xe9\n@p\nfn g() {} // \xe8\n");
}

#[test]
fn an_edit_may_not_spoil_a_change() {
    let change = "@x\n    a();\n@y\n    a(1);\n@z\n";
    let folder = Folder::with(&[
        ("a.web", "@l rust\n@ @p\nfn f() {\n    z();\n    b();\n    a();\n}\n"),
        ("a.ch", change),
    ]);
    folder.run(TANGLE, &["a", "a"]).is_silent();
    edit(&folder, "a.rs", "z();", "a();");
    is_refused(&folder, &["--change", "a"], &["would give"]);
}

#[test]
fn further_files_keep_their_white_space() {
    are_carried(
        FILES,
        "Makefile",
        &[
            ["cc a.c", "@cc  a.c $@ ", "cc a.c", "@@cc  a.c $@ "],
            ["\tcc", "\t@ x @<y@>\n\tcc", "all:\n", "all:\n\t@ x @@<y@>\n"],
            ["a.c\n", "a.c\n\t@ ls\n", "a.c\n", "a.c\n@@ ls\n"],
            ["strip a.out\n", "strip a.out\n\tls\n", "strip a.out\n", "strip a.out\nls\n"],
            ["strip a.out\n", "strip a.out\nb:\n", "\techo", "b:\n\techo"],
            ["\tcc a.c\n", "", "cc a.c\n", ""],
            ["\t./a.out\n", "", "./a.out\n", ""],
            ["\tstrip a.out\n", "", "strip a.out", ""],
            ["\tstrip", "\n\tstrip", "strip", "\nstrip"],
            ["done\n", "done\n\nclean:\n", "done\n", "done\n\nclean:\n"],
        ],
    );
    are_carried(
        FILES,
        "src/a.py",
        &[
            ["1\n\n", "1\n    y = 2\n", "1\n\n", "1\ny = 2\n"],
            ["x = 1\n\n    ", "  x = 1\n\n      ", "x = 1\n\n", "  x = 1\n\n  "],
            ["Free.\n", "Free.\nimport os\n", "def", "import os\ndef"],
        ],
    );
    let folder = tangled(FILES);
    edit(&folder, "src/a.py", "    return", "return");
    is_refused(&folder, &[], &["indented at least as far", "src/a.py:"]);
}

#[test]
fn a_further_file_stays_in_latin_1() {
    let folder = Folder::new();
    folder.write("a.web", b"@ @(a.txt@>=\n\xe9t\xe9 un\n");
    folder.run(TANGLE, &["a"]).is_silent();
    folder.write("a.txt", b"\xe9t\xe9 d\xe8s\n");
    stitch(&folder, &[]).is_silent();
    assert_eq!(folder.bytes("a.web").unwrap(), b"@ @(a.txt@>=\n\xe9t\xe9 d\xe8s\n");
}

#[test]
fn files_that_share_a_module_must_agree() {
    let folder = tangled(FILES);
    edit(&folder, "src/a.py", "Free", "Libre");
    is_refused(&folder, &[], &["`src/b.py`"]);
    edit(&folder, "src/b.py", "Free", "Gratis");
    is_refused(&folder, &[], &["not edited alike"]);
    edit(&folder, "src/b.py", "Gratis", "Libre");
    stitch(&folder, &[]).is_silent();
    assert_eq!(folder.text("a.web"), FILES.replace("Free", "Libre"));
}

#[test]
fn files_in_another_folder_are_named() {
    let web = format!("{WEB}@ @(src/c.txt@>= one\n");
    let folder = Folder::with(&[("a.web", &web), ("out/empty", "")]);
    folder.run(TANGLE, &["a", "-", "out/b.rs"]).is_silent();
    is_refused(&folder, &[], &["no tangled file"]);
    edit(&folder, "out/b.rs", "n + 1", "n + 2");
    edit(&folder, "out/src/c.txt", "one", "two");
    let mut command = folder.command(LITWEB);
    Run::of(
        command.current_dir(folder.join("out/src")).args(["stitch", "../../a", "../b.rs", "c.txt"]),
    )
    .is_silent();
    assert_eq!(folder.text("a.web"), web.replace("n + 1", "n + 2").replace("one", "two"));
    is_refused(&folder, &["out/missing.rs"], &["cannot read `out/missing.rs`"]);
}

#[test]
fn line_directives_are_not_carried() {
    let web =
        "@ @(a.c@>=\nint f() {\n  @<Body@>\n}\n#line 7 \"own.y\"\nint x;\n@ @<Body@>=\nreturn 1;\n";
    let folder = Folder::with(&[("a.web", web)]);
    folder.run(TANGLE, &["--line-directives", "a"]).is_silent();
    edit(&folder, "a.c", "int f() {", "int g(void)\n{");
    edit(&folder, "a.web", "@ @<Body", "@ Prose.\n@<Body");
    let expected = folder.text("a.web").replace("int f() {", "int g(void)\n{");
    folder.run(LITWEB, &["stitch", "a"]).is_silent();
    assert_eq!(folder.text("a.web"), expected);
    folder.run(TANGLE, &["--line-directives", "--frozen", "a"]).is_silent();
}
