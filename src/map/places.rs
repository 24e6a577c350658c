//! Positions: from the text to the web, and from the web to the text.

use std::iter::successors;
use std::ops::Range;

use tangle_core::internal::{ParsedWeb, Span};

use super::{Entry, Map, Role, point};

impl Map {
    /// Where a range of the text is in the web, always within one code part.
    ///
    /// It is exact in tokens that stand as they were typed. What a macro supplied is at the macro's
    /// name. An end of the range that is in a module, when the other is not, moves out to the
    /// module's use. An empty range at the end of a token stays at that token's end.
    pub fn to_web(&self, range: Range<usize>) -> Span {
        let covered = &self.entries[self.overlapping(&range)];
        let mut code = covered.iter().filter(|it| it.is_code());
        let Some(first) = code.next() else {
            return covered.first().map_or_else(|| self.gap_to_web(range.start), |mark| mark.site);
        };
        let last = code.next_back().unwrap_or(first);
        let common = self.outward(first, &range).find_map(|(instance, start)| {
            let (_, end) = self.outward(last, &range).find(|(it, _)| *it == instance)?;
            // A macro may have changed the order of its arguments.
            Some(start.min(end).to(start.max(end)))
        });
        // Only two parts of the program itself have nothing in common. The first will do.
        common.unwrap_or_else(|| {
            let (instance, start) = self.outward(first, &range).last().unwrap_or_default();
            start.to(self.instances[instance].code)
        })
    }

    /// The first place in the text for a cursor in the web: in or beside a token, or in the blanks
    /// of a code part. There is none in prose, in the name of a module or macro, or in code that
    /// this text does not have.
    pub fn to_tangled(&self, web: &ParsedWeb, offset: u32) -> Option<usize> {
        let copies =
            || self.entries.iter().filter(|it| matches!(it.role, Role::Typed | Role::Supplied));
        let ending = copies().find(|it| it.typed.start < offset && offset <= it.typed.end);
        let Some(entry) = ending.or_else(|| copies().find(|it| it.typed.start == offset)) else {
            return self.blank_to_tangled(web, offset);
        };
        let before = web.source.decoded(Span { end: offset, ..entry.typed });
        let mut at = entry.range.end.min(entry.range.start + before.len());
        while !self.text.is_char_boundary(at) {
            at -= 1;
        }
        Some(at)
    }

    /// Whether a range is the author's own text in one code part: no mark, and nothing from a macro.
    /// An empty range is judged by the tokens that it touches, of which one is enough.
    pub fn is_typed(&self, range: Range<usize>) -> bool {
        let is_typed = |entry: &Entry| entry.role == Role::Typed;
        if range.is_empty() {
            let around = range.start.saturating_sub(1)..range.start + 1;
            let touched = &self.entries[self.overlapping(&around)];
            return touched.is_empty() || touched.iter().any(is_typed);
        }
        self.entries[self.overlapping(&range)].iter().all(is_typed)
    }

    /// The uses of modules that the text at an offset came through, the innermost first. Each is the
    /// index of the section that it brought in, and where it is.
    pub fn uses_at(&self, offset: usize) -> impl Iterator<Item = (usize, Span)> {
        let entry =
            self.entries[..self.entries.partition_point(|it| it.range.start <= offset)].last();
        let instances = successors(entry.map(|it| it.instance), |&it| self.instances[it].parent);
        let used = instances.map(|it| &self.instances[it]).filter(|it| it.parent.is_some());
        used.map(|it| (it.section, it.site))
    }

    /// An entry's place in its own instance, and then in each instance around that.
    fn outward(&self, entry: &Entry, range: &Range<usize>) -> impl Iterator<Item = (usize, Span)> {
        successors(Some((entry.instance, entry.site_of(range))), |&(inner, _)| {
            Some((self.instances[inner].parent?, self.instances[inner].site))
        })
    }

    /// An offset between entries goes with the token that it touches, or else the one before it.
    fn gap_to_web(&self, offset: usize) -> Span {
        let (before, after) =
            self.entries.split_at(self.entries.partition_point(|it| it.range.end <= offset));
        let before = before.iter().rfind(|it| it.is_code());
        match (before, after.iter().find(|it| it.is_code())) {
            (Some(before), _) if before.range.end == offset => point(before.call_or_site_end()),
            (_, Some(after)) if after.range.start == offset => point(after.site.start),
            (Some(before), _) => point(before.call_or_site_end()),
            (None, Some(after)) => point(after.site.start),
            (None, None) => self.instances.first().map_or(Span::default(), |it| it.code),
        }
    }

    /// A cursor in the blanks of a code part is in the gap after whatever precedes it there.
    fn blank_to_tangled(&self, web: &ParsedWeb, offset: u32) -> Option<usize> {
        let section = web.syntax.section_at(offset)?;
        let code = web.syntax.sections[section].code.as_ref()?;
        let is_in = |span: Span| span.start < offset && offset < span.end;
        if offset < code.span.start || web.tokens(code.body).iter().any(|it| is_in(it.span)) {
            return None;
        }
        let instance = self.instances.iter().position(|it| it.section == section)?;
        let end_in_part = |entry: &Entry| match entry.role {
            Role::End if self.instances[entry.instance].parent == Some(instance) => {
                Some(entry.call.end)
            }
            _ if entry.instance != instance => None,
            Role::Begin => Some(code.span.start),
            Role::Typed if is_in(entry.call) => Some(entry.site.end),
            _ => entry.is_code().then_some(entry.call.end),
        };
        let ends = self.entries.iter().filter_map(|it| Some((end_in_part(it)?, it)));
        let (end, entry) = ends.filter(|&(end, _)| end <= offset).max_by_key(|&(end, _)| end)?;
        // One blank further is clear of the token, and past the end of a line comment.
        let is_apart = end < offset || !entry.is_code();
        let has_blank = self.text[entry.range.end..].starts_with([' ', '\n']);
        Some(entry.range.end + usize::from(is_apart && has_blank))
    }
}

impl Entry {
    fn call_or_site_end(&self) -> u32 {
        if self.role == Role::Typed { self.site.end } else { self.call.end }
    }
}
