//! Files in memory, the lookup, and the search of areas.

use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::*;

/// The first line of a file, or why it cannot be opened.
pub(super) fn first_line(host: &mut Host, name: impl AsRef<[u8]>) -> String {
    let file: Text = host.new_file();
    host.reset_named(file, name.as_ref(), b"", LINE).unwrap();
    match &host.slots[file.slot()].failure {
        Some(error) if is_not_found(error) => "not found".into(),
        Some(error) => error.to_string(),
        None => rest(host, file).unwrap().split('|').next().unwrap().into(),
    }
}

/// Leaves the file open.
pub(super) fn write_named(host: &mut Host, name: &str, text: &str) -> Result<Text> {
    let file: Text = host.new_file();
    host.rewrite_named(file, name.as_bytes(), b"", LINE)?;
    host.write_str(file, text.as_bytes(), LINE)?;
    host.flush_slot(file.slot(), LINE).map(|()| file)
}

/// Makes files on the disk, each of which holds its own name.
pub(super) fn fill(folder: &Path, names: &[&str]) {
    for name in names {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, name).unwrap();
    }
}

fn listing(host: &Host) -> Vec<String> {
    let shown =
        |(path, text): (&Path, _)| format!("{}={}", path.display(), <[u8]>::escape_ascii(text));
    host.written().map(shown).collect()
}

/// A lookup that has the files whose names begin with `has`, and the names it was asked for.
fn with_recorded_lookup(host: Host) -> (Host, Arc<Mutex<Vec<String>>>) {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&asked);
    let host = host.with_lookup(move |name| {
        record.lock().unwrap().push(name.to_owned());
        name.starts_with("has").then(|| format!("{name}\r\n").into())
    });
    (host, asked)
}

#[test]
fn the_lookup_is_asked_last_by_the_programs_own_name() {
    let folder = tempfile::tempdir().unwrap();
    fill(folder.path(), &["disk", "folder/x"]);
    let host = Host::system().with_area("has", [folder.path()]).with_file("has.given", "given");
    let (mut host, asked) = with_recorded_lookup(host);
    for (name, expected) in [
        (&b"has.given"[..], "given"),
        (b"has:disk", "disk"),
        (b" has:other  ", "has:other"),
        (b"has:folder", "has:folder"),
        (b"has:\xff", "has:\u{ef}\u{bf}\u{bd}"),
        (b"absent", "not found"),
    ] {
        assert_eq!(first_line(&mut host, name), expected);
    }
    assert_eq!(*asked.lock().unwrap(), ["has:other", "has:folder", "has:\u{fffd}", "absent"]);
}

#[test]
fn the_lookup_serves_every_reset_and_leaves_no_file() -> Result {
    let (mut host, asked) = with_recorded_lookup(Host::memory().with_args(["has.argument"]));
    let [heading, named]: [Text; 2] = [host.parameter("f"), host.new_file()];
    host.reset_named(named, b"has:named", b"", LINE)?;
    for (file, expected) in [(heading, "has.argument|"), (named, "has:named|")] {
        host.reset(file, LINE)?;
        assert_eq!(rest(&mut host, file)?, expected);
    }
    assert_eq!((host.written().count(), host.file("named")), (0, None));
    write_named(&mut host, "has:named", "own")?;
    assert_eq!(first_line(&mut host, "has:named"), "own");
    assert_eq!(*asked.lock().unwrap(), ["has:named", "has.argument", "has:named"]);
    Ok(())
}

#[test]
fn the_lookup_may_supply_any_pool_but_the_programs() {
    let (mut host, asked) = with_recorded_lookup(Host::memory());
    host.pool = b"02hi\n";
    for (name, text) in [("own.pool", "02hi"), ("has.pool", "has.pool"), ("no.pool", "02hi")] {
        assert_eq!(first_line(&mut host, name), text);
    }
    assert_eq!(*asked.lock().unwrap(), ["has.pool", "no.pool"]);
}

