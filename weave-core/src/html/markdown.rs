//! Markdown as HTML. Raw HTML has already become text, and links are checked here.

use pulldown_cmark::{Alignment, BlockQuoteKind, Event, Tag, TagEnd};

use super::contents::{self, Entry};
use super::markup::{Html, html, put};
use super::{HtmlWriter, footnotes};
use crate::document::{CodeBlock, MarkdownItem, Picture, alert_title, is_in_back_matter};

const SAFE_SCHEMES: &[&str] = &["http", "https", "mailto", "ftp"];

/// The elements that have begun and not ended.
#[derive(Default)]
struct OpenElements<'m> {
    out: Html,
    closings: Vec<Html>,
    /// What came before the current paragraph or heading, whose tag depends on its contents.
    before_block: Html,
    /// The nesting and the anchor of the current heading.
    heading: (usize, &'m str),
    /// The depth of the link that we are in. Links do not nest.
    link: Option<usize>,
    alignments: &'m [Alignment],
    column: usize,
    in_head: bool,
}

impl<'d> HtmlWriter<'d> {
    pub(super) fn markdown(&mut self, items: &'d [MarkdownItem]) -> Html {
        let mut tree = OpenElements::default();
        for item in items {
            let next = match item {
                MarkdownItem::Phrase(it) if tree.link.is_some() => self.phrase(*it).unlinked(),
                MarkdownItem::Phrase(it) => self.phrase(*it),
                MarkdownItem::Event(event) => self.event(event, &mut tree),
                MarkdownItem::Formula(formula) => self.formula(formula),
                MarkdownItem::Heading { nesting, anchor } => {
                    tree.heading = (*nesting, anchor);
                    tree.begin_block()
                }
                MarkdownItem::CodeBlock(block) => self.code_block(block),
                MarkdownItem::Picture(picture) => self.picture(picture, tree.link.is_some()),
                MarkdownItem::FootnoteMark(mark) => footnotes::mark(*mark),
            };
            tree.out.push(&next);
        }
        tree.out
    }

    fn event<'m>(&mut self, event: &'m Event, tree: &mut OpenElements<'m>) -> Html {
        match event {
            Event::Start(Tag::Paragraph) => tree.begin_block(),
            Event::Start(Tag::Link { dest_url, title, .. }) => {
                let (opening, closing) = self.link(dest_url, title, tree.link.is_some());
                tree.link.get_or_insert(tree.closings.len());
                tree.closings.push(closing);
                opening
            }
            Event::Start(tag) => tree.open(tag),
            Event::End(TagEnd::Paragraph) => tree.take_block().into_paragraph(),
            Event::End(TagEnd::Heading(_)) => self.heading(tree.heading, &tree.take_block()),
            Event::End(_) => tree.close(),
            Event::Text(text) => Html::text(text),
            Event::SoftBreak => html!("\n"),
            Event::HardBreak => html!("<br>"),
            Event::Rule => html!("<hr>"),
            Event::TaskListMarker(is_done) => task(*is_done),
            // The rest are items of their own, or belong to extensions that are not turned on.
            _ => Html::default(),
        }
    }

    fn heading(&mut self, (nesting, anchor): (usize, &str), title: &Html) -> Html {
        let (section, label) = (self.section, contents::label(title));
        self.contents.add(Entry { nesting, anchor: anchor.to_owned(), section, label });
        contents::heading(nesting, &html!(" id=\"{}\"", anchor), title)
    }

    /// A block may scroll, so the keyboard must be able to reach it.
    fn code_block(&mut self, CodeBlock { info, text }: &CodeBlock) -> Html {
        html!("<pre tabindex=\"0\"><code>{}</code></pre>", self.fenced_code(info, text))
    }

    /// A link to a picture, which gives way to the picture itself if that can be embedded.
    fn picture(&mut self, picture: &'d Picture, in_link: bool) -> Html {
        let Picture { description, address, title, .. } = picture;
        let text = if description.trim().is_empty() { address } else { description };
        let (opening, closing) = if in_link || address.is_empty() {
            Default::default()
        } else {
            self.link(address, title, false)
        };
        // An empty description says that a picture is only ornament, but a link must have a name.
        let alt = if in_link { text } else { description };
        self.pictures.mark(picture, alt, &html!("{}{}{}", opening, text, closing))
    }

    /// What stands before and after the text of a link. A dead link is only its text.
    fn link(&self, address: &str, title: &str, in_link: bool) -> (Html, Html) {
        if in_link || !is_safe(address) {
            return (Html::default(), html!(" (<code>{}</code>)", address));
        }
        let is_on_page = |anchor: &str| self.has_index || !is_in_back_matter(anchor);
        let address = match address.strip_prefix('#').map(|it| self.document.anchors.target(it)) {
            Some(Some(anchor)) if is_on_page(anchor) => html!("#{}", anchor),
            Some(_) => return Default::default(),
            None => Html::text(address),
        };
        let mut opening = html!("<a class=\"link\" href=\"{}\"", address);
        if !title.is_empty() {
            put!(opening, " title=\"{}\"", title);
        }
        (html!("{}>", opening), html!("</a>"))
    }
}

