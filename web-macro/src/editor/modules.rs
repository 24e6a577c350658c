//! A crate's modules and the files that hold them, as far as the disk shows.

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use tangle_core::internal::decode;

use crate::system::sources::{self, string};

/// Every module that a crate may have.
///
/// The list errs towards too many. It ignores `#[cfg]`, and it has each file that a `mod name;`
/// would find, since that line may be in a web or not yet saved.
#[derive(Default)]
pub struct Crate {
    pub modules: Vec<Module>,
    /// The strings in the bodies of `macro_rules!`.
    pub strings_in_macros: Vec<String>,
}

#[derive(Clone)]
pub struct Module {
    /// The names after `crate::`, without `r#`.
    pub path: Vec<String>,
    /// A file with some of its items. Each file that it has through `include!` is a `Module` too.
    pub file: PathBuf,
    /// The folder in which its `mod name;` looks.
    children: PathBuf,
}

impl Crate {
    pub fn read(roots: Vec<PathBuf>) -> Crate {
        let mut declared: VecDeque<_> =
            roots.into_iter().map(|it| Module::at(vec![], it)).collect();
        let (mut krate, mut guessed, mut seen) = (Crate::default(), Vec::new(), HashSet::new());
        // A file is read once, so its guessed name must wait for any declared one.
        while let Some(module) = declared.pop_front().or_else(|| guessed.pop()) {
            let Ok(file) = module.file.canonicalize() else { continue };
            let first = krate.modules.len();
            krate.modules.push(module.clone());
            if seen.insert(file) {
                declared.extend(krate.scan(&module));
                guessed.extend(krate.modules[first..].iter().flat_map(Module::possible_children));
            }
        }
        krate
    }

    /// Adds the inline modules of a file, and returns the files that it brings into the crate.
    fn scan(&mut self, module: &Module) -> Vec<Module> {
        let text = sources::read(&module.file).unwrap_or_default();
        let (tokens, mut files) = (sources::tokens(&text), Vec::new());
        // The open inline modules and the open `macro_rules!`, each with the depth outside it.
        let (mut inline, mut in_macro) = (Vec::<(usize, Module)>::new(), None);
        // The values of the `#[path]` attributes before an item. `cfg_attr` can give it several.
        let (mut depth, mut attributes) = (0, Vec::new());
        for start in 0..tokens.len() {
            let parent = inline.last().map_or(module, |(_, it)| it);
            let base = if inline.is_empty() { module.folder() } else { &parent.children };
            match tokens[start..] {
                [b"path", b"=", path, b"]" | b")" | b",", ..] => {
                    attributes.extend(string(path).map(|it| base.join(it)));
                }
                [b"mod", name, b";", ..] if attributes.is_empty() => {
                    files.extend(parent.child(&decode(name)));
                }
                [b"mod", name, b";", ..] => {
                    let path = parent.path_of(&decode(name));
                    files.extend(attributes.drain(..).map(|it| Module::at(path.clone(), it)));
                }
                [b"mod", name, b"{", ..] => {
                    let path = parent.path_of(&decode(name));
                    let usual = parent.children.join(&path[path.len() - 1]);
                    let children = attributes.pop().unwrap_or(usual);
                    let child = Module { path, file: module.file.clone(), children };
                    self.modules.push(child.clone());
                    inline.push((depth, child));
                }
                [b"include", b"!", _, path, ..] => {
                    let file = string(path).map(|it| module.folder().join(it));
                    files.extend(file.map(|it| Module::at(parent.path.clone(), it)));
                }
                [b"macro_rules", b"!", ..] => in_macro = in_macro.or(Some(depth)),
                [b"(" | b"[" | b"{", ..] => depth += 1,
                [b")" | b"]" | b"}", ..] => {
                    depth = depth.saturating_sub(1);
                    inline.pop_if(|(outside, _)| *outside == depth);
                    in_macro.take_if(|outside| *outside == depth);
                }
                [token, ..] if in_macro.is_some() => self.strings_in_macros.extend(string(token)),
                _ => {}
            }
            if matches!(tokens[start], b";" | b"{" | b"}") {
                attributes.clear();
            }
        }
        files
    }
}

impl Module {
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

    /// Whether its file, as saved, has this string.
    pub fn mentions(&self, string: &str) -> bool {
        fs::read_to_string(&self.file).is_ok_and(|text| text.contains(&format!("\"{string}\"")))
    }

    /// A module whose children lie beside it, as those of a `mod.rs` do.
    fn at(path: Vec<String>, file: PathBuf) -> Module {
        Module { path, children: file.with_file_name(""), file }
    }

    /// What `mod name;` finds.
    fn child(&self, name: &str) -> Option<Module> {
        let (path, name) = (self.path_of(name), name.trim_start_matches("r#"));
        let children = self.children.join(name);
        let files = [self.children.join(format!("{name}.rs")), children.join("mod.rs")];
        Some(Module { path, file: files.into_iter().find(|it| it.is_file())?, children })
    }

    fn possible_children(&self) -> impl Iterator<Item = Module> {
        let entries = fs::read_dir(&self.children).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter_map(|name| self.child(name.trim_end_matches(".rs")))
    }

    fn path_of(&self, child: &str) -> Vec<String> {
        [&self.path[..], &[child.trim_start_matches("r#").to_owned()]].concat()
    }
}
