//! Moving one hunk of an `@(` file to the web.
//!
//! Such a file is an exact copy of its code parts, but that a module's lines are indented as its use
//! was. So white space counts here, and is carried like any other text.

use std::ops::Range;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, ParsedWeb, Span, first_char};

use super::carry::Moved;
use super::{Entry, Map, Role, point};

/// A piece of a hunk that is an unbroken copy of a piece of one code part. It may be empty.
struct Stretch {
    instance: usize,
    range: Range<usize>,
    span: Span,
}

impl Map {
    /// At the border of a module a hunk has several stretches, and more than one may be able to take
    /// the edit. The first does, so that a new line goes with the line before it. But text is not put
    /// just before a module's use, where it would move all the module's lines, nor into a module
    /// whose other uses would get it too, if there is a choice.
    pub(super) fn move_text(
        &self,
        web: &ParsedWeb,
        range: Range<usize>,
        text: &str,
    ) -> Result<Moved, Diagnostic> {
        let stretches = self.stretches(web, &range);
        let fitting =
            stretches.iter().filter_map(|it| Some((it, self.fit(web, it, &range, text)?)));
        let last_line = |text: &str| text.rsplit('\n').next().map(str::to_owned);
        let is_long =
            |it: &Stretch| web.source.bytes(self.instances[it.instance].code).contains(&b'\n');
        let moves_module = |stretch: &Stretch| {
            let is_moved = |it: &Stretch| {
                it.instance > stretch.instance && it.range.start == stretch.range.end && is_long(it)
            };
            last_line(text) != last_line(&self.text[range.clone()])
                && stretches.iter().any(is_moved)
        };
        let best =
            fitting.min_by_key(|(it, _)| (moves_module(it), self.instances[it.instance].is_shared));
        let best = best.or_else(|| {
            // A part that loses all its text takes its line with it.
            let is_all =
                |it: &&Stretch| it.span == self.instances[it.instance].code && !it.range.is_empty();
            let emptied = stretches.iter().find(is_all).filter(|_| text.trim_ascii().is_empty())?;
            Some((emptied, String::new()))
        });
        let Some((Stretch { instance, span, .. }, text)) = best else {
            let message = "the edit does not lie within one code part";
            let help = "each line of a module must be indented at least as far as the module's use";
            return Err(web.source.error(self.to_web(range), message).with_help(help));
        };
        let appearances = self.instances[*instance].count;
        Ok(Moved { span: *span, text, core: *span, appearances, is_optional: false })
    }

    /// The stretches of a range, in order.
    fn stretches(&self, web: &ParsedWeb, range: &Range<usize>) -> Vec<Stretch> {
        let first = self.entries.partition_point(|it| it.range.end < range.start);
        let touched = self.entries[first..].iter().take_while(|it| it.range.start <= range.end);
        let mut stretches: Vec<Stretch> = Vec::new();
        let mut add = |instance: usize, range: Range<usize>, span: Span| match stretches.last_mut()
        {
            Some(last) if last.instance == instance && last.span.end == span.start => {
                (last.range.end, last.span.end) = (range.end, span.end);
            }
            _ => stretches.push(Stretch { instance, range, span }),
        };
        for (index, entry) in (first..).zip(touched) {
            let inner = &self.instances[entry.instance];
            let is_sibling = |other: Option<&Entry>| other.is_some_and(|it| it.site == entry.site);
            let mut edge = |instance: Option<usize>, offset: u32| {
                if let Some(instance) = instance {
                    add(instance, entry.range.clone(), point(offset));
                }
            };
            match entry.role {
                Role::Begin => {
                    edge(
                        inner.parent.filter(|_| !is_sibling(self.entries[..index].last())),
                        inner.site.start,
                    );
                    edge(Some(entry.instance), inner.code.start);
                }
                Role::End => {
                    edge(Some(entry.instance), inner.code.end);
                    edge(
                        inner.parent.filter(|_| !is_sibling(self.entries.get(index + 1))),
                        inner.site.end,
                    );
                }
                _ => {
                    let shared = range.start.max(entry.range.start)..range.end.min(entry.range.end);
                    let span = Span::new(
                        self.typed_at(web, entry, shared.start),
                        self.typed_at(web, entry, shared.end),
                    );
                    add(entry.instance, shared, span);
                }
            }
        }
        stretches
    }

