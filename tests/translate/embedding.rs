//! Webs run and called from Rust. This binary is a debug build, and a test's stack is small.

use std::thread;

use ledger::{Host, Program, Sign};

mod ledger {
    web_macro::web_include!("embedded/ledger.web");
}

mod supplied {
    web_macro::web_include!("embedded/supplied.web");

    impl Program {
        fn year(&mut self) -> i32 {
            1983
        }

        fn today(&mut self, day: &mut i32, month: &mut i32) {
            (*day, *month) = (30, 9);
        }

        fn parsed(&mut self, digit: u8) -> Result<i32, Fault> {
            let value = char::from(digit).to_digit(10).ok_or_else(|| Fault::from("not a digit"))?;
            Ok(value.cast_signed())
        }
    }
}

mod limits {
    pub const LIMIT: usize = 2;
}

mod accessors {
    use super::limits::*;

    web_macro::web_include!("embedded/accessors.web");

    impl Program {
        pub fn cell(&mut self) -> i32 {
            self.cells[LIMIT]
        }
    }
}

fn with_entries(opening: i32, entries: &str) -> Program {
    let host = Host::memory().with_args(["entries", "report"]).with_file("entries", entries);
    Program::new(host.with_input(opening.to_string()))
}

#[test]
fn a_run_in_memory_leaves_its_files_output_and_variables() {
    let mut program = with_entries(100, "5\n-30\n");
    program.run().unwrap();
    assert_eq!(program.host.output(), b"Ledger: 75\n");
    assert_eq!(program.host.file("report").unwrap(), b"105\n75\n");
    assert_eq!((program.count, program.latest.amount, program.latest.side), (2, -30, Sign::Debit));
}

#[test]
fn routines_and_constants_need_no_run() {
    assert_eq!((ledger::PAGE_SIZE, ledger::RATE, &ledger::TITLE[..]), (60, 0.25, &b"Ledger"[..]));
    let mut program = Program::new(Host::memory());
    assert_eq!(program.sign_of(7), Ok(Sign::Credit));
    program.post(7).unwrap();
    assert_eq!(program.balance, 7);
    let (mut each, mut rest) = (0, 0);
    program.split(17, 5, &mut each, &mut rest).unwrap();
    assert_eq!((each, rest), (3, 2));
}

#[test]
fn a_fault_is_an_error_and_what_was_written_is_kept() {
    let mut program = with_entries(0, "1\nten\n");
    let fault = program.run().unwrap_err();
    assert_eq!((fault.line(), fault.message()), (24, "expected a digit in `entries`, found `t`"));
    assert!(fault.file().ends_with("ledger.web"), "{fault}");
    assert_eq!(program.host.file("report").unwrap(), b"1\n");
}

#[test]
fn a_routine_called_from_rust_faults_too() {
    let mut program = Program::new(Host::memory());
    assert_eq!(program.split(1, 0, &mut 0, &mut 0).unwrap_err().line(), 17);
    assert_eq!(program.endless(0).unwrap_err().message(), "recursion is too deep");
    assert_eq!(program.give_up().unwrap_err().label(), Some(99));
    assert_eq!(program.sign_of(0), Ok(Sign::Nothing));
}

#[test]
fn two_programs_run_on_two_threads() {
    let threads = [1, 2].map(|amount| {
        let mut program = with_entries(0, &format!("{amount}\n").repeat(20_000));
        thread::spawn(move || program.run().map(|()| program.balance))
    });
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [Ok(20_000), Ok(40_000)]);
}

#[test]
fn eight_megabytes_of_variables_never_touch_the_stack() {
    let small = thread::Builder::new().stack_size(128 << 10);
    let outcome = small.spawn(|| Program::new(Host::memory()).post(1)).unwrap().join().unwrap();
    assert_eq!(outcome, Ok(()));
}

#[test]
fn a_macros_name_is_free_for_the_rust_beside_it() {
    let mut program = accessors::Program::new(accessors::Host::memory());
    program.run().unwrap();
    assert_eq!(program.cell(), 5);
}

#[test]
fn external_routines_are_rusts() {
    let mut program = supplied::Program::new(supplied::Host::memory());
    let fault = program.run().unwrap_err();
    assert_eq!(program.host.output(), b"1983-9-30 7");
    assert_eq!((fault.line(), fault.message()), (8, "not a digit"));
}
