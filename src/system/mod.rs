//! The commands' input and output: files, the terminal and the exit status.

pub mod disk;
#[allow(dead_code)]
pub mod edit;
mod outputs;
mod report;
pub mod search;

pub use outputs::Outputs;
pub use report::{Failure, exit_code, print, report};
