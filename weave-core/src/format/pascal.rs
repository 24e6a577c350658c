//! Lays out Pascal in three steps: cuts it into scraps, joins those by the grammar, and resolves
//! the breaks.

use tangle_core::internal::{CodePart, Definition, Kind, Token, TokenRange};

use super::ModuleHeading;
use super::breaks::BreakResolver;
use super::element::{Break, Element};
use super::encoder::Encoder;
use super::row::ScrapRow;
use super::scraps::ScrapBuilder;
use super::trace::GrammarTrace;
use crate::document::{Document, WordClass};

/// Formats one piece of Pascal after another, appending each to the caller's buffer. Apart from the
/// trace it keeps only scratch space between calls, so their order does not matter.
pub(crate) struct PascalFormatter<'d, E: Encoder> {
    document: &'d Document<'d>,
    encoder: E,
    row: ScrapRow<E>,
    /// For the code in a comment.
    inner_row: ScrapRow<E>,
    pub(super) trace: GrammarTrace,
}

impl<'d, E: Encoder> PascalFormatter<'d, E> {
    pub fn new(document: &'d Document<'d>, encoder: E) -> Self {
        let (row, inner_row, trace) = (ScrapRow::new(), ScrapRow::new(), GrammarTrace::default());
        PascalFormatter { document, encoder, row, inner_row, trace }
    }

    pub fn inline(&mut self, code: TokenRange, out: &mut E::Buffer) {
        match *self.document.tokens(code) {
            // Fast path: most code in prose is one name, which leaves the grammar nothing to do.
            [Token { kind: Kind::Identifier(name), .. }]
                if self.document.word_class(name) == WordClass::Plain =>
            {
                self.encoder.put(out, Element::Identifier(name));
            }
            ref tokens => drop(self.format(true, out, |builder| builder.inline(tokens))),
        }
    }

    /// Writes a definition. Its final break is returned, not written.
    pub fn definition(&mut self, definition: &Definition, out: &mut E::Buffer) -> Option<Break> {
        self.format(false, out, |builder| builder.definition(definition))
    }

    /// Writes a code part. Its final break is returned, not written.
    pub fn code_part(
        &mut self,
        code: &CodePart,
        heading: ModuleHeading,
        out: &mut E::Buffer,
    ) -> Option<Break> {
        self.format(false, out, |builder| builder.code_part(code, heading))
    }

    fn format(
        &mut self,
        is_inline: bool,
        out: &mut E::Buffer,
        cut: impl FnOnce(&mut ScrapBuilder<'_, E>),
    ) -> Option<Break> {
        let PascalFormatter { document, encoder, row, inner_row, trace } = self;
        row.begin(is_inline, trace);
        cut(&mut ScrapBuilder { document, encoder, row, inner_row: Some(inner_row), trace });
        let mut resolver = BreakResolver::new(encoder, out, is_inline);
        row.finish(trace, &mut resolver);
        resolver.finish()
    }
}

#[cfg(test)]
mod tests {
    use tangle_core::Web;
    use tangle_core::internal::{Diagnostics, parsed};

    use crate::document::{Document, Phrase, Prose};
    use crate::format::CodeFormatter;
    use crate::generator::Generator;

    /// Covers the fast paths of `ScrapRow::begin_scrap` and `PascalFormatter::inline`.
    #[test]
    fn fast_paths_agree_with_the_grammar() {
        for seed in 0..500 {
            let text = Generator::web(seed);
            let web = Web::from_text("a.web", &text).unwrap();
            let document = Document::read(parsed(&web), &mut Diagnostics::default()).unwrap();
            let [mut fast, mut general] = [(); 2].map(|()| CodeFormatter::new(&document));
            // While it traces, a row leaves every production to the reducer.
            general.pascal.trace.level = 1;

            for definition in &document.web.syntax.definitions {
                assert_eq!(fast.definition(definition), general.definition(definition), "{text}");
            }
            for (index, section) in document.sections.iter().enumerate() {
                assert_eq!(fast.code_part(index), general.code_part(index), "{text}");
                let Prose::Tex(phrases) = &section.prose else { panic!("Markdown in {text}") };
                for phrase in document.phrases(phrases) {
                    let Phrase::Code(code) = *phrase else { continue };
                    let (tokens, mut expected) = (document.tokens(code), Vec::new());
                    general.pascal.format(true, &mut expected, |builder| builder.inline(tokens));
                    assert_eq!(fast.inline(code), expected, "{text}");
                }
            }
        }
    }
}
