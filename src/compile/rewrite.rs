//! Finding the code that asks where it is, and changing it to ask the module in `runtime.rs`.
//!
//! This goes by tokens and knows no types, so it leaves alone any name that the web defines. If it
//! is misled all the same, the result does not compile, and the caller tries a narrower scope.

use std::collections::{BTreeMap, HashSet};

use tangle_core::internal::{Listing, Piece, PieceKind, RustProgram};

use super::rustc::VARIABLE_PREFIX;

/// In the order of the tuple that the runtime's `place` returns.
const PLACE_MACROS: [&str; 3] = ["file", "line", "column"];

/// These give the place of the outermost call, so they are right inside a web's own macros too.
const HERE: &str = "::core::file!(), ::core::line!(), ::core::column!()";

/// How much is rewritten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// `main`, and all that asks for a place.
    Everything,
    /// Only `main`, to set the panic hook.
    Panics,
}

/// Changes to single tokens of a listing. None adds a line.
#[derive(Default)]
pub struct Rewrites {
    /// By the index of the piece.
    edits: BTreeMap<usize, Edit>,
    /// The first piece of each macro call whose place may be wanted as a literal.
    pub literal_calls: Vec<usize>,
    /// Whether the program is to be given values of the type `Location`.
    pub needs_locations: bool,
}

#[derive(Default)]
struct Edit {
    before: String,
    replacement: Option<String>,
    after: String,
}

impl Rewrites {
    /// `module` is the runtime's name. `None` if nothing would call it.
    pub fn find(program: &RustProgram<'_>, module: &str, scope: Scope) -> Option<Rewrites> {
        let tokens = program.pieces.iter().enumerate().filter(|(_, piece)| piece.is_token());
        let mut finder = Finder { tokens: tokens.collect(), module, found: Rewrites::default() };
        finder.leave_out_quoted_code();
        finder.main();
        if scope == Scope::Everything {
            finder.macros();
            finder.calls();
        }
        Some(finder.found).filter(|found| !found.edits.is_empty())
    }

    pub fn apply(&self, program: &RustProgram<'_>, listing: &Listing) -> Listing {
        let (mut text, mut starts, mut read) = (String::new(), Vec::new(), 0);
        for (index, (piece, &start)) in program.pieces.iter().zip(&listing.starts).enumerate() {
            text += &listing.text[read..start as usize];
            read = start as usize;
            let edit = self.edits.get(&index);
            text.extend(edit.map(|edit| edit.before.as_str()));
            starts.push(text.len() as u32);
            if let Some(edit) = edit {
                text += edit.replacement.as_deref().unwrap_or(&piece.text);
                text += &edit.after;
                read += piece.text.len();
            }
        }
        Listing { text: text + &listing.text[read..], starts }
    }
}

/// Looks through a program's tokens. Its methods take and give indices of `tokens`.
struct Finder<'p> {
    /// Each with its index among the pieces.
    tokens: Vec<(usize, &'p Piece<'p>)>,
    module: &'p str,
    found: Rewrites,
}

impl<'p> Finder<'p> {
    /// The argument of `stringify!` is text, which a rewrite would change.
    fn leave_out_quoted_code(&mut self) {
        let (mut kept, mut at) = (Vec::new(), 0);
        while at < self.tokens.len() {
            kept.push(self.tokens[at]);
            let is_quote = at >= 2 && self.is(at - 2, "stringify !") && self.is_open(at);
            at = if is_quote { self.closing(at) } else { at + 1 };
        }
        self.tokens = kept;
    }

    /// There may be a `main` for each `cfg`. If none is at the top level, it may be one that a macro
    /// makes or a `use` brings there.
    fn main(&mut self) {
        let mut mains: Vec<_> = self.siblings(0).filter(|&at| self.is(at, "fn main (")).collect();
        if mains.is_empty() {
            mains.extend(self.all("fn main ( )"));
        }
        for main in mains {
            let end = self.siblings(main).find(|&at| matches!(self.text(at), "{" | ";"));
            if let Some(body) = end.filter(|&at| self.text(at) == "{") {
                let call = format!("crate::{}::start(); ", self.module);
                self.edit(self.after_inner_attributes(body + 1)).before += &call;
            }
        }
    }

