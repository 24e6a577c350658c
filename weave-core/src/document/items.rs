//! Markdown prose as the writers see it: with its code read, its footnotes numbered and its
//! headings given their places in the contents.

use pulldown_cmark::{BlockQuoteKind, Event, Tag, TagEnd};
use tangle_core::internal::{Span, decode};

use super::builder::DocumentBuilder;
use super::contents::Rank;
use super::formula::Formula;
use super::markdown::{
    self, CodeBlock, FootnoteMark, LimitExceeded, MarkdownSource, Node, Picture,
};
use super::prose::TextKind;
use super::{Phrase, title};
use crate::limits;

/// The prose of limbo or of a section.
#[derive(Default)]
pub(crate) struct Markdown {
    /// The first sentence of a starred section without its period, or the heading that limbo
    /// begins with. It holds no blocks.
    pub title: Vec<MarkdownItem>,
    /// The anchor of a starred section's title.
    pub anchor: String,
    pub body: Vec<MarkdownItem>,
    /// Those that are first cited here, wherever they are defined. Their numbers are consecutive.
    pub footnotes: Vec<Footnote>,
}

pub(crate) struct Footnote {
    pub number: usize,
    pub text: Vec<MarkdownItem>,
}

/// One step of a flat walk through Markdown.
pub(crate) enum MarkdownItem {
    /// Text, or markup that has no variant of its own here. Raw HTML has become text.
    Event(Event<'static>),
    /// The start of a heading, which an event ends. `nesting` is how many entries of the contents
    /// enclose it.
    Heading {
        nesting: usize,
        anchor: String,
    },
    /// `Code`, `Typed` or `Module`.
    Phrase(Phrase),
    CodeBlock(CodeBlock),
    Formula(Formula),
    Picture(Picture),
    FootnoteMark(FootnoteMark),
}

impl Markdown {
    /// The items of the title, the body and the footnotes.
    pub fn items(&self) -> impl Iterator<Item = &MarkdownItem> {
        let footnotes = self.footnotes.iter().flat_map(|footnote| &footnote.text);
        self.title.iter().chain(&self.body).chain(footnotes)
    }
}

/// The word that heads an alert, such as `> [!NOTE]`.
pub(crate) fn alert_title(kind: BlockQuoteKind) -> &'static str {
    match kind {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    }
}

