//! Lays out Rust and the text of output files as their author typed them.

use tangle_core::internal::{CodePart, Definition, Kind, Span, Token};

use super::element::{Break, Element, Special};
use crate::document::{Document, WordClass};

const TAB_WIDTH: u32 = 4;
const EQUIVALENCE: Element = Element::Special(Special::Equivalence);

/// Turns tokens into elements, and the white space between them into `Break`s and `Blanks`. It adds
/// no layout of its own.
pub(super) struct AsTypedFormatter<'a> {
    document: &'a Document<'a>,
    elements: &'a mut Vec<Element>,
    /// The white space since the last element. It is written only if another element follows.
    line_ends: u32,
    columns: u32,
    /// Where the last token ended.
    read: u32,
    is_inline: bool,
}

impl<'a> AsTypedFormatter<'a> {
    pub fn new(document: &'a Document<'a>, elements: &'a mut Vec<Element>) -> AsTypedFormatter<'a> {
        AsTypedFormatter { document, elements, line_ends: 0, columns: 0, read: 0, is_inline: false }
    }

    pub fn inline(&mut self, tokens: &[Token]) {
        self.is_inline = true;
        self.read = tokens.first().map_or(0, |first| first.span.start);
        self.tokens(tokens);
    }

    pub fn definition(&mut self, definition: &Definition) {
        self.elements.push(Element::word_for(definition));
        let [head, body] =
            [definition.head, definition.body].map(|it| self.document.web.tokens(it));
        let (first, second) = if head.is_empty() { (body, head) } else { (head, body) };
        self.read = first.first().map_or(0, |first| first.span.start);

        let is_sign = |pair: &[Token]| pair.iter().all(|token| token.kind == Kind::Punct(b'='));
        match first.windows(2).position(is_sign) {
            Some(at) => {
                self.tokens(&first[..at]);
                self.columns = 1;
                self.put(Element::MathStart);
                self.elements.extend([EQUIVALENCE, Element::MathEnd]);
                self.read = first[at + 1].span.end;
                self.tokens(&first[at + 2..]);
            }
            None => self.tokens(first),
        }
        // The text of a `--define` does not follow its head.
        if let Some(next) = second.first().filter(|next| next.span.start >= self.web_end()) {
            (self.read, self.columns) = (next.span.start, 1);
        }
        self.tokens(second);
    }

    pub fn code_part(&mut self, code: &CodePart, is_addition: bool) {
        if let Some(module) = code.module {
            self.elements.extend([Element::MathStart, Element::Module(module)]);
            if is_addition {
                self.elements.extend(Element::ADDITION);
            }
            self.elements.extend([EQUIVALENCE, Element::MathEnd, Element::Indent]);
        }
        let head = self.elements.len();
        self.read = code.span.start;
        self.line_ends = 1;
        self.tokens(self.document.web.tokens(code.body));

        // Code that begins on the line of its `@p` or `=` is at the margin.
        let starts_line = self.document.bytes(code.span).iter().find(|&&byte| byte != b' ');
        if starts_line != Some(&b'\n')
            && let Some(Element::Blanks(_)) = self.elements.get(head + 1)
        {
            self.elements.remove(head + 1);
        }
        remove_margin(self.elements);
        if let Some(first) = self.elements.get_mut(head) {
            *first = Element::Break(Break::Line);
        }
        if head == 0 && !self.elements.is_empty() {
            self.elements.remove(0);
        }
    }

    fn web_end(&self) -> u32 {
        self.document.web.source.web_span().end
    }

    fn tokens(&mut self, tokens: &[Token]) {
        for &token in tokens {
            let span = token.span;
            self.skip_blanks(Span { start: self.read.min(span.start), end: span.start });
            self.read = span.end;
            let text = self.document.bytes(span);
            match (self.document.name_of(token), token.kind) {
                (Some(_), _) if text == b"_" => self.punctuation(span),
                (Some(name), _) if self.document.word_class(name) == WordClass::Plain => {
                    self.put(Element::RustName(name, span.start));
                }
                (Some(name), _) => self.put(Element::Keyword(name)),
                (_, Kind::Module(module)) => self.put(Element::Module(module)),
                (_, Kind::Digits | Kind::Literal) if text[0].is_ascii_digit() => {
                    self.put(Element::Number(span));
                }
                (_, Kind::Literal) => self.lines(span, Element::String),
                (_, Kind::Comment | Kind::DocComment) => self.lines(span, Element::RustComment),
                (_, Kind::Text) => self.lines(span, Element::Typed),
                (_, Kind::Lifetime) => self.put(Element::Lifetime(span)),
                (_, Kind::Join) => self.put(Element::Special(Special::Join)),
                (_, Kind::Punct(b'@')) => self.punctuation(Span { start: span.end - 1, ..span }),
                (_, Kind::Hint(_)) => {}
                _ => self.punctuation(span),
            }
        }
    }

    /// Adjacent punctuation, as in `::<`, makes one element.
    fn punctuation(&mut self, span: Span) {
        match self.elements.last_mut() {
            Some(Element::Punctuation(last)) if last.end == span.start => last.end = span.end,
            _ => self.put(Element::Punctuation(span)),
        }
    }

    /// Adds a token that may run over several lines, as one element for each line.
    fn lines(&mut self, span: Span, element: fn(Span) -> Element) {
        let mut start = span.start;
        let mut blank_from = start;
        for line in self.document.bytes(span).split(|&byte| byte == b'\n') {
            let margin = line.len() - line.trim_ascii_start().len();
            let first = start + margin as u32;
            let words = Span { start: first, end: first + line.trim_ascii().len() as u32 };
            if words.start < words.end {
                self.skip_blanks(Span { start: blank_from, end: words.start });
                self.put(element(words));
                blank_from = words.end;
            }
            start += line.len() as u32 + 1;
        }
        self.skip_blanks(Span { start: blank_from, ..span });
    }

    /// Notes white space. A line with nothing to show, such as an index entry, is not a blank line.
    fn skip_blanks(&mut self, span: Span) {
        let mut line_ends = 0;
        for byte in self.document.bytes(span) {
            match byte {
                b'\n' => (line_ends, self.columns) = (line_ends + 1, 0),
                b'\t' => self.columns = (self.columns / TAB_WIDTH + 1) * TAB_WIDTH,
                b' ' => self.columns += 1,
                _ => {}
            }
        }
        self.line_ends = self.line_ends.max(line_ends);
    }

    fn put(&mut self, element: Element) {
        match (self.line_ends, self.is_inline) {
            (0, _) => {}
            (_, true) => self.columns = 1,
            (1, _) => self.elements.push(Element::Break(Break::Line)),
            _ => self.elements.push(Element::Break(Break::Paragraph)),
        }
        if self.columns > 0 {
            self.elements.push(Element::Blanks(self.columns));
        }
        (self.line_ends, self.columns) = (0, 0);
        self.elements.push(element);
    }
}

/// Takes away the indentation that all lines share.
fn remove_margin(elements: &mut Vec<Element>) {
    let indents = elements.windows(2).filter_map(|pair| match pair {
        [Element::Break(_), Element::Blanks(columns)] => Some(*columns),
        [Element::Break(_), _] => Some(0),
        _ => None,
    });
    let margin = indents.min().unwrap_or(0);
    let mut starts_line = false;
    elements.retain_mut(|element| {
        if let (true, Element::Blanks(columns)) = (starts_line, &mut *element) {
            *columns -= margin;
        }
        starts_line = matches!(element, Element::Break(_));
        *element != Element::Blanks(0)
    });
}
