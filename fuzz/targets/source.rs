//! Encodings, changes, includes and the parser of sections.
#![no_main]

use litweb_fuzz::{read, show};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(web) = read(bytes) else { return };
    show(web.diagnostics());
    for token in web.syntax.tokens.iter() {
        assert!(web.source.place(token.span).line() > 0);
    }
});
