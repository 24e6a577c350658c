//! Decides which definition each use of a name links to.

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
        let parts = (0..outline.sections.len() as u32).zip(&outline.sections);
        let mut declared: Vec<(Symbol, u32)> = Vec::new();
        for (section, part) in parts.clone() {
            declared.extend(part.labels.iter().map(|&name| (name, section)));
        }
        for entry in &document.index().entries {
            let definitions =
                document.index().references(entry).iter().filter(|it| it.is_definition);
            declared.extend(definitions.map(|it| (entry.symbol, it.section)));
        }
        targets.add_declarations(declared);

        let mut is_item = vec![false; targets.global.len()];
        for (section, part) in parts {
            for name in &part.items {
                // In Pascal, the first of two is a `forward`. In Rust, they are two things.
                let is_second = std::mem::replace(&mut is_item[name.index()], true);
                let target = &mut targets.global[name.index()];
                let is_ambiguous = is_second && *target != LinkTarget::Section(section);
                *target = match document.web.language() {
                    Language::Rust if is_ambiguous => undecided,
                    _ => LinkTarget::Section(section),
                };
            }
        }
        for definition in &document.web.syntax.definitions {
            if let DefinitionKind::Macro(defined) = &definition.kind {
                targets.global[defined.name.index()] = LinkTarget::Macro;
            }
        }
        targets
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
