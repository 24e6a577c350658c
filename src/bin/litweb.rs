//! The `litweb` command.

fn main() {}
