//! Nothing is lost: old files stay whole until all the new ones are ready.

use crate::common::*;

const WEB: &str = "@ @p \"pool\"\n";

#[test]
fn an_error_leaves_the_old_files() {
    let folder = Folder::with(&[
        ("a.web", "@ @p \"pool\" 'open"),
        ("a.p", "old"),
        ("a.pool", "old"),
        ("a.tex", "old"),
    ]);
    let before = folder.names();
    folder.run(TANGLE, &["a"]).fails_with(&["never closed"]);
    folder.run(WEAVE, &["a"]).fails_with(&["never closed"]);
    assert_eq!(["a.p", "a.pool", "a.tex"].map(|name| folder.text(name)), ["old"; 3]);
    assert_eq!(folder.names(), before);
}

#[test]
fn the_program_waits_for_its_pool() {
    let folder = Folder::with(&[("a.web", WEB), ("a.p", "old"), ("a.pool/in the way", "")]);
    folder.run(TANGLE, &["a"]).fails_with(&["cannot write `a.pool`"]);
    assert_eq!(folder.text("a.p"), "old");
    assert_eq!(folder.names(), ["a.p", "a.pool/in the way", "a.web"]);
}

#[test]
fn no_input_is_overwritten() {
    let files = [
        ("a.web", "@ @p \"pool\"\n@i b.pool\n"),
        ("b.pool", "x\n"),
        ("a.ch", "none\n"),
        ("in/file", ""),
    ];
    let folder = Folder::with(&files);
    for out in ["a.web", "./in/../a.web", "a.ch", "b.pool"] {
        folder.run(TANGLE, &["a", "a", out]).fails_with(&["one of the inputs"]);
        folder.run(WEAVE, &["a", "a", out]).fails_with(&["one of the inputs"]);
    }
    folder.run(TANGLE, &["a", "a", "b"]).fails_with(&["`b.pool`", "one of the inputs"]);
    folder.run(TANGLE, &["a", "a", "c.pool"]).fails_with(&["another output has that name"]);
    files.iter().for_each(|(name, text)| assert_eq!(folder.text(name), *text));
    assert_eq!(folder.names().len(), files.len());
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("a.web", WEB), ("real/a.p", "old")]);
    fs::set_permissions(folder.join("real/a.p"), fs::Permissions::from_mode(0o640)).unwrap();
    for (target, link) in [("real/a.p", "a.p"), ("real/new.pool", "a.pool"), ("a.web", "b.p")] {
        symlink(target, folder.join(link)).unwrap();
    }
    folder.run(TANGLE, &["a"]).is_silent();
    assert_eq!(folder.text("real/a.p"), "{1:}256{:1}\n");
    let mode = |name: &str| fs::metadata(folder.join(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("real/a.p"), mode("real/new.pool")), (0o640, mode("a.web")));
    folder.run(TANGLE, &["a", "-", "b"]).fails_with(&["one of the inputs"]);
}

/// A limit on the size of files stands for a full disk, or with its signal for a kill.
#[cfg(unix)]
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_files() {
    let web = format!("@ @p \"pool\"{}", ";x".repeat(5000));
    for (program, output) in [(TANGLE, "a.p"), (WEAVE, "a.tex")] {
        let folder = Folder::with(&[("a.web", &web), (output, "old"), ("a.pool", "old")]);
        let before = folder.names();
        let full = folder.run("sh", &["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" a", program]);
        full.fails_with(&["cannot write", output]);
        assert_eq!(folder.names(), before);
        let killed = folder.run("sh", &["-c", "ulimit -c 0; ulimit -f 2; exec \"$0\" a", program]);
        assert_eq!(killed.status, None);
        assert_eq!([output, "a.pool"].map(|name| folder.text(name)), ["old"; 2]);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.web", WEB), ("bad.web", "@ @p 'open"), ("a.ch", "")]);
    let closed = || std::io::pipe().unwrap().1;
    for command in [
        &[TANGLE, "--help"][..],
        &[WEAVE, "--help"],
        &[LITWEB, "expand", "a"],
        &[LITWEB, "merge", "a", "a"],
    ] {
        Run::of(folder.command(command[0]).args(&command[1..]).stdout(closed())).is_silent();
    }
    assert_eq!(Run::of(folder.command(TANGLE).arg("bad").stderr(closed())).status, Some(1));
}
