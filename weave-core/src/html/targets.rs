//! Decides which definition each use of a name links to. In Rust it knows only of macros and the
//! index, and `names` does the rest.

use std::collections::HashMap;

use tangle_core::Language;
use tangle_core::internal::{DefinitionKind, Symbol};

use super::outline::Outline;
use crate::document::Document;

/// Where a name leads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LinkTarget {
    Nowhere,
    /// To its entry in the index, since no one definition can be chosen.
    Index,
    Section(u32),
    Macro,
}

/// Where each name links to, in three scopes: a section, the routine around it, and the whole web.
/// The innermost definition wins, except that a macro always does. `docs/html.md` has the rules.
pub(super) struct LinkTargets {
    /// For each symbol, its target where there is no local definition.
    global: Vec<LinkTarget>,
    /// Maps a name and a section to the section that defines the name locally: the same one, or a
    /// part of the routine that begins there.
    local: HashMap<(Symbol, u32), u32>,
    /// For each section, the section where its routine begins.
    scopes: Vec<Option<u32>>,
}

impl LinkTargets {
    pub fn new(document: &Document, outline: &Outline, has_index: bool) -> LinkTargets {
        let global = vec![LinkTarget::Nowhere; document.symbols.count()];
        let mut targets =
            LinkTargets { global, local: HashMap::new(), scopes: outline.scopes(document) };
        let undecided = if has_index { LinkTarget::Index } else { LinkTarget::Nowhere };

        // Each kind of definition overrides those before it.
        for entry in &document.index().entries {
            targets.global[entry.symbol.index()] = undecided;
        }
        if document.web.language() == Language::Pascal {
            targets.add_pascal(document, outline);
        }
        for definition in &document.web.syntax.definitions {
            if let DefinitionKind::Macro(defined) = &definition.kind {
                targets.global[defined.name.index()] = LinkTarget::Macro;
            }
        }
        targets
    }

    fn add_pascal(&mut self, document: &Document, outline: &Outline) {
        let mut declared: Vec<(Symbol, u32)> = Vec::new();
        for entry in &document.index().entries {
            let definitions =
                document.index().references(entry).iter().filter(|it| it.is_definition);
            declared.extend(definitions.map(|it| (entry.symbol, it.section)));
        }
        self.add_declarations(declared);
        // Of two routines with one name, the first is a `forward`.
        for (section, part) in (0..).zip(&outline.sections) {
            for name in &part.items {
                self.global[name.index()] = LinkTarget::Section(section);
            }
        }
    }

    fn add_declarations(&mut self, mut declared: Vec<(Symbol, u32)>) {
        declared.sort_unstable_by_key(|&(name, section)| (name.index(), section));
        declared.dedup();
        self.local.extend(declared.iter().map(|&(name, section)| ((name, section), section)));
        for of_one_name in declared.chunk_by(|a, b| a.0 == b.0) {
            for &(name, section) in of_one_name.iter().rev() {
                let scope = self.scopes[section as usize];
                if let Some(routine) = scope {
                    self.local.entry((name, routine)).or_insert(section);
                }
                if scope.is_none() || of_one_name.len() == 1 {
                    self.global[name.index()] = LinkTarget::Section(section);
                }
            }
        }
    }

    /// Where a name leads from a section, or from outside all sections.
    pub fn of(&self, name: Symbol, section: Option<u32>) -> LinkTarget {
        let global = self.global[name.index()];
        let Some(section) = section.filter(|_| global != LinkTarget::Macro) else { return global };
        let mut near = [Some(section), self.scopes[section as usize]].into_iter().flatten();
        near.find_map(|it| self.local.get(&(name, it)))
            .map_or(global, |&it| LinkTarget::Section(it))
    }
}
