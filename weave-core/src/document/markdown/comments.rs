//! The comments in raw HTML, which are hidden.

pub(super) const OPENING: &str = "<!--";
const CLOSING: &str = "-->";

/// Raw HTML without its comments, and the offset of one that is never closed. That one is kept.
pub(super) fn hide(html: &str) -> (String, Option<usize>) {
    let (mut shown, mut rest) = (String::new(), html);
    while let Some(start) = rest.find(OPENING) {
        // The hyphens that open a comment may close it too, as in `<!-->`.
        let Some((_, after)) = rest[start + "<!".len()..].split_once(CLOSING) else {
            return (shown + rest, Some(html.len() - rest.len() + start));
        };
        shown += &rest[..start];
        rest = after;
    }
    (shown + rest, None)
}
