//! `web_include!` in real cargo projects.

mod analyzer;
mod analyzer_client;
mod builds;
#[path = "../common/mod.rs"]
mod common;
mod coverage;
mod dialect;
mod docs;
mod exports;
mod features;
mod fixes;
mod generated_fixes;
mod included_files;
mod manual;
mod pasted;
mod paths;
mod project;
mod snapshots;
mod spans;
mod syntax;
