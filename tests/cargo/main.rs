//! `web_include!` in real cargo projects.

mod analyzer;
mod analyzer_client;
mod builds;
#[path = "../common/mod.rs"]
mod common;
mod dialect;
mod docs;
mod exports;
mod features;
mod included_files;
mod manual;
mod project;
mod spans;
mod syntax;
