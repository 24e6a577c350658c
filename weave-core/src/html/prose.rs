//! Hands a web's TeX to the interpreter, with the code in it already set.

use std::ops::Range;

use tangle_core::Place;
use tangle_core::internal::{Markup, PlaceExt, Span};

use super::HtmlWriter;
use super::markup::{Html, html};
use super::tex_interpreter::{Fragment, FragmentKind, Overflow, Position};
use crate::document::{Phrase, Prose};
use crate::format::Element;

/// A fragment of TeX, with a map back to the web for diagnostics.
pub(super) struct TexSource {
    pub fragment: Fragment,
    /// The part of the web that the fragment was made from.
    origin: Span,
    /// The runs of the web's own text, by their offsets in the fragment.
    runs: Vec<(usize, Span)>,
}

impl TexSource {
    pub fn new(origin: Span) -> TexSource {
        TexSource { fragment: Fragment::default(), origin, runs: Vec::new() }
    }

    /// Adds the text of a span.
    pub fn push(&mut self, text: &str, span: Span) {
        if self.origin.start <= span.start && span.end <= self.origin.end {
            self.runs.push((self.fragment.end(), span));
        }
        self.fragment.push_text(text);
    }
}

/// The part of `origin` that had been read when the interpreter was at `offset` in the fragment.
fn source_before(offset: usize, origin: Span, runs: &[(usize, Span)]) -> Span {
    let run = runs.iter().rfind(|(start, _)| *start <= offset);
    let end = run.map(|(start, span)| (span.start + (offset - start) as u32).min(span.end));
    Span { end: end.unwrap_or(origin.end), ..origin }
}

/// The last occurrence of `word` in the part of `text` that has been read, or the end of that part
/// if the word came from a macro.
fn last(word: &str, text: &[u8], read: Range<usize>) -> Range<usize> {
    let found = memchr::memmem::rfind(&text[read.clone()], word.as_bytes());
    found.map_or(read.end..read.end, |at| read.start + at..read.start + at + word.len())
}

/// Prose as HTML.
#[derive(Default)]
pub(super) struct ProseHtml {
    pub title: Html,
    pub body: Html,
}

impl<'d> HtmlWriter<'d> {
    pub(super) fn prose(
        &mut self,
        prose: &'d Prose,
        origin: Span,
        kind: FragmentKind,
    ) -> ProseHtml {
        match prose {
            Prose::Tex(phrases) => {
                let source = self.tex_source(self.document.phrases(phrases), origin);
                self.typeset(source, kind)
            }
            Prose::Markdown(markdown) => ProseHtml {
                title: self.markdown(&markdown.title),
                body: self.markdown(&markdown.body),
            },
        }
    }

    /// A module's name.
    pub(super) fn typeset_name(&mut self, phrases: &[Phrase], origin: Span) -> Html {
        if self.document.web.syntax.markup == Markup::Markdown {
            return phrases.iter().map(|&phrase| self.phrase(phrase)).collect();
        }
        let source = self.tex_source(phrases, origin);
        self.typeset(source, FragmentKind::Inline).body
    }

    /// Typesets TeX that the weaver has put together itself, such as `\title`.
    pub(super) fn typeset_str(&mut self, tex: &str, origin: Span, kind: FragmentKind) -> Html {
        let mut source = TexSource::new(origin);
        source.fragment.push_text(tex);
        self.typeset(source, kind).body
    }

    pub(super) fn typeset(&mut self, source: TexSource, kind: FragmentKind) -> ProseHtml {
        let TexSource { fragment, origin, runs } = source;
        let set = self.tex.typeset(fragment, kind);
        let web = &self.document.web.source;
        let place = |text: &str, position: Position| match position.in_file {
            Some((file, offset)) => Place::new(&file, last(text, &file.text, 0..offset)),
            None => {
                let read = source_before(position.offset, origin, &runs);
                let found = last(text, web.text(), read.range());
                web.place(Span::new(found.start, found.end))
            }
        };
        for (command, position) in set.unconverted {
            self.problems.unconverted(command, |command| place(command, position));
        }
        self.problems.unread(set.unread);
        if let Some((overflow, position)) = set.overflow {
            let culprit = if overflow == Overflow::TooDeep { "" } else { "\\" };
            self.problems.overflow(overflow, place(culprit, position));
        }
        ProseHtml { title: set.title, body: set.body }
    }

    fn tex_source(&mut self, phrases: &[Phrase], origin: Span) -> TexSource {
        let mut source = TexSource::new(origin);
        for &phrase in phrases {
            match phrase {
                Phrase::Text(span) => {
                    // A line that held only an index entry is not blank: it must end no paragraph.
                    let text = self.text(span);
                    let rest = text.trim_start_matches([' ', '\t']);
                    match rest.strip_prefix('\n').filter(|_| source.fragment.drop_blank_line()) {
                        Some(next) => {
                            let skipped = (text.len() - next.len()) as u32;
                            source.push(next, Span { start: span.start + skipped, ..span });
                        }
                        None => source.push(&text, span),
                    }
                }
                _ => {
                    let code = self.phrase(phrase);
                    if !self.problems.count_phrase(&code, origin) {
                        return TexSource::new(origin);
                    }
                    source.fragment.push_code(code);
                }
            }
        }
        source
    }

    /// A phrase that is not TeX.
    pub(super) fn phrase(&mut self, phrase: Phrase) -> Html {
        match phrase {
            Phrase::Text(span) => Html::text(&self.text(span)),
            Phrase::Typed(span) => html!("<code>{}</code>", self.text(span)),
            Phrase::Module(module) => self.module(module),
            Phrase::Octal(digits) => self.inline_pascal(&[Element::Octal(digits)]),
            Phrase::Hex(digits) => self.inline_pascal(&[Element::Hex(digits)]),
            Phrase::Code(code) if self.is_rust() => self.inline_rust(code),
            Phrase::Code(code) => {
                let elements = self.formatter.inline(code).to_vec();
                self.inline_pascal(&elements)
            }
        }
    }
}
