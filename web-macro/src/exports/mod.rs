//! Letting a crate name the `#[macro_export]` macros of its webs by path.
//!
//! The compiler rejects `crate::one!` and `use crate::one` if `one` came out of another macro, as
//! all of a web does. It does not mind a path that ends at an import. So:
//!
//! - The *detour* is a hidden module with `pub use crate::*`. The paths in webs go through it.
//! - We cannot change a path in a `.rs` file. A macro that one names is *renamed*: it is defined
//!   under a hidden name, and the crate's root imports it under its own. That costs the macro its
//!   textual scope, so it is done only where it is needed.

mod module_tree;
mod outline;

use std::collections::HashSet;
use std::env;
use std::path::Path;
use std::sync::Mutex;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tangle_core::internal::{Piece, PieceKind};

use crate::system::caller::Caller;
use crate::system::{compiler, sources};
use outline::{Definition, Mention, Outline, Text, Within};

const LINT: &str = "macro_expanded_macro_exports_accessed_by_absolute_paths";

/// A compiler's process builds one crate. An editor's server builds none, so it never sets this.
static EXPORTS: Mutex<Option<Exports>> = Mutex::new(None);

/// What the crate's webs have exported so far, starting with the web that made the detour.
struct Exports {
    /// The detour's path from the crate's root.
    detour: Vec<String>,
    /// Whether only a glob import puts it in the root. The compiler cannot follow such a path
    /// while it expands a call among the root's items, so no call that works should take it.
    is_imported: bool,
    names: HashSet<Vec<u8>>,
    /// Some of `names`.
    renamed: HashSet<Vec<u8>>,
}

/// Tokens to put before the token at an index, with a space between each two.
type Insertion = (usize, String);

