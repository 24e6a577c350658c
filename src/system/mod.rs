//! The commands' input and output: files, the terminal and the exit status.

pub mod disk;
pub mod edit;
mod outputs;
mod report;
pub mod search;

pub use outputs::{Outputs, is_current, is_script};
pub use report::{Failure, exit_code, print, report};
