//! Copies of a program, later runs, and hosts that are replaced.

use std::sync::LazyLock;
use std::{mem, thread};

use counter::{Host, Program};

mod counter {
    web_macro::web_include!("embedded/counter.web", area(Lib = "lib"));

    impl Program {
        fn tally(&mut self, runs: i32) {
            if let Some(all) = self.host.data::<Vec<i32>>() {
                all.push(runs);
            }
        }
    }
}

mod own_clone {
    web_macro::web_include!("embedded/own_clone.web");
}

/// `host`, with a command to type and a file for the heading that holds its own name.
fn job(host: Host, command: &str, source: &str) -> Host {
    let host = host.with_args([source]).with_file(source, source).with_file("lib/sign", "+");
    host.with_input(command)
}

fn output(program: &Program) -> &str {
    str::from_utf8(program.host.output()).unwrap()
}

#[test]
fn threads_run_copies_of_one_program() {
    static FIRST: LazyLock<Program> = LazyLock::new(|| {
        let mut program = Program::new(job(Host::memory(), "x", "a").with_data(vec![0]));
        program.push(b'n').and_then(|()| program.run()).unwrap();
        program
    });
    let copies = ["y", "z"].map(|command| {
        let small = thread::Builder::new().stack_size(128 << 10);
        small.spawn(move || {
            let mut copy = FIRST.clone();
            copy.host = job(mem::take(&mut copy.host), command, "b");
            copy.push(command.as_bytes()[0])?;
            copy.run()?;
            copy.show_notes().map(|()| copy)
        })
    });
    for (copy, command) in copies.into_iter().zip([b'y', b'z']) {
        let mut copy = copy.unwrap().join().unwrap().unwrap();
        assert_eq!(output(&copy), format!("1ap+.2bp+.{}n", char::from(command)));
        assert_eq!((copy.table[999_999], &copy.book.lines[2][..2]), (8, &[b'x', command][..]));
        assert!(copy.book.seen.contains(b'x') && copy.book.seen.contains(command));
        assert_eq!(copy.host.data(), Some(&mut vec![0, 1, 2]));
    }
    assert_eq!((FIRST.runs, output(&FIRST), FIRST.book.lines[2][1]), (1, "1ap+.", 0));
}

#[test]
fn a_program_runs_again_however_it_ended() {
    for ending in ["", "j", "h", "f", "c"] {
        let mut first = Program::new(job(Host::memory(), ending, "a"));
        assert_eq!(first.run().is_err(), ending == "f");
        let before = output(&first).to_owned();
        let (mut copy, mut moved) = (first.clone(), first.clone());
        copy.host = job(mem::take(&mut copy.host), "x", "b");
        moved.host = job(Host::memory(), "x", "b");
        first.host = mem::take(&mut first.host).with_input("x");
        for (mut program, expected) in [
            (copy, format!("{before}2bp+.")),
            (moved, "2bp+.".to_owned()),
            (first, format!("{before}2ap+.")),
        ] {
            program.run().unwrap();
            assert_eq!((output(&program), program.host.status()), (&expected[..], 0), "{ending}");
            assert_eq!(program.command, b'x');
        }
    }
}

#[test]
fn a_new_host_serves_routines_that_are_called_directly() {
    let mut program = Program::new(Host::memory());
    program.push(b'a').unwrap();
    program.host = job(Host::memory(), "", "b");
    program.show_files().unwrap();
    program.push(b'c').unwrap();
    // The first node's file went with the old host, and no new file has taken its place. As a
    // text file that was never written, it opens on the terminal.
    program.show_notes().unwrap();
    assert_eq!(output(&program), "bp+c");
}

#[test]
fn a_host_can_pass_to_a_new_program() {
    let mut first = Program::new(job(Host::memory(), "c", "a"));
    first.run().unwrap();
    let mut second = Program::new(first.host.with_input("x"));
    second.run().unwrap();
    assert_eq!(output(&second), "1ap+1ap+.");
}

#[test]
fn a_webs_own_clone_is_not_hidden() {
    let mut program = own_clone::Program::new(own_clone::Host::memory());
    assert_eq!((program.clone(), program.sheep), (Ok(()), 1));
}
