//! From a place in a web to the compiler's token at that place.

use std::iter::successors;

use proc_macro::{Span, TokenStream, TokenTree};
use tangle_core::internal::{File, first_char};

use super::plan::{Kind, Plan, Token};

/// What the compiler read in one shadow.
pub enum Captured {
    /// The shadow's own tokens. Only the web's own file can come so.
    Tokens(TokenStream),
    /// A token for each of the shadow's, in any order. A literal stands for itself.
    Placeholders { file: usize, tokens: TokenStream },
}

/// The span for each token of a plan.
///
/// A token has the same line and column in a shadow as in the original file, so a span's line and
/// column tell which token it is for. Every span resolves names as if written at the call, so the
/// web's code sees what the caller sees, and a local variable of one file is visible in another.
pub struct SpanTable {
    /// The span of the call, and then those of the shadows, each with the token that had it.
    entries: Vec<(Span, Option<TokenTree>)>,
    /// Indices into `entries`, by file and byte offset; 0 where no token starts. A hash map would be
    /// many times as slow, since macros are compiled without optimisation.
    by_offset: Vec<Vec<u32>>,
}

impl SpanTable {
    pub fn new(plan: &Plan, call: Span, shadows: Vec<Captured>) -> SpanTable {
        let by_offset = plan.files.iter().map(|file| vec![0; file.text.len() + 1]).collect();
        let mut table = SpanTable { entries: vec![(call, None)], by_offset };
        for shadow in shadows {
            match shadow {
                Captured::Tokens(tokens) => table.add_tokens(plan, tokens),
                Captured::Placeholders { file, tokens } => {
                    let mut offsets = Offsets::of(&plan.files[file]);
                    for token in tokens {
                        if let Some(offset) = offsets.find(token.span()) {
                            table.add(file, offset, token.span().resolved_at(call), token);
                        }
                    }
                }
            }
        }
        table
    }

    /// A token with no span of its own gets the start of its file's shadow, or else the call.
    pub fn span(&self, token: &Token) -> Span {
        let indices = &self.by_offset[token.file];
        let own = indices[token.offset];
        self.entries[if own != 0 { own } else { indices[0] } as usize].0
    }

    /// What the compiler read at a token's place, or its placeholder.
    pub fn original(&self, token: &Token) -> Option<&TokenTree> {
        self.entries[self.by_offset[token.file][token.offset] as usize].1.as_ref()
    }

    /// Opens no group that the plan takes whole. That spares most of a web's tokens.
    fn add_tokens(&mut self, plan: &Plan, tokens: TokenStream) {
        let mut is_whole = vec![false; self.by_offset[0].len()];
        let own = || plan.tokens.iter().filter(|token| token.file == 0);
        own().filter(|it| matches!(it.kind, Kind::Group)).for_each(|it| is_whole[it.offset] = true);
        own()
            .filter(|it| matches!(it.kind, Kind::Open(_)))
            .for_each(|it| is_whole[it.offset] = false);
        let (mut offsets, mut streams) = (Offsets::of(&plan.files[0]), vec![tokens]);
        while let Some(stream) = streams.pop() {
            for token in stream {
                let Some(offset) = offsets.find(token.span()) else { continue };
                // The tokens that stand for a doc comment all have its span.
                if self.by_offset[0][offset] != 0 {
                    continue;
                }
                if let (TokenTree::Group(group), false) = (&token, is_whole[offset]) {
                    streams.push(group.stream());
                }
                self.add(0, offset, token.span(), token);
            }
        }
    }

    fn add(&mut self, file: usize, offset: usize, span: Span, token: TokenTree) {
        self.by_offset[file][offset] = self.entries.len() as u32;
        self.entries.push((span, Some(token)));
    }
}

/// Turns the compiler's lines and columns, which count characters, into offsets of one file.
struct Offsets<'f> {
    file: &'f File,
    /// For each line that has been asked for: the offset of each character, or nothing if all are
    /// ASCII.
    lines: Vec<Option<Vec<usize>>>,
}

impl Offsets<'_> {
    fn of(file: &File) -> Offsets<'_> {
        Offsets { file, lines: vec![None; file.line_starts().len() - 1] }
    }

    fn find(&mut self, span: Span) -> Option<usize> {
        let (line, column, starts) = (span.line() - 1, span.column() - 1, self.file.line_starts());
        let (end, start) = (*starts.get(line + 1)? as usize - 1, starts[line] as usize);
        let text = &self.file.text[start..end];
        // A line may hold megabytes, so its start is not searched again for each token.
        let characters = self.lines[line].get_or_insert_with(|| match text.is_ascii() {
            true => Vec::new(),
            false => successors(Some(0), |&at| Some(at + first_char(&text[at..])?.1)).collect(),
        });
        let offset = if characters.is_empty() { column } else { *characters.get(column)? };
        (offset <= text.len()).then_some(start + offset)
    }
}
