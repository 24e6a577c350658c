//! The comments in raw HTML, which are hidden.

use memchr::memmem;

pub(super) const OPENING: &str = "<!--";
const CLOSING: &str = "-->";

/// What follows a comment at the start of a text.
pub(super) fn strip_leading(text: &[u8]) -> Option<&[u8]> {
    // The hyphens that open a comment may close it too, as in `<!-->`.
    let inside = text.starts_with(OPENING.as_bytes()).then(|| &text["<!".len()..])?;
    memmem::find(inside, CLOSING.as_bytes()).map(|at| &inside[at + CLOSING.len()..])
}

/// Raw HTML without its comments, and the offset of one that is never closed. That one is kept.
pub(super) fn hide(html: &str) -> (String, Option<usize>) {
    let (mut shown, mut rest) = (String::new(), html);
    while let Some(start) = rest.find(OPENING) {
        let Some(after) = strip_leading(&rest.as_bytes()[start..]) else {
            return (shown + rest, Some(html.len() - rest.len() + start));
        };
        shown += &rest[..start];
        rest = &rest[rest.len() - after.len()..];
    }
    (shown + rest, None)
}
