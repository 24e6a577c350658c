//! Files as people save them, inputs that run away, and outputs that must not be lost.

#[path = "../common/mod.rs"]
mod common;
mod findings;
mod forms;
mod limits;
mod outputs;
mod stack;
mod tools;
mod wrong_files;
