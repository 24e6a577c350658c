//! `litweb check`, `expand`, `merge`, `diff`, `lsp`, `completions` and `man`.

mod changes;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod diff;
mod expand;
mod expand_layout;
mod fmt;
mod fmt_generated;
mod lsp;
mod manuals;
mod merge;
mod pascal_text;
mod slips;
mod stitch;
mod stitch_random;

use common::{Folder, LITWEB, Run};

/// Runs `litweb` in a folder of these files, which it must leave as it found it.
#[track_caller]
fn litweb(files: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = Folder::with(files);
    let before = folder.names();
    let run = folder.run(LITWEB, arguments);
    assert_eq!(folder.names(), before);
    run
}
