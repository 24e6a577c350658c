//! Markdown as TeX, for the macros of `markdown.tex`.

use std::path::Path;

use pulldown_cmark::{Alignment, Event, LinkType, Tag, TagEnd};

use super::{Writer, escape, math};
use crate::document::{Mark, Markdown, Phrase};

/// TeX has room for only so many groups. Markup nested deeper than this keeps its text alone.
const DEEPEST: usize = 32;

/// About as many characters as a line holds.
const LINE_LENGTH: usize = 90;

const PARAGRAPH_END: &str = "\\par ";

/// Something that has begun and not ended.
enum Open<'m> {
    /// It ends with this TeX.
    Until(&'static str),
    Link(&'m str),
    /// With the number of the next item, if they are numbered.
    List(Option<u64>),
    CodeBlock,
    /// A link that shows only its address.
    Address,
}

impl Writer<'_> {
    pub(super) fn markdown_limbo(&mut self, markdown: &Markdown) {
        self.out.put("\\webtitle{");
        self.marks(&markdown.title);
        if markdown.title.is_empty() {
            let name = self.document.web.paths().next().and_then(Path::file_stem);
            escape::roman(&mut self.out, name.unwrap_or_default().as_encoded_bytes());
        }
        self.out.put("}");
        self.out.end_line();
        if !markdown.body.is_empty() {
            self.out.put("\\preface ");
            self.marks(&markdown.body);
            self.out.put("\\endpreface");
        }
    }

    pub(super) fn markdown_prose(&mut self, markdown: &Markdown, is_starred: bool) {
        if is_starred {
            self.out.put("{");
            self.marks(&markdown.title);
            self.out.put("}");
        }
        self.marks(&markdown.body);
    }

    fn marks(&mut self, marks: &[Mark]) {
        let mut open = Vec::new();
        for (place, mark) in marks.iter().enumerate() {
            let event = match mark {
                Mark::Event(event) => event,
                Mark::Phrase(phrase) => {
                    self.phrase(*phrase);
                    continue;
                }
            };
            match event {
                Event::Start(tag) if open.len() >= DEEPEST && can_nest(tag) => {
                    open.push(Open::Until(" "))
                }
                Event::Start(tag) => {
                    let opened = self.start(tag, open.last_mut(), &marks[place + 1..]);
                    open.push(opened);
                }
                Event::End(tag) => self.end(open.pop(), *tag),
                Event::Text(text) => match open.last() {
                    Some(Open::CodeBlock) => self.code_block(text),
                    Some(Open::Address) => escape::in_typewriter(&mut self.out, text.as_bytes()),
                    _ => escape::roman(&mut self.out, text.as_bytes()),
                },
                Event::InlineMath(formula) => self.formula(formula, "$"),
                // A display cannot stand in a box or a title, and only paragraphs are sure to be neither.
                Event::DisplayMath(formula) => match open.last() {
                    Some(Open::Until(PARAGRAPH_END)) => self.formula(formula, "$$"),
                    _ => self.formula(formula, "$"),
                },
                Event::SoftBreak => self.out.put(" "),
                Event::HardBreak => self.out.put("\\hfil\\break "),
                Event::Rule => self.out.put("\\divider "),
                _ => {}
            }
        }
    }

    fn start<'m>(&mut self, tag: &'m Tag, parent: Option<&mut Open>, rest: &[Mark]) -> Open<'m> {
        let (opening, opened) = match tag {
            Tag::Paragraph => ("", Open::Until(PARAGRAPH_END)),
            Tag::Heading { .. } => ("\\heading{", Open::Until("}")),
            Tag::BlockQuote(_) => ("\\beginblock ", Open::Until("\\endblock ")),
            Tag::CodeBlock(_) => ("\\beginblock ", Open::CodeBlock),
            Tag::List(first) => ("\\beginblock ", Open::List(*first)),
            Tag::Item => {
                match parent {
                    Some(Open::List(Some(number))) => {
                        self.out.put(format!("\\listitem{{{number}.}}"));
                        *number += 1;
                    }
                    _ => self.out.put("\\listitem{$\\bullet$}"),
                }
                ("", Open::Until(" "))
            }
            Tag::Table(alignments) => {
                self.table(alignments, rest);
                ("", Open::Until("\\tablerule}\\endtable "))
            }
            Tag::TableHead => ("", Open::Until("\\cr\\tablerule")),
            Tag::TableRow => ("", Open::Until("\\cr")),
            Tag::TableCell => ("&{", Open::Until("}")),
            Tag::Emphasis => ("{\\it ", Open::Until("\\/}")),
            Tag::Strong => ("{\\bf ", Open::Until("}")),
            Tag::Strikethrough => ("\\struck{", Open::Until("}")),
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                ("", Open::Address)
            }
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => ("", Open::Link(dest_url)),
            _ => ("", Open::Until("")),
        };
        self.out.put(opening);
        opened
    }

    fn end(&mut self, opened: Option<Open>, tag: TagEnd) {
        match opened {
            Some(Open::Until(closing)) => self.out.put(closing),
            Some(Open::List(_) | Open::CodeBlock) => self.out.put("\\endblock "),
            Some(Open::Link(address)) if !address.is_empty() && !address.starts_with('#') => {
                self.out.put(" (");
                escape::in_typewriter(&mut self.out, address.as_bytes());
                self.out.put(")");
            }
            _ => {}
        }
        use TagEnd::*;
        if !matches!(tag, Emphasis | Strong | Strikethrough | Link | Image | TableCell) {
            self.out.end_line();
        }
    }

    fn code_block(&mut self, text: &str) {
        for line in text.lines() {
            self.out.put("\\typedline{");
            escape::typed(&mut self.out, line.replace('\t', "    ").as_bytes());
            self.out.put("}");
            self.out.end_line();
        }
    }

    fn formula(&mut self, formula: &str, dollars: &str) {
        if math::is_harmless(formula) {
            let words: Vec<_> = formula.split_ascii_whitespace().collect();
            self.out.put([dollars, &words.join(" "), " ", dollars].concat());
        } else {
            escape::in_typewriter(&mut self.out, [dollars, formula, dollars].concat().as_bytes());
        }
    }

    /// Begins a table. If it is too wide for the page, its cells are paragraphs, and its columns
    /// share the width by the length of their longest cells.
    fn table(&mut self, alignments: &[Alignment], rest: &[Mark]) {
        let widths = self.column_widths(alignments.len(), rest);
        let fits = widths.iter().map(|width| width + 3).sum::<usize>() <= LINE_LENGTH;
        let share = |width: usize| width.min(LINE_LENGTH / 2) + 4;
        let total: usize = widths.iter().map(|&width| share(width) + 3).sum();
        self.out.put("\\begintable\\halign{\\tablemargin#");
        for (alignment, &width) in alignments.iter().zip(&widths) {
            match alignment {
                _ if !fits => {
                    self.out
                        .put(format!("&\\cell{{.{:03}}}{{#}}\\quad", 950 * share(width) / total));
                }
                Alignment::Right => self.out.put("&\\hfil#\\quad"),
                Alignment::Center => self.out.put("&\\hfil#\\hfil\\quad"),
                _ => self.out.put("&#\\hfil\\quad"),
            }
        }
        self.out.put("\\cr\\tablerule");
        self.out.end_line();
    }

    fn column_widths(&self, columns: usize, table: &[Mark]) -> Vec<usize> {
        let mut widths = vec![0; columns];
        let (mut cells, mut width) = (0, 0);
        for mark in table {
            match mark {
                Mark::Event(Event::End(TagEnd::Table)) => break,
                Mark::Event(Event::End(TagEnd::TableCell)) => {
                    let widest = &mut widths[cells % columns];
                    (*widest, cells, width) = (width.max(*widest), cells + 1, 0);
                }
                Mark::Event(Event::Text(text) | Event::InlineMath(text)) => width += text.len(),
                Mark::Phrase(Phrase::Typed(text)) => width += text.range().len(),
                Mark::Phrase(Phrase::Module(module)) => width += self.names.module(*module).len(),
                Mark::Phrase(Phrase::Code(code)) => {
                    let tokens = self.document.tokens(*code).iter();
                    width += tokens.map(|token| token.span.range().len()).sum::<usize>();
                }
                _ => {}
            }
        }
        widths
    }
}

fn can_nest(tag: &Tag) -> bool {
    use Tag::*;
    matches!(tag, BlockQuote(_) | List(_) | Emphasis | Strong | Strikethrough)
}
