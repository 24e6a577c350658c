//! The runtime of translated programs, and its embedding as text.
//!
//! The other files here are compiled into this crate only to be tested. Their real use is as
//! source, inside every translated program, so they name nothing but `std` and `super`, and they
//! compile in editions 2021 and 2024.

use std::fmt::Write;

/// The parts of the runtime that a program can do without. It is compiled with every web, so
/// what is left out saves the user's time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parts {
    pub sets: bool,
    pub pointers: bool,
    pub reals: bool,
    pub binary_files: bool,
}

/// The item `mod runtime { ... }`.
///
/// A fault's place is one number: a line plus the offset of its file. `sources` gives each
/// file's name and offset, in ascending order.
pub fn source(parts: Parts, sources: &[(&str, u32)]) -> String {
    let mut text = format!("mod runtime {{\nconst SOURCES: &[(&str, u32)] = &{sources:?};\n");
    for (name, code) in modules(parts) {
        write!(text, "\npub use self::{name}::*;\nmod {name} {{\n{code}}}\n")
            .expect("a string grows");
    }
    text + "}\n"
}

/// Declares each module for the tests, and lists the text of those that `Parts` asks for.
macro_rules! modules {
    ($($name:ident $(if $part:ident)?,)*) => {
        $(
            #[cfg(test)]
            #[allow(dead_code)]
            mod $name;
            #[cfg(test)]
            #[allow(unused_imports)]
            use $name::*;
        )*

        fn modules(parts: Parts) -> impl Iterator<Item = (&'static str, &'static str)> {
            [$((
                true $(&& parts.$part)?,
                stringify!($name),
                include_str!(concat!(stringify!($name), ".rs")),
            )),*]
            .into_iter()
            .filter_map(|(wanted, name, code)| wanted.then_some((name, code)))
        }
    };
}

modules! {
    fault,
    host,
    stack,
    integer,
    bounds,
    value,
    component,
    storage,
    stream,
    open,
    file,
    text,
    support,
    binary if binary_files,
    real if reals,
    set if sets,
    pointer if pointers,
}

#[cfg(test)]
const SOURCES: &[(&str, u32)] = &[("test.web", 0), ("test.ch", 1000)];

#[cfg(test)]
mod tests;
