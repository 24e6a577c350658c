//! The Pascal front end, and the Rust that is made from what it accepts.
#![no_main]

use fuzz_targets::{read, show};
use tangle_core::TangleOptions;
use tangle_core::internal::{Tokens, parsed, translate};
use tangle_core::translate::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(web) = read(bytes) else { return };
    let tokens = Tokens::despite_errors(parsed(&web), &TangleOptions::default());
    match translate(&tokens, &Options::default().checks(bytes.len().is_multiple_of(2))) {
        // Laying it out parses it, and panics if it is not Rust.
        Ok(translation) => assert!(translation.pretty().contains("fn main")),
        Err(errors) => show(&errors),
    }
});
