//! What a macro can learn of the compiler that runs it, and do on the disk.

pub mod build_dir;
pub mod caller;
pub mod compiler;
pub mod disk;
mod embedded;
pub mod mirror;
pub mod sources;
