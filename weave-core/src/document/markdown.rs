//! Markdown prose, parsed once for every writer.

use memchr::memchr;
use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, TagEnd, TextMergeStream};
use tangle_core::internal::{Section, Span, decode};

use super::Phrase;
use super::builder::DocumentBuilder;
use super::prose::TextKind;
use crate::limits;

#[derive(Default)]
pub(crate) struct Markdown {
    /// The first sentence of a starred section without its period, or the heading that limbo
    /// begins with. It holds no blocks.
    pub title: Vec<MarkdownItem>,
    pub body: Vec<MarkdownItem>,
}

/// One step of a flat walk through Markdown.
pub(crate) enum MarkdownItem {
    /// An event of the parser. Inline code becomes a phrase instead, and raw HTML becomes text.
    Event(Event<'static>),
    /// `Code`, `Typed` or `Module`.
    Phrase(Phrase),
    Formula(Formula),
}

/// A formula in Markdown.
pub(crate) struct Formula {
    /// What is between the dollar signs.
    pub source: String,
    pub is_display: bool,
    pub place: Span,
}

/// Hides control codes from Markdown's parser: each is replaced by its index between two of these
/// characters. It is applied if it turns out to lie in text, and restored if in code or a formula.
const PLACEHOLDER: char = '\u{fffc}';

const EXTENSIONS: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_MATH);

impl DocumentBuilder<'_, '_> {
    pub(super) fn markdown_limbo(&mut self, parts: &[Span]) -> Markdown {
        let body = self.markdown(parts);
        match body.first() {
            Some(MarkdownItem::Event(Event::Start(Tag::Heading { .. }))) => split_title(body),
            _ => Markdown { title: Vec::new(), body },
        }
    }

    pub(super) fn markdown_prose(&mut self, section: &Section) -> Markdown {
        let body = self.markdown(&[section.prose]);
        if section.starred { split_title(body) } else { Markdown { title: Vec::new(), body } }
    }

    fn markdown(&mut self, parts: &[Span]) -> Vec<MarkdownItem> {
        let start = Span { end: parts[0].start, ..parts[0] };
        if parts.iter().map(|part| part.range().len()).sum::<usize>() > limits::MARKDOWN_BYTES {
            let limit = format!("{} MiB of Markdown in one section", limits::MARKDOWN_BYTES >> 20);
            self.report_limit(start, &limit);
            return Vec::new();
        }
        let (mut text, mut codes) = (String::new(), Vec::new());
        for &part in parts {
            self.replace_control_codes(part, &mut text, &mut codes);
        }

        let mut items = Vec::new();
        let mut in_code_block = false;
        let events = Parser::new_ext(text.trim_start_matches(' '), EXTENSIONS).map(without_html);
        for event in TextMergeStream::new(events) {
            self.items += 1;
            if self.items > limits::MARKDOWN_ITEMS {
                let limit = format!("{} elements of Markdown", limits::MARKDOWN_ITEMS);
                self.report_limit(start, &limit);
                break;
            }
            let as_typed = |text: &str| CowStr::from(self.restore(text, &codes));
            let event = match event {
                Event::Text(text) if in_code_block => Event::Text(as_typed(&text)),
                Event::Text(text) => {
                    self.text_and_codes(&text, &codes, &mut items);
                    continue;
                }
                Event::Code(code) => {
                    let code = as_typed(&code);
                    let passage = self.append(code.as_bytes(), start);
                    let phrase = self.code_or_typed(passage, 0, TextKind::Prose);
                    items.push(MarkdownItem::Phrase(phrase));
                    continue;
                }
                Event::InlineMath(ref math) | Event::DisplayMath(ref math) => {
                    let is_display = matches!(event, Event::DisplayMath(_));
                    let source = self.restore(math, &codes);
                    let place = Span { end: parts[parts.len() - 1].end, ..start };
                    items.push(MarkdownItem::Formula(Formula { source, is_display, place }));
                    continue;
                }
                other => other.into_static(),
            };
            in_code_block = match event {
                Event::Start(Tag::CodeBlock(_)) => true,
                Event::End(TagEnd::CodeBlock) => false,
                _ => in_code_block,
            };
            items.push(MarkdownItem::Event(event));
        }
        items
    }

