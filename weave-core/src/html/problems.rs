//! What goes wrong in making a page: TeX that we cannot convert, and limits.

use std::collections::BTreeMap;

use tangle_core::internal::{DiagnosticExt, ParsedWeb, Span, abridge};
use tangle_core::{Diagnostic, Place};

use super::markup::Html;
use super::tex_interpreter::Overflow;
use crate::limits;

/// The warning names at most this many unconverted commands, and as many unread files.
const MAX_NAMED: usize = 10;

/// The diagnostics of a page, and its size so far. All the TeX that cannot be converted makes one
/// warning, and a page that is too large makes one error.
pub(super) struct Problems<'w> {
    web: &'w ParsedWeb,
    /// How often each command is shown as source.
    unconverted: BTreeMap<String, usize>,
    first_unconverted: Option<Place>,
    /// Why each file that `\input` names was not read.
    unread: BTreeMap<String, String>,
    diagnostics: Vec<Diagnostic>,
    /// The total size of module names and inline code. They are counted as they are made, since one
    /// section could make any number of them before it joins the page.
    phrases: usize,
    pub is_too_large: bool,
}

impl<'w> Problems<'w> {
    pub fn new(web: &'w ParsedWeb) -> Problems<'w> {
        let (unconverted, first_unconverted, unread, diagnostics, phrases, is_too_large) =
            Default::default();
        Problems { web, unconverted, first_unconverted, unread, diagnostics, phrases, is_too_large }
    }

    /// Counts a command. Only the first is asked for its place.
    pub fn unconverted(&mut self, command: String, place: impl FnOnce(&str) -> Place) {
        self.first_unconverted.get_or_insert_with(|| place(&command));
        *self.unconverted.entry(command).or_default() += 1;
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(warning);
    }

    /// Notes files that `\input` did not read, each with the reason.
    pub fn unread(&mut self, files: Vec<(String, String)>) {
        self.unread.extend(files);
    }

    pub fn overflow(&mut self, overflow: Overflow, place: Place) {
        let (message, help) = match overflow {
            Overflow::Runaway { limit } => (
                format!("runaway TeX: the web exceeds its limit of {limit} steps"),
                "look for a `\\def` that uses itself",
            ),
            Overflow::TooDeep => (
                format!("TeX nests deeper than the limit of {}", limits::TEX_DEPTH),
                "look for a missing `}`, or a `\\def` that uses itself",
            ),
        };
        self.diagnostics.push(Diagnostic::error(message).at(place).with_help(help));
    }

    /// Checks a size against the limit of the page. An excess is reported at `place`, once.
    pub fn fits(&mut self, bytes: usize, place: Span) -> bool {
        if bytes > limits::PAGE_BYTES && !std::mem::replace(&mut self.is_too_large, true) {
            let message = format!("the page exceeds the limit of {} MiB", limits::PAGE_BYTES >> 20);
            self.diagnostics
                .push(self.web.source.error(Span { end: place.start, ..place }, message));
        }
        !self.is_too_large
    }

    /// Counts a phrase, and returns whether the page is still within its limit.
    pub fn count_phrase(&mut self, phrase: &Html, place: Span) -> bool {
        self.phrases = self.phrases.saturating_add(phrase.len());
        self.fits(self.phrases, place)
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        let Some(first) = self.first_unconverted else { return self.diagnostics };
        let message = match self.unconverted.values().sum::<usize>() {
            1 => "1 piece of TeX is shown as source".to_owned(),
            count => format!("{count} pieces of TeX are shown as source"),
        };
        let mut commands: Vec<_> = self.unconverted.iter().collect();
        commands.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let named = commands.iter().take(MAX_NAMED);
        let named = named.map(|(name, count)| format!("`{}` ({count})", abridge(name.as_bytes())));
        let more = if commands.len() > MAX_NAMED { ", ..." } else { "" };
        let help = format!("not converted: {}{more}", named.collect::<Vec<_>>().join(", "));
        let mut warning =
            Diagnostic::warning(message).at(first).labelled("the first").with_help(help);
        for (name, reason) in self.unread.iter().take(MAX_NAMED) {
            warning =
                warning.with_help(format!("cannot read `{}`: {reason}", abridge(name.as_bytes())));
        }
        self.diagnostics.push(warning);
        self.diagnostics
    }
}
