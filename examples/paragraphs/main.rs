//! Runs a Pascal web in memory, and tests its routines from Rust.
//!
//! `cargo run --example paragraphs` fills a paragraph; `cargo test --example paragraphs` tests.

use paragraphs::{Fault, Host, LINE_WIDTH, Program};

#[allow(dead_code, reason = "`paragraphs::main` is for running on the real system")]
mod paragraphs {
    web_macro::web_include!("paragraphs.web");
}

const DRAFT: &str = "\
A program is read far more often than it is written, and mostly by
somebody who has forgotten why it was written that way. So explain it as
you would to a colleague across the table, and let the machine
rearrange the pieces afterwards.
";

fn main() -> Result<(), Fault> {
    let program = fill(DRAFT)?;
    for line in fair_copy(&program).lines() {
        println!("| {line:width$} |", width = LINE_WIDTH as usize);
    }
    print!("{}", String::from_utf8_lossy(program.host.output()));
    Ok(())
}

/// Runs the whole program. Its two files are in memory, and so is its terminal.
fn fill(draft: &str) -> Result<Program, Fault> {
    let host = Host::memory().with_args(["draft", "fair"]).with_file("draft", draft);
    let mut program = Program::new(host);
    program.run()?;
    Ok(program)
}

fn fair_copy(program: &Program) -> String {
    String::from_utf8_lossy(program.host.file("fair").unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_costs_the_square_of_its_hole_unless_it_is_the_last() -> Result<(), Fault> {
        let mut program = Program::new(Host::memory());
        assert_eq!(program.cost(LINE_WIDTH - 3, false)?, 9);
        assert_eq!(program.cost(LINE_WIDTH - 3, true)?, 0);
        assert_eq!(program.cost(LINE_WIDTH + 1, false)?, 0);
        Ok(())
    }

    /// Pascal's globals are fields, so a test can set the stage for one routine.
    #[test]
    fn a_word_that_fits_is_held_back_to_help_the_next_line() -> Result<(), Fault> {
        let mut program = Program::new(Host::memory());
        program.words = 4;
        program.start[..5].copy_from_slice(&[0, 25, 35, 45, 80]);
        assert_eq!(program.width(0, 2)?, LINE_WIDTH);
        program.choose_breaks()?;
        assert_eq!(program.break_at[..4], [1, 3, 3, 4]);
        assert_eq!(program.least[0], 11 * 11 + 15 * 15);
        Ok(())
    }

    #[test]
    fn every_word_is_kept_and_no_line_is_too_long() -> Result<(), Fault> {
        let fair = fair_copy(&fill(DRAFT)?);
        assert!(fair.split_whitespace().eq(DRAFT.split_whitespace()));
        assert!(fair.lines().all(|line| line.len() <= LINE_WIDTH as usize));
        Ok(())
    }

    #[test]
    fn blank_lines_part_paragraphs() -> Result<(), Fault> {
        let program = fill("one\n  two\n\n\nthree")?;
        assert_eq!(fair_copy(&program), "one two\n\nthree\n");
        assert_eq!(program.host.output(), b"The holes cost 0.\n");
        Ok(())
    }

    #[test]
    fn too_many_words_are_a_fault_at_the_webs_line() {
        let fault = fill(&"word ".repeat(2001)).err().expect("there is room for 2000");
        assert_eq!(fault.message(), "index 2001 is out of the range 0..2000");
        let line = include_str!("paragraphs.web").lines().nth(fault.line() as usize - 1);
        assert_eq!(line, Some("words:=words+1; start[words]:=free;"));
    }
}
