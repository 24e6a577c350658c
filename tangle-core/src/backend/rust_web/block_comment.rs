//! The text of a `/** ... */` comment, as rustdoc reads it.
//!
//! A macro can give a doc comment only as `#[doc = "..."]`, where rustdoc leaves stars alone. So we
//! remove the stars that it would have removed, and no others: they may be bullets.

/// `block` is what lies between `/**` or `/*!` and `*/`.
pub(super) fn text(block: &str) -> String {
    if !block.contains('\n') {
        return block.to_owned();
    }
    let mut lines: Vec<_> = block.lines().collect();
    let has_top = is_border(lines[0]);
    lines.drain(..usize::from(has_top));
    let has_bottom = lines.pop_if(|line| !line.is_empty() && is_border(line)).is_some();
    match star_indent(&lines) {
        Some(indent) => lines.iter_mut().for_each(|line| *line = without_star(line, indent)),
        None if has_top || has_bottom => {}
        None => return block.to_owned(),
    }
    // Rustdoc drops an attribute's borders too, so a blank line hides what only looks like one.
    let text = lines.join("\n");
    let top = if text.lines().next().is_some_and(is_border) { "\n" } else { "" };
    let last = text.lines().next_back().filter(|line| !line.is_empty());
    let bottom = if last.is_some_and(is_border) { "\n " } else { "" };
    format!("{top}{text}{bottom}")
}

/// A first or last line that is dropped, such as the rest of `/*****`.
fn is_border(line: &str) -> bool {
    line.bytes().all(|byte| byte == b'*')
}

/// The blanks before the stars, if all lines start with a star in the same column. A first line
/// without a star does not count, nor do blank lines at either end.
fn star_indent<'t>(lines: &[&'t str]) -> Option<&'t str> {
    let lines = &lines[usize::from(!lines.first()?.trim_start().starts_with('*'))..];
    let has_text = |line: &&str| !line.trim().is_empty();
    let lines = &lines[lines.iter().position(has_text)?..=lines.iter().rposition(has_text)?];
    let column = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t']);
        rest.starts_with('*').then(|| line.len() - rest.len())
    };
    let first = column(lines[0])?;
    // A line of blanks passes if its last blank is where the star would be.
    let is_aligned =
        |line: &&str| column(line) == Some(first) || !has_text(line) && line.len() == first + 1;
    lines.iter().all(is_aligned).then(|| &lines[0][..first])
}

/// A star that touches a word stays, as in `*emphasis*`.
fn without_star<'t>(line: &'t str, indent: &str) -> &'t str {
    let Some(line) = line.strip_prefix(indent) else { return line };
    if matches!(line.as_bytes(), [b'*'] | [b'*', b' ' | b'*', ..]) { &line[1..] } else { line }
}
