//! Weaving into a page.
#![no_main]

use fuzz_targets::{read, show};
use weave_core::{Format, Options, weave};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(web) = read(bytes) else { return };
    let woven = weave(&web, &Options::new().format(Format::Html));
    show(&woven.diagnostics);
    assert!(str::from_utf8(&woven.text).is_ok());
});