    /// A plain call such as `line!()` keeps its text, which `dbg!` may print, and meets a macro of
    /// the same name at the top of the program. Other calls are renamed.
    fn macros(&mut self) {
        let own: HashSet<_> = self.all("macro_rules !").map(|at| self.text(at + 2)).collect();
        let imported = self.imported_names();
        let (mut definitions, mut calls) = (BTreeMap::new(), Vec::new());
        let (mut end_of_concat, mut needs_literals) = (0, false);
        for at in 0..self.tokens.len() {
            if self.text(at + 1) != "!" || !self.is_open(at + 2) {
                continue;
            }
            let (name, start) = (self.text(at), self.path_start(at));
            let field = PLACE_MACROS.iter().position(|&it| it == name);
            if field.is_some() || own.contains(name) {
                calls.push(self.tokens[start].0);
            }
            if name == "concat" && at >= end_of_concat {
                end_of_concat = self.closing(at + 2);
            }
            let is_standard = match start == at {
                true => !own.contains(name) && !imported.contains(name),
                false => self.is_in_library(start),
            };
            let is_variable = at > 0 && self.text(at - 1) == "$";
            if !is_standard || is_variable || (field.is_none() && name != "dbg") {
                continue;
            }
            let is_literal = field.is_some() && at < end_of_concat;
            let new_name = match (is_literal, start == at) {
                (true, _) => format!("{}_literal_{name}", self.module),
                (false, true) => name.to_owned(),
                (false, false) => format!("{}_{name}", self.module),
            };
            for part in start..=at {
                let text = if part == start { new_name.clone() } else { String::new() };
                self.edit(part).replacement = Some(text);
            }
            needs_literals |= is_literal;
            definitions.entry(new_name).or_insert_with_key(|new_name| match field {
                Some(_) if is_literal => literal_rules(name),
                Some(field) => place_rules(self.module, field),
                None => dbg_rules(self.module, new_name),
            });
        }
        if needs_literals {
            self.found.literal_calls = calls;
        }
        for (name, rules) in definitions {
            let definition = format!("#[allow(unused)] macro_rules! {name} {{ {rules} }} ");
            self.edit(self.after_inner_attributes(0)).before += &definition;
        }
    }

    /// `Location::caller()`, and what a program's own panic hook does.
    fn calls(&mut self) {
        let runtime = format!("crate::{}", self.module);
        let functions: HashSet<_> = self.all("fn").map(|at| self.text(at + 1)).collect();
        let sets_hook = !functions.contains("set_hook") && self.all("set_hook (").next().is_some();
        for at in 0..self.tokens.len() {
            let is_method = at > 0 && self.text(at - 1) == ".";
            let is_standard = !functions.contains(self.text(at));
            if self.is(at, "caller ( )") && at >= 3 && self.is(at - 2, ": :") {
                let is_own = functions.contains("caller") && self.text(at - 3) != "Location";
                if !is_own {
                    self.wrap(self.path_start(at), at + 2, &format!("{runtime}::location"));
                    self.found.needs_locations = true;
                }
            } else if self.is(at, "location ( )") && is_method && is_standard && sets_hook {
                self.edit(at + 2).after += &format!(".map({runtime}::location)");
                self.found.needs_locations = true;
            } else if self.is(at, "take_hook ( )") && !is_method && is_standard {
                self.wrap(self.path_start(at), at + 2, &format!("{runtime}::after_take_hook"));
            } else if self.is(at, "set_hook ( Box : : new (") && is_standard {
                let (open, closure) = (at + 6, at + 7);
                let bar = closure + usize::from(self.text(closure) == "move");
                if self.text(bar) == "|" && self.text(bar + 2) == "|" {
                    self.wrap(closure, self.closing(open) - 1, &format!("{runtime}::own_hook"));
                }
            }
        }
    }

