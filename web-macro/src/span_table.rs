//! From a place in a web to the compiler's span for it.
//!
//! A `Span` here is the compiler's. The engine's, a range of the web's text, is a `WebSpan`.

use proc_macro::{Span, TokenStream};
use tangle_core::internal::{ParsedWeb, Span as WebSpan, first_char};

/// The spans of one shadow's tokens.
pub struct ShadowSpans {
    /// An index into the source's files.
    pub file: usize,
    /// A token for each of the shadow's, in any order. Only their spans matter.
    pub placeholders: TokenStream,
}

/// The span for each token of a web.
///
/// A token has the same line and column in a shadow as in the original file, so a span's line and
/// column tell which token it is for. Every span resolves names as if written at the call, so the
/// web's code sees what the caller sees, and a local variable of one file is visible in another.
pub struct SpanTable<'w> {
    web: &'w ParsedWeb,
    /// The span of the call, and then those of the shadows.
    spans: Vec<Span>,
    /// Indices into `spans`, by file and byte offset; 0 where no token starts. A hash map would be
    /// many times as slow, since macros are compiled without optimisation.
    by_offset: Vec<Vec<u32>>,
}

impl<'w> SpanTable<'w> {
    pub fn new(web: &'w ParsedWeb, call: Span, shadows: Vec<ShadowSpans>) -> SpanTable<'w> {
        let files = web.source.files();
        let mut by_offset: Vec<_> = files.iter().map(|it| vec![0; it.text.len() + 1]).collect();
        let mut spans = vec![call];
        for ShadowSpans { file: index, placeholders } in shadows {
            let Some(file) = files.get(index) else { continue };
            let starts = file.line_starts();
            let mut columns = vec![None; starts.len()];
            for placeholder in placeholders {
                let span = placeholder.span();
                let line = span.line() - 1;
                let Some(start) = starts.get(line).map(|&it| it as usize) else { continue };
                let measure = || char_offsets(&file.text[start..file.line_end(start)]);
                let offsets = columns[line].get_or_insert_with(measure);
                if let Some(offset) = offsets.get(span.column() - 1) {
                    by_offset[index][start + offset] = spans.len() as u32;
                    spans.push(span.resolved_at(call));
                }
            }
        }
        SpanTable { web, spans, by_offset }
    }

    /// A token with no span of its own gets the start of its file's shadow, or else the call.
    pub fn get(&self, token: WebSpan) -> Span {
        let (file, offset) = self.web.source.locate(token.start);
        let indices = &self.by_offset[file];
        let own = indices.get(offset).filter(|&&index| index != 0);
        self.spans[*own.unwrap_or(&indices[0]) as usize]
    }
}

/// The byte offset of each character of a line, and of its end.
fn char_offsets(line: &[u8]) -> Vec<usize> {
    if line.is_ascii() {
        return (0..line.len() + 1).collect();
    }
    std::iter::successors(Some(0), |&at| Some(at + first_char(&line[at..])?.1)).collect()
}
