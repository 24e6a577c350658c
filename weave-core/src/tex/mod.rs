//! Writes a document as plain TeX for the macros of `webmac.tex`.

mod as_typed;
mod code;
mod escape;
mod index;
mod lines;
mod markdown;
mod math;
mod names;
mod parallel;
mod prose;
mod section;
mod symbols;
mod unicode;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use tangle_core::internal::{DiagnosticExt, Diagnostics, Markup, Section, Span, decode};
use tangle_core::{Diagnostic, Language};

use crate::document::{Document, MarkdownItem, Prose};
use crate::format::{CodeFormatter, PascalFormatter};
use crate::options::Options;
use code::TexEncoder;
use lines::LineBuffer;
use names::NameCache;
use parallel::OrderedOutput;

/// About how much of a web one thread writes at a time. The TeX of so much fits in the cache.
const CHUNK_BYTES: u32 = 1 << 15;

/// Passes the TeX to `output` in chunks of whole lines, and returns warnings of the formulas and
/// characters that TeX cannot set.
///
/// The TeX of a section depends on no other's, so two threads can each take the next run of
/// sections. The back matter is one more chunk.
pub(crate) fn write(
    document: &Document,
    options: &Options,
    output: &mut (dyn FnMut(&[u8]) + Send),
    diagnostics: &mut Diagnostics,
) -> Vec<Diagnostic> {
    let web = document.web;
    let chunks = chunks(&web.syntax.sections);
    let mut characters = BTreeSet::new();
    let mut output = |text: &[u8]| {
        if web.language() == Language::Rust {
            unicode::collect(text, &mut characters);
        }
        output(text);
    };
    // Markdown is parsed as Unicode, so any Latin-1 in the code beside it must become that too.
    let output = OrderedOutput::new(|text: &[u8]| match web.syntax.markup {
        Markup::Markdown => output(decode(text).as_bytes()),
        Markup::Tex => output(text),
    });
    let (names, jobs_taken) = (OnceLock::new(), AtomicUsize::new(0));
    let take_job = || jobs_taken.fetch_add(1, Ordering::Relaxed);

    let problems = parallel::run(web.source.text().len(), || {
        // Job 0 is the back matter, which takes longest. Its index is made while the other thread
        // fills the cache of names. Job `n + 1` is chunk `n`.
        let mut job = take_job();
        if job == 0 && options.index {
            document.index();
        }
        let mut writer = TexWriter::new(document, names.get_or_init(|| NameCache::new(document)));
        while job <= chunks.len() {
            let chunk = job.checked_sub(1).unwrap_or(chunks.len());
            if chunk == 0 {
                writer.preamble(options);
            }
            match chunks.get(chunk) {
                Some(sections) => writer.sections(sections.clone()),
                None => writer.back_matter(options),
            }
            output.put(chunk, writer.out.written());
            writer.out.clear();
            job = take_job();
        }
        vec![(writer.badly_broken, writer.unset_formulas)]
    });
    drop(output);

    let (badly_broken, unset): (Vec<_>, Vec<_>) = problems.into_iter().unzip();
    let (mut badly_broken, mut unset) = (badly_broken.concat(), unset.concat());
    badly_broken.sort_unstable();
    for section in badly_broken {
        let start = web.syntax.sections[section].span.start;
        let message = "a line of this section's TeX had to be broken in mid-word";
        let help = "lines break at a space or a backslash, at most 80 bytes apart";
        let place = Span { start, end: start + 1 };
        diagnostics.push(web.source.warning(place, message).with_help(help));
    }
    unset.sort_by_key(|&(offset, _)| offset);
    let formulas = unset.into_iter().map(|(_, warning)| warning);
    formulas.chain(unicode::warning(web, characters)).collect()
}

/// Divides the sections into runs of about [`CHUNK_BYTES`], as ranges of their indices.
fn chunks(sections: &[Section]) -> Vec<Range<usize>> {
    let runs = sections.chunk_by(|a, b| a.span.start / CHUNK_BYTES == b.span.start / CHUNK_BYTES);
    let mut end = 0;
    runs.map(|run| {
        end += run.len();
        end - run.len()..end
    })
    .collect()
}

/// Writes any part of a document as TeX. Each thread has its own.
///
/// Pascal is formatted straight into TeX, since most of a classic web is Pascal. Other code is
/// first formatted as a list of elements. Between two sections `out` has no open line and nothing
/// is carried over, so sections can be written in any order.
struct TexWriter<'d> {
    document: &'d Document<'d>,
    names: &'d NameCache,
    encoder: TexEncoder<'d>,
    pascal: PascalFormatter<'d, TexEncoder<'d>>,
    /// For all code but Pascal.
    formatter: CodeFormatter<'d>,
    out: LineBuffer,
    /// The sections in which a line had to be broken in mid-word.
    badly_broken: Vec<usize>,
    /// A warning for each formula that only TeX cannot set, with its offset.
    unset_formulas: Vec<(u32, Diagnostic)>,
}

impl<'d> TexWriter<'d> {
    fn new(document: &'d Document<'d>, names: &'d NameCache) -> TexWriter<'d> {
        let (formatter, out) = (CodeFormatter::new(document), LineBuffer::default());
        let encoder = TexEncoder { document, names };
        let pascal = PascalFormatter::new(document, encoder);
        let (badly_broken, unset_formulas) = Default::default();
        TexWriter { document, names, encoder, pascal, formatter, out, badly_broken, unset_formulas }
    }

    /// The macros that the document needs, and then limbo.
    fn preamble(&mut self, options: &Options) {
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
        if self.document.markdown_items().any(|item| matches!(item, MarkdownItem::Formula(_))) {
            self.out.put_lines(include_str!("math.tex"));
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
        // Only a section's own lines count against it.
        self.out.take_forced_break();
        for section in sections {
            self.section(section);
            // The TeX that is made from Markdown can safely be broken anywhere.
            if self.out.take_forced_break() && self.document.web.syntax.markup == Markup::Tex {
                self.badly_broken.push(section);
            }
        }
    }

    #[inline]
    fn number(&mut self, section: u32) {
        self.names.put_section(&mut self.out, section);
    }
}
