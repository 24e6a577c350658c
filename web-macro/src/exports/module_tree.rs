//! Where a file or a call is among the crate's modules, going by paths and by the root's text.

use std::path::Path;

use crate::system::caller::{Caller, Position};
use crate::system::{compiler, sources};

/// The names of the modules from the crate's root down to a file's. `None` for a file of another
/// of the package's crates.
pub fn of_file(file: &Path) -> Option<Vec<String>> {
    let root = compiler::crate_root()?;
    let path = file.strip_prefix(root.parent()?).ok()?;
    let module = match path.to_str()? {
        _ if file == root => return Some(Vec::new()),
        "lib.rs" | "main.rs" => return None,
        _ if path.starts_with("bin") => return None,
        _ if path.ends_with("mod.rs") => path.parent()?.to_owned(),
        _ => path.with_extension(""),
    };
    module.iter().map(|name| Some(name.to_str()?.to_owned())).collect()
}

/// For a call in a module that the root's file declares: the names between `crate::` and a public
/// item of the call, in a path that all who can call the crate's macros may use.
pub fn public_path(caller: &Caller) -> Option<Vec<String>> {
    let path = [of_file(&caller.file)?, caller.modules.clone()].concat();
    let ([name], Position::TopLevel | Position::InlineModule) = (&path[..], caller.position) else {
        return None;
    };
    let (name, text) = (name.as_bytes(), sources::read(compiler::crate_root()?)?);
    let (mut depth, mut are_public, mut has_glob) = (0, Vec::new(), false);
    let tokens = sources::tokens(&text);
    for (at, &token) in tokens.iter().enumerate() {
        depth += i32::from(token == b"{") - i32::from(token == b"}");
        match (&tokens[..at], &tokens[at..]) {
            _ if depth != 0 => {}
            (before, &[b"mod", it, ..]) if it == name => {
                are_public.push(matches!(before, [.., b"pub"]));
            }
            // With an attribute before it, the glob may not be compiled.
            (
                [] | [.., b";" | b"}"],
                &([b"pub", b"use", b"self" | b"crate", b":", b":", it, b":", b":", b"*", ..]
                | [b"pub", b"use", it, b":", b":", b"*", ..]),
            ) => has_glob |= it == name,
            _ => {}
        }
    }
    match are_public[..] {
        [] => None,
        _ if compiler::is_executable() || !are_public.contains(&false) => Some(path),
        _ => has_glob.then(Vec::new),
    }
}
