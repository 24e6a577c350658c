//! Encodings, changes, includes and the parser of sections.
#![no_main]

use fuzz_targets::{read, show};
use tangle_core::internal::parsed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(web) = read(bytes) else { return };
    let web = parsed(&web);
    show(web.diagnostics());
    for token in web.syntax.tokens.iter() {
        assert!(web.source.place(token.span).line() > 0);
    }
});
