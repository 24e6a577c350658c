//! The spellings of noweb and CWEB.

use super::slip::Slip;
use super::view::View;
use crate::diagnostic::abridge;
use crate::source::Span;
use crate::syntax::Kind;

/// `@c`, `@s` or `@h` at the start of a line of a definition, or also of a code part.
pub(super) fn cweb_in_code(view: View<'_>, in_code_parts: bool) -> impl Iterator<Item = Slip> {
    let runs = view
        .runs()
        .filter(move |run| (in_code_parts || run.is_definition) && view.has(run.span, b'@'));
    runs.flat_map(move |run| {
        view.code_lines(run).filter_map(move |line| {
            let slip = cweb_code(view, line).filter(|_| view.indent(line.start) == Some(0))?;
            // After a definition, the code becomes part of the macro's text.
            let is_certain = run.is_definition && view.source.bytes(line) == b"@c";
            Some(Slip { is_certain, ..slip.up_to(run.span.end) })
        })
    })
}

/// `<<name>>` where it can be neither two shifts nor a path such as `<<T as A>::B as C>::D`.
pub(super) fn noweb_in_code(view: View<'_>) -> impl Iterator<Item = Slip> {
    view.runs().flat_map(move |run| {
        run.tokens.iter().filter(|it| it.kind == Kind::Punct(b'<')).filter_map(move |token| {
            let start = token.span.start;
            let name = view.name_at(start as usize)?;
            let is_first = view.indent(start).is_some();
            if is_first && view.head_at(start as usize).is_some() {
                let line = Span::new(
                    start as usize,
                    start as usize + view.rest_of_line(start as usize).trim_ascii_end().len(),
                );
                return Some(noweb_head(view, line)?.up_to(run.span.end));
            }
            let inside = &view.source.bytes(name)[2..];
            let after = view.rest_of_line(name.end as usize).trim_ascii_start();
            let operand_follows = after.first().is_some_and(|byte| !b";,.)]}/{".contains(byte));
            let follows_operand = run.before(start).next().is_some_and(|before| {
                matches!(before.kind, Kind::Identifier(_) | Kind::Digits | Kind::Punct(b')' | b']'))
            });
            let may_be_rust = after.starts_with(b"::")
                || memchr::memmem::find(inside, b">::").is_some()
                || (operand_follows && (follows_operand || inside.starts_with(b" ")));
            if view.is_rust() && may_be_rust {
                return None;
            }
            let (theirs, ours) = spellings(view, name);
            let message = format!("`{theirs}` is noweb's way to use a module");
            let slip = Slip::new(name, message, format!("write `{ours}`"));
            // An apostrophe in the name may begin a string.
            Some(slip.up_to(name.end + view.rest_of_line(name.end as usize).len() as u32))
        })
    })
}

/// A line that is all `<<name>>=`.
pub(super) fn noweb_head(view: View<'_>, line: Span) -> Option<Slip> {
    let text = view.source.bytes(line);
    let name = view.head_at(line.start as usize).filter(|_| text.starts_with(b"<<"))?;
    let sign = view.source.bytes(Span { start: name.end, end: line.end.max(name.end) });
    if !matches!(sign.trim_ascii(), b"=" | b"+=") {
        return None;
    }
    let (theirs, ours) = spellings(view, name);
    let message = format!("`{theirs}=` is noweb's way to begin code");
    let ours = if theirs == "<<*>>" { "@p".to_owned() } else { ours + "=" };
    Some(Slip::new(line, message, format!("write `{ours}`, in a section that begins with `@ `")))
}

/// noweb's spelling of a name, and ours.
fn spellings(view: View<'_>, name: Span) -> (String, String) {
    let text = view.source.bytes(name);
    let inside = abridge(&text[2..text.len() - 2]);
    (format!("<<{inside}>>"), format!("@<{}@>", inside.trim()))
}

/// A line that begins with a control code that only CWEB has.
pub(super) fn cweb_code(view: View<'_>, line: Span) -> Option<Slip> {
    let text = view.source.bytes(line);
    let words = || text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let span = Span { end: line.start + 2, ..line };
    match words().next()? {
        b"@c" | b"@C" => Some(cweb_program(span)),
        b"@s" | b"@S" if words().count() == 3 => {
            Some(Slip::new(span, "`@s` is CWEB's way to format a name", "write `@f`, in a section"))
        }
        b"@h" | b"@H" if words().count() == 1 => {
            let help = "leave it out: a macro is replaced wherever it is used";
            Some(Slip::new(span, "`@h` is CWEB's way to place the macros", help))
        }
        _ => None,
    }
}

/// A line of prose whose last word is `@c`.
pub(super) fn cweb_code_ending(view: View<'_>, line: Span) -> Option<Slip> {
    let span = Span { start: line.end.saturating_sub(2), ..line };
    view.source.bytes(line).ends_with(b" @c").then(|| cweb_program(span))
}

fn cweb_program(span: Span) -> Slip {
    Slip::new(span, "`@c` is CWEB's way to begin code", "write `@p`")
}
