//! Placing a compiler's suggestion in the web, by looser rules than an edit has.

use std::ops::Range;

use tangle_core::internal::{ParsedWeb, Span};

use super::carry::are_adjacent;
use super::move_rust::Padded;
use super::{Entry, Map, Role};

impl Map {
    /// The span to show a compiler's suggestion at. A person will judge it, so it may replace the
    /// whole of a macro's use or lie in a macro's definition, and other instances need not agree.
    pub fn suggestion_to_web(
        &self,
        web: &ParsedWeb,
        range: Range<usize>,
        text: &str,
    ) -> Option<Span> {
        let old = Padded::of(self.text.get(range.clone())?);
        if range.is_empty() {
            let is_in_gap = self.text[range.start..].starts_with([' ', '\n']);
            let new = Padded { after: if is_in_gap { " " } else { "" }, ..Padded::of(text) };
            let target = self.insertion(web, &range, &new).ok().map(|it| it.span);
            return target.or_else(|| self.in_definition(web, &range));
        }
        let mut span = match old.core {
            "" => {
                let around =
                    self.original(web, &(range.start.checked_sub(1)?..range.end + 1)).ok()?;
                return Some(Span { start: around.start + 1, end: around.end - 1 });
            }
            _ => {
                let core = range.start + old.before.len()..range.end - old.after.len();
                let span = self.original(web, &core).ok().or_else(|| self.whole_entries(&core));
                span.or_else(|| self.in_definition(web, &core))?
            }
        };
        let (before, after) =
            (&web.source.text()[..span.start as usize], &web.source.text()[span.end as usize..]);
        let is_space = |it: &&u8| **it == b' ';
        if !old.before.is_empty() {
            span.start -= before.iter().rev().take_while(is_space).count() as u32;
        }
        if !old.after.is_empty() {
            span.end += after.iter().take_while(is_space).count() as u32;
        }
        Some(span)
    }

    /// The span of a range that has its two ends in one instance, and cuts no macro's call.
    fn whole_entries(&self, range: &Range<usize>) -> Option<Span> {
        let covered = self.overlapping(range);
        let (first, last) = (self.before(covered.clone().next()?)?, self.after(covered.end - 1)?);
        let is_whole = first.entry.range.start == range.start && last.entry.range.end == range.end;
        (is_whole && first.instance == last.instance).then(|| first.span.to(last.span))
    }

    /// The span in a macro's definition that a range, or the token that an empty one touches, copies.
    fn in_definition(&self, web: &ParsedWeb, range: &Range<usize>) -> Option<Span> {
        let is_supplied = |it: &&Entry| it.role == Role::Supplied && it.is_verbatim();
        let moved = |entry: &Entry, offset: usize| {
            entry.typed.start as usize + offset.clamp(entry.range.start, entry.range.end)
                - entry.range.start
        };
        if range.is_empty() {
            let touched = self.overlapping(&(range.start.saturating_sub(1)..range.start + 1));
            let offset = moved(self.entries[touched].iter().find(is_supplied)?, range.start);
            return Some(Span::new(offset, offset));
        }
        let entries = &self.entries[self.overlapping(range)];
        (entries.iter().all(|it| is_supplied(&it)) && are_adjacent(web, entries)).then_some(
            Span::new(moved(entries.first()?, range.start), moved(entries.last()?, range.end)),
        )
    }
}
