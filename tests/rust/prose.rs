//! Where the prose of a Rust web ends. `tangle-core` compares its Markdown with pulldown-cmark's.

use crate::{tangle, warnings};

const REAL: &str = "@p\nfn real() {}\n";

/// Requires that `prose` begins no code, and hides none that follows it.
#[track_caller]
fn is_prose(prose: &str) {
    let listing = crate::listing(&format!("@ {prose}\n{REAL}"));
    assert_eq!(listing, "// §1\nfn real() {}\n", "{prose}");
}

#[test]
fn a_span_hides_what_is_in_it_and_no_more() {
    is_prose("A line that starts with `` ``` `` opens a block.\n");
    is_prose("`a @p b`, `` ` @p b `` and ``` @p ```.");
    is_prose("Three backticks, ```, in mid-line.");
    is_prose("`C:\\` ends in a backslash, `x @p y` does not, and \\\\`x @d y` follows one.");
    is_prose("A span `may run\n@p over` lines, `and\n@<A@>= so\non`.");
    is_prose("> In a quotation `too\n> @p x`.");
    for prose in ["A lone ` mark.", "Escaped \\` marks \\`\\`\\`.", "Unequal `` runs `."] {
        assert!(crate::listing(&format!("@ {prose} @p fn real() {{}}")).contains("fn real"));
    }
}

#[test]
fn a_lone_backtick_does_not_pair_with_one_in_the_code() {
    for code in [
        "@p\n// A `comment`.\nfn real() {}",
        "Then @p fn real() { '`'; }",
        "@d a == \"`\"\n@p fn real() {}",
    ] {
        assert!(crate::listing(&format!("@ A lone ` mark.\n{code}")).contains("fn real"), "{code}");
    }
    assert!(crate::listing("@ A lone ` mark. @p\n// `x`\nfn real() {}").contains("fn real"));
    let web = "@l rust\n@ A lone `\n@(a.sh@>=\n`x` @<More@>\n@ Again `\n@<Mo...@>= `y`\n";
    let files = tangle_core::Web::from_text("a.web", web).unwrap().output_files();
    assert_eq!(files.files[0].contents, b"`x` `y`\n");
}

#[test]
fn a_fenced_block_is_prose() {
    is_prose("Shown:\n\n~~~\n@p shown\n~~~\n");
    is_prose("Shown:\n\n````\n```\n@p x\n```\n````\n");
    is_prose("```text\n~~~\n@<A@>=\n``` not the end\n    ```\n@d a = 1\n  ````  ");
    is_prose("1. In a list:\n\n   - ~~~\n     @p x\n\n     ~~~");
    is_prose("> ```\n> @p x\n> ```");
    is_prose("> ```\n> This block ends with its quotation.");
    is_prose("```\n@@ A section.\n@p x\n```");
}

#[test]
fn an_open_fence_gets_a_warning() {
    let web = "@ Shown:\n\n```\ncode\n\n@p\nfn lost() {}\n@ Next.\n@p\nfn main() {}\n";
    assert_eq!(warnings(web), ["4:1 this code block is never closed"]);
    let rust = tangle(web);
    assert!(!rust.program.contains("lost"));
    assert_eq!(rust.diagnostics[0].labels()[0].place.line(), 7);

    for (prose, place) in
        [("@ ~~~~\n~~~\n@ ", "2:3"), ("@ - ```\n  @p x\n\n", "2:5"), ("```\n@ ", "2:1")]
    {
        let expected = format!("{place} this code block is never closed");
        assert_eq!(warnings(&format!("{prose}{REAL}")), [expected]);
    }
}

#[test]
fn an_indented_example_is_tangled_with_a_warning() {
    let web = "@ @p fn main() { @<Steps@> }\n@ Like this:\n\n    @<Steps@>=\n    example();\n";
    assert!(tangle(web).program.contains("example();"));
    assert_eq!(warnings(web), ["5:5 this is indented like an example, but it is tangled"]);
    // Markdown takes none of these for an example.
    for prose in ["Text.\n    ", "- An item.\n\n    ", "Text.\n\n   ", "     "] {
        assert!(crate::listing(&format!("@ {prose}{REAL}")).contains("fn real"));
    }
}

#[test]
fn webs_of_format_version_1_keep_their_meaning() {
    is_prose("Indented:\n\n    ```\n    @p x\n    ```\n\n    `a @p b`\n");
    for (prose, warning) in [
        ("A title\n~~~~~~~\n", "3:1 this code block is never closed"),
        (
            "Shown: ```\n\n@p x\n\nand no more ```",
            "4:1 `@p` is read as prose, because of the backticks before it",
        ),
        ("A lone ` and @p here.", "2:16 `@p` is read as prose, because of the backticks before it"),
    ] {
        let web = format!("@ {prose}\n{REAL}");
        assert_eq!(tangle(&web).program, "// §1\nfn real() {}\n");
        assert_eq!(warnings(&web), [warning]);
    }
}

#[test]
fn quotation_marks_in_tex_hide_only_what_they_quote() {
    for prose in [
        "``Quoted.'' ",
        "``Don't use @p here.''\n",
        "```Hi,' she said.''\n",
        "~~~\n\n    ",
        "```\n@p x\n```\n",
    ] {
        let web = tangle_core::Web::from_text("a.web", format!("@l rust tex\n@ {prose}{REAL}"));
        let rust = web.unwrap().to_rust(&Default::default());
        assert!(rust.diagnostics.is_empty() && rust.program.contains("fn real"), "{prose}");
    }
}

#[test]
fn a_fence_may_hold_an_include() {
    let web = "@l rust\n@ ~~~\n@p x\n@i a.txt\n~~~\n@p const S: &str = \"\n@i absent\n\";\n";
    let folder = crate::common::Folder::with(&[("a.web", web), ("a.txt", "@p shown\n")]);
    folder.run(crate::common::TANGLE, &["a.web"]).is_silent();
    assert!(folder.text("a.rs").contains("@i absent"));
}

#[test]
fn prose_that_invites_quadratic_time_does_not_hang() {
    for piece in ["\\`` ", "- ", "> ", "` @< ", "x `\n@p ", "@<a@>\n", "\n"] {
        let prose = format!("{}\n{} ``", "- ".repeat(1000), piece.repeat(50_000));
        let web = tangle_core::Web::from_text("a.web", format!("@l rust\n@ {prose}\n@ {REAL}"));
        let web = web.unwrap();
        assert_eq!(tangle_core::internal::parsed(&web).syntax.sections.len(), 2, "{piece}");
    }
}
