//! rustc's JSON diagnostics, with their places moved from the tangled listing to the web.

use serde::Deserialize;
use tangle_core::internal::{DiagnosticExt, Kind, Listing, RustProgram, Span};
use tangle_core::{Diagnostic, Place};

use super::rustc::SOURCE_NAME;

/// How many enclosing modules are named under one diagnostic, so that it fits on a screen.
const MAX_TRACE_STEPS: usize = 12;

#[derive(Deserialize)]
struct Message {
    message: String,
    level: String,
    spans: Vec<RustcSpan>,
    children: Vec<Message>,
}

/// A range of a file that rustc read. The engine's `Span` is a range of the web's text.
#[derive(Deserialize)]
struct RustcSpan {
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
    span: RustcSpan,
}

/// A Rust web's program, and the text of it that rustc was given.
pub type ListedWeb<'w> = (RustProgram<'w>, Listing);

pub fn read(messages: &str, listed: Option<&ListedWeb<'_>>) -> Vec<Diagnostic> {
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

    fn diagnostic(&self, listed: Option<&ListedWeb<'_>>) -> Diagnostic {
        let mut diagnostic = match self.level.starts_with("error") {
            true => Diagnostic::error(&self.message),
            false => Diagnostic::warning(&self.message),
        };
        for span in &self.spans {
            let label = span.label.as_deref().unwrap_or("");
            diagnostic = match listed.and_then(|listed| Some((listed, span.place(listed)?))) {
                Some((listed, place)) if span.is_primary && diagnostic.primary().is_none() => {
                    span.with_modules(diagnostic.at(place).labelled(label), listed)
                }
                Some((_, place)) => diagnostic.with_label(place, label),
                None if span.file_name == SOURCE_NAME && listed.is_some() => diagnostic,
                None => {
                    let RustcSpan { file_name, line_start, column_start, .. } = span;
                    let help = format!("at {file_name}:{line_start}:{column_start} {label}");
                    diagnostic.with_help(help)
                }
            };
        }
        self.children.iter().fold(diagnostic, |diagnostic, child| {
            let place = child.spans.first().zip(listed).and_then(|(span, it)| span.place(it));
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

impl RustcSpan {
    /// This span if it is in the listing. If it is in a macro such as `println!`, that of the call.
    fn in_listing(&self, listing: &Listing) -> Option<&RustcSpan> {
        let mut outward =
            std::iter::successors(Some(self), |it| Some(&it.expansion.as_ref()?.span));
        outward.find(|it| it.file_name == SOURCE_NAME && it.byte_start < listing.text.len())
    }

    fn place(&self, (program, listing): &ListedWeb<'_>) -> Option<Place> {
        let span = self.in_listing(listing)?;
        let (first, last) = (span.byte_start, span.byte_end.saturating_sub(1).max(span.byte_start));
        let (first, last) = (listing.site(program, first), listing.site(program, last));
        Some(program.web.source.place(Span::to(first, last)))
    }

    /// Adds the chain of modules through which the code at this span came.
    fn with_modules(&self, mut diagnostic: Diagnostic, listed: &ListedWeb<'_>) -> Diagnostic {
        let (program, listing) = listed;
        let (web, Some(span)) = (program.web, self.in_listing(listing)) else { return diagnostic };
        let trace = program.pieces[listing.piece_at(span.byte_start)].origin.trace;
        for name in program.traces.uses(web, trace).take(MAX_TRACE_STEPS) {
            let Kind::Module(id) = name.kind else { continue };
            let step = format!("in {}, used", web.syntax.modules[id].title());
            diagnostic = diagnostic.with_step(web.source.place(name.span), step);
        }
        diagnostic
    }
}
