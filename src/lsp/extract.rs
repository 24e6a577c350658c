//! Turning selected code into a module.
//!
//! Moving code can change a program in many ways: a macro is parted from its argument, pool strings
//! get other numbers, a sum is folded otherwise, or a change stops matching. So the edit is not
//! trusted. It is tried on each variant of the web, which must tangle as it did before.

use std::sync::Arc;

use tangle_core::internal::{
    Boundary, Kind, Lexer, Markup, Mode, ParsedWeb, PlaceExt, RustProgram, Span, Symbols, Token,
    closing_bracket, decode, normalize_name, parsed,
};
use tangle_core::{Diagnostic, Language};

use super::edits::{FileEdit, read_edited};
use super::new_section;
use super::pascal_blocks::BlockWords;
use super::view::View;
use crate::analysis::index::mentions;

/// A longer comment would not fit on a line as a name.
const MAX_NAME_BYTES: usize = 100;

/// The edits, if a span can become a module. `views` are the variants, and the span is in the first.
pub fn extract(views: &[View<'_>], span: Span) -> Option<[FileEdit; 2]> {
    let web = views[0].web;
    let tokens = selected_tokens(web, span)?;
    let place = Some(web.source.place(span)).filter(|it| it.range().len() == span.range().len())?;
    let name = fresh_name(views, name_from_comment(web, tokens[0]))?;
    // Without the invisible semicolon, `weave` would not lay the name out as a statement.
    let last = tokens.iter().rfind(|token| !token.kind.is_trivia())?;
    let is_statement = web.language() == Language::Pascal && last.kind == Kind::Punct(b';');
    let text = format!("@<{name}@>{}", if is_statement { "@;" } else { "" }).into_bytes();
    let use_of_it = FileEdit { file: Arc::clone(place.file()), range: place.range(), text };
    let section = [format!("@ @<{name}@>=\n").into_bytes(), unindented(web, span, tokens)].concat();

    let before: Vec<_> = views.iter().map(|view| Tangled::of(view, &[])).collect::<Option<_>>()?;
    let insertions = new_section::insertions(views, span.start, &section).into_iter();
    insertions.map(|insertion| [use_of_it.clone(), insertion]).find(|edits| {
        views
            .iter()
            .zip(&before)
            .all(|(view, before)| Tangled::of(view, edits).as_ref() == Some(before))
    })
}

/// The tokens of a span, if it is whole tokens of one code part whose brackets and blocks pair up.
fn selected_tokens(web: &ParsedWeb, span: Span) -> Option<&[Token]> {
    let code = web.syntax.sections[web.syntax.section_at(span.start)?].code.as_ref()?;
    let body = web.tokens(code.body);
    let first = body.binary_search_by_key(&span.start, |token| token.span.start).ok()?;
    // A `//` comment holds the blanks at the end of its line, which the span does not.
    let end = body.partition_point(|token| token.span.start < span.end);
    let tokens = body.get(first..end)?;
    let rest = Span { start: span.end, end: tokens.last()?.span.end };
    let is_whole = rest.start <= rest.end
        && web.source.bytes(rest).trim_ascii().is_empty()
        && !splits_a_token(code.mode, body, first)
        && !splits_a_token(code.mode, body, end);
    let has_whole_blocks =
        || code.mode == Mode::Rust || BlockWords::of(web).pair(tokens).is_balanced;
    (code.mode != Mode::Text && is_whole && is_balanced(tokens) && has_whole_blocks())
        .then_some(tokens)
}

/// Whether the token at an index and the one before it are one token to the compiler: parts of a
/// real number in Pascal, or of an operator in Rust.
fn splits_a_token(mode: Mode, tokens: &[Token], at: usize) -> bool {
    use Kind::{Digits, Exponent, Punct};
    const OPERATORS: &str = ":: -> => .. .= == != <= >= && || << >> += -= *= /= %= ^= &= |=";
    let Some([earlier @ .., left, right]) = tokens.get(..=at) else { return false };
    left.span.end == right.span.start
        && match (mode, left.kind, right.kind) {
            (Mode::Pascal, Digits, Punct(b'.') | Exponent) => true,
            (Mode::Pascal, Punct(b'.'), Digits) | (Mode::Pascal, Exponent, _) => true,
            (Mode::Pascal, _, Digits) => earlier.last().is_some_and(|it| it.kind == Exponent),
            (Mode::Rust, Punct(a), Punct(b)) => {
                OPERATORS.split(' ').any(|it| it.as_bytes() == [a, b])
            }
            _ => false,
        }
}

fn is_balanced(tokens: &[Token]) -> bool {
    let mut awaited = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Punct(open @ (b'(' | b'[' | b'{')) => {
                awaited.push(Kind::Punct(closing_bracket(open)))
            }
            Kind::MetaOpen => awaited.push(Kind::MetaClose),
            Kind::Punct(b')' | b']' | b'}') | Kind::MetaClose
                if awaited.pop() != Some(token.kind) =>
            {
                return false;
            }
            _ => {}
        }
    }
    awaited.is_empty()
}

