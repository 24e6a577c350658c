//! Large and deep input. Work in proportion to the square of any of these would not end in time.

use crate::{tex, weave};

const DEPTH: usize = 40_000;

#[test]
fn pascal_nests_without_limit() {
    let nests = [
        ("(", ")"),
        ("begin ", " end"),
        ("if a then ", " else b"),
        ("case a of 1:", " end"),
        ("procedure p;", "begin end;"),
        ("record a:", " end"),
        ("{", "}"),
        ("(", ""),
        ("", ";@/"),
    ];
    for (open, close) in nests {
        let web = format!("@ @p {}core{}", open.repeat(DEPTH), close.repeat(DEPTH));
        assert!(tex(web).replace("%\n", "").contains("core"), "{open}");
    }
}

#[test]
fn markdown_nests_without_limit() {
    for (open, close) in [("> ", ""), ("- ", ""), ("*a ", " a*"), ("@^", ""), ("` ", "`")] {
        let web = format!("@l rust\n@ Text.\n\n{}core{}", open.repeat(DEPTH), close.repeat(DEPTH));
        assert!(String::from_utf8(weave(web).text).unwrap().replace("%\n", "").contains("core"));
    }
}

#[test]
fn errors_are_not_endless() {
    for fault in ["|{", "@q", "@^", "|'\n"] {
        let woven = weave(format!("@ {}", fault.repeat(DEPTH)));
        assert!(woven.has_errors() && woven.diagnostics.len() < 1000, "{fault}");
    }
}

#[track_caller]
fn refused(web: String, limit: &str) {
    let woven = weave(web);
    assert!(woven.text.is_empty());
    let error = woven.diagnostics.iter().find(|it| it.is_error()).unwrap();
    assert!(error.message().contains(limit) && error.primary().is_some(), "{error}");
}

#[test]
fn a_long_name_abbreviated_often() {
    let web = format!("@ @<{}@>= a @ @p {}", "long ".repeat(20_000), "@<l...@>".repeat(400));
    refused(web, "limit of 32 MiB of module names");
}

#[test]
fn too_many_entries_for_the_index() {
    let entries: String = (0..=2_000_000).map(|number| format!("@^{number}@>")).collect();
    refused(format!("@ {entries} @p a"), "limit of 2000000 different names");
}

#[test]
fn too_much_in_one_section() {
    refused(format!("@ @p {}", "if ".repeat(3_000_001)), "limit of 12000000 tokens");
    refused(format!("@l rust\n@ {}", "a".repeat(13 << 20)), "limit of 12 MiB of Markdown");
}

/// A thread needs address space of its own, so a limit can fail where a lower one works.
/// Under most of these limits one thread writes everything, which must give the same TeX as two do.
#[test]
#[cfg(target_os = "linux")]
fn a_large_web_under_limits_on_address_space() {
    use crate::common::{Folder, WEAVE, assert_same};

    let section = |n: usize| {
        let (next, name) = (n + 1, n % 97);
        format!("@ On |v{name}|.\n@<Step {n}.@>=\nif v{name}>{n} then @<Step {next}.@> {{more}}\n")
    };
    let web: String = (0..8500).map(section).collect();
    let folder = Folder::with(&[("a.web", &web)]);
    let expected = tex(&web);
    // Most lie just above the 64 and 128 MiB that glibc would reserve for a thread.
    for megabytes in [32, 48, 72, 80, 88, 96, 136, 144, 152, 160, 256, 400] {
        let script = format!("ulimit -v {}; exec \"$0\" a", megabytes * 1024);
        folder.run("sh", &["-c", &script, WEAVE]).succeeds();
        assert_same(&folder.bytes("a.tex").unwrap(), expected.as_bytes(), &script);
    }
}
