//! Hands a web's TeX to the interpreter, with the code in it already set.

use tangle_core::internal::{Markup, Span};

use super::Writer;
use super::markup::{Html, html};
use super::tex::{Fragment, Setting};
use crate::document::{Phrase, Prose};
use crate::format::Piece;

/// TeX to be set, which knows where in the web it came from.
pub(super) struct Passage {
    pub fragment: Fragment,
    /// What the whole was made from.
    origin: Span,
    /// The runs of the web's own text, by their offsets in the fragment.
    runs: Vec<(usize, Span)>,
}

impl Passage {
    pub fn new(origin: Span) -> Passage {
        Passage { fragment: Fragment::default(), origin, runs: Vec::new() }
    }

    /// Adds the text of a span.
    pub fn push(&mut self, text: &str, span: Span) {
        if self.origin.start <= span.start && span.end <= self.origin.end {
            self.runs.push((self.fragment.end(), span));
        }
        self.fragment.push_text(text);
    }
}

/// The part of the origin that comes before an offset of the fragment.
fn read_by(offset: usize, origin: Span, runs: &[(usize, Span)]) -> Span {
    let run = runs.iter().rfind(|(start, _)| *start <= offset);
    let end = run.map(|(start, span)| (span.start + (offset - start) as u32).min(span.end));
    Span { end: end.unwrap_or(origin.end), ..origin }
}

/// Prose as HTML.
#[derive(Default)]
pub(super) struct Titled {
    pub title: Html,
    pub body: Html,
}

impl Writer<'_> {
    pub(super) fn prose(&mut self, prose: &Prose, origin: Span, setting: Setting) -> Titled {
        match prose {
            Prose::Tex(phrases) => {
                let passage = self.passage(self.document.phrases(phrases), origin);
                self.typeset(passage, setting)
            }
            Prose::Markdown(markdown) => Titled {
                title: self.markdown(&markdown.title, origin),
                body: self.markdown(&markdown.body, origin),
            },
        }
    }

    /// A module's name.
    pub(super) fn line(&mut self, phrases: &[Phrase], origin: Span) -> Html {
        if self.document.web.syntax.markup == Markup::Markdown {
            return phrases.iter().map(|&phrase| self.phrase(phrase)).collect();
        }
        let passage = self.passage(phrases, origin);
        self.typeset(passage, Setting::Phrase).body
    }

    /// TeX that is not in the web as it is here.
    pub(super) fn made_up(&mut self, tex: &str, origin: Span, setting: Setting) -> Html {
        let mut passage = Passage::new(origin);
        passage.fragment.push_text(tex);
        self.typeset(passage, setting).body
    }

    pub(super) fn typeset(&mut self, passage: Passage, setting: Setting) -> Titled {
        let Passage { fragment, origin, runs } = passage;
        let set = self.tex.typeset(fragment, setting);
        for (command, offset) in set.unconverted {
            self.report.unconverted(command, || read_by(offset, origin, &runs));
        }
        if let Some((fault, offset)) = set.fault {
            self.report.fault(fault, read_by(offset, origin, &runs));
        }
        Titled { title: set.title, body: set.body }
    }

    fn passage(&mut self, phrases: &[Phrase], origin: Span) -> Passage {
        let mut passage = Passage::new(origin);
        for &phrase in phrases {
            match phrase {
                Phrase::Text(span) => {
                    // A line that held only an index entry is not blank: it must end no paragraph.
                    let text = self.text(span);
                    let rest = text.trim_start_matches([' ', '\t']);
                    match rest.strip_prefix('\n').filter(|_| passage.fragment.drop_blank_line()) {
                        Some(next) => {
                            let skipped = (text.len() - next.len()) as u32;
                            passage.push(next, Span { start: span.start + skipped, ..span });
                        }
                        None => passage.push(&text, span),
                    }
                }
                _ => {
                    let code = self.phrase(phrase);
                    if !self.report.admits(&code, origin) {
                        return Passage::new(origin);
                    }
                    passage.fragment.push_code(code);
                }
            }
        }
        passage
    }

    /// A phrase that is not TeX.
    pub(super) fn phrase(&mut self, phrase: Phrase) -> Html {
        match phrase {
            Phrase::Text(span) => Html::text(&self.text(span)),
            Phrase::Typed(span) => html!("<code>{}</code>", self.text(span)),
            Phrase::Module(module) => self.module(module),
            Phrase::Octal(digits) => self.inline_pascal(&[Piece::Octal(digits)]),
            Phrase::Hex(digits) => self.inline_pascal(&[Piece::Hex(digits)]),
            Phrase::Code(code) => {
                let pieces = self.formatter.inline(code).to_vec();
                if self.is_rust() {
                    self.inline_typed(&pieces)
                } else {
                    self.inline_pascal(&pieces)
                }
            }
        }
    }
}
