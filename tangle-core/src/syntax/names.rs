//! The names of modules and output files, and their abbreviations.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::Arc;

use super::name_tree::NameTree;
use super::token::ModuleId;
use crate::diagnostic::{Diagnostic, DiagnosticExt, abridge, nearest};
use crate::source::{Source, Span};
use crate::text::decode;

/// Names that the error for an ambiguous abbreviation points at. There may be thousands.
const CANDIDATES_SHOWN: usize = 4;

/// A named piece of code, `@<name@>`, or an output file, `@(path@>`.
#[derive(Debug)]
pub struct Module {
    /// The full name, with each run of blanks made one space. `@@` is still doubled.
    pub name: Arc<[u8]>,
    /// Whether this is an `@(path@>`.
    pub is_file: bool,
    /// Where the name first appears, which is always in full.
    pub first_mention: Span,
    /// The indices of the sections whose code parts make up the module.
    pub sections: Vec<u32>,
}

impl Module {
    /// The name as a message shows it.
    pub fn title(&self) -> String {
        format!("`@{}{}@>`", if self.is_file { '(' } else { '<' }, abridge(&self.name))
    }
}

/// All the modules and output files of a web, indexed by [`ModuleId`].
///
/// A module is entered at its first mention, so one that is used but never defined is here too,
/// with no sections. Names and paths are looked up apart, each in a tree that also answers for
/// prefixes.
#[derive(Default)]
pub struct Modules {
    list: Vec<Module>,
    by_name: NameTree,
    by_path: NameTree,
}

impl Modules {
    pub(super) fn with_capacity(capacity: usize) -> Modules {
        Modules { list: Vec::with_capacity(capacity), ..Modules::default() }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// Each one, in the order of first mention.
    pub fn iter(&self) -> impl Iterator<Item = (ModuleId, &Module)> {
        (0..).map(ModuleId).zip(&self.list)
    }

    /// Modules and files together, in the order of their names' bytes.
    pub fn sorted(&self) -> Vec<ModuleId> {
        let trees = [&self.by_name, &self.by_path];
        let mut sorted: Vec<_> = trees.iter().flat_map(|tree| tree.starting_with(b"")).collect();
        // Each tree is in order already, so this only merges the two.
        sorted.sort_by_key(|&id| (&self[id].name, id));
        sorted
    }

    /// The module with a normalised name, which may be an abbreviation that fits only one.
    pub fn find(&self, name: &[u8]) -> Option<ModuleId> {
        match abbreviated(name) {
            Some(prefix) => self.expand(prefix).ok(),
            None => self.by_name.closest(name).filter(|&id| *self[id].name == *name),
        }
    }

    /// Help for a name that is not defined: the defined name most like it. An abbreviation may be
    /// meant for any name.
    pub fn suggest(&self, name: &[u8]) -> Option<String> {
        let prefix = abbreviated(name);
        let defined = self
            .list
            .iter()
            .filter(|module| (prefix.is_some() || !module.sections.is_empty()) && !module.is_file);
        let is_cut_short = |module: &&Module| {
            let short = decode(&module.name);
            let short = short.trim_end_matches(['.', '…', '=', ' ']);
            prefix.is_none() && !short.is_empty() && name.starts_with(short.as_bytes())
        };
        let cut_short = defined.clone().rfind(is_cut_short);
        match most_like(name, defined) {
            Some(best) => Some(format!("did you mean {}?", best.title())),
            None => cut_short.map(|module| {
                format!("if {} is short for it, end that name with `...`", module.title())
            }),
        }
    }

    pub(super) fn add_section(&mut self, module: ModuleId, section: usize) {
        self.list[module.index()].sections.push(section as u32);
    }

    /// Looks up the name at `span`, and enters it if it is new. An abbreviation can stand only for
    /// a name that came before it. If a new name is a prefix of another, or the other way round,
    /// that other is returned too, since TANGLE refuses such a pair.
    pub(super) fn mention(
        &mut self,
        source: &Source,
        span: Span,
        scratch: &mut Vec<u8>,
    ) -> Result<(ModuleId, Option<ModuleId>), Unresolved> {
        let is_file = source.bytes(span)[1] == b'(';
        let name = normalize_name(source.bytes(span), scratch);
        if let Some(prefix) = abbreviated(name).filter(|_| !is_file) {
            let id = self.expand(prefix).map_err(|candidates| Unresolved { span, candidates })?;
            return Ok((id, None));
        }
        let names = if is_file { &mut self.by_path } else { &mut self.by_name };
        let closest = names.closest(name);
        let other = closest.map_or(&[][..], |id| &self.list[id.index()].name);
        if let Some(known) = closest.filter(|_| other == name) {
            return Ok((known, None));
        }
        let confusable = closest.filter(|_| !is_file && one_is_prefix(name, other));
        let id = ModuleId(self.list.len() as u32);
        names.insert(name, id, other);
        self.list.push(Module {
            name: name.into(),
            is_file,
            first_mention: span,
            sections: Vec::new(),
        });
        Ok((id, confusable))
    }

    /// The one name that begins with `prefix`, or as in TANGLE a name that `prefix` itself begins
    /// with. Failing that, a few of the names that it could be.
    fn expand(&self, prefix: &[u8]) -> Result<ModuleId, Vec<ModuleId>> {
        let mut matches = self.by_name.starting_with(prefix);
        match (matches.next().filter(|&id| one_is_prefix(prefix, &self[id].name)), matches.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                Err([first, second].into_iter().chain(matches.take(CANDIDATES_SHOWN - 2)).collect())
            }
            (None, _) => Err(Vec::new()),
        }
    }
}

