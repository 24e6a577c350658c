//! The lexer of Pascal.
#![no_main]

use tangle_core::internal::Mode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz_targets::lex(bytes, Mode::Pascal);
});
