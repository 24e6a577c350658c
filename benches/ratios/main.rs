//! litweb beside its peers, as ratios. `docs/performance.md` gives the method.
//!
//! `cargo bench` runs every part, and `cargo bench -- NAME…` those that are named.

#[path = "../../tests/tools/lsp/client.rs"]
mod client;
#[path = "../../tests/common/mod.rs"]
mod common;
mod compiling;
mod completion;
mod editor;
mod engine;
mod rust_webs;
mod server;
mod timing;
mod webs;
mod workloads;

const PARTS: &[(&str, fn())] = &[
    ("generated", engine::generated),
    ("corpus", engine::corpus),
    ("growth", engine::growth),
    ("editor", editor::edit_to_diagnostics),
    ("completion", completion::beside_rust_analyzer),
    ("workloads", workloads::beside_fpc),
    ("compiling", compiling::waits),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, run) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
