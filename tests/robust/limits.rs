//! Past a limit, the refusal names the limit and the place, and the old output stays.

use crate::common::*;

/// Runs `tangle` with two gigabytes of memory at most.
fn refused(files: &[(&str, &str)], words: &[&str]) {
    let folder = Folder::with(files);
    folder.write("a.p", "old");
    let run = match cfg!(target_os = "linux") {
        true => folder.run("sh", &["-c", "ulimit -v 2000000 && exec \"$0\" a", TANGLE]),
        false => folder.run(TANGLE, &["a"]),
    };
    assert!(run.fails_with(words).stderr.len() < 1 << 20);
    assert_eq!(folder.text("a.p"), "old");
}

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (1..=length).map(|at| link(at, at - 1)).collect()
}

#[test]
fn macros_that_double() {
    let doubling = chain(60, |this, last| format!("@d m{this}==m{last} m{last}\n"));
    for seed in ["", "text;"] {
        let web = format!("@ @d m0=={seed}\n{doubling}@p m60\n");
        refused(&[("a.web", &web)], &["limit of 16000000 tokens", "a.web:", "in macro `m60`"]);
    }
}

#[test]
fn arguments_that_double() {
    let web = format!("@ @d two(#)==# #\n@p {}{}\n", "two(".repeat(60), ")".repeat(60));
    refused(&[("a.web", &web)], &["limit of 16000000 tokens", "a.web:"]);
}

#[test]
fn modules_that_double() {
    let doubling = chain(60, |this, last| format!("@ @<{this}.@>= @<{last}.@> @<{last}.@>\n"));
    refused(
        &[("a.web", &format!("@ @<0.@>=\n{doubling}@ @p @<60.@>\n"))],
        &["limit of 16000000 tokens", "a.web:"],
    );
}

#[test]
fn calls_that_nest_too_deeply() {
    let web = format!("@ @d id(#)==#\n@p {}x{}\n", "id(".repeat(1001), ")".repeat(1001));
    refused(&[("a.web", &web)], &["limit of 1000", "a.web:2:"]);
    refused(&[("a.web", "@ @d self(#)==#(#)\n@p self(self)\n")], &["`self`", "a.web:"]);
}

#[test]
fn includes_that_nest_or_double() {
    let files = |link: fn(usize) -> String| -> Vec<(String, String)> {
        let parts = (0..70).map(|at| (format!("{at}.web"), link(at + 1)));
        parts.chain([("a.web".into(), "@ @p\n@i 0.web\n".into())]).collect()
    };
    let deep = files(|next| format!("@i {next}.web\n"));
    let wide =
        files(
            |next| {
                if next < 60 { format!("@i {next}.web\n@i {next}.web\n") } else { String::new() }
            },
        );
    for (files, limit) in [(deep, "limit of 64 files"), (wide, "limit of 10000 included files")] {
        let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
        refused(&files, &[limit, ".web:"]);
    }
}

#[test]
fn files_that_are_too_large() {
    refused(&[("a.web", &" ".repeat((32 << 20) + 1))], &["`a.web`", "limit of 32 MiB"]);
    #[cfg(unix)]
    refused(&[("a.web", "@ @p\n@i /dev/zero\n")], &["limit of 32 MiB", "a.web:2:1"]);
}

#[test]
fn too_many_names() {
    let names = chain(2_000_000, |this, _| format!("n{this}\n"));
    let web = format!("@ @p {names}\"one more\" another\n");
    refused(&[("a.web", &web)], &["limit of 2000000 different names", "a.web:2000001:1"]);
}

#[test]
fn errors_do_not_flood() {
    refused(
        &[("a.web", &format!("@ @p\n{}", "~\n".repeat(50_000)))],
        &["only the first 500 errors"],
    );
}

#[test]
fn depth_within_the_limits_needs_no_stack() {
    let modules = chain(30_000, |this, last| format!("@ @<{this}.@>= @<{last}.@>\n"));
    let macros = chain(30_000, |this, last| format!("@d m{this}==m{last}\n"));
    let brackets = format!("{}x{}", "(".repeat(30_000), ")".repeat(30_000));
    let web = format!("@ @d m0=={brackets}\n{macros}@<0.@>= m30000\n{modules}@ @p @<30000.@>\n");
    let folder = Folder::with(&[("a.web", &web)]);
    folder.run(TANGLE, &["a"]).is_silent();
    assert!(folder.text("a.p").replace('\n', "").contains(&brackets));
}

/// A limit can fail where a lower one works, if memory is reserved only when it is there to be had.
#[test]
#[cfg(target_os = "linux")]
fn a_large_web_tangles_under_limits_on_address_space() {
    let steps = chain(9000, |this, last| {
        format!("@ A step.\n@<Step {this}.@>= @<Step {last}.@>; total:=total+v{last};\n")
    });
    let folder = Folder::with(&[("a.web", &format!("{steps}@ @<Step 0.@>= @ @p @<Step 9000.@>"))]);
    folder.run(TANGLE, &["a", "-", "expected"]).succeeds();
    for megabytes in [32, 40, 48, 56, 64, 80, 96, 128, 144, 256] {
        let script = format!("ulimit -v {}; exec \"$0\" a", megabytes * 1024);
        folder.run("sh", &["-c", &script, TANGLE]).succeeds();
        assert!(folder.bytes("a.p") == folder.bytes("expected.p"), "{script}");
    }
}
