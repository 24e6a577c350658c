//! `weave`, and the TeX that it writes.

#[path = "../common/mod.rs"]
mod common;
mod generator;
mod oracle;
