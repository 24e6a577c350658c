//! Control codes that are missing, or stand where they are not recognised.

use super::slip::Slip;
use super::view::{Run, View};
use crate::diagnostic::abridge;
use crate::source::Span;
use crate::syntax::dropped::CODE_IN_LIMBO;
use crate::syntax::{Kind, Markup, Token};

const UNINDENT: &str = "remove the blanks before `@`";
const NEW_SECTION: &str = "start a new section with `@ ` before it";

/// `@l rust` on a line of its own in a web that is read as Pascal, and is not Pascal.
pub(super) fn misplaced_language(view: View<'_>) -> Option<Slip> {
    if view.syntax.language_line.is_some() || view.syntax.has_begin() {
        return None;
    }
    let line = view.lines(view.source.web_span()).find(|&line| {
        let Some(words) = view.source.bytes(line).strip_prefix(b"@") else { return false };
        let words = words.to_ascii_lowercase();
        let words = [&b"language"[..], b"lang", b"l"].iter().find_map(|it| words.strip_prefix(*it));
        words.is_some_and(|words| words.trim_ascii_start().starts_with(b"rust"))
    })?;
    let slip = match (view.indent(line.start), view.byte(line.start as usize + 2)) {
        (Some(1..), _) => Slip::new(line, "`@l` must start its line", UNINDENT),
        (_, b' ' | b'\t') => {
            Slip::new(line, "`@l` must come before the first section", "move it to the top")
        }
        _ => Slip::new(line, "this line does not set the language", "write `@l rust`"),
    };
    Some(Slip { misread: view.source.web_span(), is_certain: true, ..slip })
}

/// An indented start of a section, which leaves a Rust web's first section in limbo.
pub(super) fn indented_in_limbo(view: View<'_>) -> Option<Slip> {
    let limbo = view.syntax.limbo;
    let starts_section =
        |line: &Span| matches!(view.source.bytes(*line), [b'@'] | [b'@', b' ' | b'\t' | b'*', ..]);
    let line = view.lines(limbo).find(starts_section)?;
    let span = Span { end: line.start + 1, ..line };
    let slip = Slip::new(span, "`@` must start its line to begin a section", UNINDENT);
    Some(Slip { misread: limbo, ..slip })
}

/// `@p` before the first section. It matters if a name in its code is abbreviated later.
pub(super) fn program_in_limbo(view: View<'_>) -> Option<Slip> {
    let limbo = view.syntax.limbo;
    let is_program =
        |line: &Span| matches!(view.source.bytes(*line), [b'@', b'p'] | [b'@', b'p', b' ', ..]);
    let start = view.unquoted_lines(limbo).find(is_program)?.start;
    let (message, help) = CODE_IN_LIMBO;
    let slip = Slip::new(Span { start, end: start + 2 }, message, help);
    Some(Slip { may_cause: |_| false, ..slip.up_to(limbo.end) })
}

/// Markdown prose that ends its section with Rust's items, as when `@p` has been forgotten.
pub(super) fn items_in_prose(view: View<'_>) -> impl Iterator<Item = Slip> {
    const ITEMS: [&str; 10] =
        ["#[", "const ", "enum ", "fn ", "impl", "mod ", "pub ", "static ", "struct ", "use "];
    let is_markdown = view.syntax.markup == Markup::Markdown;
    let sections = view.syntax.sections.iter().filter(move |it| is_markdown && it.code.is_none());
    sections.filter_map(move |section| {
        let text = |line: Span| view.source.bytes(line);
        let mut lines = view.unquoted_lines(section.prose);
        let is_item = |line: Span| {
            view.indent(line.start) == Some(0)
                && ITEMS.iter().any(|item| text(line).starts_with(item.as_bytes()))
                && text(line).last().is_some_and(|byte| b";{}]".contains(byte))
        };
        // If a misspelt control code or a name comes first, it gets the warning instead.
        let has_mark = |line: Span| text(line).contains(&b'@') || text(line).starts_with(b"<<");
        let first =
            lines.find(|&line| is_item(line) || has_mark(line)).filter(|&it| is_item(it))?;
        let last = lines.last().unwrap_or(first);
        let is_to_the_end = view.lines(section.prose).last() == Some(last);
        let help = "begin code with `@p`, or put an example between fences (```)";
        let slip = Slip::new(first, "this looks like code, but it is read as prose", help);
        (is_to_the_end && matches!(text(last), [.., b';' | b'}']))
            .then(|| Slip { is_certain: true, ..slip.up_to(last.end) })
    })
}

/// In Rust code, an `@` that would begin a section, a definition or code if it started its line.
pub(super) fn in_code(view: View<'_>) -> impl Iterator<Item = Slip> {
    view.runs().filter(move |_| view.is_rust()).flat_map(move |run| {
        let signs = run
            .with_macro_calls(|it| (it.kind == Kind::Punct(b'@')).then_some(it))
            .into_iter()
            .filter(|(token, is_in_macro)| token.span.range().len() == 1 && !is_in_macro);
        signs.filter_map(move |(sign, _)| misplaced_sign(view, run, sign))
    })
}

