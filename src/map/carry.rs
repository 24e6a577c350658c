//! Carrying edits of the text back to the web: all of them, or none.
//!
//! Each hunk is first moved by itself, by the rules of the text's language. What is checked here is
//! that the moved hunks agree, since one place of the web may be in the text many times.

use std::collections::BTreeMap;
use std::ops::Range;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, ParsedWeb, Source, Span};

use super::diff::{self, Edit};
use super::{Entry, Map, Role};

/// New texts for spans of a web. They are in order, do not overlap, and each lies in one file.
pub type WebEdits = Vec<(Span, String)>;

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
    /// This judges by the map alone. [`Map::verify`] finds what only tangling again can show.
    pub fn carry_back(&self, web: &ParsedWeb, edits: &[Edit]) -> Result<WebEdits, Vec<Diagnostic>> {
        let edited = self.edited(edits)?;
        let (mut places, mut refusals) = (BTreeMap::<_, Vec<Moved>>::new(), Vec::new());
        for hunk in diff::hunks(&self.text, &edited, diff::rust_tokens) {
            match self.move_rust(web, hunk.old, &edited[hunk.new]) {
                Ok(Some(moved)) => places.entry(moved.core).or_default().push(moved),
                Ok(None) => {}
                Err(refusal) => refusals.push(refusal),
            }
        }
        let mut carried = WebEdits::new();
        for versions in places.into_values() {
            let is_optional = versions.iter().all(|it| it.is_optional);
            match agreed(&web.source, versions, carried.last().map_or(0, |(span, _)| span.end)) {
                Ok(edit) => carried.push(edit),
                Err(_) if is_optional => {}
                Err(refusal) => refusals.push(refusal),
            }
        }
        refusals.dedup();
        if refusals.is_empty() { Ok(carried) } else { Err(refusals) }
    }

    pub(super) fn edited(&self, edits: &[Edit]) -> Result<String, Vec<Diagnostic>> {
        let misfit = || vec![Diagnostic::error("the edits do not fit the tangled text")];
        diff::apply(&self.text, edits).ok_or_else(misfit)
    }

    /// How often the text has a place that is in or beside an entry.
    pub(super) fn appearances(&self, entry: &Entry, instance: usize, place: Span) -> usize {
        if entry.call != entry.site && entry.call.start < place.start && place.end < entry.call.end
        {
            return self.entries.iter().filter(|it| it.typed == entry.typed).count();
        }
        let section = self.instances[instance].section;
        self.instances.iter().filter(|it| it.section == section).count()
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
        let is_adjacent = |pair: &[Entry]| {
            let between =
                web.source.text().get(pair[0].site.end as usize..pair[1].site.start as usize);
            between.is_some_and(|it| it.trim_ascii().is_empty())
        };
        let span = self.to_web(range.clone());
        match entries.windows(2).all(is_adjacent) {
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

/// An edit with the same effect that does not cross the border of a change or an included file,
/// nor take away the line feed before that border.
fn within_one_file(source: &Source, mut span: Span, mut text: &str) -> Option<(Span, String)> {
    let bytes = source.text();
    let is_whole = |span: Span| {
        let (file, start) = source.locate(span.start);
        source.locate(span.end) == (file, start + span.range().len())
    };
    let is_lines = |span: Span, text: &str| {
        let starts_line = span.start == 0 || bytes[span.start as usize - 1] == b'\n';
        (text.ends_with('\n') || text.is_empty() && starts_line)
            && is_whole(Span { end: span.end - 1, ..span })
    };
    while !is_whole(span) && !is_lines(span, text) {
        let last = bytes[span.end as usize - 1];
        if let Some(rest) = text.strip_suffix(char::from(last)).filter(|_| last.is_ascii()) {
            (text, span.end) = (rest, span.end - 1);
        } else if text.is_empty() && bytes[..span.start as usize].ends_with(&[last]) {
            span = Span { start: span.start - 1, end: span.end - 1 };
        } else {
            let first = bytes[span.start as usize];
            match text.strip_prefix(char::from(first)).filter(|_| first.is_ascii()) {
                Some(rest) => (text, span.start) = (rest, span.start + 1),
                None => return slid_right(source, span, is_whole).filter(|_| text.is_empty()),
            }
        }
    }
    Some((span, text.to_owned()))
}

fn slid_right(
    source: &Source,
    mut span: Span,
    is_whole: impl Fn(Span) -> bool,
) -> Option<(Span, String)> {
    while !is_whole(span) {
        source
            .text()
            .get(span.end as usize)
            .filter(|&&it| it == source.text()[span.start as usize])?;
        span = Span { start: span.start + 1, end: span.end + 1 };
    }
    Some((span, String::new()))
}
