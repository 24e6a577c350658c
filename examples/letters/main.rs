//! A Pascal web as a bounded function that several threads call. `docs/embedding.md` explains it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{mem, thread};

use letters::{Fault, Host, Program};

#[allow(dead_code, reason = "`letters::main` is for running on the real system")]
mod letters {
    web_macro::web_include!("letters.web");
}

/// The files that a letter may read.
fn library(name: &str) -> Option<Vec<u8>> {
    match name {
        "house style" => Some(b"=dDear $n,\n=sThe Library\n".to_vec()),
        "closing" => Some(b"Yours, $s\n".to_vec()),
        _ => None,
    }
}

/// The program after it has read the house style.
static PRELOADED: LazyLock<Program> = LazyLock::new(|| {
    let mut program = Program::new(Host::memory().with_lookup(library).with_input("<house style"));
    program.run().expect("the house style has no faults");
    program
});

/// Runs the program, and cancels it when its time is up.
fn run_within(program: &mut Program, time: Duration) -> Result<(), Fault> {
    let cancel = Arc::new(AtomicBool::new(false));
    program.host = mem::take(&mut program.host).with_cancel(cancel.clone());
    // Dropping `_running` wakes the timer, so a quick run leaves no thread behind.
    let (_running, timer) = mpsc::channel::<()>();
    thread::spawn(move || {
        if timer.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
            cancel.store(true, Ordering::Relaxed);
        }
    });
    program.run()
}

/// Fills in a letter, in at most ten seconds and 64 KiB.
fn fill_in(letter: &str) -> Result<Vec<u8>, Fault> {
    let mut program = PRELOADED.clone();
    program.host =
        Host::memory().with_lookup(library).with_input(letter).with_output_limit(1 << 16);
    run_within(&mut program, Duration::from_secs(10))?;
    Ok(program.host.output().to_vec())
}

fn main() {
    let letters = ["=nAda\n$d\n<closing", "=nAlan\n$d\n<closing", "=aha $a\n$a"];
    for job in letters.map(|letter| thread::spawn(move || fill_in(letter))) {
        match job.join().expect("no job panics") {
            Ok(text) => print!("{}", String::from_utf8_lossy(&text)),
            Err(fault) if fault.is_cancelled() => println!("too slow"),
            Err(fault) if fault.is_output_limit() => println!("too long"),
            Err(fault) => println!("{fault}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_letter_starts_from_the_house_style() {
        let letters = ["=nAda\n=sBob\n$d\n<closing", "$d\n<closing"];
        let jobs = letters.map(|letter| thread::spawn(move || fill_in(letter).unwrap()));
        let texts = jobs.map(|job| String::from_utf8(job.join().unwrap()).unwrap());
        assert_eq!(texts, ["Dear Ada,\nYours, Bob\n", "Dear ,\nYours, The Library\n"]);
    }

    #[test]
    fn a_letter_without_end_meets_the_limit() {
        assert!(fill_in("=aha $a\n$a").unwrap_err().is_output_limit());
    }

    #[test]
    fn a_slow_letter_is_cancelled() {
        // Each letter of the alphabet stands for forty of the next, and `z` for nothing.
        let meanings =
            ('a'..='y').zip('b'..).map(|(a, b)| format!("={a}{}\n", format!("${b}").repeat(40)));
        let letter = meanings.collect::<String>() + "$a";
        let mut program = Program::new(Host::memory().with_input(letter));
        assert!(run_within(&mut program, Duration::from_millis(10)).unwrap_err().is_cancelled());
    }

    #[test]
    fn the_manual_quotes_this_example() {
        let [page, rust, web] = [
            include_str!("../../docs/embedding.md"),
            include_str!("main.rs"),
            include_str!("letters.web"),
        ];
        let steps = page.split_once("\n## Copies").unwrap().0;
        let blocks = steps.split("```").skip(1).step_by(2);
        let quoted = blocks.filter_map(|block| match block.split_once('\n')? {
            ("rust", code) => Some((rust, code)),
            ("web", code) => Some((web, code)),
            _ => None,
        });
        assert_eq!(
            quoted.inspect(|(file, code)| assert!(file.contains(code), "{code}")).count(),
            7
        );
    }
}
