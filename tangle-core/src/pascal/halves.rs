//! Writes the two halves of a large program at once.
//!
//! Where a line breaks depends on all that comes before it, so the second half is only a draft. The
//! first thread goes on into that half until it has the same unfinished line as the draft had there.
//! That is soon, since lines tend to break after semicolons, and from there on the draft is right.

use super::lines::Mark;
use super::writer::Writer;
use crate::TangleOptions;
use crate::diagnostic::Diagnostics;
use crate::expand::Expander;
use crate::fold::{Folder, Spellings};
use crate::macros::Macros;
use crate::parallel::alongside;
use crate::syntax::Tokens;

/// A web of fewer tokens does not repay a second thread.
const MANY_TOKENS: usize = 40_000;

/// How far into the draft the two may first agree.
const MARKS: usize = 500;

pub(super) struct Program<'a> {
    pub macros: &'a Macros<'a>,
    pub spellings: &'a Spellings<'a>,
    pub options: &'a TangleOptions,
}

/// Sections written as if nothing came before them.
struct Draft {
    text: Vec<u8>,
    /// The unfinished line after each of the folder's first advances.
    marks: Vec<Mark>,
    work: isize,
}

impl<'a> Program<'a> {
    pub fn write(&self, diagnostics: &mut Diagnostics) -> Vec<u8> {
        self.write_split_at(self.middle(), diagnostics)
    }

    /// How many of the program's sections make the first half.
    fn middle(&self) -> usize {
        let (syntax, tokens) = (&self.macros.web.syntax, self.macros.tokens.len());
        syntax.program.partition_point(|&section| {
            let code = syntax.sections[section as usize].code.as_ref();
            tokens < MANY_TOKENS || code.is_none_or(|it| (it.body.start as usize) < tokens / 2)
        })
    }

    fn write_split_at(&self, middle: usize, diagnostics: &mut Diagnostics) -> Vec<u8> {
        let (first, second) = self.macros.web.syntax.program.split_at(middle);
        let mut folder = self.folder(first, self.writer(), diagnostics);
        let draft = if first.is_empty() || second.is_empty() {
            folder.run();
            None
        } else {
            // Its memory is taken here, since a new thread's own comes more slowly.
            let writer = self.writer();
            alongside(|| folder.run(), || self.draft(second, writer)).1.flatten()
        };
        let draft = draft.filter(|draft| {
            !folder.sink.is_in_meta_comment() && folder.expander.can_afford(draft.work)
        });
        folder.expander.continue_with_sections(second);
        if let Some(Draft { text, marks, .. }) = draft {
            for mark in marks {
                folder.advance();
                if folder.sink.lines.is_at(mark) {
                    return folder.sink.lines.finish_with(&text[mark.line_start..]);
                }
            }
        }
        folder.finish().0.lines.finish()
    }

    /// There is none if anything is wrong. The first thread will then find it, and say so in its turn.
    fn draft(&self, sections: &'a [u32], writer: Writer<'a>) -> Option<Draft> {
        let mut diagnostics = Diagnostics::default();
        let mut folder = self.folder(sections, writer, &mut diagnostics);
        let marks = std::iter::from_fn(|| folder.advance().then(|| folder.sink.lines.mark()));
        let marks = marks.take(MARKS).collect();
        folder.run();
        let work = folder.expander.work_done();
        let text = folder.finish().0.lines.finish();
        diagnostics.into_vec().is_empty().then_some(Draft { text, marks, work })
    }

    fn writer(&self) -> Writer<'a> {
        Writer::new(self.spellings, self.macros.web.source.text().len() / 2)
    }

    fn folder<'f>(
        &'f self,
        sections: &'f [u32],
        writer: Writer<'f>,
        diagnostics: &'f mut Diagnostics,
    ) -> Folder<'f, Writer<'f>> {
        let mut expander = Expander::of_tokens(self.macros, Tokens::default(), diagnostics);
        expander.continue_with_sections(sections);
        Folder::new(expander, self.spellings, self.options, writer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Web, generator};

    fn assert_splits_alike(text: &str) {
        let (web, options) = (Web::from_text("a.web", text).unwrap(), &TangleOptions::default());
        let macros = &Macros::of(&web, options, &mut Diagnostics::default());
        let program = Program { macros, spellings: &Spellings::new(macros, options), options };
        let split_at = |middle| {
            let mut found = Diagnostics::default();
            let pascal = String::from_utf8(program.write_split_at(middle, &mut found));
            (pascal.unwrap(), format!("{:?}", found.into_vec()))
        };
        let whole = split_at(0);
        for middle in 1..web.syntax.program.len() {
            assert!(split_at(middle) == whole, "split at {middle}:\n{text}");
        }
    }

    #[test]
    fn a_split_changes_nothing() {
        (0..300).for_each(|seed| assert_splits_alike(&generator::web(seed)));
    }

    #[test]
    fn a_meta_comment_may_span_the_split() {
        let code = "one := two; ".repeat(30);
        assert_splits_alike(&format!(
            "@ @p @{{ {code} @ @p {code} @{{ a @}} @ @p {code} @}} {code}"
        ));
        assert_splits_alike(&format!("@ @p @{{ {code} @ @p {code} @{{ a @}} {code}"));
    }

    #[test]
    fn lines_that_never_agree_are_written_by_the_first_thread() {
        assert_splits_alike(&format!("@ @p first @ @p {}", "'abcdefg',".repeat(3000)));
    }

    #[test]
    fn the_halves_share_the_limit_on_work() {
        let web = format!(
            "@ @d idle == {} x @d many == {} @p many; @ @p {} many;",
            "@! ".repeat(10_000),
            "idle ".repeat(900),
            "one := two; ".repeat(30),
        );
        assert!(Web::from_text("a.web", &web).unwrap().to_pascal(&Default::default()).has_errors());
        assert_splits_alike(&web);
    }
}
