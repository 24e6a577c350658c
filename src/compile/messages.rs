//! rustc's JSON diagnostics, with their places moved from the tangled listing to the web.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use tangle_core::internal::{
    DiagnosticExt, File, FileRole, ParsedWeb, PlaceExt, Remark, Suggestion, normalize,
};
use tangle_core::{Diagnostic, Place};

use super::rustc::SOURCE_NAME;
use super::suggestions;
use crate::map::Map;

/// How many enclosing modules are named under one diagnostic, so that it fits on a screen.
const MAX_TRACE_STEPS: usize = 12;

/// How many ways to mend one fault are shown. It is rustc's own number.
const MAX_SUGGESTIONS: usize = 4;

#[derive(Deserialize)]
struct Message {
    message: String,
    code: Option<Code>,
    level: String,
    spans: Vec<RustcSpan>,
    children: Vec<Message>,
}

/// An error's code, such as `E0308`, or a lint's name.
#[derive(Deserialize)]
struct Code {
    code: String,
    explanation: Option<String>,
}

/// A range of a file that rustc read. The engine's `Span` is a range of the web's text.
#[derive(Deserialize)]
struct RustcSpan {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    line_start: usize,
    line_end: usize,
    column_start: usize,
    column_end: usize,
    is_primary: bool,
    label: Option<String>,
    suggested_replacement: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: RustcSpan,
    macro_decl_name: String,
}

/// A Rust web, and the map of the text that rustc was given.
pub type ListedWeb<'w> = (&'w ParsedWeb, &'w Map);

pub fn read(messages: &str, listed: Option<ListedWeb<'_>>) -> Vec<Diagnostic> {
    let mut reader = Reader { listed, files: HashMap::new() };
    let read = |line: &str| match serde_json::from_str::<Message>(line) {
        Ok(message) => (!message.is_summary()).then(|| reader.diagnostic(&message)),
        Err(_) => (!line.trim().is_empty()).then(|| Diagnostic::warning(format!("rustc: {line}"))),
    };
    messages.lines().filter_map(read).collect()
}

struct Reader<'w> {
    listed: Option<ListedWeb<'w>>,
    /// The other files that messages have named, or `None` for one that cannot be read.
    files: HashMap<String, Option<Arc<File>>>,
}

impl Reader<'_> {
    fn diagnostic(&mut self, message: &Message) -> Diagnostic {
        let mut diagnostic = match message.level.starts_with("error") {
            true => Diagnostic::error(self.text(&message.message)),
            false => Diagnostic::warning(self.text(&message.message)),
        };
        // A lint has no explanation, and its name is in a note.
        if let Some(Code { code, explanation: Some(_) }) = &message.code {
            diagnostic = diagnostic.with_code(code);
        }
        for span in &message.spans {
            let (label, shown) = (self.label(span), span.in_own_code());
            diagnostic = match self.place(shown) {
                Some(place) if span.is_primary && diagnostic.primary().is_none() => {
                    self.with_origin(diagnostic.at(place).labelled(label), shown)
                }
                Some(place) => diagnostic.with_label(place, label),
                None => {
                    let message = shown.described(&label);
                    diagnostic.with_remark(Remark { message, ..Remark::default() })
                }
            };
        }
        message.children.iter().fold(diagnostic, |it, child| it.with_remark(self.remark(child)))
    }

    fn remark(&mut self, child: &Message) -> Remark {
        let (is_help, message) = (child.level == "help", self.text(&child.message));
        let mut remark = Remark { is_help, message, ..Remark::default() };
        for span in child.spans.iter().filter(|span| span.suggested_replacement.is_none()) {
            let (label, shown) = (self.label(span), span.in_own_code());
            match self.place(shown) {
                Some(place) => remark.add_label(place, label),
                None => remark.message += &format!("\n{}", shown.described(&label)),
            }
        }
        let alternatives = child.alternatives();
        for parts in alternatives.iter().take(MAX_SUGGESTIONS) {
            match self.suggestion(parts) {
                Some(suggestion) => remark.suggestions.push(suggestion),
                None => {
                    let texts = parts.iter().map(|(_, text)| text.trim());
                    let texts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
                    if !texts.is_empty() {
                        remark.message += &format!(": `{}`", texts.join("`, `"));
                    }
                }
            }
        }
        if alternatives.len() > MAX_SUGGESTIONS {
            remark.message += &format!(" ({MAX_SUGGESTIONS} of {} are shown)", alternatives.len());
        }
        remark
    }

    fn suggestion(&mut self, parts: &[(&RustcSpan, &str)]) -> Option<Suggestion> {
        let (in_listing, elsewhere): (Vec<_>, Vec<_>) =
            parts.iter().partition(|(span, _)| span.file_name == SOURCE_NAME);
        let changes = in_listing
            .into_iter()
            .map(|(it, text): (&RustcSpan, _)| (it.byte_start..it.byte_end, text));
        let (web, map) = self.listed?;
        let mut suggestion = suggestions::in_web(web, map, &changes.collect::<Vec<_>>())?;
        for (span, text) in elsewhere {
            suggestion.push((self.place(span)?, text.to_owned()));
        }
        Some(suggestion)
    }

    /// Adds the macro call and the chain of modules through which the code at a span came.
    fn with_origin(&mut self, mut diagnostic: Diagnostic, span: &RustcSpan) -> Diagnostic {
        let expansions = span.outward().filter_map(|span| span.expansion.as_deref());
        // rustc also counts `for`, `?` and the like as expansions.
        let call = expansions.filter(|it| it.macro_decl_name.ends_with('!')).last();
        let call = call.map(|expansion| &expansion.span).filter(|call| !call.overlaps(span));
        if let Some(place) = call.and_then(|call| self.place(call)) {
            diagnostic = diagnostic.with_label(place, "in this macro invocation");
        }
        let span = span.outward().find(|span| span.file_name == SOURCE_NAME);
        let Some(((web, map), span)) = self.listed.zip(span) else { return diagnostic };
        for (section, site) in map.uses_at(span.byte_start).take(MAX_TRACE_STEPS) {
            let code = web.syntax.sections[section].code.as_ref();
            let Some(id) = code.and_then(|it| it.module) else { continue };
            let step = format!("in {}, used", web.syntax.modules[id].title());
            diagnostic = diagnostic.with_step(web.source.place(site), step);
        }
        diagnostic
    }

    fn place(&mut self, span: &RustcSpan) -> Option<Place> {
        let (web, map) = self.listed?;
        if span.file_name == SOURCE_NAME {
            return Some(web.source.place(map.to_web(span.byte_start..span.byte_end)));
        }
        let file = self.files.entry(span.file_name.clone()).or_insert_with(|| {
            // rustc ran in the web's folder.
            let folder = web.source.files()[0].path.parent().unwrap_or(Path::new(""));
            let path = folder.join(&span.file_name);
            let text = normalize(std::fs::read(&path).ok()?)?;
            Some(File::new(path, FileRole::Included, text))
        });
        // rustc's offsets count the carriage returns, which are gone from our text.
        let file = file.as_ref()?;
        let start = offset(&file.text, span.line_start, span.column_start)?;
        Some(Place::new(file, start..offset(&file.text, span.line_end, span.column_end)?))
    }

    fn label(&self, span: &RustcSpan) -> String {
        self.text(span.label.as_deref().unwrap_or(""))
    }

    /// rustc's words, with the web in place of the listing, as in `{closure@<anon>:3:9: 3:11}`.
    fn text(&self, text: &str) -> String {
        let Some((web, map)) = self.listed else { return text.to_owned() };
        let source = &web.source;
        let mut parts = text.split(SOURCE_NAME);
        let mut moved = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let located = line_and_column(part, ":").and_then(|(line, column, rest)| {
                let start = offset(map.text.as_bytes(), line, column)?;
                let site = map.to_web(start..start + 1);
                let rest = line_and_column(rest, ": ").map_or(rest, |(.., after_end)| after_end);
                Some(format!("{}{rest}", source.place(site)))
            });
            moved +=
                &located.unwrap_or_else(|| format!("{}{part}", source.files()[0].path.display()));
        }
        moved
    }
}

