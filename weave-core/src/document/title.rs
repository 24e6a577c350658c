//! The title that Markdown prose begins with.

use pulldown_cmark::{Event, Tag};

use super::items::MarkdownItem;

/// Splits prose into its title and the rest. The title is a heading, or the first paragraph up to a
/// period that ends a word.
pub(super) fn split(items: Vec<MarkdownItem>) -> (Vec<MarkdownItem>, Vec<MarkdownItem>) {
    let is_paragraph = match items.first() {
        Some(MarkdownItem::Event(Event::Start(Tag::Paragraph))) => true,
        Some(MarkdownItem::Event(Event::Start(Tag::Heading { .. }))) => false,
        _ => return (Vec::new(), items),
    };
    let mut items = items.into_iter().skip(1).peekable();
    let (mut title, mut body) = (Vec::new(), Vec::new());
    let text = |text: &str| MarkdownItem::Event(Event::Text(text.to_owned().into()));
    let mut depth = 0;
    while let Some(item) = items.next() {
        match &item {
            MarkdownItem::Event(Event::Start(_)) => depth += 1,
            MarkdownItem::Event(Event::End(_)) if depth == 0 => break,
            MarkdownItem::Event(Event::End(_)) => depth -= 1,
            MarkdownItem::Event(Event::Text(words)) if depth == 0 && is_paragraph => {
                let parts = words.split_once(". ").or(words.strip_suffix('.').zip(Some("")));
                if let Some((last, rest)) = parts {
                    title.push(text(last));
                    // In `Title.[^1]`, the footnote is the title's.
                    let is_mark = |it: &MarkdownItem| matches!(it, MarkdownItem::FootnoteMark(_));
                    if rest.is_empty() {
                        title.extend(std::iter::from_fn(|| items.next_if(is_mark)));
                    }
                    body.extend([MarkdownItem::Event(Event::Start(Tag::Paragraph)), text(rest)]);
                    break;
                }
            }
            _ => {}
        }
        title.push(item);
    }
    body.extend(items);
    (title, body)
}