/// Rewrites a web's tokens, and gives the items that must stand beside them.
pub fn rewrite(caller: Option<&Caller>, pieces: &mut Vec<Piece<'_>>) -> TokenStream {
    let (mut exports, mut items) = (EXPORTS.lock().unwrap(), TokenStream::new());
    let is_root = caller.is_some_and(Caller::is_crate_root);
    let tokens: Vec<_> = pieces.iter().map(|piece| piece.text.as_bytes()).collect();
    if exports.is_none() && !is_root && !tokens.iter().any(|it| matches!(*it, b"macro_export")) {
        return items;
    }
    let module = caller.filter(|_| !is_root).and_then(module_tree::public_path);
    let depth = if is_root { Some(0) } else { module.as_ref().map(|_| 1) };
    let web = Outline::of(&tokens, depth);
    if exports.is_none() && depth.is_some() && needs_detour(&web) && !sets_lint() {
        // Glob imports of two crates must not bring the same name.
        let name = format_ident!("__web_root_{}", env::var("CARGO_CRATE_NAME").unwrap_or_default());
        items.extend(quote! { #[doc(hidden)] pub mod #name { pub use crate::*; } });
        let is_imported = module.as_ref().is_some_and(Vec::is_empty);
        let detour = module.into_iter().flatten().chain([name.to_string()]).collect();
        *exports =
            Some(Exports { detour, is_imported, names: HashSet::new(), renamed: HashSet::new() });
    }
    let Some(exports) = exports.as_mut() else { return items };
    exports.names.extend(web.exported().map(|it| it.name.to_vec()));

    let renamed = if is_root { to_rename(&web) } else { Vec::new() };
    exports.renamed.extend(renamed.iter().map(|it| it.name.to_vec()));
    items.extend(renamed.iter().map(|it| import(it, &tokens, &exports.detour)));
    let renamed: Vec<_> = renamed.iter().map(|it| (it.at, hidden_name(it.name))).collect();
    let mut insertions = prefixes(&web, exports);
    for (at, name) in renamed {
        pieces[at].text = name.into();
        // The name follows `macro_rules` and `!`.
        insertions.push((at - 2, "# [ doc ( hidden ) ]".to_owned()));
    }
    insert(pieces, insertions);
    items
}

/// A later web may export macros too: one in a module's file, or the one whose macro this calls.
fn needs_detour(web: &Outline<'_>) -> bool {
    web.exported().next().is_some()
        || web.declares_module
        || web.mentions.iter().any(|it| it.has_path && it.is_call)
}

/// Whether the crate names the lint, most likely to allow it. Its paths then work as they are.
fn sets_lint() -> bool {
    let root = compiler::crate_root().and_then(sources::read).unwrap_or_default();
    String::from_utf8_lossy(&root).contains(LINT) || compiler::has_flag_for(LINT)
}

/// The definitions of the macros that a `.rs` file names by path. A macro is left out if a `.rs`
/// file also needs its textual scope, or if we cannot tell when each of its definitions is compiled.
fn to_rename<'o, 't>(web: &'o Outline<'t>) -> Vec<&'o Definition<'t>> {
    let mut names: HashSet<_> = web.exported().map(|it| it.name).collect();
    for definition in web.definitions.iter().filter(|it| it.conditions.is_none()) {
        names.remove(definition.name);
    }
    let folder = compiler::crate_root().and_then(Path::parent).filter(|_| !names.is_empty());
    let mut named = HashSet::new();
    for path in folder.map(|it| sources::files(it, &["rs"])).unwrap_or_default() {
        let Some(module) = module_tree::of_file(&path) else { continue };
        let Some(text) = sources::read(&path) else { continue };
        // Searching is much quicker than lexing.
        let whole = String::from_utf8_lossy(&text);
        if !names.iter().any(|name| whole.contains(&*String::from_utf8_lossy(name))) {
            continue;
        }
        let file = Outline::of(&sources::tokens(&text), Some(module.len()));
        for mention in &file.mentions {
            match names.get(mention.name).copied() {
                Some(name) if mention.has_path => _ = named.insert(name),
                Some(name) if file.needs_textual_scope(mention) => {
                    names.retain(|&it| it != name);
                }
                _ => {}
            }
        }
    }
    web.exported().filter(|it| names.contains(it.name) && named.contains(it.name)).collect()
}

/// The item that gives a renamed macro its own name.
fn import(definition: &Definition<'_>, tokens: &[Text<'_>], detour: &[String]) -> TokenStream {
    let mut text = String::new();
    for condition in definition.conditions.iter().flatten() {
        text += &format!("#[{}]", String::from_utf8_lossy(&tokens[condition.clone()].join(&b' ')));
    }
    let (hidden, name) = (hidden_name(definition.name), String::from_utf8_lossy(definition.name));
    text += &format!("#[doc(inline)] pub use crate::{}::{hidden} as {name};", detour.join("::"));
    // The compiler reports what is malformed here at the web's own copy of it.
    text.parse().unwrap_or_default()
}

fn hidden_name(name: Text<'_>) -> String {
    format!("__web_macro_{}", String::from_utf8_lossy(name).trim_start_matches("r#"))
}

/// The start of a path, for each name that needs one.
fn prefixes(web: &Outline<'_>, exports: &Exports) -> Vec<Insertion> {
    // A later web may export what this one calls and does not define. If none does, the detour
    // still leads to the same item.
    let paths: HashSet<_> =
        web.mentions.iter().filter(|it| it.has_path).map(|it| it.name).collect();
    let calls = web.mentions.iter().filter(|it| it.is_call).map(|it| it.name);
    let mut foreign: HashSet<_> =
        calls.filter(|it| !exports.is_imported && paths.contains(it)).collect();
    web.definitions.iter().for_each(|it| _ = foreign.remove(it.name));

    let detour: String = exports.detour.iter().map(|name| format!("{name} : : ")).collect();
    let prefix = |mention: &Mention<'_>| {
        let is_exported = || exports.names.contains(mention.name);
        let is_renamed = exports.renamed.contains(mention.name);
        match (mention.has_path, web.within(mention)) {
            (true, _) if is_renamed => None,
            (true, _) => (is_exported() || foreign.contains(mention.name)).then(|| detour.clone()),
            (false, Within::LocalRules) if mention.is_call => {
                is_exported().then(|| format!("$ crate : : {detour}"))
            }
            (false, _) if !is_renamed => None,
            (false, Within::Code) => web.needs_textual_scope(mention).then(|| "crate : :".into()),
            (false, _) => Some("$ crate : :".into()),
        }
    };
    web.mentions.iter().filter_map(|it| Some((it.at, prefix(it)?))).collect()
}

fn insert(pieces: &mut Vec<Piece<'_>>, mut insertions: Vec<Insertion>) {
    if insertions.is_empty() {
        return;
    }
    insertions.sort();
    let mut insertions = insertions.into_iter().peekable();
    for (index, piece) in std::mem::take(pieces).into_iter().enumerate() {
        if let Some((_, texts)) = insertions.next_if(|it| it.0 == index) {
            pieces.extend(texts.split_whitespace().map(|text| piece.inserted(kind(text), text)));
        }
        pieces.push(piece);
    }
}

fn kind(text: &str) -> PieceKind {
    match *text.as_bytes() {
        [bracket @ (b'(' | b'[')] => PieceKind::Open(bracket),
        [bracket @ (b')' | b']')] => PieceKind::Close(bracket),
        [byte @ (b'#' | b'$' | b':')] => PieceKind::Punct(byte),
        _ => PieceKind::Word,
    }
}
