//! Writes a document as plain TeX for the macros of `webmac.tex`.

mod code;
mod escape;
mod index;
mod lines;
mod markdown;
mod math;
mod names;
mod parts;
mod prose;
mod section;
mod typed;
mod unicode;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use tangle_core::Language;
use tangle_core::internal::{DiagnosticExt, Diagnostics, Markup, Span, decode};

use crate::document::{Document, Prose};
use crate::format::{Formatter, PascalFormatter};
use crate::{Options, Sink};
use code::Printer;
use lines::Lines;
use names::Names;
use parts::Parts;

/// About how much of a web is written at a time. The TeX of so much stays in the cache.
const PART_BYTES: u32 = 1 << 15;

/// A web of more parts than this repays a second thread.
const FEW_PARTS: usize = 3;

pub(crate) fn write(document: &Document, options: &Options, sink: Sink, found: &mut Diagnostics) {
    let sections = &document.web.syntax.sections;
    let mut start = 0;
    let ranges: Vec<_> = sections
        .chunk_by(|a, b| a.span.start / PART_BYTES == b.span.start / PART_BYTES)
        .map(|part| {
            start += part.len();
            start - part.len()..start
        })
        .collect();
    // Markdown is parsed as Unicode, so any Latin-1 in the code beside it must become that too.
    let is_markdown = document.web.syntax.markup == Markup::Markdown;
    let sink = &mut |text: &[u8]| match is_markdown {
        true => sink(decode(text).as_bytes()),
        false => sink(text),
    };
    let (parts, names) = (Parts::new(ranges.len(), sink), OnceLock::new());
    let ending_is_taken = AtomicBool::new(false);

    let work = || {
        // The first to come makes the index, which takes longest. Meanwhile the other makes the names.
        let has_ending = !ending_is_taken.swap(true, Ordering::Relaxed);
        if has_ending && options.index {
            document.index();
        }
        let mut writer = Writer::new(document, names.get_or_init(|| Names::new(document)));
        if has_ending {
            writer.ending(options);
            writer.out.drain(|text| parts.deliver(ranges.len(), text));
        }
        while let Some(part) = parts.take() {
            if part == 0 {
                writer.opening(options);
            }
            writer.sections(ranges[part].clone());
            writer.out.drain(|text| parts.deliver(part, text));
        }
        writer.cramped
    };
    let (mut cramped, more) =
        if ranges.len() > FEW_PARTS { alongside(work, work) } else { (work(), None) };
    cramped.extend(more.into_iter().flatten());

    cramped.sort_unstable();
    for section in cramped {
        let start = sections[section].span.start;
        let message = "a line of this section's TeX had to be broken in mid-word";
        let help = "lines break at a space or a backslash, at most 80 bytes apart";
        let place = Span { start, end: start + 1 };
        found.push(document.web.source.warning(place, message).with_help(help));
    }
}

struct Writer<'d> {
    document: &'d Document<'d>,
    names: &'d Names,
    printer: Printer<'d>,
    pascal: PascalFormatter<'d, Printer<'d>>,
    /// For all code but Pascal.
    formatter: Formatter<'d>,
    out: Lines,
    /// The sections in which a line had no good place to break.
    cramped: Vec<usize>,
}

impl<'d> Writer<'d> {
    fn new(document: &'d Document<'d>, names: &'d Names) -> Writer<'d> {
        let (formatter, out) = (Formatter::new(document), Lines::default());
        let printer = Printer { document, names };
        let pascal = PascalFormatter::new(document, printer);
        Writer { document, names, printer, pascal, formatter, out, cramped: Vec::new() }
    }

    fn opening(&mut self, options: &Options) {
        let web = self.document.web;
        self.out.put(if options.pdf_macros { "\\input pwebmac" } else { "\\input webmac" });
        self.out.end_line();

        let is_rust = web.language() == Language::Rust;
        if is_rust || web.syntax.modules.iter().any(|(_, module)| module.is_file) {
            self.out.put_lines(include_str!("typed.tex"));
        }
        if web.syntax.markup == Markup::Markdown {
            self.out.put_lines(include_str!("markdown.tex"));
        }
        if let Some(definitions) = is_rust.then(|| unicode::preamble(self.document)).flatten() {
            self.out.put_lines(&definitions);
        }

        match &self.document.limbo {
            Prose::Tex(phrases) => self.limbo(phrases),
            Prose::Markdown(markdown) => self.markdown_limbo(markdown),
        }
        self.out.blank_line();
    }

    fn sections(&mut self, sections: Range<usize>) {
        self.out.take_forced_break();
        for section in sections {
            self.section(section);
            // What we make of Markdown can be broken anywhere.
            if self.out.take_forced_break() && self.document.web.syntax.markup == Markup::Tex {
                self.cramped.push(section);
            }
        }
    }

    #[inline]
    fn number(&mut self, section: u32) {
        self.names.put_section(&mut self.out, section);
    }
}

/// Does one job here and another on a second thread. If no thread can be had, that one is not done.
fn alongside<A, B: Send>(
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, Option<B>) {
    let mut theirs = None;
    let own = std::thread::scope(|scope| {
        let _ = std::thread::Builder::new().spawn_scoped(scope, || theirs = Some(there()));
        here()
    });
    (own, theirs)
}
