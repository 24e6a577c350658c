//! What the code of each section declares and uses, judged from its keywords. Nothing is parsed
//! here, so that a web with fragments or mistakes in it can still be read.

use tangle_core::internal::{Kind, ModuleId, Symbol, Token};

use crate::document::{Document, WordClass};

pub(super) struct Outline {
    pub sections: Vec<SectionOutline>,
}

#[derive(Default)]
pub(super) struct SectionOutline {
    /// Routines; in Rust, also types, constants and other items.
    pub items: Vec<Symbol>,
    pub uses: Vec<ModuleId>,
    /// How many of the uses come before the first routine, if there is one.
    pub routine: Option<usize>,
}

impl Outline {
    pub fn of(document: &Document) -> Outline {
        let web = document.web;
        let sections = web.syntax.sections.iter().map(|section| match &section.code {
            Some(code) => SectionOutline::of(document, web.tokens(code.body)),
            None => SectionOutline::default(),
        });
        Outline { sections: sections.collect() }
    }

    /// For each section, the section of the routine that its code is part of.
    pub fn scopes(&self, document: &Document) -> Vec<Option<u32>> {
        let syntax = &document.web.syntax;
        let mut scopes = vec![None; self.sections.len()];
        let mut is_placed = vec![false; document.modules.len()];
        let is_root = |&section: &u32| is_root(document, section);
        let roots = (0..scopes.len() as u32).rev().filter(is_root);
        let mut waiting: Vec<_> = roots.map(|section| (section, None)).collect();
        while let Some((section, outer)) = waiting.pop() {
            let part = &self.sections[section as usize];
            scopes[section as usize] = part.routine.map(|_| section).or(outer);
            for (place, &module) in part.uses.iter().enumerate() {
                if !std::mem::replace(&mut is_placed[module.index()], true) {
                    let is_inside = part.routine.is_some_and(|before| place >= before);
                    let scope = if is_inside { Some(section) } else { outer };
                    waiting.extend(syntax.modules[module].sections.iter().map(|&it| (it, scope)));
                }
            }
        }
        scopes
    }
}

/// Whether a section has code that no other code uses.
pub(super) fn is_root(document: &Document, section: u32) -> bool {
    let code = document.web.syntax.sections[section as usize].code.as_ref();
    code.is_some_and(|code| {
        code.module.is_none_or(|it| document.modules[it.index()].uses.is_empty())
    })
}

impl SectionOutline {
    fn of(document: &Document, tokens: &[Token]) -> SectionOutline {
        let mut part = SectionOutline::default();
        let mut awaits_item = false;
        for token in tokens {
            let was_awaited = std::mem::take(&mut awaits_item);
            match token.kind {
                Kind::Module(module) => part.uses.push(module),
                Kind::Hint(_) | Kind::Punct(b'!') => awaits_item = was_awaited,
                Kind::Identifier(name) => {
                    match (document.word_class(name), document.symbols.name(name)) {
                        (WordClass::Plain, _) if was_awaited => part.items.push(name),
                        (WordClass::Procedure, b"program") | (WordClass::Declaration, b"let") => {}
                        (WordClass::Procedure, _) | (WordClass::Declaration, b"fn") => {
                            part.routine.get_or_insert(part.uses.len());
                            awaits_item = true;
                        }
                        (role, _) => awaits_item = role == WordClass::Declaration,
                    }
                }
                _ => {}
            }
        }
        part
    }
}
