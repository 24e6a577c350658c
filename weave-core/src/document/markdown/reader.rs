//! Turns the parser's events for one section into nodes.

use std::ops::Range;

use pulldown_cmark::{BrokenLink, CodeBlockKind, CowStr, Event, LinkType, Parser, Tag, TagEnd};
use tangle_core::internal::{DiagnosticExt, Diagnostics, ParsedWeb, Span};

use super::labels::FootnoteLabels;
use super::links::LinkDefinitions;
use super::node::{CodeBlock, EXTENSIONS, LimitExceeded, Node, Picture};
use super::source::MarkdownSource;
use super::{ParsedMarkdown, autolinks, comments};
use crate::limits;

/// The parser's events, each with its range in the source.
type Events<'e, 't> = &'e mut dyn Iterator<Item = (Event<'t>, Range<usize>)>;

/// Reads limbo or one section.
///
/// The parser gives text in small pieces, so text is held back until some other event comes, and
/// only then searched for addresses. The nodes of a footnote's definition are set aside.
pub(super) struct Reader<'r> {
    web: &'r ParsedWeb,
    source: &'r MarkdownSource<'r>,
    parsed: &'r mut ParsedMarkdown,
    /// How many nodes the whole web has so far.
    count: &'r mut usize,
    diagnostics: &'r mut Diagnostics,
    nodes: Vec<Node>,
    text: String,
    /// Whether `text` ends within a bare address.
    in_address: bool,
    in_link: bool,
    /// The label, the place and the first node of each definition of a footnote that is open.
    open_footnotes: Vec<(String, Span, usize)>,
    /// Where the last cell of a table ended.
    cell_end: usize,
}

