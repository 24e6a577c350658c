//! Finds what each file of a crate imports from the rest of that crate.
//!
//! An import is a path: in a `use`, in code, or among a macro's arguments. Code under
//! `#[cfg(test)]` is left out. A call of a method has no path, and so is not seen.

use std::collections::BTreeMap;
use std::mem;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// The path of a module from the crate's root, which is empty.
pub type Module = Vec<String>;

/// A crate's files and the imports between them.
pub struct Imports {
    /// The file of each module that has one of its own.
    pub files: BTreeMap<Module, String>,
    pub list: Vec<Import>,
}

pub struct Import {
    /// The module of the file that has the path.
    pub from: Module,
    /// Where the path leaves the modules around `from`, or else the one of them that has the item.
    /// From `a::b`, the path `crate::a::c::d::Item` leads to `a::c`, and `super::Item` to `a`
    /// unless `a` has the item from elsewhere by a `use` that names it.
    pub to: Module,
    /// The path as it is written.
    pub path: String,
}

impl Imports {
    /// Reads the library whose `lib.rs` is in `folder`. `read` gives a file's text, if it exists.
    pub fn read(folder: &str, read: &dyn Fn(&str) -> Option<String>) -> Imports {
        let (mut files, mut scanner) = (BTreeMap::new(), Scanner::default());
        let mut unread = vec![Module::new()];
        while let Some(module) = unread.pop() {
            let stem = format!("{folder}/{}", module.join("/"));
            let names = match module.is_empty() {
                true => vec![format!("{stem}lib.rs")],
                false => vec![format!("{stem}.rs"), format!("{stem}/mod.rs")],
            };
            let file = names.into_iter().find_map(|name| Some((read(&name)?, name)));
            let (text, name) = file.unwrap_or_else(|| panic!("there is no file for {stem}"));
            let start = scanner.found.len();
            scanner.module = module.clone();
            scanner.visit_file(&syn::parse_file(&text).expect(&name));
            for (parent, found) in &scanner.found[start..] {
                if let Found::Module { name, is_inline: false } = found {
                    unread.push(child(parent, name));
                }
            }
            files.insert(module, name);
        }

        scanner.found.sort_by(|a, b| a.0.cmp(&b.0));
        let file_of = |mut module: Module| {
            while !files.contains_key(&module) {
                module.pop();
            }
            module
        };
        let list = scanner.found.iter().filter_map(|(module, found)| {
            let Found::Path { path, .. } = found else { return None };
            let to = file_of(scanner.resolve(module, path)?);
            Some(Import { from: file_of(module.clone()), to, path: path.join("::") })
        });
        Imports { list: list.collect(), files }
    }
}

fn child(parent: &Module, name: &str) -> Module {
    [parent, &[name.to_owned()][..]].concat()
}

enum Found {
    Module {
        name: String,
        is_inline: bool,
    },
    /// `binds` is the name that a `use` gives to the path.
    Path {
        path: Vec<String>,
        binds: Option<String>,
    },
}

/// Collects the `mod` items and the paths of a crate, each with the module that it stands in.
#[derive(Default)]
struct Scanner {
    found: Vec<(Module, Found)>,
    /// The module being visited.
    module: Module,
    /// Whether the node being visited has the attribute `#[cfg(test)]`.
    is_test: bool,
}

