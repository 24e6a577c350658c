//! A program that is confined to a folder.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::file_system::{fill, first_line, write_named};
use super::*;

const OUTSIDE: &str = "it is outside the root";

/// A root, a library beside it, and files that belong to neither.
struct Disk(TempDir);

impl Disk {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fill(folder.path(), &["root/in", "root/sub/in", "lib/deep/font", "root2/secret", "secret"]);
        Self(folder)
    }

    fn path(&self, name: &str) -> String {
        format!("{}/{name}", self.0.path().display())
    }

    /// Each way to get the root, with the library as the area `lib`.
    fn hosts(&self) -> [Host; 3] {
        let (root, lib) = (self.path("root"), self.path("lib//"));
        let system = || Host::system().with_args([""; 0]);
        [
            Host::memory().with_root(&root).with_area("lib", [&lib]),
            system().with_area("lib", [&lib]).with_root(&root),
            system().with_args([format!("--root={root}"), format!("--area=lib={lib}")]),
        ]
    }

    /// Asserts that `name` can be neither read nor written.
    #[track_caller]
    fn refuses(&self, host: &mut Host, name: &str) {
        assert_eq!(first_line(host, name), OUTSIDE, "{name}");
        assert!(message(write_named(host, name, "new")).ends_with(OUTSIDE), "{name}");
        assert_eq!(fs::read(self.path("secret")).unwrap(), b"secret");
        assert!(!Path::new(&self.path("new")).exists());
    }
}

fn start(mut host: Host) -> Result {
    run(&mut host, |host| host, |_| Ok(()))
}

#[test]
fn the_root_is_the_current_folder_and_areas_can_only_be_read() -> Result {
    let disk = Disk::new();
    for mut host in disk.hosts() {
        for name in ["in", "./sub/../in", "../root/in", &disk.path("root/in"), "other:IN"] {
            assert_eq!(first_line(&mut host, name), "root/in", "{name}");
        }
        assert_eq!(first_line(&mut host, "lib:font"), "lib/deep/font");
        assert_eq!(first_line(&mut host, "lib:absent"), "not found");
        for name in ["lib:new", "lib:deep/font"] {
            assert!(message(write_named(&mut host, name, "")).ends_with(OUTSIDE));
        }
        write_named(&mut host, "sub/out", "out")?;
        assert_eq!(fs::read(disk.path("root/sub/out")).unwrap(), b"out");
        fs::remove_file(disk.path("root/sub/out")).unwrap();
        start(host)?;
    }
    Ok(())
}

#[test]
fn no_name_leads_out_or_tells_what_is_outside() {
    let disk = Disk::new();
    for mut host in disk.hosts() {
        for name in ["secret", "new", "root2/secret"] {
            for way in
                ["../", "sub/../../", "absent/../../", "lib:../", "other:../", &disk.path("")]
            {
                disk.refuses(&mut host, &format!("{way}{name}"));
            }
            disk.refuses(&mut host, &format!("lib:{}", disk.path(name)));
        }
    }
}

#[test]
fn the_headings_files_are_confined_and_the_lookup_is_not_asked_for_refused_ones() {
    let disk = Disk::new();
    let host = Host::memory().with_root(disk.path("root")).with_args(["../secret"]);
    let mut host = host.with_lookup(|name| Some(name.into()));
    let file: Text = host.parameter("f");
    let expected = format!("cannot open `../secret`: {OUTSIDE}");
    assert_eq!(message(host.reset(file, LINE)), expected);
    assert_eq!(message(host.rewrite(file, LINE)), expected);
    assert_eq!(first_line(&mut host, "absent"), "absent");
}

#[test]
fn the_environment_gives_no_areas() {
    // Cargo sets this variable for every test.
    let name = "CARGO_MANIFEST_DIR:Cargo.toml";
    assert_eq!(first_line(&mut Host::system(), name), "[package]");
    let disk = Disk::new();
    for mut host in disk.hosts() {
        assert_eq!(first_line(&mut host, name), "not found");
    }
}

#[test]
fn arguments_cannot_widen_a_root() -> Result {
    let disk = Disk::new();
    let (root, all) = (disk.path("root"), disk.path(""));
    let arguments = ["--root", &all, "--area", &format!("all={all}/"), "--area=own=sub"];
    for new in [Host::memory, Host::system] {
        let orders = [
            new().with_root(&root).with_args(arguments),
            new().with_args(arguments).with_root(&root),
        ];
        for mut host in orders {
            disk.refuses(&mut host, "../secret");
            disk.refuses(&mut host, "all:secret");
            assert_eq!(first_line(&mut host, "own:in"), "root/sub/in");
            start(host)?;
        }
    }
    let mut twice = Host::system().with_args(["--root", &root, "--root", &all]);
    disk.refuses(&mut twice, "../secret");
    assert_eq!(message(start(twice)), "--root is given twice");

    let mut memory = Host::memory().with_args(arguments);
    assert_eq!(first_line(&mut memory, "secret"), "not found");
    assert_eq!(message(start(memory)), "--root needs a host that has the disk");
    Ok(())
}

#[test]
fn a_root_must_be_a_folder() {
    let disk = Disk::new();
    for root in [disk.path("absent"), disk.path("secret")] {
        let mut host = Host::memory().with_root(&root);
        assert!(write_named(&mut host, "new", "").is_err());
        assert!(message(start(host)).starts_with(&format!("cannot use the root `{root}`: ")));
    }
    let mut host = Host::system().with_args(["--root"]);
    assert!(write_named(&mut host, &disk.path("new"), "").is_err());
    assert_eq!(message(start(host)), "--root needs a folder");
}

#[cfg(unix)]
#[test]
fn a_link_counts_as_the_place_it_leads_to() {
    let disk = Disk::new();
    for (link, target) in [
        ("root/file", "../secret"),
        ("root/folder", ".."),
        ("root/dangling", "../new"),
        ("root/circle", "circle"),
        ("root/here", "."),
        ("root/font", "../lib/deep/font"),
        ("lib/out", "../secret"),
        ("lib/alias", "deep/font"),
        ("entrance", "root"),
    ] {
        std::os::unix::fs::symlink(target, disk.path(link)).unwrap();
    }
    // More links than the operating system follows in one name.
    let far = "here/".repeat(50) + "file";
    for host in disk.hosts() {
        let mut host = host.with_area("planted", ["folder".into(), disk.path("root/folder")]);
        for name in ["file", "folder/secret", "folder/new", "dangling", "circle", "absent/../file"]
        {
            disk.refuses(&mut host, name);
        }
        for name in [&far, "here/../secret", "lib:out", "planted:secret"] {
            disk.refuses(&mut host, name);
        }
        assert_eq!(first_line(&mut host, "here/in"), "root/in");
        assert_eq!(first_line(&mut host, "lib:alias"), "lib/deep/font");
        assert_eq!(first_line(&mut host, "font"), "lib/deep/font");
        assert!(message(write_named(&mut host, "font", "")).ends_with(OUTSIDE));
    }
    let mut host = Host::memory().with_root(disk.path("entrance")).with_area("up", ["../lib//"]);
    assert_eq!(first_line(&mut host, disk.path("entrance/in")), "root/in");
    assert_eq!(first_line(&mut host, "up:font"), "lib/deep/font");
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_opened() {
    let disk = Disk::new();
    std::os::unix::net::UnixListener::bind(disk.path("root/socket")).unwrap();
    for mut host in disk.hosts() {
        assert_eq!(first_line(&mut host, "socket"), "it is not a regular file");
        assert!(message(write_named(&mut host, "socket", "")).ends_with("not a regular file"));
    }
}
