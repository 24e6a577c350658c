//! The resolver's answers, as places in the web.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

use tangle_core::internal::{Kind, Piece, PieceKind, RustProgram, Span, Token, decode};

use super::graph::DefinitionKind;
use super::{resolver, walk};
use crate::document::{Document, WordClass};

/// The offset of a definition's name in the web, or `None` if there is no one definition.
type Meaning = Option<u32>;

/// What the names of a Rust web mean. A name is known by its offset in the web.
///
/// A name in a module or macro that is used twice is in the program twice, and has a meaning only
/// if it is the same both times.
#[derive(Default)]
pub(crate) struct Names<'d> {
    meanings: HashMap<u32, Meaning>,
    /// The anchor and the kind of each definition.
    definitions: HashMap<u32, (String, DefinitionKind)>,
    /// For prose: what each spelling means throughout some of the code.
    spellings: HashMap<(&'d [u8], Extent), Meaning>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    /// The definitions in the section with this index.
    Definitions(u32),
    Section(u32),
    Web,
    /// The members of the type or module that is defined at this offset.
    Members(u32),
}

impl<'d> Names<'d> {
    pub fn of(document: &'d Document) -> Names<'d> {
        let program = RustProgram::unchecked(document.web);
        let resolved = program.read_syntax(|tokens| Some(resolver::resolve(&walk::graph(tokens)?)));
        let Some((listing, Some(resolved))) = resolved else { return Names::default() };
        let place = |offset| shown_name(document, &program.pieces[listing.piece_at(offset)]);

        let mut names = Names::default();
        let kinds = resolved.kinds.iter().filter_map(|&(it, kind)| Some((place(it)?, kind)));
        names.add_definitions(document, kinds.collect());

        let mut is_resolved = vec![false; program.pieces.len()];
        let mut spans = HashSet::new();
        for &(offset, definition) in &resolved.names {
            is_resolved[listing.piece_at(offset)] = true;
            let Some(span) = place(offset) else { continue };
            agree(&mut names.meanings, span.start, definition.and_then(place).map(|it| it.start));
            spans.insert(span);
        }
        // A module may be used once as code, and once in a macro's call that could not be read.
        for (piece, _) in program.pieces.iter().zip(is_resolved).filter(|it| !it.1) {
            names.meanings.entry(piece.origin.span.start).and_modify(|it| *it = None);
        }

        spans.into_iter().for_each(|span| names.add_spelling(document, span));
        for &(owner, member) in &resolved.members {
            if let (Some(owner), Some(member)) = (place(owner), place(member)) {
                let key = (document.bytes(member), Extent::Members(owner.start));
                agree(&mut names.spellings, key, Some(member.start));
            }
        }
        names
    }

    /// The first `new` in section 3 has the anchor `s3-new`, and the second has `s3-new-2`.
    fn add_definitions(&mut self, document: &Document, kinds: BTreeMap<Span, DefinitionKind>) {
        let mut counts = HashMap::new();
        for (span, kind) in kinds {
            let name = decode(document.bytes(span)).replace(['\'', '#'], "");
            let anchor = format!("s{}-{name}", section_at(document, span.start) + 1);
            let count = *counts.entry(anchor.clone()).and_modify(|it| *it += 1).or_insert(1);
            let anchor = if count == 1 { anchor } else { format!("{anchor}-{count}") };
            self.definitions.insert(span.start, (anchor, kind));
        }
    }

    fn add_spelling(&mut self, document: &'d Document, span: Span) {
        let (section, meaning) = (section_at(document, span.start), self.meanings[&span.start]);
        let definitions = (meaning == Some(span.start)).then_some(Extent::Definitions(section));
        for extent in [Extent::Section(section), Extent::Web].into_iter().chain(definitions) {
            agree(&mut self.spellings, (document.bytes(span), extent), meaning);
        }
    }

    /// The anchor that the name at an offset bears, if it is a definition.
    pub fn anchor_at(&self, offset: u32) -> Option<&str> {
        self.definitions.get(&offset).map(|(anchor, _)| anchor.as_str())
    }

    /// The anchor of the definition of the name at an offset.
    pub fn target_of(&self, offset: u32) -> Option<&str> {
        self.anchor_at((*self.meanings.get(&offset)?)?)
    }

    /// Finds what the names in a piece of code in prose mean.
    pub fn add_quoted(&mut self, document: &'d Document, tokens: &[Token], section: Option<u32>) {
        for (at, token) in tokens.iter().enumerate() {
            let is = |token: &Token, byte| token.kind == Kind::Punct(byte);
            let name = document.bytes(token.span);
            let meaning = match &tokens[..at] {
                [.., one, two] if is(one, b'.') && is(two, b'.') => self.of_spelling(name, section),
                [.., owner, one, two] if is(one, b':') && is(two, b':') => {
                    let owner = self.meanings.get(&owner.span.start).copied().flatten();
                    owner.and_then(|it| *self.spellings.get(&(name, Extent::Members(it)))?)
                }
                // The receiver could be anything, so the name must have one meaning in all the web.
                [.., dot] if is(dot, b'.') => self.of_spelling(name, None),
                _ => self.of_spelling(name, section),
            };
            let fits = |it: &u32| may_precede(self.definitions[it].1, &tokens[at + 1..]);
            self.meanings.insert(token.span.start, meaning.filter(fits));
        }
    }

    /// The anchor of the one definition that a name has in the whole web.
    pub fn only_target(&self, name: &'d [u8]) -> Option<&str> {
        self.anchor_at(self.of_spelling(name, None)?)
    }

    /// The nearest code that has the name decides. An item that the section defines outweighs other
    /// uses there, so `new` is the section's own function even if that calls `Vec::new`.
    fn of_spelling(&self, name: &'d [u8], section: Option<u32>) -> Meaning {
        let within = |extent| self.spellings.get(&(name, extent)).copied();
        let own = section.and_then(|it| within(Extent::Definitions(it))?);
        own.filter(|it| self.definitions[it].1 != DefinitionKind::Variable).or_else(|| {
            section.and_then(|it| within(Extent::Section(it))).or_else(|| within(Extent::Web))?
        })
    }
}

/// Whether a name with these tokens after it can be such a definition: `len()` is no field.
fn may_precede(kind: DefinitionKind, after: &[Token]) -> bool {
    use DefinitionKind::*;
    let marks = [0, 1].map(|at| match after.get(at)?.kind {
        Kind::Punct(mark) => Some(mark),
        _ => None,
    });
    match marks {
        [Some(b'!'), next] if next != Some(b'=') => matches!(kind, Macro { .. }),
        [Some(b'('), _] => matches!(kind, Function | Data | Variant | Trait),
        [Some(b':'), Some(b':')] => !matches!(kind, Variable | Constant | Function | Macro { .. }),
        _ => true,
    }
}

/// Where the page shows a piece as a name. It does not show one that `@&` or `--define` has made.
fn shown_name(document: &Document, piece: &Piece) -> Option<Span> {
    let (span, text) = (piece.origin.span, document.bytes(piece.origin.span));
    let is_plain = |it| document.word_class(it) == WordClass::Plain;
    let is_name = piece.kind == PieceKind::Lifetime
        || text != b"_" && document.symbols.find(text).is_some_and(is_plain);
    let is_typed = span.end <= document.web.source.web_span().end && piece.text == decode(text);
    (is_name && is_typed).then_some(span)
}

fn section_at(document: &Document, offset: u32) -> u32 {
    document.web.syntax.section_at(offset).unwrap_or_default() as u32
}

/// Adds a meaning for a key, which is left with none if it had another.
fn agree<K: Eq + Hash>(meanings: &mut HashMap<K, Meaning>, key: K, meaning: Meaning) {
    let known = meanings.entry(key).or_insert(meaning);
    *known = known.filter(|_| *known == meaning);
}
