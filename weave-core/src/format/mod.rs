//! Formats code as a list of [`Element`]s, which any writer can render.
//!
//! Pascal is laid out by a grammar, whatever its author's lines. Rust and the text of output files
//! keep their lines.
//!
//! ```text
//! Pascal tokens -> scraps -> row -> reduce (grammar) -> breaks -> encoder
//! other tokens  -> as_typed
//! ```

mod as_typed;
mod breaks;
mod element;
mod encoder;
mod grammar;
mod pascal;
mod production;
mod reduce;
mod row;
mod scraps;
mod trace;

use tangle_core::Language;
use tangle_core::internal::{Definition, Mode, TokenRange};

pub(crate) use element::{Break, Element, MathGroup, Special};
pub(crate) use encoder::Encoder;
pub(crate) use pascal::PascalFormatter;
pub(crate) use trace::trace;

use crate::document::Document;
use as_typed::AsTypedFormatter;
use encoder::Unencoded;

/// Formats code of any language as elements. Each result is borrowed from a buffer that the next
/// call reuses.
pub(crate) struct CodeFormatter<'d> {
    document: &'d Document<'d>,
    pascal: PascalFormatter<'d, Unencoded>,
    elements: Vec<Element>,
}

impl<'d> CodeFormatter<'d> {
    pub fn new(document: &'d Document<'d>) -> CodeFormatter<'d> {
        Self { document, pascal: PascalFormatter::new(document, Unencoded), elements: Vec::new() }
    }

    /// Code in prose or in a module's name. It has no breaks or indents.
    pub fn inline(&mut self, code: TokenRange) -> &[Element] {
        self.elements.clear();
        match self.document.web.language() {
            Language::Pascal => self.pascal.inline(code, &mut self.elements),
            _ => AsTypedFormatter::new(self.document, &mut self.elements)
                .inline(self.document.tokens(code)),
        }
        &self.elements
    }

    /// An `@d` or an `@f`. The first name in it is the one that is defined.
    pub fn definition(&mut self, definition: &Definition) -> &[Element] {
        self.elements.clear();
        if self.document.web.language() == Language::Pascal {
            let last = self.pascal.definition(definition, &mut self.elements);
            self.elements.extend(last.map(Element::Break));
        } else {
            AsTypedFormatter::new(self.document, &mut self.elements).definition(definition);
        }
        &self.elements
    }

    /// The code part of a section, or nothing. If the part is named, its heading is `MathStart`,
    /// the `Module`, a `+` for an addition, `Special::Equivalence` and `MathEnd`.
    pub fn code_part(&mut self, section: usize) -> &[Element] {
        self.elements.clear();
        let Some(code) = &self.document.web.syntax.sections[section].code else { return &[] };
        let is_addition = self.document.adds_to_module(section);
        if code.mode == Mode::Pascal {
            let heading = ModuleHeading { is_addition, is_outdented: false };
            let last = self.pascal.code_part(code, heading, &mut self.elements);
            self.elements.extend(last.map(Element::Break));
        } else {
            AsTypedFormatter::new(self.document, &mut self.elements).code_part(code, is_addition);
        }
        &self.elements
    }
}

/// How the name that begins a code part is set.
#[derive(Clone, Copy)]
pub(crate) struct ModuleHeading {
    /// Whether an earlier section has begun the module.
    pub is_addition: bool,
    /// Whether the name begins one step left of the code.
    pub is_outdented: bool,
}
