//! Gives each byte of code a [`Colour`]: Rust by our own lexer, and other languages by the
//! grammars of syntect.

mod colour;
mod grammars;
mod languages;
mod rust;

use tangle_core::internal::{Copied, Mode, Span, Token, logged_files};
use tangle_core::{Diagnostic, Language};

pub(super) use colour::Colour;
use grammars::Grammars;
use languages::Method;

use crate::document::{Document, WordClass};

/// The colours of a document's code, and the means to colour its fenced blocks.
#[derive(Default)]
pub(super) struct Colours {
    /// Parallel to the document's text. Whatever lies beyond its end is plain.
    bytes: Vec<Colour>,
    grammars: Grammars,
}

impl Colours {
    pub fn of(document: &Document) -> Colours {
        let (web, mut colours) = (document.web, Colours::default());
        colours.add_output_files(document);
        if web.language() == Language::Rust {
            let parts = web.syntax.sections.iter().filter_map(|section| section.code.as_ref());
            let parts = parts.filter(|code| code.mode == Mode::Rust).map(|code| code.body);
            for code in parts.chain(web.syntax.definitions.iter().map(|it| it.body)) {
                colours.add_rust(document, web.tokens(code));
            }
        }
        colours
    }

    /// A file is coloured as it is tangled, so a module that is used inside `<script>` is
    /// JavaScript.
    fn add_output_files(&mut self, document: &Document) {
        for (file, steps) in logged_files(document.web) {
            let Some(method) = languages::of_file(&file.path, &file.contents) else { continue };
            // Latin-1 must not be decoded, since that would move the offsets.
            let text = String::from_utf8(file.contents).unwrap_or_else(|error| {
                let bytes = error.into_bytes().into_iter();
                bytes.map(|byte| if byte.is_ascii() { char::from(byte) } else { 'x' }).collect()
            });
            let colours = self.of_text(method, &text);
            for step in steps {
                if let Copied::Text { output, typed } = step {
                    // `@@` is two bytes in the web for one in the file.
                    let from = colours.get(output.range()).unwrap_or_default().iter().cycle();
                    self.span_mut(typed).iter_mut().zip(from).for_each(|(to, from)| *to = *from);
                }
            }
        }
    }

    pub fn add_rust(&mut self, document: &Document, tokens: &[Token]) {
        let is_reserved = |name| document.word_class(name) != WordClass::Plain;
        let is_keyword = |token| document.name_of(token).is_some_and(is_reserved);
        for (span, colour) in rust::of_tokens(tokens, |it| document.bytes(it), is_keyword) {
            self.span_mut(span).fill(colour);
        }
    }

    /// The colours of a span of the document. There may be fewer than it has bytes.
    pub fn of_span(&self, span: Span) -> &[Colour] {
        let clamp = |offset: u32| self.bytes.len().min(offset as usize);
        &self.bytes[clamp(span.start)..clamp(span.end)]
    }

    /// The colours of a fenced block with this info string, or none if it stays plain.
    pub fn of_block(&mut self, info: &str, text: &str) -> Vec<Colour> {
        languages::of_block(info).map(|method| self.of_text(method, text)).unwrap_or_default()
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.grammars.warning()
    }

    fn of_text(&mut self, method: Method, text: &str) -> Vec<Colour> {
        match method {
            Method::Rust => rust::of_text(text),
            Method::Grammar(name) => self.grammars.colours(name, text),
            Method::Console => self.of_console(text),
        }
    }

    /// Only the commands of a session are coloured, and not what they print.
    fn of_console(&mut self, text: &str) -> Vec<Colour> {
        let mut colours = Vec::new();
        for line in text.split_inclusive('\n') {
            let end = colours.len() + line.len();
            if let Some(command) = line.strip_prefix("$ ") {
                colours.extend([Colour::Attribute, Colour::Plain]);
                colours.extend(self.grammars.colours(languages::SHELL, command));
            }
            colours.resize(end, Colour::Plain);
        }
        colours
    }

    fn span_mut(&mut self, span: Span) -> &mut [Colour] {
        self.bytes.resize(self.bytes.len().max(span.end as usize), Colour::Plain);
        &mut self.bytes[span.range()]
    }
}
