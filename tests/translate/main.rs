//! Pascal webs as Rust: translated, compiled and run.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod batch;
mod copies;
mod embedding;
mod errors;
mod generator;
mod hosted_files;
mod mutations;
mod output;
mod programs;
mod random;
mod size;
mod stopping;
mod tidy;