/// The module whose name is closest to a name or an abbreviation, if it may be a typing mistake.
pub(super) fn most_like<'m>(
    name: &[u8],
    modules: impl Iterator<Item = &'m Module>,
) -> Option<&'m Module> {
    let prefix = abbreviated(name);
    let candidates = modules.map(|module| {
        let length = prefix.map_or(usize::MAX, <[u8]>::len).min(module.name.len());
        Candidate { module, compared: decode(&module.name[..length]) }
    });
    nearest(&decode(prefix.unwrap_or(name)), candidates).map(|best| best.module)
}

/// A module that may have been meant, with as much of its name as was written.
struct Candidate<'a> {
    module: &'a Module,
    compared: Cow<'a, str>,
}

impl AsRef<str> for Candidate<'_> {
    fn as_ref(&self) -> &str {
        &self.compared
    }
}

/// Whether one name is the beginning of the other.
fn one_is_prefix(a: &[u8], b: &[u8]) -> bool {
    a.starts_with(b) || b.starts_with(a)
}

impl Index<ModuleId> for Modules {
    type Output = Module;

    #[inline]
    fn index(&self, id: ModuleId) -> &Module {
        &self.list[id.index()]
    }
}

/// An abbreviation that fits no name so far, or several.
pub(super) struct Unresolved {
    span: Span,
    candidates: Vec<ModuleId>,
}

impl Unresolved {
    /// The error, which is best made when all names are known.
    pub fn report(&self, source: &Source, modules: &Modules, may_guess: bool) -> Diagnostic {
        let mut scratch = Vec::new();
        let name = normalize_name(source.bytes(self.span), &mut scratch);
        let first_mention = |id: ModuleId| source.place(modules[id].first_mention);
        if !self.candidates.is_empty() {
            let error = source.error(self.span, format!("`@<{}@>` is ambiguous", abridge(name)));
            let error = self.candidates.iter().fold(error, |error, &id| {
                error.with_label(first_mention(id), "it could be this module")
            });
            return error.with_help("write more of the name");
        }
        let error =
            source.error(self.span, format!("`@<{}@>` matches no name before it", abridge(name)));
        match modules.find(name) {
            Some(later) => error
                .with_label(first_mention(later), "the full name comes later")
                .with_help("write a name in full where it first appears"),
            None if may_guess => {
                modules.suggest(name).into_iter().fold(error, Diagnostic::with_help)
            }
            None => error,
        }
    }
}

/// The name inside `@<` and `@>`, trimmed, with each run of blanks made one space.
pub fn normalize_name<'a>(token: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
    let name = token[2..token.len() - 2].trim_ascii();
    if is_normal(name) {
        return name;
    }
    scratch.clear();
    scratch.extend_from_slice(name);
    let mut after_blank = false;
    scratch.retain_mut(|byte| {
        let repeats = after_blank && byte.is_ascii_whitespace();
        after_blank = byte.is_ascii_whitespace();
        if after_blank {
            *byte = b' ';
        }
        !repeats
    });
    scratch
}

/// Whether a trimmed name has no control character, and no two spaces together.
fn is_normal(name: &[u8]) -> bool {
    // With a fixed length and no early exit, all the pairs of a window are tested at once.
    let needs_work = |window: &[u8; 17]| {
        (0..16).fold(false, |needs_work, at| {
            needs_work | (window[at] < b' ') | (window[at].max(window[at + 1]) <= b' ')
        })
    };
    let mut windows = (0..name.len()).step_by(16).map_while(|at| name[at..].first_chunk());
    name.last_chunk().is_some_and(|last| !needs_work(last) && !windows.any(needs_work))
}

fn abbreviated(name: &[u8]) -> Option<&[u8]> {
    name.strip_suffix(b"...").filter(|prefix| !prefix.is_empty())
}