    /// The words in `use` items, other than those that import from the standard library.
    fn imported_names(&self) -> HashSet<&'p str> {
        // `use<'a>` is a bound, and no item.
        let items = self.all("use").filter(|&at| self.text(at + 1) != "<");
        let items = items.filter(|&at| !self.is_in_library(at + 1));
        let words = |at| (at..self.tokens.len()).map(|at| self.text(at));
        items.flat_map(|at| words(at).take_while(|&word| word != ";")).collect()
    }

    fn is_in_library(&self, path: usize) -> bool {
        matches!(self.text(if self.text(path) == ":" { path + 2 } else { path }), "std" | "core")
    }

    /// The first token of the path that ends at a name.
    fn path_start(&self, mut name: usize) -> usize {
        // In `a: ::b`, only the second colon and the third touch.
        while name >= 2 && self.is(name - 2, ": :") && self.tokens[name - 1].1.continues_operator()
        {
            let is_segment = |piece: &Piece<'_>| {
                let is_keyword = ["break", "else", "if", "in", "match", "mut", "return", "while"]
                    .contains(&&*piece.text);
                piece.kind == PieceKind::Word && !is_keyword
            };
            if name == 2 || !is_segment(self.tokens[name - 3].1) {
                return name - 2;
            }
            name -= 3;
        }
        name
    }

    /// Nothing may come before `#![…]` or `//!`.
    fn after_inner_attributes(&self, mut at: usize) -> usize {
        loop {
            if self.is(at, "# ! [") {
                at = self.closing(at + 2) + 1;
            } else if self.text(at).starts_with("//!") || self.text(at).starts_with("/*!") {
                at += 1;
            } else {
                return at.min(self.tokens.len() - 1);
            }
        }
    }

    /// The tokens from one on, with the contents of brackets left out.
    fn siblings(&self, from: usize) -> impl Iterator<Item = usize> {
        let next = |&at: &usize| match self.tokens.get(at)?.1.kind {
            PieceKind::Open(_) => Some(self.closing(at) + 1),
            PieceKind::Close(_) => None,
            _ => Some(at + 1),
        };
        std::iter::successors(Some(from), next)
    }

    fn is_open(&self, at: usize) -> bool {
        matches!(self.text(at), "(" | "[" | "{")
    }

    fn closing(&self, open: usize) -> usize {
        let mut depth = 0;
        let closes = |&at: &usize| {
            match self.tokens[at].1.kind {
                PieceKind::Open(_) => depth += 1,
                PieceKind::Close(_) => depth -= 1,
                _ => {}
            }
            depth == 0
        };
        (open..self.tokens.len()).find(closes).expect("the program's brackets were checked")
    }

    fn all(&self, pattern: &str) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&at| self.is(at, pattern))
    }

    /// Whether the tokens from `at` on are those of a pattern, in which blanks separate them.
    fn is(&self, at: usize, pattern: &str) -> bool {
        pattern.split(' ').zip(at..).all(|(text, at)| self.text(at) == text)
    }

    /// Empty beyond the end.
    fn text(&self, at: usize) -> &'p str {
        self.tokens.get(at).map_or("", |(_, piece)| &piece.text)
    }

    fn wrap(&mut self, first: usize, last: usize, function: &str) {
        self.edit(first).before += &format!(" {function}(");
        self.edit(last).after += ")";
    }

    fn edit(&mut self, at: usize) -> &mut Edit {
        self.found.edits.entry(self.tokens[at].0).or_default()
    }
}

/// The rules of a macro that gives one field of its place.
fn place_rules(module: &str, field: usize) -> String {
    format!("() => {{ const {{ crate::{module}::place({HERE}).{field} }} }}")
}

/// `concat!` takes only literals, and `env!` is the one way to look a literal up by a place.
fn literal_rules(name: &str) -> String {
    let parts = format!(r#""{VARIABLE_PREFIX}{name}_", ::core::line!(), "_", ::core::column!()"#);
    format!("() => {{ ::core::env!(::core::concat!({parts})) }}")
}

/// The three forms of the library's `dbg!`, for a macro called `name`.
fn dbg_rules(module: &str, name: &str) -> String {
    let place = format!("crate::{module}::place_text({HERE})");
    let value = format!("{module}_value");
    format!(
        r#"() => {{ ::std::eprintln!("[{{}}]", {place}) }};
        ($value:expr $(,)?) => {{ match $value {{ {value} => {{
            ::std::eprintln!("[{{}}] {{}} = {{:#?}}", {place}, ::std::stringify!($value), &{value});
            {value}
        }} }} }};
        ($($value:expr),+ $(,)?) => {{ ($({name}!($value)),+,) }};"#
    )
    .replace('\n', " ")
}
