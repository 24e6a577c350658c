//! The runtime of translated programs, and its embedding as text.
//!
//! The other files here are compiled into this crate only to be tested. Their real use is as
//! source, inside every translated program, so they name nothing but `std` and `super`, and they
//! compile in editions 2021 and 2024.

/// The optional parts of the runtime. It is compiled with every web, so leaving one out saves the
/// user's time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub sets: bool,
    pub pointers: bool,
    pub reals: bool,
    pub binary_files: bool,
}

/// The item `mod runtime { ... }`.
///
/// A fault's place is one number: a line plus the offset of its file. `sources` gives each
/// file's name and offset, in ascending order.
pub(crate) fn source(features: Features, sources: &[(String, u32)]) -> String {
    let mut text = format!("mod runtime {{\nconst SOURCES: &[(&str, u32)] = &{sources:?};\n");
    for (name, code) in modules(features) {
        text += &format!("\npub use self::{name}::*;\nmod {name} {{\n{code}}}\n");
    }
    text + "}\n"
}

/// Declares each module for the tests, and lists the text of those that `Features` asks for.
macro_rules! modules {
    ($($name:ident $(if $feature:ident)?,)*) => {
        $(
            #[cfg(test)]
            #[allow(dead_code)]
            mod $name;
            #[cfg(test)]
            #[allow(unused_imports)]
            use $name::*;
        )*

        fn modules(features: Features) -> impl Iterator<Item = (&'static str, &'static str)> {
            [$((
                true $(&& features.$feature)?,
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
    stop,
    integer,
    bounds,
    value,
    component,
    file_system,
    memory_files,
    area,
    tree,
    root,
    stream,
    open,
    file,
    text,
    activations,
    attach,
    external,
    binary if binary_files,
    real if reals,
    set if sets,
    pointer if pointers,
}

#[cfg(test)]
const SOURCES: &[(&str, u32)] = &[("test.web", 0), ("test.ch", 1000)];

#[cfg(test)]
mod tests;