impl Message {
    fn is_summary(&self) -> bool {
        self.level == "failure-note"
            || self.message.starts_with("aborting due to")
            || (self.spans.is_empty() && self.message.ends_with(" emitted"))
    }

    /// The suggestions, each as its parts. rustc gives all the parts in one list, but those of one
    /// suggestion never overlap.
    fn alternatives(&self) -> Vec<Vec<(&RustcSpan, &str)>> {
        let mut alternatives: Vec<Vec<(&RustcSpan, &str)>> = Vec::new();
        for span in &self.spans {
            let Some(text) = &span.suggested_replacement else { continue };
            match alternatives.last_mut() {
                Some(parts) if !parts.iter().any(|(part, _)| part.overlaps(span)) => {
                    parts.push((span, text))
                }
                _ => alternatives.push(vec![(span, text)]),
            }
        }
        alternatives
    }
}

impl RustcSpan {
    /// This span, and then the call of each macro that it came from.
    fn outward(&self) -> impl Iterator<Item = &RustcSpan> {
        std::iter::successors(Some(self), |it| Some(&it.expansion.as_ref()?.span))
    }

    /// This span, or if it is in a macro of the standard library, that of the call.
    fn in_own_code(&self) -> &RustcSpan {
        let is_library = |span: &RustcSpan| {
            let name = span.file_name.replace('\\', "/");
            name.starts_with("/rustc/") || name.contains("/rustlib/src/")
        };
        self.outward().find(|span| !is_library(span)).unwrap_or(self)
    }

    fn overlaps(&self, other: &RustcSpan) -> bool {
        let (ours, theirs) = (self.byte_start..self.byte_end, other.byte_start..other.byte_end);
        self.file_name == other.file_name
            && (ours == theirs || (ours.start < theirs.end && theirs.start < ours.end))
    }

    /// For a span whose text we do not have.
    fn described(&self, label: &str) -> String {
        let RustcSpan { file_name, line_start, column_start, .. } = self;
        let separator = if label.is_empty() { "" } else { ": " };
        format!("at {file_name}:{line_start}:{column_start}{separator}{label}")
    }
}

/// Reads `3:9` after a prefix, and gives the rest of the text too.
fn line_and_column<'t>(text: &'t str, prefix: &str) -> Option<(usize, usize, &'t str)> {
    let (line, rest) = text.strip_prefix(prefix)?.split_once(':')?;
    let (column, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    Some((line.parse().ok()?, column.parse().ok()?, rest))
}

/// The offset of a line and column, which are counted from one, in characters.
fn offset(text: &[u8], line: usize, column: usize) -> Option<usize> {
    let mut line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|at| at + 1));
    let start = line_starts.nth(line.checked_sub(1)?)?;
    let begins_character = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    (start..=text.len()).filter(begins_character).nth(column.checked_sub(1)?)
}
