//! From a layout to edits of the web.

use tangle_core::internal::{Kind, ParsedWeb, Source, Span, first_char};

use super::part::{Part, indentation, moved};
use super::read::Layout;
use crate::map::{WebEdits, rust_tokens};

/// The smallest edits that give a part a layout, with its lines starting at the left margin.
pub fn edits(web: &ParsedWeb, part: &Part, layout: &Layout) -> WebEdits {
    let mut edits = WebEdits::new();
    for (span, text) in texts(web, part, layout) {
        for (span, text) in within_files(&web.source, span, &text) {
            edits.extend(narrowed(&web.source, span, text));
        }
    }
    edits
}

/// The part's code in a layout.
pub fn code(web: &ParsedWeb, part: &Part, layout: &Layout) -> String {
    texts(web, part, layout).into_iter().map(|(_, text)| text).collect()
}

/// The new text of each gap and token.
fn texts(web: &ParsedWeb, part: &Part, layout: &Layout) -> Vec<(Span, String)> {
    let (source, margin) = (&web.source, margin(part, layout));
    let at_margin = |text: &str| moved(text, margin, "");
    let mut texts: Vec<(Span, String)> = Vec::new();
    // The indentation of the last line that rustfmt placed: as it was typed, and as it is to be.
    let (mut old_line, mut new_line) = (String::new(), String::new());
    let (mut is_first, mut ends_in_comment) = (true, false);
    for (index, (token, slot)) in part.tokens.iter().zip(&layout.slots).enumerate() {
        let (typed, old) = (source.decoded(token.span), source.decoded(part.gap(index)));
        let mut text = slot.text.as_deref().map_or_else(|| typed.to_string(), at_margin);
        let placed = slot.before.as_deref().map(at_margin);
        let placed = placed.filter(|it| !ends_in_comment || it.contains('\n') || text.is_empty());
        let is_placed = placed.is_some() || index == 0;
        let mut gap = match placed {
            _ if index > 0 && is_first && text.is_empty() => String::new(),
            Some(gap) if is_first => gap.trim_start().to_owned(),
            Some(gap) => gap,
            None if is_first => String::new(),
            None if old.ends_with('\n') && matches!(token.kind, Kind::Hint(_)) => old.to_string(),
            None if old.contains('\n') => moved(&old, &old_line, &new_line),
            None => within_call(&part.tokens[index - 1].kind, &old, &token.kind).to_owned(),
        };
        if index == 0 {
            gap.insert_str(0, &head(&old, &layout.margin[margin.len()..]));
        }
        if is_placed {
            old_line = indentation(&old).map_or(old_line, str::to_owned);
            new_line =
                indentation(&gap).filter(|it| it.trim().is_empty()).map_or(new_line, str::to_owned);
        }
        // At the start of a line an `@` may be a control code, and only there is `@@` one `@`.
        if token.kind == Kind::Punct(b'@') && !text.is_empty() {
            match (old.ends_with('\n'), gap.ends_with('\n')) {
                (false, true) => text = "@@".to_owned(),
                (true, false) => text = "@".to_owned(),
                _ => {}
            }
        }
        if !text.is_empty() {
            (is_first, ends_in_comment) = (false, text.starts_with("//"));
        }
        texts.extend([(part.gap(index), gap), (token.span, text)]);
    }
    let end = part.gap(part.tokens.len());
    let old = source.decoded(end);
    let mut tail = at_margin(if is_first { layout.tail.trim_start() } else { &layout.tail });
    tail += if part.tokens.is_empty() { &old } else { old.trim_start_matches([' ', '\t']) };
    texts.push((end, tail));
    texts
}

/// What to take off the start of each line. A part that closes an earlier part's bracket has lines
/// to the left of its first.
fn margin<'l>(part: &Part, layout: &'l Layout) -> &'l str {
    let closers = part.depths().zip(&layout.slots).filter(|(depth, _)| *depth < 0);
    let lines = closers.filter_map(|(_, slot)| indentation(slot.before.as_deref()?));
    let further_left = lines.filter(|it| layout.margin.starts_with(it));
    further_left.min_by_key(|it| it.len()).unwrap_or(&layout.margin)
}

/// The gap before a part's code. Whether the code starts on the line of the `=` is the author's choice.
fn head(typed: &str, indent: &str) -> String {
    match typed.rfind('\n') {
        Some(last) => format!("{}{indent}", typed[..=last].trim_start_matches([' ', '\t'])),
        None if indent.is_empty() => if typed.is_empty() { "" } else { " " }.to_owned(),
        None => format!("\n{indent}"),
    }
}

/// The blanks between two tokens of a macro's call, which rustfmt has not seen.
fn within_call<'t>(left: &Kind, typed: &'t str, right: &Kind) -> &'t str {
    match (left, right) {
        (Kind::Comment, _) | (_, Kind::Comment) => typed,
        (Kind::Punct(b'('), _) | (_, Kind::Punct(b')' | b',')) => "",
        (Kind::Punct(b','), _) => " ",
        _ => typed,
    }
}

/// A gap that runs from one file into another, or over lines that a change took out, keeps its line
/// breaks. Only what is before the first and after the last can change.
fn within_files<'t>(source: &Source, span: Span, text: &'t str) -> Vec<(Span, &'t str)> {
    let (old, (file, start)) = (source.bytes(span), source.locate(span.start));
    let is_break = |it: &u8| *it == b'\n';
    let breaks = old.iter().position(is_break).zip(old.iter().rposition(is_break));
    match breaks.filter(|_| source.locate(span.end) != (file, start + old.len())) {
        None => vec![(span, text)],
        Some((first, last)) => {
            let code_end = rust_tokens(text).last().map_or(0, |it| it.end);
            let (code, blanks) = text.split_at(code_end);
            let before = Span { end: span.start + first as u32, ..span };
            let after = Span { start: span.start + last as u32 + 1, ..span };
            [(before, code)].into_iter().chain(indentation(blanks).map(|it| (after, it))).collect()
        }
    }
}

/// An edit without what the two texts share at each end, or `None` if they are the same.
fn narrowed(source: &Source, span: Span, mut text: &str) -> Option<(Span, String)> {
    let mut old = source.bytes(span);
    let mut start = span.start as usize;
    while let Some((character, length)) = first_char(old)
        && let Some(rest) = text.strip_prefix(character)
    {
        (old, text, start) = (&old[length..], rest, start + length);
    }
    while let [rest @ .., last @ ..0x80] = old
        && let Some(shorter) = text.strip_suffix(char::from(*last))
    {
        (old, text) = (rest, shorter);
    }
    let is_change = !old.is_empty() || !text.is_empty();
    is_change.then(|| (Span::new(start, start + old.len()), text.to_owned()))
}
