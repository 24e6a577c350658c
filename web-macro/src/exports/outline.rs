//! Where Rust code defines macros, and where it may name them.

use std::ops::Range;

/// A token's text. An operator is a token for each character.
pub type Text<'t> = &'t [u8];

/// What one pass over a file's tokens tells of its macros. Places are indices of tokens.
///
/// No name is resolved, so `use crate::name;` is listed whatever kind of item `name` is.
#[derive(Default)]
pub struct Outline<'t> {
    pub definitions: Vec<Definition<'t>>,
    pub mentions: Vec<Mention<'t>>,
    /// Whether there is a `mod name;`.
    pub declares_module: bool,
    /// The file, and then each pair of brackets.
    scopes: Vec<Scope<'t>>,
}

/// `macro_rules! name`
pub struct Definition<'t> {
    pub name: Text<'t>,
    pub at: usize,
    /// Whether an attribute has `macro_export`, be it inside `cfg_attr`.
    is_exported: bool,
    /// If it has a plain `#[macro_export]` and only modules are around it: the `cfg(...)` of those
    /// and its own, and its `doc(hidden)`.
    pub conditions: Option<Vec<Range<usize>>>,
}

/// The last name of a path. For `crate::$name!()` it is the `$`.
pub struct Mention<'t> {
    pub name: Text<'t>,
    pub at: usize,
    pub is_call: bool,
    /// Whether the path leads to the crate's root. If not, it is this name alone.
    pub has_path: bool,
    scope: usize,
}

/// The inside of a pair of brackets.
#[derive(Clone, Default)]
struct Scope<'t> {
    parent: usize,
    is_module: bool,
    /// How many modules are between it and the crate's root, if that is known.
    depth: Option<usize>,
    within: Within,
    /// As for [`Definition::conditions`], while only modules are around it.
    conditions: Option<Vec<Range<usize>>>,
    /// The names that it imports from the crate's root, with `*` for a glob.
    imports: Vec<Text<'t>>,
    /// Whether it has `use super::*`.
    imports_parent: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Within {
    #[default]
    Code,
    /// The rules of a macro.
    Rules,
    /// The rules of a macro with `local_inner_macros`, where `name!` means `$crate::name!`.
    LocalRules,
    /// The argument of `stringify!`.
    Quotation,
}

