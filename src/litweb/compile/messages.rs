//! What rustc says about a listing, said again about the web.

use serde::Deserialize;
use tangle_core::internal::{DiagnosticExt, Kind, Listing, RustProgram, Span};
use tangle_core::{Diagnostic, Place};

use super::rustc::SOURCE_NAME;

#[derive(Deserialize)]
struct Message {
    message: String,
    level: String,
    spans: Vec<Mark>,
    children: Vec<Message>,
}

#[derive(Deserialize)]
struct Mark {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    line_start: usize,
    column_start: usize,
    is_primary: bool,
    label: Option<String>,
    suggested_replacement: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Mark,
}

type Listed<'w> = (RustProgram<'w>, Listing);

pub fn read(messages: &str, listed: Option<&Listed<'_>>) -> Vec<Diagnostic> {
    let read = |line: &str| match serde_json::from_str::<Message>(line) {
        Ok(message) => (!message.is_summary()).then(|| message.diagnostic(listed)),
        Err(_) => (!line.trim().is_empty()).then(|| Diagnostic::warning(format!("rustc: {line}"))),
    };
    messages.lines().filter_map(read).collect()
}

impl Message {
    fn is_summary(&self) -> bool {
        self.level == "failure-note"
            || self.message.starts_with("aborting due to")
            || (self.spans.is_empty() && self.message.ends_with(" emitted"))
    }

    fn diagnostic(&self, listed: Option<&Listed<'_>>) -> Diagnostic {
        let mut diagnostic = match self.level.starts_with("error") {
            true => Diagnostic::error(&self.message),
            false => Diagnostic::warning(&self.message),
        };
        for mark in &self.spans {
            let label = mark.label.as_deref().unwrap_or("");
            diagnostic = match listed.and_then(|listed| Some((listed, mark.place(listed)?))) {
                Some((listed, place)) if mark.is_primary && diagnostic.primary().is_none() => {
                    mark.with_modules(diagnostic.at(place).labelled(label), listed)
                }
                Some((_, place)) => diagnostic.with_label(place, label),
                None if mark.file_name == SOURCE_NAME && listed.is_some() => diagnostic,
                None => {
                    let Mark { file_name, line_start, column_start, .. } = mark;
                    diagnostic
                        .with_help(format!("at {file_name}:{line_start}:{column_start} {label}"))
                }
            };
        }
        self.children.iter().fold(diagnostic, |diagnostic, child| {
            let place = child.spans.first().zip(listed).and_then(|(mark, it)| mark.place(it));
            let changes = child.spans.iter().filter_map(|it| it.suggested_replacement.as_deref());
            let changes: Vec<_> = changes.map(str::trim).filter(|it| !it.is_empty()).collect();
            match (&changes[..], place) {
                ([], Some(place)) => diagnostic.with_label(place, &child.message),
                ([], None) => diagnostic.with_help(&child.message),
                _ => diagnostic.with_help(format!("{}: `{}`", child.message, changes.join("`, `"))),
            }
        })
    }
}

impl Mark {
    /// This mark, or else the call in our source of the macro that it lies in.
    fn in_source(&self, listing: &Listing) -> Option<&Mark> {
        let mut outward =
            std::iter::successors(Some(self), |it| Some(&it.expansion.as_ref()?.span));
        outward.find(|it| it.file_name == SOURCE_NAME && it.byte_start < listing.text.len())
    }

    fn place(&self, (program, listing): &Listed<'_>) -> Option<Place> {
        let mark = self.in_source(listing)?;
        let (first, last) = (mark.byte_start, mark.byte_end.saturating_sub(1).max(mark.byte_start));
        let (first, last) = (listing.site(program, first), listing.site(program, last));
        Some(program.web.source.place(Span::to(first, last)))
    }

    fn with_modules(&self, diagnostic: Diagnostic, (program, listing): &Listed<'_>) -> Diagnostic {
        let (web, Some(mark)) = (program.web, self.in_source(listing)) else { return diagnostic };
        let trace = program.pieces[listing.piece_at(mark.byte_start)].origin.trace;
        program.traces.uses(web, trace).take(12).fold(diagnostic, |diagnostic, name| {
            let Kind::Module(id) = name.kind else { return diagnostic };
            let step = format!("in {}, used", web.syntax.modules[id].title());
            diagnostic.with_step(web.source.place(name.span), step)
        })
    }
}