fn misplaced_sign(view: View<'_>, run: Run<'_>, sign: Token) -> Option<Slip> {
    let start = sign.span.start as usize;
    let line = view.rest_of_line(start);
    let is_first = view.indent(sign.span.start).is_some();
    let (length, purpose) = match (line.get(1).map(u8::to_ascii_lowercase), line.get(2)) {
        (None | Some(b' ' | b'\t'), _) => (1, "begin a section"),
        (Some(b'*'), _) => (2, "begin a section"),
        (Some(b'd' | b'f'), None | Some(b' ' | b'\t')) => (2, "begin a definition"),
        (Some(b'p'), None | Some(b' ' | b'\t')) => (2, "begin code"),
        (Some(b'i'), Some(b' ' | b'\t')) => (2, "include a file"),
        (Some(b'('), _) if view.head_at(start).is_some() => (2, "begin a file"),
        (Some(b'a'..=b'z'), _) if view.indent(sign.span.start) == Some(0) => {
            let help = "a section begins with `@` and a blank, and ends where the next begins";
            return Some(unknown_code(view, start, help).up_to(run.span.end));
        }
        _ => return None,
    };
    // In a pattern, `@` follows the name that it binds, and that follows one of a few things.
    let mut before = run.before(sign.span.start);
    let follows_name = before.next().is_some_and(|it| matches!(it.kind, Kind::Identifier(_)));
    let is_last_of_code = is_first && (length == 2 || reads_as_start_of_section(line));
    if follows_name && !is_last_of_code {
        return None;
    }
    let span = Span::new(start, start + length);
    let message = format!("`{}` must start its line to {purpose}", view.source.decoded(span));
    let needs_section =
        !run.is_definition && !matches!(purpose, "begin a section" | "include a file");
    let help = match (is_first, needs_section) {
        (true, false) => UNINDENT,
        (false, false) => "move it to a new line",
        (_, true) => "start a new section before it, with `@ ` at the start of a line",
    };
    Some(Slip::new(span, message, help).up_to(run.span.end))
}

/// A line of a Rust web's prose that begins with a word for `@p` or `@d`.
pub(super) fn misspelt_in_prose(view: View<'_>, line: Span, has_code: bool) -> Option<Slip> {
    let mut words = view.source.bytes(line).split(u8::is_ascii_whitespace);
    let help =
        match words.next().filter(|_| view.is_rust() && view.indent(line.start) == Some(0))? {
            b"@p:" | b"@p=" | b"@program" | b"@code" if !has_code => {
                "code begins with `@p` and a blank"
            }
            b"@def" | b"@define" if words.clone().count() > 1 => {
                "a macro's definition begins with `@d`"
            }
            _ => return None,
        };
    Some(unknown_code(view, line.start as usize, help))
}

fn unknown_code(view: View<'_>, start: usize, help: &str) -> Slip {
    let length = view.rest_of_line(start).iter().take_while(|it| !it.is_ascii_whitespace()).count();
    let span = Span::new(start, start + length);
    Slip::new(span, format!("`{}` is not a control code", abridge(view.source.bytes(span))), help)
}

/// Whether a line that begins with `@` goes on with words, or with nothing, and not as a pattern.
fn reads_as_start_of_section(line: &[u8]) -> bool {
    let mut words = line[1..].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let is_word = |word: &[u8]| {
        let word = word.strip_suffix(b".").unwrap_or(word);
        word.iter().all(u8::is_ascii_alphabetic) && word != b"if"
    };
    words.next().is_none_or(|first| {
        first.starts_with(b"@")
            || (is_word(first)
                && words.next().is_none_or(|it| it[0].is_ascii_alphabetic() && it != b"if"))
    })
}

/// The head of a module's definition in the middle of code, where it is read as a use.
pub(super) fn heads_in_code(view: View<'_>) -> impl Iterator<Item = Slip> {
    view.runs().filter(|run| !run.is_definition).flat_map(move |run| {
        view.code_lines(run).filter_map(move |line| {
            let name = view
                .head_at(line.start as usize)
                .filter(|_| view.byte(line.start as usize) == b'@')?;
            let is_defined = run.after(name.start).next().is_some_and(|token| match token.kind {
                Kind::Module(id) => !view.syntax.modules[id].sections.is_empty(),
                _ => false,
            });
            // `@<Place@> = 1` may be an assignment.
            let is_alone = view.source.bytes(line).ends_with(b"=");
            if is_defined && !is_alone && view.byte(name.end as usize) == b' ' {
                return None;
            }
            let text = abridge(view.source.bytes(name));
            let message = format!("`{text}` cannot begin inside a section's code");
            let follows_program = run.before(name.start).next().is_none()
                && view.text()[..run.span.start as usize].ends_with(b"@p");
            let help = match follows_program {
                true => "remove the `@p`: a module's name and `=` take its place",
                false => NEW_SECTION,
            };
            Some(Slip::new(name, message, help).up_to(run.span.end))
        })
    })
}