impl<'r> Reader<'r> {
    pub fn new(
        web: &'r ParsedWeb,
        source: &'r MarkdownSource<'r>,
        parsed: &'r mut ParsedMarkdown,
        count: &'r mut usize,
        diagnostics: &'r mut Diagnostics,
    ) -> Reader<'r> {
        let (nodes, text, in_address, in_link, open_footnotes, cell_end) = Default::default();
        Reader {
            web,
            source,
            parsed,
            count,
            diagnostics,
            nodes,
            text,
            in_address,
            in_link,
            open_footnotes,
            cell_end,
        }
    }

    pub fn read(
        mut self,
        links: &mut LinkDefinitions,
        labels: &FootnoteLabels,
    ) -> Result<Vec<Node>, LimitExceeded> {
        let place = self.source.place(0..0);
        let stubs = labels.stub_definitions(&self.source.text);
        let text = [&*stubs, &self.source.text].concat();
        let look_up = |link: BrokenLink| links.look_up(&link.reference);
        let parser = Parser::new_with_broken_link_callback(&text, EXTENSIONS, Some(look_up));
        let mut events = parser.into_offset_iter().filter_map(|(event, range)| {
            Some((event, range.start.checked_sub(stubs.len())?..range.end - stubs.len()))
        });
        while let Some((event, range)) = events.next() {
            self.event(event, range, &mut events);
            if *self.count > limits::MARKDOWN_ITEMS {
                let limit = format!("{} elements of Markdown", limits::MARKDOWN_ITEMS);
                return Err(LimitExceeded { place, limit });
            }
        }
        drop(events);
        if links.exceeds_limit() {
            let limit = format!("{} MiB of addresses, written in full", limits::INPUT_BYTES >> 20);
            return Err(LimitExceeded { place, limit });
        }
        Ok(self.nodes)
    }

    fn event(&mut self, event: Event, range: Range<usize>, rest: Events) {
        let (source, place) = (self.source, self.source.place(range.clone()));
        let typed = &source.text[range.clone()];
        match event {
            Event::Text(text) => {
                let (before, after) = source.text.split_at(range.start);
                if after.starts_with(comments::OPENING) && !before.ends_with('\\') {
                    self.report_open_comment(range.start);
                }
                return self.hold_text(&text);
            }
            // The underscores of `https://example.org/__init__.py` are no emphasis.
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough)
                if self.in_address
                    && !typed.starts_with('*')
                    && !typed.contains(char::is_whitespace) =>
            {
                contents_as_text(rest);
                return self.hold_text(typed);
            }
            _ => self.flush_text(),
        }
        match event {
            Event::Code(code) => self.push(Node::CodeSpan(source.restore(&code), place)),
            Event::InlineMath(ref math) | Event::DisplayMath(ref math) => {
                let is_display = matches!(event, Event::DisplayMath(_));
                let quoted = math.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
                let source = source.restore(quoted.unwrap_or(math));
                self.push(Node::Formula { source, is_display, place });
            }
            Event::Start(Tag::CodeBlock(kind)) => self.code_block(kind, place, rest),
            Event::InlineHtml(html) if html.starts_with(comments::OPENING) => {}
            Event::InlineHtml(html) => self.push_text(&html, false),
            Event::Start(Tag::HtmlBlock) => self.html_block(range, rest),
            Event::Start(Tag::Image { dest_url, title, .. }) => {
                let description = source.restore(&contents_as_text(rest));
                let (address, title) = (source.restore(&dest_url), source.restore(&title));
                self.push(Node::Picture(Picture { description, address, title, place }));
            }
            Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                let address = scheme.to_owned() + &source.restore(&dest_url);
                if let Some(fragment) = address.strip_prefix('#') {
                    self.parsed.fragments.push((fragment.to_owned(), place));
                }
                self.in_link = true;
                self.start_link(link_type, address, source.restore(&title));
            }
            Event::FootnoteReference(label) => {
                self.push(Node::FootnoteReference(source.restore(&label), place));
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let length = typed.find("]:").map_or(0, |at| at + 1);
                let place = source.place(range.start..range.start + length);
                self.open_footnotes.push((source.restore(&label), place, self.nodes.len()));
            }
            Event::End(TagEnd::FootnoteDefinition) => {
                if let Some((label, place, first)) = self.open_footnotes.pop() {
                    let text = self.nodes.split_off(first);
                    self.parsed.footnotes.define(self.web, &label, place, text);
                }
            }
            other => {
                match other {
                    Event::End(TagEnd::Link) => self.in_link = false,
                    Event::End(TagEnd::TableCell) => self.cell_end = range.end,
                    Event::End(TagEnd::TableRow) => self.check_row(range.end),
                    _ => {}
                }
                self.push(Node::Event(other.into_static()));
            }
        }
    }

    fn code_block(&mut self, kind: CodeBlockKind, place: Span, rest: Events) {
        let text = self.source.restore(&contents_as_text(rest));
        let info = match kind {
            CodeBlockKind::Fenced(info) => self.source.restore(&info),
            CodeBlockKind::Indented => String::new(),
        };
        if info.split_whitespace().next() == Some("math") {
            self.push(Node::Event(Event::Start(Tag::Paragraph)));
            self.push(Node::Formula { source: text, is_display: true, place });
            self.push(Node::Event(Event::End(TagEnd::Paragraph)));
        } else {
            self.push(Node::CodeBlock(CodeBlock { info, text }));
        }
    }

    /// A block of raw HTML is a paragraph of text, unless it is all comments.
    fn html_block(&mut self, range: Range<usize>, rest: Events) {
        if let (_, Some(at)) = comments::hide(&self.source.text[range.clone()]) {
            self.report_open_comment(range.start + at);
        }
        let (shown, _) = comments::hide(&contents_as_text(rest));
        if !shown.trim().is_empty() {
            self.push(Node::Event(Event::Start(Tag::Paragraph)));
            self.push_text(&shown, false);
            self.push(Node::Event(Event::End(TagEnd::Paragraph)));
        }
    }

    fn report_open_comment(&mut self, start: usize) {
        let message = "this comment is never closed, so it is shown as text";
        let help = "end it with `-->`; only a comment that begins a line may hold a blank line";
        self.warn(start..start + comments::OPENING.len(), message, help);
    }

    /// Warns of what a row has after the table's last column, which the parser drops.
    fn check_row(&mut self, end: usize) {
        let is_filler = |c: char| c == '|' || c.is_whitespace();
        let rest = self.source.text.get(self.cell_end..end).unwrap_or_default();
        let excess = rest.trim_start_matches(is_filler);
        if !comments::hide(excess).0.chars().all(is_filler) {
            let start = end - excess.len();
            let message = "this row has more cells than the table's head, so this is left out";
            let help = "write `\\|` for a bar within a cell, even in code or a formula";
            self.warn(start..start + excess.trim_end_matches(is_filler).len(), message, help);
        }
    }

    fn hold_text(&mut self, text: &str) {
        self.in_address = !self.in_link && autolinks::ends_in_address(text, self.in_address);
        self.text += text;
    }

    fn flush_text(&mut self) {
        let text = std::mem::take(&mut self.text);
        self.in_address = false;
        self.push_text(&text, !self.in_link);
    }

    /// Adds a text, with the control codes in it, and with its bare addresses as links if asked.
    fn push_text(&mut self, text: &str, links_addresses: bool) {
        for (text, code) in self.source.split_at_codes(text) {
            let addresses = if links_addresses { autolinks::find(text) } else { Vec::new() };
            let mut unread = 0;
            for (range, address) in addresses {
                self.push_plain(&text[unread..range.start]);
                unread = range.end;
                self.start_link(LinkType::Autolink, address, String::new());
                self.push_plain(&text[range]);
                self.push(Node::Event(Event::End(TagEnd::Link)));
            }
            self.push_plain(&text[unread..]);
            if let Some(code) = code {
                self.push(Node::ControlCode(code));
            }
        }
    }

    fn push_plain(&mut self, text: &str) {
        if !text.is_empty() {
            self.push(Node::Event(Event::Text(CowStr::from(text).into_static())));
        }
    }

    fn start_link(&mut self, link_type: LinkType, address: String, title: String) {
        let (dest_url, title, id) = (address.into(), title.into(), "".into());
        self.push(Node::Event(Event::Start(Tag::Link { link_type, dest_url, title, id })));
    }

    fn push(&mut self, node: Node) {
        *self.count += 1;
        self.nodes.push(node);
    }

    fn warn(&mut self, range: Range<usize>, message: &str, help: &str) {
        let warning = self.web.source.warning(self.source.place(range), message);
        self.diagnostics.push(warning.with_help(help));
    }
}

/// Reads to the end of the element that has just begun, and returns its text without any markup.
fn contents_as_text(events: Events) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for (event, _) in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            Event::InlineHtml(html) if html.starts_with(comments::OPENING) => {}
            Event::Text(it)
            | Event::Code(it)
            | Event::Html(it)
            | Event::InlineHtml(it)
            | Event::InlineMath(it)
            | Event::DisplayMath(it) => text += &it,
            _ => text.push(' '),
        }
    }
    text
}
