//! Carrying edits of the text back to the web: all of them, or none.
//!
//! Each hunk is first moved by itself, by the rules of the text's language. What is checked here is
//! that the moved hunks agree, since one place of the web may be in the text many times.

use std::collections::BTreeMap;
use std::ops::Range;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, ParsedWeb, Source, Span, decode};

use super::diff::{self, Edit, Hunk};
use super::{Entry, Map, Role, Syntax};

/// New texts for spans of a web. They are in order, do not overlap, and each lies in one file.
pub type WebEdits = Vec<(Span, String)>;

/// Why some hunks cannot be carried back.
pub struct Refusal {
    /// Its place is in the web.
    pub reason: Diagnostic,
    /// Where they are in the edited text.
    pub hunks: Vec<Range<usize>>,
}

/// One hunk as an edit of the web.
pub(super) struct Moved {
    pub span: Span,
    pub text: String,
    /// The span without the white space around it, which may differ from one instance to the next.
    pub core: Span,
    /// How often the text has this place of the web.
    pub appearances: usize,
    /// It changes only white space that means nothing, so it is dropped if it cannot be carried.
    pub is_optional: bool,
}

impl Map {
    /// The edits of the web that make these edits of the text, or the reason for each refusal.
    ///
    /// This judges by the map alone. [`Map::compare`] finds what only tangling again can show.
    pub fn carry_back(&self, web: &ParsedWeb, edits: &[Edit]) -> Result<WebEdits, Vec<Diagnostic>> {
        let carried = self.carry_text(web, &self.edited(edits)?);
        carried.map_err(|refusals| refusals.into_iter().map(|it| it.reason).collect())
    }

    /// The same, given the whole of the edited text.
    pub fn carry_text(&self, web: &ParsedWeb, edited: &str) -> Result<WebEdits, Vec<Refusal>> {
        let (mut places, mut refusals) = (BTreeMap::<_, (Vec<_>, Vec<_>)>::new(), Vec::new());
        for Hunk { old, new } in self.hunks(edited) {
            let text = &edited[new.clone()];
            let moved = match self.syntax {
                Syntax::Rust => self.move_rust(web, old, text),
                Syntax::Text => self.move_text(web, old, text).map(Some),
            };
            match moved {
                Ok(Some(moved)) => {
                    let (versions, hunks) = places.entry(moved.core).or_default();
                    versions.push(moved);
                    hunks.push(new);
                }
                Ok(None) => {}
                Err(reason) => refusals.push(Refusal { reason, hunks: vec![new] }),
            }
        }
        let mut carried = WebEdits::new();
        for (versions, hunks) in places.into_values() {
            let is_optional = versions.iter().all(|it| it.is_optional);
            match agreed(&web.source, versions, carried.last().map_or(0, |(span, _)| span.end)) {
                Ok(edit) => carried.push(edit),
                Err(_) if is_optional => {}
                Err(reason) => refusals.push(Refusal { reason, hunks }),
            }
        }
        refusals.dedup_by(|a, b| a.reason == b.reason);
        if refusals.is_empty() { Ok(carried) } else { Err(refusals) }
    }

    /// Where another text differs from this one.
    pub fn hunks(&self, other: &str) -> Vec<Hunk> {
        match self.syntax {
            Syntax::Rust => diff::hunks(&self.text, other, diff::rust_tokens),
            Syntax::Text => {
                let hunks = diff::hunks(&self.text, other, diff::text_tokens).into_iter();
                hunks.flat_map(|it| diff::by_lines(&self.text, other, it)).collect()
            }
        }
    }

    fn edited(&self, edits: &[Edit]) -> Result<String, Vec<Diagnostic>> {
        let misfit = || vec![Diagnostic::error("the edits do not fit the tangled text")];
        diff::apply(&self.text, edits).ok_or_else(misfit)
    }

    /// How often the text has a place that is in or beside an entry.
    pub(super) fn appearances(&self, entry: &Entry, instance: usize, place: Span) -> usize {
        if entry.call != entry.site && entry.call.start < place.start && place.end < entry.call.end
        {
            return self.entries.iter().filter(|it| it.typed == entry.typed).count();
        }
        self.instances[instance].count
    }

