//! Markdown prose, parsed once for every writer.

use pulldown_cmark::{
    CodeBlockKind, CowStr, Event, Options, Parser, Tag, TagEnd, TextMergeWithOffset,
};
use tangle_core::internal::{Section, Span};

use super::Phrase;
use super::builder::DocumentBuilder;
use super::prose::TextKind;
use super::source::MarkdownSource;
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
    /// What is between its dollar signs, or in its `math` fence.
    pub source: String,
    pub is_display: bool,
    /// The whole of it, with those signs or fences.
    pub place: Span,
}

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
        // Prose such as "`@<` and `@>`" only looks as if it cited a module.
        let source = MarkdownSource::new(self.web, parts, |text, at| {
            let code = self.find_rust_control_code(text, at)?;
            (!text[code.range()].contains(&b'`') || self.find_module(code).is_some())
                .then_some(code)
        });

        let mut items = Vec::new();
        let mut in_code_block = false;
        let events = Parser::new_ext(&source.text, EXTENSIONS).into_offset_iter();
        let mut events = TextMergeWithOffset::new(events.map(|(it, at)| (without_html(it), at)));
        while let Some((event, range)) = events.next() {
            let place = source.place(range);
            self.items += 1;
            if self.items > limits::MARKDOWN_ITEMS {
                let limit = format!("{} elements of Markdown", limits::MARKDOWN_ITEMS);
                self.report_limit(start, &limit);
                break;
            }
            let as_typed = |text: &str| CowStr::from(source.restore(text));
            let event = match event {
                Event::Text(text) if in_code_block => Event::Text(as_typed(&text)),
                Event::Text(text) => {
                    self.text_and_codes(&text, &source, &mut items);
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
                    let quoted = math.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
                    let source = source.restore(quoted.unwrap_or(math));
                    items.push(MarkdownItem::Formula(Formula { source, is_display, place }));
                    continue;
                }
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) if &*info == "math" => {
                    let lines = events.by_ref().map_while(|(event, _)| match event {
                        Event::Text(text) => Some(source.restore(&text)),
                        _ => None,
                    });
                    items.extend([
                        MarkdownItem::Event(Event::Start(Tag::Paragraph)),
                        MarkdownItem::Formula(Formula {
                            source: lines.collect(),
                            is_display: true,
                            place,
                        }),
                        MarkdownItem::Event(Event::End(TagEnd::Paragraph)),
                    ]);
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

    fn text_and_codes(
        &mut self,
        text: &str,
        source: &MarkdownSource,
        items: &mut Vec<MarkdownItem>,
    ) {
        for (text, code) in source.split_at_codes(text) {
            if !text.is_empty() {
                items.push(MarkdownItem::Event(Event::Text(CowStr::from(text).into_static())));
            }
            let phrase = code.and_then(|code| self.apply_rust_control_code(code));
            items.extend(phrase.map(MarkdownItem::Phrase));
        }
    }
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
