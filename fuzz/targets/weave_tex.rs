//! Weaving into TeX.
#![no_main]

use fuzz_targets::{read, show};
use weave_core::{Options, weave};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(web) = read(bytes) {
        show(&weave(&web, &Options::new()).diagnostics);
    }
});