    /// The offset in the web of an offset in an entry. It goes by characters, for Latin-1.
    fn typed_at(&self, web: &ParsedWeb, entry: &Entry, offset: usize) -> usize {
        if offset == entry.range.end {
            return entry.typed.end as usize;
        }
        let (typed, mut length) = (web.source.bytes(entry.typed), 0);
        for _ in self.text[entry.range.start..offset].chars() {
            length += first_char(&typed[length..]).map_or(0, |(_, it)| it);
        }
        entry.typed.start as usize + length
    }

    /// What to type in place of a stretch to turn a hunk into `text`, if the rest of it can stay.
    fn fit(
        &self,
        web: &ParsedWeb,
        stretch: &Stretch,
        hunk: &Range<usize>,
        text: &str,
    ) -> Option<String> {
        let (before, after) =
            (&self.text[hunk.start..stretch.range.start], &self.text[stretch.range.end..hunk.end]);
        let (code, margin) = (self.instances[stretch.instance].code, self.margin(stretch.instance));
        // A line that becomes empty loses its margin.
        let emptied =
            || text.strip_prefix(before.strip_suffix(&margin)?).filter(|it| it.starts_with('\n'));
        let text = text.strip_prefix(before).or_else(emptied)?.strip_suffix(after)?;
        let mut lines = text.split('\n').peekable();
        let mut typed = lines.next().unwrap_or_default().to_owned();
        let ends_line = self.text[stretch.range.end..].starts_with('\n');
        while let Some(line) = lines.next() {
            let is_empty = line.trim_ascii().is_empty() && (ends_line || lines.peek().is_some());
            typed.push('\n');
            typed += line.strip_prefix(&margin).or(is_empty.then_some(""))?;
        }
        // Tangling drops the empty lines at a part's end, and the blanks after its `=`.
        let ends_in_empty_line =
            typed.rsplit_once('\n').is_some_and(|(_, it)| it.trim_ascii().is_empty());
        if code.start == code.end || stretch.span.end == code.end && ends_in_empty_line {
            return None;
        }
        let mut starts_line = web.source.text()[..stretch.span.start as usize].ends_with(b"\n");
        if stretch.span.start == code.start && !starts_line && typed.starts_with([' ', '\t', '\n'])
        {
            (typed, starts_line) = (format!("\n{typed}"), false);
        }
        Some(escaped(&typed, starts_line))
    }

    /// The blanks that tangling puts before each further line of an instance.
    fn margin(&self, instance: usize) -> String {
        // Instances are numbered in the order in which they begin.
        let begin = self.entries.iter().find(|it| it.instance == instance);
        let before = &self.text[..begin.map_or(0, |it| it.range.start)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        line.chars().map(|it| if it == '\t' { it } else { ' ' }).collect()
    }
}

/// Doubles each `@` that could be read as a control code. `me@place.org` stays as it is.
fn escaped(text: &str, starts_line: bool) -> String {
    let mut typed = String::new();
    for (at, character) in text.char_indices() {
        typed.push(character);
        let is_first = if at == 0 { starts_line } else { text[..at].ends_with('\n') };
        let is_plain = |next: char| match is_first {
            true => next.is_alphanumeric() && !matches!(next, 'i' | 'I'),
            false => !matches!(next, '@' | '<'),
        };
        if character == '@' && !text[at + 1..].starts_with(is_plain) {
            typed.push('@');
        }
    }
    typed
}
