//! The lexers of Rust and of output files.
#![no_main]

use tangle_core::internal::Mode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    litweb_fuzz::lex(bytes, Mode::Rust);
    litweb_fuzz::lex(bytes, Mode::Text);
});
