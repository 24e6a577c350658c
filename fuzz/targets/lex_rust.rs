//! The lexers of Rust and of output files.
#![no_main]

use tangle_core::internal::Mode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz_targets::lex(bytes, Mode::Rust);
    fuzz_targets::lex(bytes, Mode::Text);
});
