//! The ranges of lines that an editor can fold.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use lsp_types::{FoldingRange, FoldingRangeKind, Uri};
use tangle_core::Language;
use tangle_core::internal::{
    File, FileRole, Kind, ParsedWeb, PlaceExt, Span, Token, closing_bracket,
};

use super::change_blocks::blocks;
use super::pascal_blocks::BlockWords;
use super::view::View;

/// Each range holds the later ones that it overlaps, so that they form a tree.
pub fn ranges(view: &View<'_>, uri: &Uri) -> Option<Vec<FoldingRange>> {
    let file = &view.web.source.files()[view.file(uri)?];
    let mut folds = changes(file);
    for (span, kind) in spans(view.web) {
        folds.extend(lines(view, file, span).map(|(first, last)| fold(first, last, kind)));
    }
    folds.retain(|it| it.start_line < it.end_line);
    // A line such as `} else {` stays in sight, as the first of the next range.
    let starts: HashSet<_> = folds.iter().map(|it| it.start_line).collect();
    folds.iter_mut().for_each(|it| it.end_line -= u32::from(starts.contains(&it.end_line)));
    folds.retain(|it| it.start_line < it.end_line);
    folds.sort_by_key(|it| (it.start_line, Reverse(it.end_line)));
    folds.dedup_by_key(|it| (it.start_line, it.end_line));
    Some(folds)
}

fn fold(first: usize, last: usize, kind: Option<FoldingRangeKind>) -> FoldingRange {
    FoldingRange { start_line: first as u32, end_line: last as u32, kind, ..Default::default() }
}

/// Each change, from its `@x` to its `@z`.
fn changes(file: &File) -> Vec<FoldingRange> {
    let blocks = if file.role == FileRole::Change { blocks(file) } else { Vec::new() };
    let whole = blocks.windows(3).filter(|it| it.iter().map(|block| block.letter).eq(*b"xyz"));
    let line = |offset: usize| file.line_at(offset).0;
    let region = || Some(FoldingRangeKind::Region);
    whole.map(|it| fold(line(it[0].marker.start), line(it[2].marker.start), region())).collect()
}

/// The first line and the last that is not blank, of a span that starts in a file. In a change file
/// it ends with the change.
fn lines(view: &View<'_>, file: &Arc<File>, span: Span) -> Option<(usize, usize)> {
    let mut places = view.places(span);
    let first = places.next().filter(|it| Arc::ptr_eq(it.file(), file))?.range();
    let later = places.filter(|it| Arc::ptr_eq(it.file(), file) && file.role != FileRole::Change);
    let end = later.map(|it| it.range().end).fold(first.end, usize::max);
    let length = file.text[first.start..end].trim_ascii_end().len();
    Some((file.line_at(first.start).0, file.line_at(first.start + length).0))
}

fn spans(web: &ParsedWeb) -> Vec<(Span, Option<FoldingRangeKind>)> {
    let sections = &web.syntax.sections;
    let chapters = sections.chunk_by(|_, next| !next.starred).filter(|it| it[0].starred);
    let chapters = chapters.map(|it| it[0].span.to(it[it.len() - 1].span));
    let regions = chapters.chain(sections.iter().map(|section| section.span));
    let mut spans: Vec<_> = regions.map(|span| (span, Some(FoldingRangeKind::Region))).collect();
    let words = BlockWords::of(web);
    for section in sections {
        spans.extend(section.code.iter().map(|code| (code.keyword.to(code.span), None)));
        let macros = web.syntax.definitions_of(section).iter().map(|it| it.body);
        for body in macros.chain(section.code.iter().map(|code| code.body)) {
            let tokens = web.tokens(body);
            let pairs = match web.language() {
                Language::Pascal => words.pair(tokens).blocks,
                _ => brackets(tokens),
            };
            spans.extend(pairs.into_iter().map(|span| (span, None)));
            spans.extend(comments(web, tokens).map(|span| (span, Some(FoldingRangeKind::Comment))));
        }
    }
    spans
}

/// Each comment, taken together with those that start the lines directly below it.
fn comments(web: &ParsedWeb, tokens: &[Token]) -> impl Iterator<Item = Span> {
    let text = web.source.text();
    // The lexer also makes a comment of a string or a name that is never closed.
    let is_comment = |token: &Token| {
        matches!(token.kind, Kind::Comment | Kind::DocComment)
            && matches!(text[token.span.start as usize], b'/' | b'{')
    };
    let starts_line = |token: &Token| {
        let mut before = text[..token.span.start as usize].iter();
        before.rfind(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b'\n')
    };
    let runs = tokens.chunk_by(move |a, b| {
        let between = &text[a.span.end as usize..b.span.start as usize];
        is_comment(a)
            && is_comment(b)
            && starts_line(a)
            && memchr::memchr_iter(b'\n', between).count() == 1
    });
    runs.filter(move |run| is_comment(&run[0])).map(|run| run[0].span.to(run[run.len() - 1].span))
}

fn brackets(tokens: &[Token]) -> Vec<Span> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for token in tokens {
        match token.kind {
            Kind::Punct(byte @ (b'(' | b'[' | b'{')) => {
                open.push((closing_bracket(byte), token.span))
            }
            Kind::Punct(byte) => {
                pairs.extend(open.pop_if(|it| it.0 == byte).map(|it| it.1.to(token.span)));
            }
            _ => {}
        }
    }
    pairs
}
