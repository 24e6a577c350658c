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

/// What a host knows of its program. These are constants of the runtime, so that any `Host` can
/// take the place of a program's own.
#[derive(Default)]
pub(crate) struct Description<'a> {
    /// The string pool as its file would hold it, and that file's name without `.pool`.
    pub pool: &'a [u8],
    pub pool_name: &'a str,
    /// Each file's name and offset, in ascending order. A fault's place is one number: a line plus
    /// the offset of its file.
    pub sources: &'a [(String, u32)],
    /// The files of the heading. Their slots follow the predefined ones.
    pub parameters: Vec<&'a str>,
    /// How many variables mean the terminal when they are opened without a name. Their slots are
    /// next.
    pub terminal_files: usize,
    /// Each built-in area, with its path.
    pub areas: &'a [(String, String)],
}

/// The item `mod runtime { ... }`.
pub(crate) fn source(features: Features, program: &Description) -> String {
    let Description { pool, pool_name, sources, parameters, terminal_files, areas } = program;
    let pool = pool.escape_ascii();
    let mut text = format!(
        "mod runtime {{\n\
         const POOL: &[u8] = b\"{pool}\";\n\
         const POOL_NAME: &str = {pool_name:?};\n\
         const SOURCES: &[(&str, u32)] = &{sources:?};\n\
         const PARAMETERS: &[&str] = &{parameters:?};\n\
         const TERMINAL_FILES: usize = {terminal_files};\n\
         const AREAS: &[(&str, &str)] = &{areas:?};\n"
    );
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
    depth,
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
    output,
    data,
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
use tests::{AREAS, PARAMETERS, POOL, POOL_NAME, SOURCES, TERMINAL_FILES};

#[cfg(test)]
mod tests;