impl Scanner {
    /// Gives [`Import::to`] for a path that stands in `from`. There is none if the path leads out
    /// of the crate, or only names a module around `from`.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut at = from.clone();
        let mut rest: Vec<_> = path.iter().rev().collect();
        let (mut is_start, mut followed) = (true, Vec::new());
        while let Some(name) = rest.pop() {
            let was_start = mem::replace(&mut is_start, false);
            match name.as_str() {
                "crate" => at.clear(),
                "super" => at.truncate(at.len() - 1),
                "self" => {}
                _ if self.has_module(&at, name) => at.push(name.clone()),
                _ => match self.binding(&at, name) {
                    // In `use memchr::memchr`, the first name is not the one that is bound.
                    Some(target) if !followed.contains(&(at.clone(), name)) => {
                        followed.push((at.clone(), name));
                        rest.extend(target.iter().rev());
                        is_start = true;
                    }
                    _ => return (!was_start).then_some(at),
                },
            }
            if !from.starts_with(&at) {
                return Some(at);
            }
        }
        None
    }

    /// Needs `found` to be sorted by module.
    fn found_in(&self, module: &Module) -> impl Iterator<Item = &Found> {
        let start = self.found.partition_point(|(at, _)| at < module);
        self.found[start..].iter().take_while(move |(at, _)| at == module).map(|(_, found)| found)
    }

    fn has_module(&self, parent: &Module, wanted: &str) -> bool {
        self.found_in(parent).any(|it| matches!(it, Found::Module { name, .. } if name == wanted))
    }

    fn binding(&self, module: &Module, wanted: &str) -> Option<&Vec<String>> {
        self.found_in(module).find_map(|found| match found {
            Found::Path { path, binds: Some(name) } if name == wanted => Some(path),
            _ => None,
        })
    }

    fn add_path(&mut self, path: Vec<String>, binds: Option<String>) {
        // Outside a `use`, one word is a local name, or has been counted at its `use`.
        if path.len() > 1 || binds.is_some() {
            self.found.push((self.module.clone(), Found::Path { path, binds }));
        }
    }

    fn add_use(&mut self, prefix: &Module, tree: &syn::UseTree) {
        let with = |name: &syn::Ident| child(prefix, &name.to_string());
        match tree {
            syn::UseTree::Path(path) => self.add_use(&with(&path.ident), &path.tree),
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.add_use(prefix, tree));
            }
            syn::UseTree::Name(leaf) if leaf.ident == "self" => {
                self.add_path(prefix.clone(), prefix.last().cloned());
            }
            syn::UseTree::Name(leaf) => {
                self.add_path(with(&leaf.ident), Some(leaf.ident.to_string()));
            }
            syn::UseTree::Rename(leaf) => {
                self.add_path(with(&leaf.ident), Some(leaf.rename.to_string()));
            }
            syn::UseTree::Glob(_) => self.add_path(child(prefix, "*"), None),
        }
    }

    /// syn does not parse a macro's arguments, so any words joined by `::` count as a path.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Vec::new(), 0);
        for token in tokens {
            if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
                colons += 1;
                continue;
            }
            if mem::take(&mut colons) != 2 {
                self.add_path(mem::take(&mut path), None);
            }
            match token {
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                _ => {}
            }
        }
        self.add_path(path, None);
    }
}

/// Visits each kind of node, but forgets what was found in one that is only for tests.
macro_rules! unless_for_tests {
    ($($method:ident: $node:ident),*) => {$(
        fn $method(&mut self, node: &syn::$node) {
            let (start, outer) = (self.found.len(), mem::take(&mut self.is_test));
            visit::$method(self, node);
            if mem::replace(&mut self.is_test, outer) {
                self.found.truncate(start);
            }
        }
    )*};
}

impl Visit<'_> for Scanner {
    unless_for_tests!(
        visit_file: File, visit_item: Item, visit_impl_item: ImplItem, visit_trait_item: TraitItem,
        visit_field: Field, visit_variant: Variant, visit_fn_arg: FnArg, visit_stmt: Stmt,
        visit_expr: Expr, visit_arm: Arm, visit_field_value: FieldValue
    );

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if let syn::Meta::List(list) = &attribute.meta
            && list.path.is_ident("cfg")
        {
            let condition = list.tokens.to_string().replace(' ', "");
            self.is_test |= condition == "test" || condition.starts_with("all(test,");
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        let (name, is_inline) = (item.ident.to_string(), item.content.is_some());
        self.found.push((self.module.clone(), Found::Module { name: name.clone(), is_inline }));
        self.module.push(name);
        visit::visit_item_mod(self, item);
        self.module.pop();
    }

    fn visit_use_tree(&mut self, tree: &syn::UseTree) {
        self.add_use(&Module::new(), tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.add_path(path.segments.iter().map(|it| it.ident.to_string()).collect(), None);
        }
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.add_tokens(tokens.clone());
    }
}
