//! Macros, expansion, folding and the writers.
#![no_main]

use fuzz_targets::{read, show};
use tangle_core::{Dialect, Language, RustOptions, TangleOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(web) = read(bytes) else { return };
    show(&web.output_files().diagnostics);
    if web.language() == Language::Rust {
        return show(&web.to_rust(&RustOptions::default()).diagnostics);
    }
    let dialect = match bytes.len() % 4 {
        0 => Dialect::Report1983,
        1 => Dialect::Omega,
        _ => Dialect::TexLive,
    };
    let pascal = web.to_pascal(&TangleOptions::new(dialect));
    show(&pascal.diagnostics);
    assert!(
        pascal.has_errors()
            || pascal.program.split(|&byte| byte == b'\n').all(|line| line.len() <= 72)
    );
});
