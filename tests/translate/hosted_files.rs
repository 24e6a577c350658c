//! A web that gets its files from Rust, streams its terminal, or is confined to a folder.

use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::sync::Mutex;
use std::{fs, mem};

use joiner::{Host, Lookup, Program, Root, Tree};

mod joiner {
    web_macro::web_include!("embedded/joiner.web");
}

#[test]
fn files_are_added_late_or_looked_up_and_the_written_ones_are_listed() {
    let lookup = |name: &str| (name == "Parts:c").then(|| b"3".to_vec());
    let mut program = Program::new(Host::memory().with_lookup(lookup));
    program.host.add_file("a", "1");
    program.host = mem::take(&mut program.host).with_file("b", "2");
    program.host.set_input("a\nb\nParts:c\nc\n");
    program.run().unwrap();
    let written: Vec<_> = program.host.written().collect();
    assert_eq!(written, [(Path::new("joined"), &b"1 2 3 "[..])]);
    let variables: (Lookup, Tree, Root) = (program.name, program.missing, program.c);
    assert_eq!(variables, (*b"c                   ", 1, b' '));
}

#[test]
fn a_root_holds_what_is_read_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("root");
    fs::create_dir(&root).unwrap();
    fs::write(root.join("a"), "inside").unwrap();
    fs::write(folder.path().join("a"), "outside").unwrap();
    let by_argument = Host::system().with_args([Path::new("--root"), &root]);
    for host in [Host::memory().with_root(&root), by_argument] {
        let mut program = Program::new(host.with_input("a\n../a\n").with_terminal(io::sink()));
        program.run().unwrap();
        assert_eq!(fs::read(root.join("joined")).unwrap(), b"inside ");
        assert_eq!(program.missing, 1);
        fs::remove_file(root.join("joined")).unwrap();
    }
}

/// The lookup hands back what the terminal has received, in the middle of the run.
#[test]
fn the_terminal_gets_each_line_as_it_is_written() {
    let (received, terminal) = io::pipe().unwrap();
    let received = Mutex::new(BufReader::new(received));
    let lookup = move |name: &str| {
        (name == "echo").then(|| received.lock().unwrap().fill_buf().unwrap().to_vec())
    };
    // With a byte in the pipe from the start, a line that comes late fails the test and cannot hang it.
    io::Write::write_all(&mut &terminal, b">").unwrap();
    let host = Host::memory().with_terminal(terminal).with_lookup(lookup);
    let mut program = Program::new(host.with_input("absent\necho\n"));
    program.run().unwrap();
    assert_eq!(program.host.file("joined").unwrap(), b">missing 1 ");
}