    fn replace_control_codes(&self, part: Span, replaced: &mut String, codes: &mut Vec<Span>) {
        let text = &self.web.source.text()[..part.end as usize];
        let copy = |replaced: &mut String, bytes: &[u8]| {
            *replaced += &decode(bytes).replace(PLACEHOLDER, "\u{fffd}");
        };
        let (mut unread, mut from) = (part.start as usize, part.start as usize);
        while let Some(at) = memchr(b'@', &text[from..]).map(|length| from + length) {
            from = at + 1;
            // Prose such as "`@<` and `@>`" only looks as if it cited a module.
            let is_code = |code: &Span| {
                !text[code.range()].contains(&b'`') || self.find_module(*code).is_some()
            };
            if text.get(from) == Some(&b'@') {
                copy(replaced, &text[unread..from]);
                (unread, from) = (at + 2, at + 2);
            } else if let Some(code) = self.find_rust_control_code(text, at).filter(is_code) {
                copy(replaced, &text[unread..at]);
                *replaced += &format!("{PLACEHOLDER}{}{PLACEHOLDER}", codes.len());
                codes.push(code);
                (unread, from) = (code.end as usize, code.end as usize);
            }
        }
        copy(replaced, &text[unread..]);
    }

    fn text_and_codes(&mut self, text: &str, codes: &[Span], items: &mut Vec<MarkdownItem>) {
        for (text, code) in split_at_codes(text, codes) {
            if !text.is_empty() {
                items.push(MarkdownItem::Event(Event::Text(CowStr::from(text).into_static())));
            }
            let phrase = code.and_then(|code| self.apply_rust_control_code(code));
            items.extend(phrase.map(MarkdownItem::Phrase));
        }
    }

    fn restore(&self, text: &str, codes: &[Span]) -> String {
        let source = |code: Option<Span>| self.web.source.decoded(code.unwrap_or_default());
        split_at_codes(text, codes).flat_map(|(text, code)| [text.into(), source(code)]).collect()
    }
}

/// Each run of text, with the control code that follows it.
fn split_at_codes<'t>(
    text: &'t str,
    codes: &[Span],
) -> impl Iterator<Item = (&'t str, Option<Span>)> {
    let mut parts = text.split(PLACEHOLDER);
    std::iter::from_fn(move || {
        let text = parts.next()?;
        let code = parts.next().and_then(|number| codes.get(number.parse::<usize>().ok()?));
        Some((text, code.copied()))
    })
}

fn without_html(event: Event<'_>) -> Event<'_> {
    match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        other => other,
    }
}

/// The title is a heading, or the first paragraph up to a period that ends a word.
fn split_title(items: Vec<MarkdownItem>) -> Markdown {
    let is_paragraph = match items.first() {
        Some(MarkdownItem::Event(Event::Start(Tag::Paragraph))) => true,
        Some(MarkdownItem::Event(Event::Start(Tag::Heading { .. }))) => false,
        _ => return Markdown { title: Vec::new(), body: items },
    };
    let mut items = items.into_iter().skip(1);
    let (mut title, mut body) = (Vec::new(), Vec::new());
    let text = |text: &str| MarkdownItem::Event(Event::Text(text.to_owned().into()));
    let mut depth = 0;
    for item in items.by_ref() {
        match &item {
            MarkdownItem::Event(Event::Start(_)) => depth += 1,
            MarkdownItem::Event(Event::End(_)) if depth == 0 => break,
            MarkdownItem::Event(Event::End(_)) => depth -= 1,
            MarkdownItem::Event(Event::Text(words)) if depth == 0 && is_paragraph => {
                let parts = words.split_once(". ").or(words.strip_suffix('.').zip(Some("")));
                if let Some((last, rest)) = parts {
                    title.push(text(last));
                    body.extend([MarkdownItem::Event(Event::Start(Tag::Paragraph)), text(rest)]);
                    break;
                }
            }
            _ => {}
        }
        title.push(item);
    }
    body.extend(items);
    Markdown { title, body }
}
