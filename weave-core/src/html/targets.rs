//! Which of a name's definitions a use of it means.

use std::collections::HashMap;

use tangle_core::Language;
use tangle_core::internal::{DefinitionKind, Symbol};

use super::outline::Outline;
use crate::document::Document;

/// Where a name leads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Nowhere,
    /// To its entry, for want of one definition.
    Index,
    Section(u32),
    Macro,
}

pub(super) struct Targets {
    /// By symbol: where it leads from a section that has no nearer definition.
    global: Vec<Target>,
    /// The definition that a section holds, or that belongs to the routine which begins in it.
    local: HashMap<(Symbol, u32), u32>,
    scopes: Vec<Option<u32>>,
}

impl Targets {
    pub fn new(document: &Document, outline: &Outline, has_index: bool) -> Targets {
        let global = vec![Target::Nowhere; document.symbols.count()];
        let mut targets =
            Targets { global, local: HashMap::new(), scopes: outline.scopes(document) };
        let undecided = if has_index { Target::Index } else { Target::Nowhere };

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
                let is_ambiguous = is_second && *target != Target::Section(section);
                *target = match document.web.language() {
                    Language::Rust if is_ambiguous => undecided,
                    _ => Target::Section(section),
                };
            }
        }
        for definition in &document.web.syntax.definitions {
            if let DefinitionKind::Macro(defined) = &definition.kind {
                targets.global[defined.name.index()] = Target::Macro;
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
                    self.global[name.index()] = Target::Section(section);
                }
            }
        }
    }

    /// Where a name leads from a section, or from outside all sections.
    pub fn of(&self, name: Symbol, section: Option<u32>) -> Target {
        let global = self.global[name.index()];
        let Some(section) = section.filter(|_| global != Target::Macro) else { return global };
        let mut near = [Some(section), self.scopes[section as usize]].into_iter().flatten();
        near.find_map(|it| self.local.get(&(name, it))).map_or(global, |&it| Target::Section(it))
    }
}