impl<'t> Outline<'t> {
    /// `depth` is 0 for the items of the crate's root, 1 for those of a module in it, and so on.
    pub fn of(tokens: &[Text<'t>], depth: Option<usize>) -> Outline<'t> {
        let file = Scope { is_module: true, depth, conditions: Some(vec![]), ..Scope::default() };
        let mut outline = Outline { scopes: vec![file], ..Outline::default() };
        // `attributes` are the insides of those of the item that is being read.
        let (mut scope, mut attributes, mut at) = (0, Vec::new(), 0);
        while let Some(&token) = tokens.get(at) {
            match tokens[at..] {
                [b"#", b"[", ..] => attributes.push(at + 2..group_end(tokens, at + 1)),
                [b"#", b"!", b"[", b"cfg", ..] => {
                    let conditions = outline.scopes[scope].conditions.iter_mut();
                    conditions.for_each(|it| it.push(at + 3..group_end(tokens, at + 2)));
                }
                [b"(" | b"[" | b"{", ..] => {
                    scope = outline.open(tokens, at, scope, &attributes);
                }
                [b")" | b"]" | b"}", ..] => scope = outline.scopes[scope].parent,
                // The path in a visibility is resolved before any import is.
                [b"in", _, b":", b":", ..] if tokens[..at].ends_with(&[b"pub", b"("]) => {
                    at = group_end(tokens, at - 1);
                    continue;
                }
                [b"mod", _, b";", ..] => outline.declares_module = true,
                [b"use", next, ..] if next != b"<" => {
                    at = outline.read_use(tokens, at + 1, scope);
                    continue;
                }
                [b"crate" | b"self" | b"super", b":", b":", ..] => {
                    at = outline.read_path(tokens, at, scope);
                    continue;
                }
                [name, b"!", b"(" | b"[" | b"{", ..] if !is_qualified(&tokens[..at]) => {
                    outline.mention(Mention { name, at, is_call: true, has_path: false, scope });
                }
                _ => {}
            }
            if matches!(token, b"{" | b"}" | b";")
                && attributes.last().is_some_and(|it| it.end < at)
            {
                attributes.clear();
            }
            at += 1;
        }
        outline
    }

    pub fn exported(&self) -> impl Iterator<Item = &Definition<'t>> {
        self.definitions.iter().filter(|it| it.is_exported)
    }

    pub fn within(&self, mention: &Mention<'_>) -> Within {
        self.scopes[mention.scope].within
    }

    /// Whether a name that is alone would be found only by the textual scope of `macro_rules!`,
    /// if it were that of an exported macro.
    pub fn needs_textual_scope(&self, mention: &Mention<'_>) -> bool {
        let mut scope = &self.scopes[mention.scope];
        while !scope.imports.iter().any(|&it| it == b"*" || it == mention.name) {
            let is_file = std::ptr::eq(scope, &self.scopes[0]);
            if is_file || scope.is_module && !scope.imports_parent {
                return scope.depth != Some(0);
            }
            scope = &self.scopes[scope.parent];
        }
        false
    }

    /// Starts the scope whose bracket is at `at`.
    fn open(
        &mut self,
        tokens: &[Text<'t>],
        at: usize,
        parent: usize,
        attributes: &[Range<usize>],
    ) -> usize {
        let Scope { depth, within, ref conditions, .. } = self.scopes[parent];
        let mut scope = Scope { parent, depth, within, ..Scope::default() };
        let texts = || attributes.iter().map(|it| &tokens[it.clone()]);
        let conditions_with = |is_wanted: fn(&[Text<'_>]) -> bool| {
            let own = attributes.iter().filter(|&it| is_wanted(&tokens[it.clone()]));
            Some(conditions.as_ref()?.iter().chain(own).cloned().collect())
        };
        match tokens[..at] {
            _ if within == Within::Quotation => {}
            [.., b"stringify", b"!"] => scope.within = Within::Quotation,
            [.., b"mod", _] | [.., b"mod", b"$", _] => {
                (scope.is_module, scope.depth) = (true, depth.map(|it| it + 1));
                scope.conditions = conditions_with(|it| matches!(it, [b"cfg", ..]));
            }
            [.., b"macro_rules", b"!", name] | [.., b"macro_rules", b"!", b"$", name] => {
                let has = |word: Text<'_>| texts().any(|it| it.contains(&word));
                // `self` and `super` in the rules are relative to each call.
                scope.depth = None;
                scope.within =
                    if has(b"local_inner_macros") { Within::LocalRules } else { Within::Rules };
                let conditions = conditions_with(|it| {
                    matches!(it, [b"cfg", ..] | [b"doc", b"(", b"hidden", b")"])
                });
                let is_plain = texts().any(|it| matches!(it, [b"macro_export", ..]));
                self.definitions.push(Definition {
                    name,
                    at: at - 1,
                    is_exported: has(b"macro_export"),
                    conditions: conditions.filter(|_| is_plain),
                });
            }
            _ => {}
        }
        self.scopes.push(scope);
        self.scopes.len() - 1
    }

    /// Reads the `crate::`, `self::` or `super::` of a path outside a `use`, and gives their end.
    fn read_path(&mut self, tokens: &[Text<'t>], start: usize, scope: usize) -> usize {
        let (mut at, mut depth) = (start, self.scopes[scope].depth);
        while let [word @ (b"crate" | b"self" | b"super"), b":", b":", ..] = tokens[at..] {
            (at, depth) = (at + 3, step(depth, word));
        }
        let is_call = match tokens[at..] {
            _ if depth != Some(0) => return at,
            [_, b"!", next, ..] | [b"$", _, b"!", next, ..] => next != b"=",
            [] | [_, b"(", ..] | [_, b":", b":", ..] => return at,
            // It may be given to a macro, which will call it.
            _ => false,
        };
        self.mention(Mention { name: tokens[at], at, is_call, has_path: true, scope });
        at
    }

    /// Reads what follows `use`, and gives its end.
    fn read_use(&mut self, tokens: &[Text<'t>], start: usize, scope: usize) -> usize {
        // The path so far: where it leads, and its last name. `outer` has that of each open brace.
        let empty = (self.scopes[scope].depth, None);
        let (mut path, mut outer): ((_, Option<Text<'t>>), _) = (empty, Vec::new());
        for at in start..tokens.len() {
            let (depth, last) = path;
            match tokens[at..] {
                [b"{", ..] => outer.push(path),
                [b"}", ..] if outer.pop().is_some() => {}
                [b",", ..] => path = outer.last().copied().unwrap_or(empty),
                [b";" | b"}" | b"(" | b")" | b"[" | b"]", ..] => {
                    // In a macro's rules a repetition may interrupt the braces. Each needs a scope.
                    return if outer.is_empty() { at } else { first_brace(tokens, start) };
                }
                [b":" | b"$" | b"as", ..] => {}
                [word, b":", b":", ..] => path = (step(depth, word), Some(word)),
                [b"*", ..] if depth != Some(0) || last.is_none() => {
                    self.scopes[scope].imports_parent |= matches!(last, Some(b"super"));
                }
                [name, ref rest @ ..]
                    if (depth == Some(0) || last.is_none())
                        && !matches!(tokens[at - 1], b"as" | b"$") =>
                {
                    let has_path = last.is_some();
                    if has_path && !matches!(rest, [b"as", ..]) {
                        self.scopes[scope].imports.push(name);
                    }
                    self.mention(Mention { name, at, is_call: false, has_path, scope });
                }
                _ => {}
            }
        }
        tokens.len()
    }

    fn mention(&mut self, mention: Mention<'t>) {
        // A `use` that is given up on is read again, as other code.
        let is_new = self.mentions.last().is_none_or(|it| it.at < mention.at);
        if is_new && self.within(&mention) != Within::Quotation {
            self.mentions.push(mention);
        }
    }
}

/// The depth of the module to which one more name of a path leads.
fn step(depth: Option<usize>, word: Text<'_>) -> Option<usize> {
    match word {
        b"crate" => Some(0),
        b"self" => depth,
        b"super" => depth?.checked_sub(1),
        _ => None,
    }
}

/// Whether a name after these tokens is the end of a path, or a macro's variable.
fn is_qualified(before: &[Text<'_>]) -> bool {
    matches!(before, [.., b":", b":"] | [.., b"$"])
}

fn first_brace(tokens: &[Text<'_>], start: usize) -> usize {
    start + tokens[start..].iter().take_while(|&&it| it != b"{").count()
}

/// The place of the partner of the bracket at `open`.
fn group_end(tokens: &[Text<'_>], open: usize) -> usize {
    let mut depth = 0;
    let length = tokens[open..].iter().position(|&token| {
        depth += i32::from(matches!(token, b"(" | b"[" | b"{"));
        depth -= i32::from(matches!(token, b")" | b"]" | b"}"));
        depth == 0
    });
    length.map_or(tokens.len(), |length| open + length)
}
