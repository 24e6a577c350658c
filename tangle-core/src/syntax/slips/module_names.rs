//! A module's name that lacks its `@<` or its `@>`, or that stands in prose and so does not count.

use super::slip::Slip;
use super::view::View;
use crate::source::Span;
use crate::syntax::Kind;

const SPELLING: &str = "write a module's name between `@<` and `@>`";

pub(super) fn in_code(view: View<'_>) -> impl Iterator<Item = Slip> {
    view.runs().filter(move |run| view.has(run.span, b'@')).flat_map(move |run| {
        let signs = run.with_macro_calls(|token| match token.kind {
            Kind::Module(_) | Kind::Punct(b'@') => Some(token),
            _ => None,
        });
        signs.into_iter().filter_map(move |(token, is_in_macro)| {
            let Span { start, end } = token.span;
            match token.kind {
                Kind::Module(_) => {
                    let inside = &view.source.bytes(token.span)[2..];
                    let has_sign = inside[..inside.len() - 2].contains(&b'@');
                    let next = has_sign.then(|| memchr::memmem::find(inside, b"@<"))??;
                    let next = Span::new(start as usize + next + 2, start as usize + next + 4);
                    let opening = Span { start, end: start + 2 };
                    let slip = Slip::new(opening, "this name is never closed", "end it with `@>`");
                    let slip = slip.related(next, "it runs on into this one").up_to(end);
                    // `@@<` is a doubled `@`, and then `<`.
                    (view.byte(next.start as usize - 1) != b'@')
                        .then_some(Slip { is_certain: true, ..slip })
                }
                Kind::Punct(b'@') if view.byte(end as usize) == b'>' && !is_in_macro => {
                    let slip = Slip::new(
                        Span { start, end: end + 1 },
                        "this `@>` closes no name",
                        SPELLING,
                    );
                    Some(Slip { misread: view.line_around(start), ..slip })
                }
                _ => None,
            }
        })
    })
}

/// A line that ends as the head of a definition does, but has no `@<`.
pub(super) fn unopened_head(view: View<'_>, line: Span) -> Option<Slip> {
    let text = view.source.bytes(line).strip_suffix(b"@>=")?;
    let span = Span { start: line.end - 3, end: line.end - 1 };
    (!text.contains(&b'@') && text.contains(&b'<'))
        .then(|| Slip::new(span, "this `@>` closes no name, so what follows is prose", SPELLING))
}

/// In a section with no code, a name alone on a line of prose, as in code that lacks its `@p`. It
/// matters if a later abbreviation stands for that name.
pub(super) fn used_in_prose(view: View<'_>) -> impl Iterator<Item = Slip> {
    let sections =
        view.syntax.sections.iter().filter(move |it| view.is_rust() && it.code.is_none());
    sections.filter_map(move |section| {
        let name = view.lines(section.prose).find_map(|line| {
            let name = view.name_at(line.start as usize)?;
            let is_indented = view.indent(line.start).is_some_and(|blanks| blanks > 0);
            (is_indented && line.end <= name.end + 1).then_some(name)
        })?;
        let help = "if this is code, begin it with `@p`, or with a module's name and `=`";
        let slip = Slip::new(name, "this is read as prose, so the name does not count", help);
        Some(Slip { misread: section.prose, may_cause: |_| false, ..slip })
    })
}