impl<'w> DocumentBuilder<'w, '_> {
    /// Parses all the prose at once, since a link or a footnote may be defined after its use. Each
    /// text is given as its parts.
    pub(super) fn parse_markdown(&mut self, texts: &[&[Span]]) {
        let sources: Result<Vec<_>, _> = texts.iter().map(|it| self.markdown_source(it)).collect();
        match sources.and_then(|sources| markdown::parse(self.web, &sources, self.diagnostics)) {
            Ok(parsed) => self.markdown = parsed,
            Err(LimitExceeded { place, limit }) => self.report_limit(place, &limit),
        }
    }

    pub(super) fn markdown_limbo(&mut self) -> Markdown {
        let mut markdown = self.take_markdown(0);
        if let Some(MarkdownItem::Event(Event::Start(Tag::Heading { .. }))) = markdown.body.first()
        {
            (markdown.title, markdown.body) = title::split(markdown.body);
            let title = self.plain_text(&markdown.title);
            self.document.anchors.add_page_title(&title);
        }
        self.place_headings(markdown)
    }

    /// The prose of the next section.
    pub(super) fn markdown_prose(&mut self, is_starred: bool) -> Markdown {
        let mut markdown = self.take_markdown(self.document.sections.len() + 1);
        if is_starred {
            (markdown.title, markdown.body) = title::split(markdown.body);
            let title = self.plain_text(&markdown.title);
            markdown.anchor = self.document.anchors.add_heading(&title);
        }
        self.place_headings(markdown)
    }

    /// Checks what can be checked only when all the prose has been read.
    pub(super) fn finish_markdown(&mut self) {
        let parsed = std::mem::take(&mut self.markdown);
        self.document.footnote_marks = parsed.footnotes.finish(self.web, self.diagnostics);
        self.resolve_fragments(parsed.fragments);
    }

    fn markdown_source(&self, parts: &[Span]) -> Result<MarkdownSource<'w>, LimitExceeded> {
        if parts.iter().map(|part| part.range().len()).sum::<usize>() > limits::MARKDOWN_BYTES {
            let limit = format!("{} MiB of Markdown in one section", limits::MARKDOWN_BYTES >> 20);
            return Err(LimitExceeded { place: Span { end: parts[0].start, ..parts[0] }, limit });
        }
        // Prose such as "`@<` and `@>`" only looks as if it cited a module.
        Ok(MarkdownSource::new(self.web, parts, |text, at| {
            let code = self.find_rust_control_code(text, at)?;
            (!text[code.range()].contains(&b'`') || self.find_module(code).is_some())
                .then_some(code)
        }))
    }

    /// One of the parsed texts, with its footnotes. Past a limit there are no texts.
    fn take_markdown(&mut self, index: usize) -> Markdown {
        let nodes = self.markdown.texts.get_mut(index).map(std::mem::take).unwrap_or_default();
        let mut markdown = Markdown { body: self.items(nodes), ..Markdown::default() };
        while let Some((number, nodes)) = self.markdown.footnotes.take_cited() {
            markdown.footnotes.push(Footnote { number, text: self.items(nodes) });
        }
        markdown
    }

    fn items(&mut self, nodes: Vec<Node>) -> Vec<MarkdownItem> {
        nodes.into_iter().filter_map(|node| self.item(node)).collect()
    }

    fn item(&mut self, node: Node) -> Option<MarkdownItem> {
        Some(match node {
            Node::Event(event) => MarkdownItem::Event(event),
            Node::CodeBlock(block) => MarkdownItem::CodeBlock(block),
            Node::Formula { source, is_display, place } => {
                MarkdownItem::Formula(self.formula(source, is_display, place))
            }
            Node::Picture(picture) => MarkdownItem::Picture(picture),
            Node::ControlCode(code) => MarkdownItem::Phrase(self.apply_rust_control_code(code)?),
            Node::CodeSpan(code, place) => {
                let passage = self.append(code.as_bytes(), place);
                MarkdownItem::Phrase(self.code_or_typed(passage, 0, TextKind::Prose))
            }
            Node::FootnoteReference(label, place) => {
                match self.markdown.footnotes.cite(self.web, &label, place, self.diagnostics) {
                    Some(mark) => MarkdownItem::FootnoteMark(mark),
                    None => MarkdownItem::Event(Event::Text(format!("[^{label}]").into())),
                }
            }
        })
    }

    /// Turns the event that starts each heading into a [`MarkdownItem::Heading`].
    fn place_headings(&mut self, mut markdown: Markdown) -> Markdown {
        let footnotes = markdown.footnotes.iter_mut().map(|footnote| &mut footnote.text);
        for items in std::iter::once(&mut markdown.body).chain(footnotes) {
            for at in 0..items.len() {
                if let MarkdownItem::Event(Event::Start(Tag::Heading { level, .. })) = items[at] {
                    let title = self.plain_text(&items[at + 1..]);
                    let anchor = self.document.anchors.add_heading(&title);
                    let nesting = self.contents.add(Rank::Heading(level));
                    items[at] = MarkdownItem::Heading { nesting, anchor };
                }
            }
        }
        markdown
    }

    /// The text of some items, up to the end of a heading. As on GitHub, a picture has none.
    fn plain_text(&self, items: &[MarkdownItem]) -> String {
        let (document, mut text) = (&self.document, String::new());
        for item in items {
            match item {
                MarkdownItem::Event(Event::End(TagEnd::Heading(_))) => break,
                MarkdownItem::Event(Event::Text(words)) => text += words,
                MarkdownItem::Event(Event::SoftBreak) => text.push(' '),
                MarkdownItem::Formula(formula) => text += &formula.source,
                MarkdownItem::Phrase(Phrase::Typed(span)) => text += &decode(document.bytes(*span)),
                MarkdownItem::Phrase(Phrase::Module(module)) => {
                    text += &decode(&self.web.syntax.modules[*module].name);
                }
                MarkdownItem::Phrase(Phrase::Code(code)) => {
                    let spans = document.tokens(*code).iter().map(|token| token.span);
                    text += &decode(document.bytes(spans.reduce(Span::to).unwrap_or_default()));
                }
                _ => {}
            }
        }
        text
    }
}
