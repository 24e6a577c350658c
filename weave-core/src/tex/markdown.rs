//! Markdown as TeX, for the macros of `markdown.tex`.

use std::path::Path;

use pulldown_cmark::{Alignment, Event, LinkType, Tag, TagEnd};

use super::{TexWriter, escape};
use crate::document::{CodeBlock, Footnote, Markdown, MarkdownItem, Phrase, alert_title};

/// TeX limits how deep groups can nest, so markup below this depth is dropped and its text kept.
const MAX_NESTING: usize = 32;

/// About as many characters as a line holds.
const LINE_LENGTH: usize = 90;

/// The space between two columns of a table and the least width of one, in characters.
const COLUMN_GAP: usize = 3;
const MIN_COLUMN: usize = 4;

/// The thousandths of the line that a wide table fills, which leaves it a margin.
const TABLE_WIDTH: usize = 950;

const PARAGRAPH_END: &str = "\\par ";

/// A tag that has begun and not yet ended.
enum OpenTag<'m> {
    /// It ends with this TeX.
    Until(&'static str),
    Link(&'m str),
    /// With the number of the next item, if they are numbered.
    List(Option<u64>),
    /// A link that shows only its address.
    Address,
}

/// The footnotes of a section that are still to be written.
///
/// TeX loses a footnote that is inside a box, and would repeat one that is in a title. So a footnote
/// is written at the first point, from its mark on, that is in neither.
#[derive(Default)]
struct PendingFootnotes<'m> {
    footnotes: &'m [Footnote],
    /// The greatest number that a mark has had so far.
    last_cited: usize,
}

