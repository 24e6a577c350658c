//! Lays out Rust and the text of output files as their author typed them.

use tangle_core::internal::{CodePart, Definition, DefinitionKind, Kind, Span, Token};

use super::piece::{Break, Group, Piece, Sign};
use crate::document::{Document, Role};

const TAB_WIDTH: u32 = 4;

pub(super) struct Typist<'a> {
    document: &'a Document<'a>,
    pieces: &'a mut Vec<Piece>,
    /// The white space since the last piece. It is kept only if another piece follows.
    line_ends: u32,
    columns: u32,
    /// Where the last token ended.
    read: u32,
    is_inline: bool,
}

impl<'a> Typist<'a> {
    pub fn new(document: &'a Document<'a>, pieces: &'a mut Vec<Piece>) -> Typist<'a> {
        Typist { document, pieces, line_ends: 0, columns: 0, read: 0, is_inline: false }
    }

    pub fn inline(&mut self, tokens: &[Token]) {
        self.is_inline = true;
        self.read = tokens.first().map_or(0, |first| first.span.start);
        self.tokens(tokens);
    }

    pub fn definition(&mut self, definition: &Definition) {
        let is_format = matches!(definition.kind, DefinitionKind::Format);
        self.pieces.push(Piece::Sign(if is_format { Sign::Format } else { Sign::Define }));
        let [head, body] =
            [definition.head, definition.body].map(|it| self.document.web.tokens(it));
        let (first, second) = if head.is_empty() { (body, head) } else { (head, body) };
        self.read = first.first().map_or(0, |first| first.span.start);

        let is_sign = |pair: &[Token]| pair.iter().all(|token| token.kind == Kind::Punct(b'='));
        match first.windows(2).position(is_sign) {
            Some(at) => {
                self.tokens(&first[..at]);
                self.columns = 1;
                self.put(Piece::MathStart);
                self.pieces.extend([Piece::Sign(Sign::Equivalence), Piece::MathEnd]);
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
            self.pieces.extend([Piece::MathStart, Piece::Module(module)]);
            if is_addition {
                let plus = [Piece::GroupStart(Group::Relation), Piece::Char(b'+'), Piece::GroupEnd];
                self.pieces.extend(plus);
            }
            self.pieces.extend([Piece::Sign(Sign::Equivalence), Piece::MathEnd, Piece::Indent]);
        }
        let head = self.pieces.len();
        self.read = code.span.start;
        self.line_ends = 1;
        self.tokens(self.document.web.tokens(code.body));

        // Code that begins on the line of its `@p` or `=` is at the margin.
        let starts_line = self.document.bytes(code.span).iter().find(|&&byte| byte != b' ');
        if starts_line != Some(&b'\n')
            && let Some(Piece::Blanks(_)) = self.pieces.get(head + 1)
        {
            self.pieces.remove(head + 1);
        }
        remove_margin(self.pieces);
        if let Some(first) = self.pieces.get_mut(head) {
            *first = Piece::Break(Break::Line);
        }
        if head == 0 && !self.pieces.is_empty() {
            self.pieces.remove(0);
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
                (Some(name), _) if self.document.role(name) == Role::Plain => {
                    self.put(Piece::Identifier(name));
                }
                (Some(name), _) => self.put(Piece::Keyword(name)),
                (_, Kind::Module(module)) => self.put(Piece::Module(module)),
                (_, Kind::Digits | Kind::Literal) if text[0].is_ascii_digit() => {
                    self.put(Piece::Number(span));
                }
                (_, Kind::Literal) => self.lines(span, Piece::String),
                (_, Kind::Comment | Kind::DocComment) => self.lines(span, Piece::Remark),
                (_, Kind::Text) => self.lines(span, Piece::Typed),
                (_, Kind::Lifetime) => self.put(Piece::Lifetime(span)),
                (_, Kind::Join) => self.put(Piece::Sign(Sign::Join)),
                (_, Kind::Punct(b'@')) => self.punctuation(Span { start: span.end - 1, ..span }),
                (_, Kind::Hint(_)) => {}
                _ => self.punctuation(span),
            }
        }
    }

    /// Signs that touch are one piece.
    fn punctuation(&mut self, span: Span) {
        match self.pieces.last_mut() {
            Some(Piece::Punctuation(last)) if last.end == span.start => last.end = span.end,
            _ => self.put(Piece::Punctuation(span)),
        }
    }

    /// Adds a token that may run over several lines, as a piece for each.
    fn lines(&mut self, span: Span, piece: fn(Span) -> Piece) {
        let mut start = span.start;
        let mut blank_from = start;
        for line in self.document.bytes(span).split(|&byte| byte == b'\n') {
            let margin = line.len() - line.trim_ascii_start().len();
            let first = start + margin as u32;
            let words = Span { start: first, end: first + line.trim_ascii().len() as u32 };
            if words.start < words.end {
                self.skip_blanks(Span { start: blank_from, end: words.start });
                self.put(piece(words));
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

    fn put(&mut self, piece: Piece) {
        match (self.line_ends, self.is_inline) {
            (0, _) => {}
            (_, true) => self.columns = 1,
            (1, _) => self.pieces.push(Piece::Break(Break::Line)),
            _ => self.pieces.push(Piece::Break(Break::Paragraph)),
        }
        if self.columns > 0 {
            self.pieces.push(Piece::Blanks(self.columns));
        }
        (self.line_ends, self.columns) = (0, 0);
        self.pieces.push(piece);
    }
}

/// Takes away the indentation that all lines share.
fn remove_margin(pieces: &mut Vec<Piece>) {
    let indents = pieces.windows(2).filter_map(|pair| match pair {
        [Piece::Break(_), Piece::Blanks(columns)] => Some(*columns),
        [Piece::Break(_), _] => Some(0),
        _ => None,
    });
    let margin = indents.min().unwrap_or(0);
    let mut starts_line = false;
    pieces.retain_mut(|piece| {
        if let (true, Piece::Blanks(columns)) = (starts_line, &mut *piece) {
            *columns -= margin;
        }
        starts_line = matches!(piece, Piece::Break(_));
        *piece != Piece::Blanks(0)
    });
}
