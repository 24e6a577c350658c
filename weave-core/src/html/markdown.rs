//! Markdown as HTML. Raw HTML has already become text, and links are checked here.

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::markup::{Html, html, put};
use super::{HtmlWriter, links};
use crate::document::MarkdownItem;

const SAFE_SCHEMES: &[&str] = &["http", "https", "mailto", "ftp"];

/// The elements that have begun and not ended.
#[derive(Default)]
struct OpenElements<'m> {
    out: Html,
    closings: Vec<Html>,
    /// What came before the current paragraph or heading, whose tag depends on its contents.
    before_block: Html,
    /// The depth of the link that we are in. Links do not nest.
    link: Option<usize>,
    alignments: &'m [Alignment],
    /// The info string and the text so far of the fenced block that we are in.
    fenced: Option<(&'m str, String)>,
    column: usize,
    in_head: bool,
}

impl HtmlWriter<'_> {
    pub(super) fn markdown(&mut self, items: &[MarkdownItem]) -> Html {
        let mut tree = OpenElements::default();
        for item in items {
            let next = match item {
                MarkdownItem::Phrase(it) if tree.link.is_some() => self.phrase(*it).unlinked(),
                MarkdownItem::Phrase(it) => self.phrase(*it),
                MarkdownItem::Event(event) => self.event(event, &mut tree),
                MarkdownItem::Formula(formula) => self.formula(formula),
            };
            tree.out.push(&next);
        }
        tree.out
    }

    fn event<'m>(&mut self, event: &'m Event, tree: &mut OpenElements<'m>) -> Html {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                tree.fenced = Some((info, String::new()));
                Html::default()
            }
            Event::Text(text) if tree.fenced.is_some() => {
                tree.fenced.iter_mut().for_each(|(_, code)| code.push_str(text));
                Html::default()
            }
            Event::End(TagEnd::CodeBlock) if tree.fenced.is_some() => {
                let (info, code) = tree.fenced.take().unwrap_or_default();
                html!("<pre><code>{}</code></pre>", self.fenced_code(info, &code))
            }
            Event::Start(tag) => tree.open(tag),
            Event::End(TagEnd::Paragraph) => tree.take_block().into_paragraph(),
            Event::End(TagEnd::Heading(level)) => {
                // The web and its chapters have the first two levels.
                let (title, level) = (tree.take_block(), (*level as usize + 1).clamp(3, 6));
                html!("<h{0}{1}>{2}</h{0}>", level, self.anchors.claim_title("h", &title), title)
            }
            Event::End(_) => tree.close(),
            Event::Text(text) => Html::text(text),
            Event::SoftBreak => html!("\n"),
            Event::HardBreak => html!("<br>"),
            Event::Rule => html!("<hr>"),
            // The rest belong to extensions that are not turned on.
            _ => Html::default(),
        }
    }
}

impl<'m> OpenElements<'m> {
    fn open(&mut self, tag: &'m Tag) -> Html {
        let pair = |name: &'static str| (html!("<{}>", name), html!("</{}>", name));
        let (opening, closing) = match tag {
            Tag::Paragraph | Tag::Heading { .. } => {
                self.before_block = std::mem::take(&mut self.out);
                return Html::default();
            }
            Tag::BlockQuote(_) => pair("blockquote"),
            Tag::CodeBlock(_) => (html!("<pre><code>"), html!("</code></pre>")),
            Tag::List(Some(first)) => (html!("<ol start=\"{}\">", first), html!("</ol>")),
            Tag::List(None) => pair("ul"),
            Tag::Item => pair("li"),
            Tag::Emphasis => pair("em"),
            Tag::Strong => pair("strong"),
            Tag::Strikethrough => pair("del"),
            Tag::Table(alignments) => {
                self.alignments = alignments;
                (html!("<div class=\"scroll\"><table class=\"grid\">"), html!("</table></div>"))
            }
            Tag::TableHead | Tag::TableRow => {
                (self.column, self.in_head) = (0, *tag == Tag::TableHead);
                pair("tr")
            }
            Tag::TableCell => self.cell(),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                self.link(&format!("mailto:{dest_url}"), "")
            }
            // The page asks for no other file, so a picture is a link to it.
            Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. } => {
                self.link(dest_url, title)
            }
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

    fn link(&mut self, address: &str, title: &str) -> (Html, Html) {
        if self.link.is_some() || !is_safe(address) {
            return (Html::default(), html!(" (<code>{}</code>)", address));
        }
        self.link = Some(self.closings.len());
        let address = address.strip_prefix('#').map_or(address.to_owned(), links::resolve_fragment);
        let mut opening = html!("<a class=\"link\" href=\"{}\"", address);
        if !title.is_empty() {
            put!(opening, " title=\"{}\"", title);
        }
        (html!("{}>", opening), html!("</a>"))
    }
}

/// Whether an address is relative or has a scheme that runs nothing. Browsers overlook blanks and
/// control characters in a scheme, so whatever precedes the colon must match exactly.
fn is_safe(address: &str) -> bool {
    let start = address.split(['/', '?', '#']).next().unwrap_or_default();
    let is_listed =
        |scheme: &str| SAFE_SCHEMES.iter().any(|safe| safe.eq_ignore_ascii_case(scheme));
    start.split_once(':').is_none_or(|(scheme, _)| is_listed(scheme))
}