impl TexWriter<'_> {
    pub(super) fn markdown_limbo(&mut self, markdown: &Markdown) {
        let mut pending = PendingFootnotes::default();
        self.out.put("\\webtitle{");
        self.items(&markdown.title, &mut pending);
        if markdown.title.is_empty() {
            let name = self.document.web.paths().next().and_then(Path::file_stem);
            escape::roman(&mut self.out, name.unwrap_or_default().as_encoded_bytes());
        }
        self.out.put("}");
        self.out.end_line();
        if !markdown.body.is_empty() || !markdown.footnotes.is_empty() {
            self.out.put("\\preface ");
            self.body(markdown, pending);
            self.out.put("\\endpreface");
        }
    }

    pub(super) fn markdown_prose(&mut self, markdown: &Markdown, is_starred: bool) {
        let mut pending = PendingFootnotes::default();
        if is_starred {
            self.out.put("{");
            self.items(&markdown.title, &mut pending);
            self.out.put("}");
        }
        self.body(markdown, pending);
    }

    /// Says how far the next title is to be indented in the contents.
    pub(super) fn nesting(&mut self, nesting: usize) {
        self.out.put(format!("\\nested{{{nesting}}}"));
    }

    fn body(&mut self, markdown: &Markdown, after_title: PendingFootnotes) {
        let mut pending = PendingFootnotes { footnotes: &markdown.footnotes, ..after_title };
        self.items(&markdown.body, &mut pending);
        pending.last_cited = usize::MAX;
        self.footnotes(&mut pending);
    }

    /// Writes the footnotes that have been cited so far.
    fn footnotes(&mut self, pending: &mut PendingFootnotes) {
        while let [Footnote { number, text }, rest @ ..] = pending.footnotes
            && *number <= pending.last_cited
        {
            self.out.put(format!("\\beginnote{{{number}}}"));
            self.items(text, &mut PendingFootnotes::default());
            self.out.put("\\endnote{}");
            pending.footnotes = rest;
        }
    }

    fn items(&mut self, items: &[MarkdownItem], pending: &mut PendingFootnotes) {
        let (mut open, mut boxes) = (Vec::new(), 0);
        for (place, item) in items.iter().enumerate() {
            if boxes == 0 {
                self.footnotes(pending);
            }
            let event = match item {
                MarkdownItem::Event(event) => event,
                MarkdownItem::Phrase(phrase) => {
                    self.phrase(*phrase);
                    continue;
                }
                MarkdownItem::Heading { nesting, .. } => {
                    self.nesting(*nesting);
                    self.out.put("\\heading{");
                    open.push(OpenTag::Until("}"));
                    boxes += 1;
                    continue;
                }
                MarkdownItem::CodeBlock(block) => {
                    self.code_block(block);
                    continue;
                }
                MarkdownItem::Picture(picture) => {
                    escape::roman(&mut self.out, picture.description.as_bytes());
                    self.address(&picture.address);
                    continue;
                }
                MarkdownItem::FootnoteMark(mark) => {
                    self.out.put(format!("\\notemark{{{}}}", mark.number));
                    pending.last_cited = pending.last_cited.max(mark.number);
                    continue;
                }
                MarkdownItem::Formula(formula) => {
                    // TeX allows no display in a box or a title, so only a paragraph gets one.
                    let may_display = matches!(open.last(), Some(OpenTag::Until(PARAGRAPH_END)));
                    self.formula(formula, may_display);
                    continue;
                }
            };
            match event {
                Event::Start(Tag::Table(_) | Tag::Strikethrough) => boxes += 1,
                Event::End(TagEnd::Table | TagEnd::Strikethrough | TagEnd::Heading(_)) => {
                    boxes -= 1
                }
                _ => {}
            }
            match event {
                Event::Start(tag) if open.len() >= MAX_NESTING && can_nest(tag) => {
                    open.push(OpenTag::Until(" "))
                }
                Event::Start(tag) => {
                    // The first paragraph has been begun by the section's number, or the like.
                    if *tag == Tag::Paragraph && place > 0 && may_be_box(&items[place + 1..]) {
                        self.out.put("\\leavevmode ");
                    }
                    let opened = self.start(tag, open.last_mut(), &items[place + 1..]);
                    open.push(opened);
                }
                Event::End(tag) => self.end(open.pop(), *tag),
                Event::Text(text) => match open.last() {
                    Some(OpenTag::Address) => self.breakable_address(text),
                    _ => escape::roman(&mut self.out, text.as_bytes()),
                },
                Event::SoftBreak => self.out.put(" "),
                Event::HardBreak => self.out.put("\\hfil\\break "),
                Event::TaskListMarker(true) => self.out.put("\\task\\done "),
                Event::TaskListMarker(false) => self.out.put("\\task\\relax "),
                Event::Rule => self.out.put("\\divider "),
                _ => {}
            }
        }
    }

    fn start<'m>(
        &mut self,
        tag: &'m Tag,
        parent: Option<&mut OpenTag>,
        rest: &[MarkdownItem],
    ) -> OpenTag<'m> {
        let (opening, opened) = match tag {
            Tag::Paragraph => ("", OpenTag::Until(PARAGRAPH_END)),
            Tag::BlockQuote(kind) => {
                self.out.put("\\beginblock ");
                if let Some(kind) = kind {
                    self.out.put_argument("\\alert{", alert_title(*kind).as_bytes());
                }
                ("", OpenTag::Until("\\endblock "))
            }
            Tag::List(first) => ("\\beginblock ", OpenTag::List(*first)),
            Tag::Item => {
                match parent {
                    Some(OpenTag::List(Some(number))) => {
                        self.out.put(format!("\\listitem{{{number}.}}"));
                        *number += 1;
                    }
                    _ if is_task(rest) => self.out.put("\\listitem{}"),
                    _ => self.out.put("\\listitem{$\\bullet$}"),
                }
                ("", OpenTag::Until(" "))
            }
            Tag::Table(alignments) => {
                self.table(alignments, rest);
                ("", OpenTag::Until("\\tablerule}\\endtable "))
            }
            Tag::TableHead => ("", OpenTag::Until("\\cr\\tablerule")),
            Tag::TableRow => ("", OpenTag::Until("\\cr")),
            Tag::TableCell => ("&{", OpenTag::Until("}")),
            Tag::Emphasis => ("{\\it ", OpenTag::Until("\\/}")),
            Tag::Strong => ("{\\bf ", OpenTag::Until("}")),
            Tag::Strikethrough => ("\\struck{", OpenTag::Until("}")),
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                ("", OpenTag::Address)
            }
            Tag::Link { dest_url, .. } => ("", OpenTag::Link(dest_url)),
            _ => ("", OpenTag::Until("")),
        };
        self.out.put(opening);
        opened
    }

    fn end(&mut self, opened: Option<OpenTag>, tag: TagEnd) {
        match opened {
            Some(OpenTag::Until(closing)) => self.out.put(closing),
            Some(OpenTag::List(_)) => self.out.put("\\endblock "),
            Some(OpenTag::Link(address)) => self.address(address),
            _ => {}
        }
        use TagEnd::*;
        if !matches!(tag, Emphasis | Strong | Strikethrough | Link | TableCell) {
            self.out.end_line();
        }
    }

    /// Writes an address after the text of its link or picture.
    fn address(&mut self, address: &str) {
        if !address.is_empty() && !address.starts_with('#') {
            self.out.put(" (");
            self.breakable_address(address);
            self.out.put(")");
        }
    }

    /// Writes an address as typed. A long one may be broken after a slash.
    fn breakable_address(&mut self, address: &str) {
        let is_long = address.len() > LINE_LENGTH / 2;
        let mut parts = address.split_inclusive(|c| is_long && c == '/').peekable();
        while let Some(part) = parts.next() {
            escape::in_typewriter(&mut self.out, part.as_bytes());
            if parts.peek().is_some_and(|next| *next != "/") {
                self.out.put("\\addressbreak");
            }
        }
    }

    fn code_block(&mut self, block: &CodeBlock) {
        self.out.put("\\beginblock ");
        for line in block.text.lines() {
            self.out.put("\\typedline{");
            escape::typed(&mut self.out, line.replace('\t', "    ").as_bytes());
            self.out.put("}");
            self.out.end_line();
        }
        self.out.put("\\endblock ");
        self.out.end_line();
    }

    /// Begins a table. If it is too wide for the page, its cells are paragraphs, and its columns
    /// share the width by the length of their longest cells.
    fn table(&mut self, alignments: &[Alignment], rest: &[MarkdownItem]) {
        let widths = self.column_widths(alignments.len(), rest);
        // Widths are in characters. No column is too narrow to use, or takes most of the line.
        let fits = widths.iter().map(|width| width + COLUMN_GAP).sum::<usize>() <= LINE_LENGTH;
        let share = |width: usize| width.min(LINE_LENGTH / 2) + MIN_COLUMN;
        let total: usize = widths.iter().map(|&width| share(width) + COLUMN_GAP).sum();
        self.out.put("\\begintable\\halign{\\tablemargin#");
        for (alignment, &width) in alignments.iter().zip(&widths) {
            match alignment {
                _ if !fits => {
                    let thousandths = TABLE_WIDTH * share(width) / total;
                    self.out.put(format!("&\\cell{{.{thousandths:03}}}{{#}}\\quad"));
                }
                Alignment::Right => self.out.put("&\\hfil#\\quad"),
                Alignment::Center => self.out.put("&\\hfil#\\hfil\\quad"),
                _ => self.out.put("&#\\hfil\\quad"),
            }
        }
        self.out.put("\\cr\\tablerule");
        self.out.end_line();
    }

    fn column_widths(&self, columns: usize, table: &[MarkdownItem]) -> Vec<usize> {
        let mut widths = vec![0; columns];
        let (mut cells, mut width) = (0, 0);
        for item in table {
            match item {
                MarkdownItem::Event(Event::End(TagEnd::Table)) => break,
                MarkdownItem::Event(Event::End(TagEnd::TableCell)) => {
                    let widest = &mut widths[cells % columns];
                    (*widest, cells, width) = (width.max(*widest), cells + 1, 0);
                }
                MarkdownItem::Event(Event::Text(text)) => width += text.len(),
                MarkdownItem::Picture(it) => width += it.description.len() + it.address.len(),
                MarkdownItem::Formula(formula) => width += formula.source.len(),
                MarkdownItem::Phrase(Phrase::Typed(text)) => width += text.range().len(),
                MarkdownItem::Phrase(Phrase::Module(module)) => {
                    width += self.names.module(*module).len()
                }
                MarkdownItem::Phrase(Phrase::Code(code)) => {
                    let tokens = self.document.tokens(*code).iter();
                    width += tokens.map(|token| token.span.range().len()).sum::<usize>();
                }
                _ => {}
            }
        }
        widths
    }
}

/// Whether a paragraph may begin with a box, as a name or a `%` is. TeX would give that a line of
/// its own, since only a character begins a paragraph.
fn may_be_box(paragraph: &[MarkdownItem]) -> bool {
    match paragraph.first() {
        Some(MarkdownItem::Event(Event::Text(text))) => !text.starts_with(char::is_alphanumeric),
        Some(MarkdownItem::Formula(_)) => false,
        _ => true,
    }
}

/// Whether what follows the start of a list's item begins with `[ ]` or `[x]`.
fn is_task(item: &[MarkdownItem]) -> bool {
    use MarkdownItem::Event as Is;
    matches!(
        item,
        [Is(Event::TaskListMarker(_)), ..]
            | [Is(Event::Start(Tag::Paragraph)), Is(Event::TaskListMarker(_)), ..]
    )
}

fn can_nest(tag: &Tag) -> bool {
    use Tag::*;
    matches!(tag, BlockQuote(_) | List(_) | Emphasis | Strong | Strikethrough)
}
