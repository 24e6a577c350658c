//! Writes a document as plain TeX for the macros of `webmac.tex`.

mod code;
mod escape;
mod index;
mod lines;
mod markdown;
mod math;
mod prose;
mod section;
mod unicode;

use std::ops::Range;
use std::thread;

use tangle_core::Language;
use tangle_core::diagnostic::Diagnostics;
use tangle_core::source::Span;
use tangle_core::syntax::Markup;

use crate::Options;
use crate::document::{Document, Prose};
use crate::format::Formatter;
use code::Names;
use lines::Lines;

/// A web of this many bytes repays a second thread.
const LARGE_WEB: u32 = 1 << 17;

pub(crate) fn write(document: &Document, options: &Options, found: &mut Diagnostics) -> Vec<u8> {
    let names = Names::new(document);
    let (syntax, size) = (&document.web.syntax, document.web.source.web_span().end);
    let count = syntax.sections.len();
    // The index, which the second half has, is worth about a tenth of the sections.
    let middle = syntax.section_at(size / 20 * 11).filter(|_| size > LARGE_WEB).unwrap_or(count);

    let first_half = || {
        let mut writer = Writer::new(document, &names, 2 * size as usize);
        writer.opening(options);
        writer.sections(0..middle);
        writer
    };
    let second_half = || {
        let mut writer = Writer::new(document, &names, size as usize);
        writer.sections(middle..count);
        writer.ending(options);
        writer
    };
    let halves = thread::scope(|scope| {
        let spawned =
            (middle < count).then(|| thread::Builder::new().spawn_scoped(scope, second_half));
        let first = first_half();
        match spawned {
            Some(Ok(thread)) => {
                [first, thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
            }
            _ => [first, second_half()],
        }
    });

    for &section in halves.iter().flat_map(|half| &half.cramped) {
        let start = syntax.sections[section].span.start;
        let message = "a line of this section's TeX had to be broken in mid-word";
        let warning = document.web.source.warning(Span { start, end: start + 1 }, message);
        found.push(
            warning.with_help("lines break at a space or a backslash, at most 80 bytes apart"),
        );
    }
    let [mut text, rest] = halves.map(|half| half.out.finish());
    text.extend_from_slice(&rest);
    text
}

struct Writer<'d> {
    document: &'d Document<'d>,
    names: &'d Names,
    formatter: Formatter<'d>,
    out: Lines,
    /// The sections in which a line had no good place to break.
    cramped: Vec<usize>,
}

impl<'d> Writer<'d> {
    fn new(document: &'d Document<'d>, names: &'d Names, capacity: usize) -> Writer<'d> {
        let (formatter, out) = (Formatter::new(document), Lines::with_capacity(capacity));
        Writer { document, names, formatter, out, cramped: Vec::new() }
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
        if let Some(definitions) = is_rust.then(|| unicode::preamble(web.source.text())).flatten() {
            self.out.put_lines(&definitions);
        }

        match &self.document.limbo {
            Prose::Tex(phrases) => self.limbo(phrases),
            Prose::Markdown(markdown) => self.markdown_limbo(markdown),
        }
        self.out.blank_line();
    }

    fn sections(&mut self, sections: Range<usize>) {
        for section in sections {
            self.section(section);
            // What we make of Markdown can be broken anywhere.
            if self.out.take_forced_break() && self.document.web.syntax.markup == Markup::Tex {
                self.cramped.push(section);
            }
        }
    }

    /// A section's number, with a star if it is changed.
    fn number(&mut self, section: u32) {
        put_section_number(&mut self.out, self.document, section);
    }
}

fn put_section_number(out: &mut Lines, document: &Document, section: u32) {
    out.put_number(section + 1);
    if document.sections[section as usize].changed {
        out.put("\\*");
    }
}
