//! Runs a Pascal web in a page. `docs/webassembly.md` says how to build and open it.
//!
//! Exporting a function of one's own counts as `unsafe`, but an executable exports `main` and its
//! memory anyway. So the page and `main` leave their texts for each other in a mailbox.

#![forbid(unsafe_code)]

use std::process::ExitCode;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use calculator::{Host, Program};

mod calculator {
    include!("calculator.rs");
}

/// WebAssembly counts its memory in pages of this size.
const PAGE: usize = 65536;
/// This leaves room in the mailbox for a fault.
const MAX_OUTPUT: usize = PAGE - 1024;

/// Texts, each ended by a zero. It fills one page, so that an exit status can say where it is.
#[repr(align(65536))]
struct Mailbox([AtomicU8; PAGE]);

static MAILBOX: Mailbox = Mailbox([const { AtomicU8::new(0) }; PAGE]);

/// Replaces the input in the mailbox by three texts: the line of a fault, the fault, and the output.
fn main() -> ExitCode {
    let input = MAILBOX.0.iter().map(|byte| byte.load(Relaxed)).take_while(|&byte| byte != 0);
    let host = Host::memory().with_input(input.collect::<Vec<_>>()).with_output_limit(MAX_OUTPUT);
    let mut program = Program::new(host);
    let fault = match program.run() {
        Ok(()) => "\0\0".to_owned(),
        Err(fault) => format!("{}\0{fault}\0", fault.line()),
    };
    let answer = [fault.as_bytes(), program.host.output(), b"\0"].concat();
    for (slot, byte) in MAILBOX.0.iter().zip(answer) {
        slot.store(byte, Relaxed);
    }
    ExitCode::from((MAILBOX.0.as_ptr().addr() / PAGE) as u8)
}
