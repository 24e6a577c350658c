//! Carrying the changes that rustc suggests from the listing to the web.

use std::ops::Range;

use tangle_core::Place;
use tangle_core::internal::{Listing, Piece, PieceKind, RustProgram, Span, Suggestion};

/// Which of a token's two places in the web is to be changed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    /// In a code part. For a token of a macro's text, that is the macro's name.
    Code,
    /// Where the token was typed, which may be in a macro's definition.
    Typed,
}

/// The changes to the web that make these changes to the listing. `None` if there are none, as when
/// a change starts in one section and ends in another.
pub fn in_web(
    program: &RustProgram<'_>,
    listing: &Listing,
    changes: &[(Range<usize>, &str)],
) -> Option<Suggestion> {
    [Level::Code, Level::Typed].into_iter().find_map(|level| {
        let mapper = Mapper { program, listing, level };
        let change = |(range, text): &(Range<usize>, &str)| {
            let span = match range.is_empty() {
                true => mapper.insertion(range.start, text),
                false => mapper.replacement(range.clone()),
            };
            let (source, span) = (&program.web.source, span?);
            Some((source.place(span), fitted(text, &source.text()[..span.start as usize])))
        };
        let mut suggestion = changes.iter().map(change).collect::<Option<Suggestion>>()?;
        suggestion
            .sort_by_key(|(place, _)| (place.path().to_owned(), place.line(), place.column()));
        // A module that is used twice can draw the same change twice.
        suggestion.dedup();
        let is_apart = |pair: &[(Place, String)]| {
            let (first, second) = (&pair[0].0, &pair[1].0);
            first.path() != second.path() || first.end() <= (second.line(), second.column())
        };
        suggestion.windows(2).all(is_apart).then_some(suggestion)
    })
}

/// A new line for the listing, such as a `use` item, may land in the middle of a line of the web, as
/// after `@p`. It joins that line, which would otherwise be shown without its end.
fn fitted(text: &str, before: &[u8]) -> String {
    let mut line = before.iter().rev().take_while(|&&byte| byte != b'\n');
    let code = text.trim_end();
    let is_one_line = !code.is_empty() && !code.contains('\n') && text.contains('\n');
    match is_one_line && line.any(|byte| !byte.is_ascii_whitespace()) {
        true => format!("{code} "),
        false => text.to_owned(),
    }
}

/// Turns offsets of the listing into offsets of the web's text.
struct Mapper<'p> {
    program: &'p RustProgram<'p>,
    listing: &'p Listing,
    level: Level,
}

impl Mapper<'_> {
    /// Two tokens that touch in the listing may be far apart in the web. Text such as `.into()` goes
    /// with the one before it, and text such as `&` with the one after.
    fn insertion(&self, offset: usize, text: &str) -> Option<Span> {
        let before = self.token_before(offset).filter(|&index| self.range(index).end >= offset);
        let after = self.token_after(offset);
        let touches_next = after.is_some_and(|index| self.range(index).start <= offset);
        let is_suffix = text.starts_with(['.', ',', ';', ':', '?', ')', ']', '}', '>', ' ']);
        let at = match before.filter(|_| is_suffix || !touches_next) {
            Some(index) => self.offset(index, offset)?,
            None => self.offset(after?, offset)?,
        };
        Some(Span::new(at, at))
    }

    fn replacement(&self, range: Range<usize>) -> Option<Span> {
        let (first, last) = (self.token_after(range.start)?, self.token_before(range.end)?);
        let text = self.program.web.source.text();
        if first > last {
            // Only the space between two tokens is replaced.
            let (start, end) = (self.offset(last, range.end)?, self.offset(first, range.start)?);
            return text.get(start..end)?.trim_ascii().is_empty().then(|| Span::new(start, end));
        }
        if !self.is_one_text(first, last) {
            return None;
        }
        let (mut start, mut end) =
            (self.offset(first, range.start)?, self.offset(last, range.end)?);
        if range.start < self.range(first).start {
            start -= text[..start].iter().rev().take_while(|&&byte| byte == b' ').count();
        }
        if range.end > self.range(last).end {
            end += text[end..].iter().take_while(|&&byte| byte == b' ').count();
        }
        (start <= end).then(|| Span::new(start, end))
    }

    /// Whether two tokens are in the same code part, or the same text of a macro.
    fn is_one_text(&self, first: usize, last: usize) -> bool {
        let pieces = &self.program.pieces[first..=last];
        let depth = pieces.iter().try_fold(0usize, |depth, piece| match piece.kind {
            PieceKind::Begin(_) => Some(depth + 1),
            PieceKind::End(_) => depth.checked_sub(1),
            _ => Some(depth),
        });
        let is_one_trace = pieces[0].origin.trace == pieces[last - first].origin.trace;
        depth == Some(0) && (self.level == Level::Code || is_one_trace)
    }

    /// Where an offset in a token is in the web. One outside the token counts as its nearer edge.
    fn offset(&self, index: usize, offset: usize) -> Option<usize> {
        let (piece, range) = (&self.program.pieces[index], self.range(index));
        let span = self.span(piece);
        let (source, offset) = (&self.program.web.source, offset.clamp(range.start, range.end));
        if span == piece.origin.span && source.bytes(span) == piece.text.as_bytes() {
            return Some(span.start as usize + offset - range.start);
        }
        // A name stands for several tokens here, so only the two ends of them have a place. If the
        // name has arguments, they hide where the ends are.
        let has_arguments = source.text()[span.end as usize..].trim_ascii_start().starts_with(b"(");
        let is_edge = |neighbour: Option<usize>| {
            !has_arguments && neighbour.is_none_or(|it| self.span(&self.program.pieces[it]) != span)
        };
        if offset == range.start && is_edge(self.token_before(offset)) {
            Some(span.start as usize)
        } else {
            (offset == range.end && is_edge(self.token_after(offset))).then_some(span.end as usize)
        }
    }

    fn span(&self, piece: &Piece<'_>) -> Span {
        if self.level == Level::Code { self.program.site(piece) } else { piece.origin.span }
    }

    /// The last token that starts before an offset.
    fn token_before(&self, offset: usize) -> Option<usize> {
        let last = self.listing.piece_at(offset.checked_sub(1)?);
        self.program.pieces[..=last].iter().rposition(Piece::is_token)
    }

    /// The first token that ends after an offset.
    fn token_after(&self, offset: usize) -> Option<usize> {
        let pieces = &self.program.pieces;
        (self.listing.piece_at(offset)..pieces.len())
            .find(|&index| pieces[index].is_token() && self.range(index).end > offset)
    }

    fn range(&self, token: usize) -> Range<usize> {
        let start = self.listing.starts[token] as usize;
        start..start + self.program.pieces[token].text.len()
    }
}