#[test]
fn written_lists_each_file_of_the_programs_once_by_name() -> Result {
    let mut host = Host::memory().with_file("given", "g").with_file("b", "old");
    for name in ["d", "./c", "b", "a"] {
        let file = write_named(&mut host, name, "closed")?;
        host.close(file, LINE)?;
    }
    write_named(&mut host, "c", "open")?;
    write_named(&mut host, "c", "open")?;
    host.add_file("d", "given again");
    assert_eq!(listing(&host), ["a=closed", "b=closed", "c=open"]);
    Ok(())
}

#[test]
fn a_clone_shares_contents_but_not_changes() {
    fn clone<T: Clone + Send + Sync>(value: &T) -> T {
        value.clone()
    }
    let names = || (0..2000).map(|n| format!("{}/{}", n % 3, n / 3));
    let original = names().fold(Host::memory(), |host, name| host.with_file(&name, &name));
    let mut copy = Host::memory();
    copy.file_system = clone(&original.file_system);
    copy.add_file("0/0", "new");
    copy.file_system.memory.remove("1/0".as_ref());
    assert_eq!((copy.file("0/0"), copy.file("1/0")), (Some(&b"new"[..]), None));
    assert!(names().all(|name| original.file(&name) == Some(name.as_bytes())));
    let is_shared = |name| std::ptr::eq(original.file(&name).unwrap(), copy.file(&name).unwrap());
    assert!(names().skip(2).all(is_shared));
}

#[test]
fn in_memory_a_tree_prefers_its_top_and_then_the_oldest_file() {
    let names = ["t/z/f", "t/a/f", "t/z/g", "t/g", "u/h", "t/a/b/h"];
    let host = Host::memory().with_area("tree", ["t//"]);
    let mut host = names.iter().fold(host, |host, name| host.with_file(name, name));
    for (name, found) in
        [("f", "t/z/f"), ("G", "t/g"), ("a/f", "t/a/f"), ("B/H", "t/a/b/h"), ("a/h", "not found")]
    {
        assert_eq!(first_line(&mut host, format!("tree:{name}")), found);
    }
}

fn with_tree(folder: &Path) -> Host {
    let host = Host::system().with_args([""; 0]).with_area("first", [folder.join("b")]);
    host.with_area("tree", [format!("{}//", folder.display())])
}

#[test]
fn a_tree_is_searched_depth_first_however_much_of_it_is_known() {
    let folder = tempfile::tempdir().unwrap();
    fill(
        folder.path(),
        &["b/f", "a/z/f", "a/z/g", "a/g", "a/Hh", "b/hh", "c/d/e/i", "a/j/k", "c/j"],
    );
    let outcome = run(
        &mut with_tree(folder.path()),
        |host| host,
        |host| {
            for _ in 0..2 {
                for (name, found) in [
                    ("g", "a/g"),
                    ("./f", "a/z/f"),
                    ("hh", "b/hh"),
                    ("HH", "a/Hh"),
                    ("e/i", "c/d/e/i"),
                    ("../j", "c/j"),
                    ("j", "c/j"),
                    ("absent", "not found"),
                ] {
                    // Some file systems ignore case, and so find `Hh` for `hh`.
                    if name != "hh" || cfg!(target_os = "linux") {
                        assert_eq!(first_line(host, format!("tree:{name}")), found);
                    }
                }
            }
            Ok(())
        },
    );
    outcome.unwrap();
}

#[test]
fn a_tree_is_walked_once_in_a_run_but_shows_the_programs_own_files() {
    let folder = tempfile::tempdir().unwrap();
    fill(folder.path(), &["b/x"]);
    let mut program = (with_tree(folder.path()), folder.path());
    let outcome = run(
        &mut program,
        |(host, _)| host,
        |(host, folder)| {
            assert_eq!(first_line(host, "tree:own"), "not found");
            write_named(host, "first:own", "own")?;
            fill(folder, &["b/late", "top"]);
            let found =
                ["own", "OWN", "top", "late"].map(|name| first_line(host, format!("tree:{name}")));
            assert_eq!(found, ["own", "own", "top", "not found"]);
            Ok(())
        },
    );
    outcome.unwrap();
    let (mut host, folder) = program;
    assert_eq!(first_line(&mut host, "tree:late"), "b/late");
    assert_eq!(first_line(&mut host, "tree:later"), "not found");
    fill(folder, &["c/later"]);
    assert_eq!(first_line(&mut host, "tree:later"), "c/later");
}