/// The words of a comment, if they will do for a name.
fn name_from_comment(web: &ParsedWeb, token: Token) -> Option<String> {
    let comment = web.source.decoded(token.span);
    let inside = match token.kind {
        Kind::Comment | Kind::DocComment if comment.starts_with('/') => {
            comment.strip_suffix("*/").unwrap_or(&comment).trim_start_matches(['/', '*', '!'])
        }
        Kind::Comment => comment.strip_prefix('{')?.strip_suffix('}')?,
        _ => return None,
    };
    let words = inside.split_whitespace().collect::<Vec<_>>().join(" ");
    let words = words.trim_end_matches(['.', ':', ' ']);
    // A name is TeX if the prose is, but a comment in Rust never is.
    let becomes_tex = web.language() != Language::Pascal && web.syntax.markup == Markup::Tex;
    let forbidden = if becomes_tex { "@\\{}$&#^_%~|" } else { "@" };
    let mut letters = words.chars();
    let name = letters.next()?.to_uppercase().chain(letters).collect::<String>();
    (name.len() <= MAX_NAME_BYTES && !name.contains(|it| forbidden.contains(it))).then_some(name)
}

/// A name that does not begin another, and that no other name or abbreviation begins.
fn fresh_name(views: &[View<'_>], wanted: Option<String>) -> Option<String> {
    let mut taken = Vec::new();
    for web in views.iter().map(|view| view.web) {
        for (span, _) in mentions(web) {
            let name = decode(normalize_name(web.source.bytes(span), &mut Vec::new())).into_owned();
            taken.push(name.strip_suffix("...").unwrap_or(&name).to_owned());
        }
    }
    // The brackets keep name 1 from being the beginning of name 10. An abbreviation such as
    // `@<New...@>` rules out all of the first series.
    let series = ["New module", "Unnamed module"].into_iter();
    let numbered = series.flat_map(|it| (1..=taken.len() + 1).map(move |n| format!("{it} ({n})")));
    let is_fresh =
        |name: &String| !taken.iter().any(|it| it.starts_with(name) || name.starts_with(it));
    wanted.into_iter().chain(numbered).find(is_fresh)
}

/// The text of a span, moved to the margin. A line that starts inside a string keeps its blanks.
fn unindented(web: &ParsedWeb, span: Span, tokens: &[Token]) -> Vec<u8> {
    let (text, Span { start, end }) = (web.source.text(), span);
    let (start, end) = (start as usize, end as usize);
    let indent =
        |line: usize| text[line..].iter().take_while(|it| matches!(it, b' ' | b'\t')).count();
    let may_move = |&line: &usize| {
        let before = tokens[tokens.partition_point(|it| (it.span.start as usize) < line) - 1];
        before.span.end as usize <= line || before.kind == Kind::Comment
    };
    let lines = memchr::memchr_iter(b'\n', &text[start..end]).map(|at| start + at + 1);
    let lines: Vec<_> = lines.filter(may_move).collect();
    let first = memchr::memrchr(b'\n', &text[..start]).map_or(0, |at| at + 1);
    let filled = lines.iter().filter(|&&line| text[line + indent(line)] != b'\n');
    let margin = filled.map(|&line| indent(line)).fold(indent(first), usize::min);

    let mut from = if first + indent(first) == start { first + margin } else { start };
    let mut moved = Vec::new();
    for line in lines {
        moved.extend(&text[from..line]);
        from = line + margin.min(indent(line));
    }
    moved.extend(&text[from..end]);
    moved
}

/// All that tangling gives, without what a new section may change: section numbers and layout.
#[derive(PartialEq)]
struct Tangled {
    /// The tokens, each followed by a line feed.
    program: Vec<u8>,
    pool: Option<Vec<u8>>,
    files: Vec<Vec<u8>>,
    errors: usize,
}

impl Tangled {
    fn of(view: &View<'_>, edits: &[FileEdit]) -> Option<Tangled> {
        let web = read_edited(view, edits)?;
        let (program, pool, diagnostics) = if web.language() == Language::Pascal {
            let pascal = web.to_pascal(view.options);
            (pascal_tokens(pascal.program), pascal.pool, pascal.diagnostics)
        } else {
            let rust = RustProgram::unchecked(parsed(&web));
            let tokens = rust.tokens().flat_map(|it| it.text.trim_end().bytes().chain(*b"\n"));
            (tokens.collect(), None, rust.diagnostics)
        };
        let files = web.output_files().files.into_iter().map(|file| file.contents).collect();
        let errors = diagnostics.iter().filter(|it| Diagnostic::is_error(it)).count();
        Some(Tangled { program, pool, files, errors })
    }
}

/// The tokens of a `.p` file and of its comments, but not the marks `{1:}` and `{:1}`, which are
/// `[1:]` and `[:1]` inside a comment.
fn pascal_tokens(mut text: Vec<u8>) -> Vec<u8> {
    for at in 0..text.len() {
        if let b'{' | b'[' = text[at] {
            let inside = text[at + 1..].iter().take_while(|it| matches!(it, b'0'..=b'9' | b':'));
            let end = at + 1 + inside.count();
            if text[at..end].contains(&b':') && matches!(text.get(end), Some(b'}' | b']')) {
                text[at..=end].fill(b' ');
            }
        }
        // The lexer is for webs, and would take these for a comment or a control code.
        if let b'{' | b'}' | b'@' = text[at] {
            text[at] = b'|';
        }
    }
    let (mut symbols, mut tokens) = (Symbols::default(), Vec::new());
    let mut lexer = Lexer::quiet(&text, &mut symbols);
    loop {
        match lexer.next(Mode::Pascal) {
            Token { kind: Kind::Boundary(Boundary::End), .. } => return tokens,
            Token { span, .. } => tokens.extend(text[span.range()].iter().chain(b"\n")),
        }
    }
}
