//! Writes a program. If it is large, a second thread takes sections from the end.
//!
//! Where a line breaks depends on all that comes before it, so what the second thread writes is only
//! a draft. The first goes on into a draft's sections until it has the same unfinished line as the
//! draft had there. That is soon, since lines tend to break after semicolons, and from there on the
//! draft is right.

use std::iter::from_fn;
use std::sync::Mutex;

use super::MANY_TOKENS;
use super::lines::{Lines, Mark};
use super::writer::Writer;
use crate::TangleOptions;
use crate::diagnostic::Diagnostics;
use crate::expand::{Expander, Traces};
use crate::fold::{Folder, Spellings};
use crate::macros::Macros;
use crate::parallel::alongside;
use crate::syntax::Tokens;

/// A draft takes this much of the work that is left, in hundredths. It is under half, since the
/// work in a section can only be guessed, and a further draft costs less than waiting.
const DRAFT_SHARE: u64 = 40;

/// Fewer tokens than this are not worth sharing.
const FEW_TOKENS: u64 = 2_000;

/// How far into a draft the two may first agree.
const MARKS: usize = 500;

pub(super) struct Program<'a> {
    pub macros: &'a Macros<'a>,
    pub spellings: &'a Spellings<'a>,
    pub options: &'a TangleOptions,
}

/// Sections written as if nothing came before them.
struct Draft<'a> {
    sections: &'a [u32],
    /// The unfinished line after each of the folder's first advances. There are none if anything
    /// is wrong: the first thread will then find it, and say so in its turn.
    marks: Vec<Mark>,
    end: Mark,
    work: isize,
}

/// Drafts, the last of the program first, and the text of them all.
#[derive(Default)]
struct Drafts<'a> {
    list: Vec<Draft<'a>>,
    text: Vec<u8>,
}

/// What a folder adds to.
#[derive(Default)]
struct Room {
    text: Vec<u8>,
    traces: Traces,
}

impl<'a> Program<'a> {
    pub fn write(&self, diagnostics: &mut Diagnostics) -> Vec<u8> {
        let sections = &self.macros.web.syntax.program[..];
        let mut folder = self.folder(self.room(), diagnostics);
        if self.macros.tokens.len() < MANY_TOKENS {
            folder.expander.continue_with_sections(sections);
            return self.finish(folder, Drafts::default());
        }
        let left = Mutex::new(sections);
        let take_first = || left.lock().ok()?.split_off(..1);
        let take_last = || {
            let mut left = left.lock().ok()?;
            let start = self.start_of_draft(&left)?;
            left.split_off(start..)
        };
        let write_in_order = || {
            for section in from_fn(take_first) {
                folder.expander.continue_with_sections(section);
                folder.run();
            }
        };
        // Its memory is taken here, since another thread's own comes more slowly.
        let room = self.room();
        let drafts = alongside(write_in_order, || self.drafts(from_fn(take_last), room)).1;
        self.finish(folder, drafts.unwrap_or_default())
    }

    /// Where to part the sections. Their work is guessed from how far apart they lie in the web.
    fn start_of_draft(&self, sections: &[u32]) -> Option<usize> {
        let position = |&section: &u32| {
            let code = self.macros.web.syntax.sections[section as usize].code.as_ref();
            code.map_or(0, |code| u64::from(code.body.start))
        };
        let (first, last) = (position(sections.first()?), position(sections.last()?));
        let start = last - (last - first) * DRAFT_SHARE / 100;
        (last - first >= FEW_TOKENS).then(|| sections.partition_point(|it| position(it) < start))
    }

    fn drafts(&self, parts: impl Iterator<Item = &'a [u32]>, mut room: Room) -> Drafts<'a> {
        let mut list = Vec::new();
        for sections in parts {
            let mut diagnostics = Diagnostics::default();
            let mut folder = self.folder(room, &mut diagnostics);
            folder.expander.continue_with_sections(sections);
            let marks = from_fn(|| folder.advance().then(|| folder.sink.lines.mark()));
            let mut marks: Vec<_> = marks.take(MARKS).collect();
            folder.run();
            let work = folder.expander.work_done();
            let (Writer { lines, .. }, traces) = folder.finish();
            let is_faulty = !diagnostics.into_vec().is_empty();
            if is_faulty {
                marks.clear();
            }
            list.push(Draft { sections, marks, end: lines.mark(), work });
            room = Room { text: lines.text, traces };
            // Each draft may do all the work that the limit allows, so one that is costly is the last.
            if is_faulty || work > self.macros.tokens.len() as isize * 8 {
                break;
            }
        }
        Drafts { list, text: room.text }
    }

    fn finish<'f>(&self, mut folder: Folder<'f, Writer<'f>>, drafts: Drafts<'f>) -> Vec<u8> {
        for Draft { sections, mut marks, end, work } in drafts.list.into_iter().rev() {
            let work = folder.expander.work_done() + work;
            if folder.sink.is_in_meta_comment() || !folder.expander.can_afford(work) {
                marks.clear();
            }
            folder.expander.continue_with_sections(sections);
            match marks.into_iter().find(|&mark| folder.advance() && folder.sink.lines.is_at(mark))
            {
                Some(mark) => {
                    folder.sink.adopt(&drafts.text, mark, end);
                    folder = folder.skip_rest(work);
                }
                None => folder.run(),
            }
        }
        folder.finish().0.lines.finish()
    }

    fn room(&self) -> Room {
        let text = Vec::with_capacity(self.macros.web.source.text().len() / 2);
        Room { text, traces: Traces::with_capacity(self.macros.tokens.len() / 4) }
    }

    /// A folder with nothing to read yet.
    fn folder<'f>(
        &'f self,
        room: Room,
        diagnostics: &'f mut Diagnostics,
    ) -> Folder<'f, Writer<'f>> {
        let expander = Expander::of_tokens(self.macros, Tokens::default(), diagnostics);
        let writer = Writer::new(self.spellings, Lines::after(room.text));
        Folder::new(expander.with_traces(room.traces), self.spellings, self.options, writer)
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
        let sections = &web.syntax.program[..];
        let split_at = |middle, length| {
            let mut found = Diagnostics::default();
            let drafts = program.drafts(sections[middle..].rchunks(length), Room::default());
            let drafted: usize = drafts.list.iter().map(|draft| draft.sections.len()).sum();
            let mut folder = program.folder(Room::default(), &mut found);
            folder.expander.continue_with_sections(&sections[..sections.len() - drafted]);
            folder.run();
            let pascal = String::from_utf8(program.finish(folder, drafts));
            (pascal.unwrap(), format!("{:?}", found.into_vec()))
        };
        let whole = split_at(sections.len(), 1);
        for middle in 0..sections.len() {
            for length in [1, 2, sections.len()] {
                assert!(split_at(middle, length) == whole, "{length} from {middle}:\n{text}");
            }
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
    fn the_threads_share_the_limit_on_work() {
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
