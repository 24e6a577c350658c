//! The runtime, called as generated code calls it.

mod copies;
mod file_system;
mod files;
mod numbers;
mod output;
mod root;
mod stop;
mod structures;
mod terminal;

use super::*;

pub(super) const POOL_NAME: &str = "own";
pub(super) const SOURCES: &[(&str, u32)] = &[("test.web", 0), ("test.ch", 1000)];
pub(super) const POOL: &[u8] = b"";
pub(super) const PARAMETERS: &[&str] = &[];
pub(super) const TERMINAL_FILES: usize = 0;
pub(super) const AREAS: &[(&str, &str)] = &[];

/// Each test declares its own files, where a program has them among its constants.
impl Host {
    fn new_file<F: Handle>(&mut self) -> F {
        self.declare(Binding::Unused)
    }

    fn new_terminal_file(&mut self) -> Text {
        self.declare(Binding::Terminal)
    }

    fn parameter<F: Handle>(&mut self, name: &'static str) -> F {
        self.parameters = [self.parameters, &[name]].concat().leak();
        self.declare(Binding::Argument(self.parameters.len() - 1))
    }

    fn declare<F: Handle>(&mut self, binding: Binding) -> F {
        let slot = self.slots.len();
        self.slots[slot].binding = binding;
        F::from_slot(slot as u32)
    }
}

/// The line that every call here claims to stand on.
const LINE: u32 = 7;

fn message<T>(outcome: Result<T>) -> String {
    outcome.err().expect("a fault").message().to_owned()
}

/// What `write` puts on the terminal.
fn written(write: impl FnOnce(&mut Host) -> Result) -> String {
    let mut host = Host::memory();
    write(&mut host).unwrap();
    String::from_utf8(host.output().to_vec()).unwrap()
}

/// The rest of a file, read a character at a time, with `|` for the end of a line.
fn rest(host: &mut Host, file: Text) -> Result<String> {
    let mut text = String::new();
    while !host.eof(file, LINE)? {
        let at_line_end = host.eoln(file, LINE)?;
        let character = host.read(file, LINE)?;
        text.push(if at_line_end { '|' } else { character.into() });
    }
    Ok(text)
}

#[test]
fn a_fault_names_its_file_and_line() {
    for (place, shown) in [
        (12, "test.web:12: no"),
        (1000, "test.web:1000: no"),
        (1003, "test.ch:3: no"),
        (NOWHERE, "test.web: no"),
    ] {
        assert_eq!(Fault::new("no", place).to_string(), shown);
    }
}

#[test]
fn a_jump_is_caught_by_its_own_activation_only() {
    let jump = Fault::jump(9, 2);
    assert!(jump.jumps_to(9, 2) && !jump.jumps_to(9, 1) && !jump.jumps_to(8, 2));
    assert_eq!((jump.label(), Fault::new("no", LINE).label()), (Some(9), None));
}

fn descend(host: &mut Host, depth: u32) -> Result<u32> {
    host.check_stack((0, 0), LINE)?;
    let ballast = std::hint::black_box([depth; 64]);
    Ok(if depth == 0 { 0 } else { descend(host, depth - 1)? + 1 + ballast[9] - depth })
}

#[test]
fn deep_recursion_works_and_endless_recursion_is_a_fault() {
    let mut host = Host::memory();
    run(&mut host, |host| host, |host| descend(host, 100_000).map(drop)).unwrap();
    let endless = run(&mut host, |host| host, |host| descend(host, u32::MAX - 99).map(drop));
    assert_eq!(message(endless), "recursion is too deep");
}

#[test]
fn recursion_is_checked_on_any_callers_stack() {
    let mut host = Host::memory();
    for _ in 0..4 {
        std::thread::scope(|scope| {
            scope.spawn(|| assert_eq!(descend(&mut host, 100), Ok(100)));
        });
        assert_eq!(descend(&mut host, 100), Ok(100));
        assert_eq!(message(descend(&mut host, u32::MAX - 99)), "recursion is too deep");
    }
}

#[test]
fn a_copy_made_during_a_run_checks_its_own_stack() {
    let keep_copy: fn(&mut [Host; 2]) -> Result = |[host, copy]| {
        *copy = host.clone();
        Ok(())
    };
    let mut hosts = [Host::memory(), Host::memory()];
    run(&mut hosts, |[host, _]| host, keep_copy).unwrap();
    assert_eq!(message(descend(&mut hosts[1], u32::MAX - 99)), "recursion is too deep");
}

#[test]
fn only_the_parts_asked_for_are_embedded() {
    let sources = [("a \"b\".web".to_owned(), 0)];
    let program = Description { sources: &sources, ..Description::default() };
    let text = source(Features { sets: true, ..Features::default() }, &program);
    assert!(text.contains("mod set {") && !text.contains("mod pointer {"));
    assert!(text.contains(r#"("a \"b\".web", 0)"#));
}