    /// The span of the web that a range is a copy of. Nothing but white space may differ, which
    /// rules out marks, the uses of modules and macros, `@&`, `@!` and index entries.
    pub(super) fn original(
        &self,
        web: &ParsedWeb,
        range: &Range<usize>,
    ) -> Result<Span, Diagnostic> {
        let entries = &self.entries[self.overlapping(range)];
        if let Some(entry) = entries.iter().find(|it| it.role != Role::Typed) {
            return Err(self.refusal(web, entry));
        }
        let span = self.to_web(range.clone());
        match are_adjacent(web, entries) {
            true => Ok(span),
            false => {
                Err(web.source.error(span, "the edit covers a control code or a macro's call"))
            }
        }
    }

    /// Why an entry cannot be edited.
    pub(super) fn refusal(&self, web: &ParsedWeb, entry: &Entry) -> Diagnostic {
        let error = |message: &str| web.source.error(entry.site, message);
        match entry.role {
            Role::Supplied => error("the edit touches text that this macro supplied")
                .with_label(web.source.place(entry.typed), "the text is here"),
            Role::Computed => error("the edit touches a token that a macro or `@&` made"),
            _ if entry.range.is_empty() || entry.role == Role::Typed => {
                error("the edit lies partly in this module and partly outside it")
            }
            _ => error(&format!("the edit touches the section mark `{}`", self.text_of(entry)))
                .with_help(
                    "an edit must lie within one code part, and leave the marks as they are",
                ),
        }
    }
}

/// Whether some entries were typed in this order, with only white space between them.
pub(super) fn are_adjacent(web: &ParsedWeb, entries: &[Entry]) -> bool {
    entries.windows(2).all(|pair| {
        let between = pair[0].typed.end as usize..pair[1].typed.start as usize;
        web.source.text().get(between).is_some_and(|it| it.trim_ascii().is_empty())
    })
}

/// The one edit that all appearances of a place got. It may not start before `free`.
fn agreed(
    source: &Source,
    mut versions: Vec<Moved>,
    free: u32,
) -> Result<(Span, String), Diagnostic> {
    if versions.iter().any(|it| !it.is_optional) {
        versions.retain(|it| !it.is_optional);
    }
    let first = &versions[0];
    let is_same = |other: &Moved| match first.is_optional {
        true => other.text == first.text,
        false => other.text.split_whitespace().eq(first.text.split_whitespace()),
    };
    if versions.len() != first.appearances || !versions.iter().all(is_same) {
        let message = match first.appearances {
            1 => "two edits come to this one place".to_owned(),
            n => format!("this code is tangled in {n} places, and they were not all edited alike"),
        };
        return Err(source.error(first.core, message));
    }
    let span = within_one_file(source, first.span, &first.text)
        .ok_or_else(|| source.error(first.core, "the edit runs from one file into another"))?;
    match span.0.start >= free {
        true => Ok(span),
        false => Err(source.error(first.core, "this edit overlaps another")),
    }
}

/// An edit with the same effect that does not cross the border of a change or an included file, nor
/// join a line to what follows that border, such as an `@z`.
fn within_one_file(source: &Source, span: Span, text: &str) -> Option<(Span, String)> {
    let bytes = source.text();
    let is_whole = |start: usize, end: usize| {
        let (file, offset) = source.locate(start as u32);
        source.locate(end as u32) == (file, offset + end - start)
    };
    let Range { start, end } = span.range();
    if is_whole(start, end) {
        return Some((span, text.to_owned()));
    }
    // Widen it to whole lines, and then leave out the lines at either end that stay the same.
    let start = bytes[..start].iter().rposition(|&it| it == b'\n').map_or(0, |at| at + 1);
    let end = bytes[end..].iter().position(|&it| it == b'\n').map_or(end, |at| end + at + 1);
    let new = [&bytes[start..span.start as usize], text.as_bytes(), &bytes[span.end as usize..end]]
        .concat();
    let is_line_feed = |it: &u8| *it == b'\n';
    let (mut old, mut new) = (start..end, &new[..]);
    while let Some(line) = new.split_inclusive(is_line_feed).next()
        && bytes[old.clone()].starts_with(line)
    {
        (old.start, new) = (old.start + line.len(), &new[line.len()..]);
    }
    while let Some(line) = new.split_inclusive(is_line_feed).next_back()
        && bytes[old.clone()].split_inclusive(is_line_feed).next_back() == Some(line)
    {
        (old.end, new) = (old.end - line.len(), &new[..new.len() - line.len()]);
    }
    let fits = old.is_empty() || is_whole(old.start, old.end - 1);
    fits.then(|| (Span::new(old.start, old.end), decode(new).into_owned()))
}
