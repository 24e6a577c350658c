use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use super::*;

#[test]
fn all_terminal_files_share_the_terminal() -> Result {
    let mut host = Host::memory().with_input("abc");
    let (keyboard, screen): (Text, Text) = (host.new_file(), host.new_terminal_file());
    host.reset_named(keyboard, b"TTY:  ", b"", LINE)?;
    host.rewrite(screen, LINE)?;
    for (from, to) in [(Text::INPUT, screen), (keyboard, Text::TTY), (Text::TTY, Text::OUTPUT)] {
        let character = host.read(from, LINE)?;
        host.write(to, character, LINE)?;
    }
    assert_eq!(host.output(), b"abc");
    Ok(())
}

#[test]
fn an_interactive_file_starts_at_the_end_of_a_line() -> Result {
    let mut host = Host::memory().with_input("\nb");
    let (named, nameless): (Text, Text) = (host.new_file(), host.new_file());
    host.reset_named(named, b"TTY:", b"/O/I", LINE)?;
    host.reset(nameless, LINE)?;
    assert_eq!(rest(&mut host, named)?, "||b|");
    Ok(())
}

#[test]
fn break_in_drops_only_a_line_that_is_begun() -> Result {
    let mut host = Host::memory().with_input("ab\ncd");
    host.break_in(Text::INPUT);
    assert_eq!(host.read(Text::INPUT, LINE)?, b'a');
    host.break_in(Text::INPUT);
    assert_eq!(rest(&mut host, Text::INPUT)?, "|cd|");
    Ok(())
}

#[test]
fn without_heading_files_the_arguments_are_the_first_line() -> Result {
    let mut host = Host::memory().with_args(["a", "--", "--area"]).with_input("b");
    run(&mut host, |host| host, |_| Ok(()))?;
    assert_eq!(rest(&mut host, Text::INPUT)?, "a --area|b|");
    Ok(())
}

#[test]
fn a_dash_is_the_terminal_for_bytes_too() -> Result {
    let mut host = Host::memory().with_args(["-", "-"]).with_input([1, b'\r', b'\n', 2]);
    let [from, to]: [File<u8>; 2] = ["from", "to"].map(|name| host.parameter(name));
    host.reset(from, LINE)?;
    host.rewrite(to, LINE)?;
    while !host.eof(from, LINE)? {
        let byte = host.read(from, LINE)?;
        host.write(to, byte, LINE)?;
    }
    assert_eq!(host.output(), [1, b'\r', b'\n', 2]);
    Ok(())
}

#[test]
fn page_ends_a_line_that_is_begun() {
    let text = written(|host| {
        host.page(Text::OUTPUT, LINE)?;
        host.write_str(Text::OUTPUT, b"a", LINE)?;
        host.page(Text::OUTPUT, LINE)
    });
    assert_eq!(text, "\x0ca\n\x0c");
}

struct Failing(ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn run_with_failing_output(kind: ErrorKind, main_block: fn(&mut Host) -> Result) -> Result {
    run(&mut Host::memory().with_terminal(Failing(kind)), |host| host, main_block)
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let outcome = run_with_failing_output(ErrorKind::BrokenPipe, |host| {
        loop {
            host.write_ln(Text::OUTPUT, LINE)?;
        }
    });
    assert_eq!(exit_code(outcome, 0), ExitCode::SUCCESS);
}

#[test]
fn a_full_disk_is_reported_even_at_the_last_flush() {
    let outcome = run_with_failing_output(ErrorKind::StorageFull, |host| {
        host.write(Text::OUTPUT, b'a', LINE)
    });
    assert!(message(outcome).starts_with("cannot write the terminal: "));
}
