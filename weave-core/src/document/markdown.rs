//! Markdown prose, parsed once for every writer.

use crate::limits;
use memchr::memchr;
use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, TagEnd, TextMergeStream};
use tangle_core::internal::{Section, Span, decode};

use super::Phrase;
use super::prose::Context;
use super::reader::Reader;

#[derive(Default)]
pub(crate) struct Markdown {
    /// The first sentence of a starred section without its period, or the heading that limbo
    /// begins with. It holds no blocks.
    pub title: Vec<Mark>,
    pub body: Vec<Mark>,
}

pub(crate) enum Mark {
    /// Never `Code`, which is a phrase, nor HTML: that is text, and a block of it is a paragraph.
    Event(Event<'static>),
    /// `Code`, `Typed` or `Module`.
    Phrase(Phrase),
}

/// While Markdown is parsed, each control code is its number between two of these. What becomes
/// of it depends on where it turns out to be: in code, it is only text.
const STAND_IN: char = '\u{fffc}';

const EXTENSIONS: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_MATH);

impl Reader<'_, '_> {
    pub(super) fn markdown_limbo(&mut self, parts: &[Span]) -> Markdown {
        let body = self.markdown(parts);
        match body.first() {
            Some(Mark::Event(Event::Start(Tag::Heading { .. }))) => split_title(body),
            _ => Markdown { title: Vec::new(), body },
        }
    }

    pub(super) fn markdown_prose(&mut self, section: &Section) -> Markdown {
        let body = self.markdown(&[section.prose]);
        if section.starred { split_title(body) } else { Markdown { title: Vec::new(), body } }
    }

    fn markdown(&mut self, parts: &[Span]) -> Vec<Mark> {
        let start = Span { end: parts[0].start, ..parts[0] };
        if parts.iter().map(|part| part.range().len()).sum::<usize>() > limits::MARKDOWN_BYTES {
            let limit = format!("{} MiB of Markdown in one section", limits::MARKDOWN_BYTES >> 20);
            self.refuse(start, &limit);
            return Vec::new();
        }
        let (mut text, mut codes) = (String::new(), Vec::new());
        for &part in parts {
            self.replace_control_codes(part, &mut text, &mut codes);
        }

        let mut marks = Vec::new();
        let mut in_code_block = false;
        let events = Parser::new_ext(text.trim_start_matches(' '), EXTENSIONS).map(without_html);
        for event in TextMergeStream::new(events) {
            self.marks += 1;
            if self.marks > limits::MARKDOWN_ELEMENTS {
                self.refuse(start, &format!("{} elements of Markdown", limits::MARKDOWN_ELEMENTS));
                break;
            }
            let as_typed = |text: &str| CowStr::from(self.restore(text, &codes));
            let event = match event {
                Event::Text(text) if in_code_block => Event::Text(as_typed(&text)),
                Event::Text(text) => {
                    self.text_and_codes(&text, &codes, &mut marks);
                    continue;
                }
                Event::Code(code) => {
                    let code = as_typed(&code);
                    let passage = self.append(code.as_bytes(), start);
                    marks.push(Mark::Phrase(self.quotation(passage, 0, Context::Prose)));
                    continue;
                }
                Event::InlineMath(math) => Event::InlineMath(as_typed(&math)),
                Event::DisplayMath(math) => Event::DisplayMath(as_typed(&math)),
                other => other.into_static(),
            };
            in_code_block = match event {
                Event::Start(Tag::CodeBlock(_)) => true,
                Event::End(TagEnd::CodeBlock) => false,
                _ => in_code_block,
            };
            marks.push(Mark::Event(event));
        }
        marks
    }

    fn replace_control_codes(&self, part: Span, replaced: &mut String, codes: &mut Vec<Span>) {
        let text = &self.web.source.text()[..part.end as usize];
        let copy = |replaced: &mut String, bytes: &[u8]| {
            *replaced += &decode(bytes).replace(STAND_IN, "\u{fffd}");
        };
        let (mut unread, mut from) = (part.start as usize, part.start as usize);
        while let Some(at) = memchr(b'@', &text[from..]).map(|length| from + length) {
            from = at + 1;
            // In "`@<` and `@>`" there is no name.
            let is_code = |code: &Span| {
                !text[code.range()].contains(&b'`') || self.find_module(*code).is_some()
            };
            if text.get(from) == Some(&b'@') {
                copy(replaced, &text[unread..from]);
                (unread, from) = (at + 2, at + 2);
            } else if let Some(code) = self.rust_code_in_prose(text, at).filter(is_code) {
                copy(replaced, &text[unread..at]);
                *replaced += &format!("{STAND_IN}{}{STAND_IN}", codes.len());
                codes.push(code);
                (unread, from) = (code.end as usize, code.end as usize);
            }
        }
        copy(replaced, &text[unread..]);
    }

    fn text_and_codes(&mut self, text: &str, codes: &[Span], marks: &mut Vec<Mark>) {
        for (text, code) in split_at_codes(text, codes) {
            if !text.is_empty() {
                marks.push(Mark::Event(Event::Text(CowStr::from(text).into_static())));
            }
            marks.extend(code.and_then(|code| self.obey(code)).map(Mark::Phrase));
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
    let mut parts = text.split(STAND_IN);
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
fn split_title(marks: Vec<Mark>) -> Markdown {
    let is_paragraph = match marks.first() {
        Some(Mark::Event(Event::Start(Tag::Paragraph))) => true,
        Some(Mark::Event(Event::Start(Tag::Heading { .. }))) => false,
        _ => return Markdown { title: Vec::new(), body: marks },
    };
    let mut marks = marks.into_iter().skip(1);
    let (mut title, mut body) = (Vec::new(), Vec::new());
    let text = |text: &str| Mark::Event(Event::Text(text.to_owned().into()));
    let mut depth = 0;
    for mark in marks.by_ref() {
        match &mark {
            Mark::Event(Event::Start(_)) => depth += 1,
            Mark::Event(Event::End(_)) if depth == 0 => break,
            Mark::Event(Event::End(_)) => depth -= 1,
            Mark::Event(Event::Text(words)) if depth == 0 && is_paragraph => {
                let parts = words.split_once(". ").or(words.strip_suffix('.').zip(Some("")));
                if let Some((last, rest)) = parts {
                    title.push(text(last));
                    body.extend([Mark::Event(Event::Start(Tag::Paragraph)), text(rest)]);
                    break;
                }
            }
            _ => {}
        }
        title.push(mark);
    }
    body.extend(marks);
    Markdown { title, body }
}
