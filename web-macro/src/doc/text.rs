//! The Markdown that a Rust web has for rustdoc: the header of its program, and its examples.

use std::iter;

use tangle_core::internal::{
    FencedBlock, ParsedWeb, Piece, PieceKind, RustProgram, Span, anchor_paths, fenced_blocks,
    string_value,
};

use crate::items::{self, Tokens};
use crate::system::disk;

/// Whole lines of Markdown that belong together.
pub struct Passage {
    /// Where it starts in the web.
    pub start: Span,
    pub fragments: Vec<Fragment>,
}

#[derive(Clone)]
pub enum Fragment {
    Text(String),
    /// Source that only the compiler can evaluate, such as `include_str!("README.md")`.
    Expression(String),
}

/// The text of the `//!` comments and `#![doc = ...]` attributes that start the program.
pub fn header(program: &RustProgram<'_>) -> Option<Passage> {
    let tokens: Vec<_> = program.tokens().collect();
    let documentation = documentation(&tokens);
    let start = program.site(documentation.first()?[0]);
    let mut parts: Vec<_> = documentation.iter().map(|it| Part::of(program.web, it)).collect();
    unindent(&mut parts);
    let mut fragments = Vec::new();
    let lines = |part: Part| [part.fragment, Fragment::Text(part.line_end.into())];
    for fragment in parts.into_iter().flat_map(lines) {
        match (fragments.last_mut(), fragment) {
            (Some(Fragment::Text(text)), Fragment::Text(more)) => *text += &more,
            (_, fragment) => fragments.push(fragment),
        }
    }
    // Rustdoc would drop a first or last line of stars, taking it for the border of a comment.
    if matches!(&fragments[0], Fragment::Text(text) if text.starts_with('*')) {
        fragments.insert(0, Fragment::Text("\n".into()));
    }
    if matches!(fragments.last(), Some(Fragment::Text(text)) if text.ends_with("*\n")) {
        fragments.push(Fragment::Text("\n".into()));
    }
    Some(Passage { start, fragments })
}

/// The tokens of each comment and attribute that gives text to the [`header`].
pub fn documentation<'t, 'w>(program: Tokens<'t, 'w>) -> Vec<Tokens<'t, 'w>> {
    let (mut header, _) = items::split_header(program);
    header.retain(|inner| match inner {
        [_, _, _, name, equals, _, _, ..] => name.text == "doc" && equals.text == "=",
        _ => inner[0].kind == PieceKind::DocComment,
    });
    header
}

/// The fenced blocks of the prose that are marked `rust`.
pub fn examples(web: &ParsedWeb) -> Vec<Passage> {
    let prose = iter::once(web.syntax.limbo).chain(web.syntax.sections.iter().map(|it| it.prose));
    let text = web.source.text();
    let blocks = prose.flat_map(|it| fenced_blocks(&text[..it.end as usize], it.start as usize));
    let is_rust = |block: &FencedBlock| block.info.split([',', ' ', '\t']).any(|it| it == "rust");
    blocks.filter(is_rust).map(example).collect()
}

fn example(FencedBlock { start, info, lines }: FencedBlock) -> Passage {
    let code: String = lines.iter().map(|line| line.replace("@@", "@") + "\n").collect();
    // The fence must be longer than any that the code shows.
    let mark = if info.contains('`') { '~' } else { '`' };
    let longest = code.split(|it| it != mark).map(str::len).max().unwrap_or(0);
    let fence = mark.to_string().repeat(longest.max(2) + 1);
    let text = format!("{fence}{info}\n{code}{fence}\n");
    Passage { start: Span::new(start, start), fragments: vec![Fragment::Text(text)] }
}

/// What one comment or attribute gives.
struct Part {
    fragment: Fragment,
    is_comment: bool,
    /// Empty if the fragment ends its own last line.
    line_end: &'static str,
}

impl Part {
    fn of(web: &ParsedWeb, tokens: Tokens<'_, '_>) -> Part {
        let text = match tokens {
            [_, _, _, _doc, _equals, value @ .., _] => match string_value(&value[0].text) {
                Some(text) if value.len() == 1 => text,
                _ => return Part::expression(web, value),
            },
            _ => tokens[0].documentation().1,
        };
        let line_end = if text.ends_with('\n') { "" } else { "\n" };
        Part { fragment: Fragment::Text(text), is_comment: tokens.len() == 1, line_end }
    }

    fn expression(web: &ParsedWeb, tokens: Tokens<'_, '_>) -> Part {
        let mut pieces: Vec<Piece<'_>> = tokens.iter().copied().cloned().collect();
        anchor_paths(web, &mut pieces, |_, path| disk::absolute(path));
        let included = match &pieces[..] {
            [.., name, _, _, path, _] if name.text == "include_str" => string_value(&path.text),
            _ => None,
        };
        let file = included.and_then(|path| disk::read(path.as_ref()).ok());
        let line_end = if file.is_some_and(|it| it.ends_with(b"\n")) { "" } else { "\n" };
        let gap = |piece: &Piece<'_>| if piece.continues_operator() { "" } else { " " };
        let source = pieces.iter().flat_map(|piece| [gap(piece), &piece.text]).collect();
        Part { fragment: Fragment::Expression(source), is_comment: false, line_end }
    }
}

/// Removes the indentation that all lines share, as rustdoc does. Where comments and attributes are
/// mixed, the blank after `//!` is not counted. An expression is taken to have no indentation.
fn unindent(parts: &mut [Part]) {
    let has_comments = parts.iter().any(|part| part.is_comment);
    let missing_blank = |part: &Part| usize::from(has_comments && !part.is_comment);
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let least = |part: &Part| match &part.fragment {
        Fragment::Text(text) => text.lines().filter(|it| !it.trim().is_empty()).map(indent).min(),
        Fragment::Expression(_) => Some(0),
    };
    let shared = parts.iter().filter_map(|it| Some(least(it)? + missing_blank(it))).min();
    for part in parts {
        let width = shared.unwrap_or(0).saturating_sub(missing_blank(part));
        if let Fragment::Text(text) = &mut part.fragment {
            let lines = text.split('\n').map(|line| &line[indent(line).min(width)..]);
            *text = lines.collect::<Vec<_>>().join("\n");
        }
    }
}