impl<'m> OpenElements<'m> {
    fn open(&mut self, tag: &'m Tag) -> Html {
        let pair = |name: &'static str| (html!("<{}>", name), html!("</{}>", name));
        let (opening, closing) = match tag {
            Tag::BlockQuote(None) => pair("blockquote"),
            Tag::BlockQuote(Some(kind)) => (alert(*kind), html!("</blockquote>")),
            Tag::List(Some(first)) => (html!("<ol start=\"{}\">", first), html!("</ol>")),
            Tag::List(None) => pair("ul"),
            Tag::Item => pair("li"),
            Tag::Emphasis => pair("em"),
            Tag::Strong => pair("strong"),
            Tag::Strikethrough => pair("del"),
            Tag::Table(alignments) => {
                self.alignments = alignments;
                (
                    html!("<div class=\"scroll\" tabindex=\"0\"><table class=\"grid\">"),
                    html!("</table></div>"),
                )
            }
            Tag::TableHead | Tag::TableRow => {
                (self.column, self.in_head) = (0, *tag == Tag::TableHead);
                pair("tr")
            }
            Tag::TableCell => self.cell(),
            _ => Default::default(),
        };
        self.closings.push(closing);
        opening
    }

    fn close(&mut self) -> Html {
        let closing = self.closings.pop().unwrap_or_default();
        self.link.take_if(|depth| *depth == self.closings.len());
        closing
    }

    fn begin_block(&mut self) -> Html {
        self.before_block = std::mem::take(&mut self.out);
        Html::default()
    }

    fn take_block(&mut self) -> Html {
        std::mem::replace(&mut self.out, std::mem::take(&mut self.before_block))
    }

    fn cell(&mut self) -> (Html, Html) {
        let name = if self.in_head { "th" } else { "td" };
        let opening = match self.alignments.get(self.column) {
            Some(Alignment::Center) => html!("<{} class=\"center\">", name),
            Some(Alignment::Right) => html!("<{} class=\"right\">", name),
            _ => html!("<{}>", name),
        };
        self.column += 1;
        (opening, html!("</{}>", name))
    }
}

fn task(is_done: bool) -> Html {
    let state = match is_done {
        true => html!("checked=\"\" aria-label=\"Done\""),
        false => html!("aria-label=\"To do\""),
    };
    html!("<input class=\"task\" type=\"checkbox\" disabled=\"\" {}>", state)
}

fn alert(kind: BlockQuoteKind) -> Html {
    let title = alert_title(kind);
    html!(
        "<blockquote class=\"alert alert-{}\"><p class=\"alert-title\">{}</p>",
        title.to_lowercase(),
        title
    )
}

/// Whether an address is relative or has a scheme that runs nothing. Browsers overlook blanks and
/// control characters in a scheme, so whatever precedes the colon must match exactly.
fn is_safe(address: &str) -> bool {
    let start = address.split(['/', '?', '#']).next().unwrap_or_default();
    let is_listed =
        |scheme: &str| SAFE_SCHEMES.iter().any(|safe| safe.eq_ignore_ascii_case(scheme));
    start.split_once(':').is_none_or(|(scheme, _)| is_listed(scheme))
}
