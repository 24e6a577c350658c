//! Cuts Pascal into scraps for the grammar.

use tangle_core::internal::{
    CodePart, Definition, DefinitionKind, Hint, Kind, Operator, Span, Symbol, Token,
};

use super::ModuleHeading;
use super::breaks::BreakResolver;
use super::breaks::ScrapItem::{self, CancelSpace};
use super::element::{Break, Element, MathGroup, Special};
use super::encoder::Encoder;
use super::grammar::Category::{self, *};
use super::grammar::{BACKUP, CANCEL, END_GROUP, INDENT, LINE, optional_break};
use super::row::ScrapRow;
use super::trace::GrammarTrace;
use crate::document::{Document, Phrase, WordClass};

/// Appends the scraps of each token to a row. Most tokens make one. A keyword may make up to three,
/// some of them empty, to steer the grammar.
pub(super) struct ScrapBuilder<'a, E: Encoder> {
    pub document: &'a Document<'a>,
    pub encoder: &'a E,
    pub row: &'a mut ScrapRow<E>,
    /// The row for code inside a comment. It is `None` for that code itself, which cannot hold a
    /// comment.
    pub inner_row: Option<&'a mut ScrapRow<E>>,
    pub trace: &'a mut GrammarTrace,
}

const NO_TEXT: [ScrapItem; 0] = [];

const fn element(element: Element) -> ScrapItem {
    ScrapItem::Element(element)
}

const fn special(special: Special) -> ScrapItem {
    element(Element::Special(special))
}

const fn group(group: MathGroup) -> ScrapItem {
    element(Element::GroupStart(group))
}

impl<E: Encoder> ScrapBuilder<'_, E> {
    pub fn inline(&mut self, tokens: &[Token]) {
        self.tokens(tokens);
        self.push_comment([CANCEL]);
    }

    pub fn definition(&mut self, definition: &Definition) {
        self.push(Intro, [element(Element::word_for(definition))]);
        let [head, body] =
            [definition.head, definition.body].map(|it| self.document.web.tokens(it));
        if let DefinitionKind::Format = definition.kind {
            let rest = self.defined_name(body);
            let rest = self.defined_name(rest);
            self.push(Semicolon, NO_TEXT);
            self.tokens(rest);
        } else {
            let (first, second) = if head.is_empty() { (body, head) } else { (head, body) };
            let rest = self.defined_name(first);
            self.tokens(rest);
            self.tokens(second);
        }
        self.push_comment([LINE]);
    }

    pub fn code_part(&mut self, code: &CodePart, heading: ModuleHeading) {
        if let Some(module) = code.module {
            let name = element(Element::Module(module));
            match heading.is_outdented {
                true => self.push(Module, [BACKUP, name]),
                false => self.push(Module, [name]),
            }
            if heading.is_addition {
                self.push(Math, Element::ADDITION.map(element));
            }
            self.push(Math, [special(Special::Equivalence)]);
            self.push(Semicolon, [LINE]);
        }
        let head = self.document.web.tokens(code.head).iter();
        head.filter(|token| token.kind.is_trivia()).for_each(|token| self.tokens(&[*token]));
        self.tokens(self.document.web.tokens(code.body));
        self.push_comment([LINE]);
    }

    /// Adds tokens up to and including the first name, and returns the rest. That name is being
    /// defined, so it is set as a plain identifier even if it is reserved.
    fn defined_name<'t>(&mut self, tokens: &'t [Token]) -> &'t [Token] {
        for (at, token) in tokens.iter().enumerate() {
            if let Kind::Identifier(name) = token.kind {
                self.tokens(&tokens[..at]);
                self.push(Math, [element(Element::Identifier(name))]);
                return &tokens[at + 1..];
            }
        }
        tokens
    }

    fn tokens(&mut self, tokens: &[Token]) {
        for &token in tokens {
            match token.kind {
                Kind::Identifier(name) => self.name(name),
                Kind::Punct(character) => self.character(character),
                _ => self.other_token(token),
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, name: Symbol) {
        match self.document.word_class(name) {
            WordClass::Plain => self.push(Simple, [element(Element::Identifier(name))]),
            class => self.keyword(name, class),
        }
    }

    #[inline(always)]
    fn character(&mut self, character: u8) {
        let itself = element(Element::Char(character));
        match CATEGORIES[usize::from(character)] {
            Some(category) => self.push(category, [itself]),
            None if character == b',' => self.push(Math, [itself, optional_break(9)]),
            None if character == b'*' => self.push(Math, [special(Special::Times)]),
            None => {}
        }
    }

    fn other_token(&mut self, token: Token) {
        let span = token.span;
        match token.kind {
            Kind::Operator(operator) => self.push(Math, [special(operator_sign(operator))]),
            Kind::Digits => self.push(Simple, [element(Element::Number(span))]),
            Kind::Comment => self.comment(span),
            Kind::Hint(hint) => self.hint(hint, span),
            Kind::Parameter(_) => match self.document.name_of(token) {
                Some(name) => self.name(name),
                None => self.character(b'#'),
            },
            _ => {
                if let Some((category, element)) = self.rare_token(token) {
                    self.push(category, [ScrapItem::Element(element)]);
                }
            }
        }
    }

    fn rare_token(&self, Token { kind, span }: Token) -> Option<(Category, Element)> {
        let after_code = Span { start: span.start + 2, ..span };
        Some(match kind {
            Kind::Exponent => (Exponent, Element::GroupStart(MathGroup::Exponent)),
            Kind::Octal => (Simple, Element::Octal(after_code)),
            Kind::Hex => (Simple, Element::Hex(after_code)),
            Kind::String | Kind::PoolString(_) => (Simple, Element::String(span)),
            Kind::Verbatim => (Simple, Element::Verbatim(control_text(span))),
            Kind::Module(module) => (Module, Element::Module(module)),
            Kind::Checksum => (Simple, Element::Special(Special::CheckSum)),
            Kind::ForceLine => (Simple, Element::Special(Special::ForcedLine)),
            Kind::MetaOpen => (Math, Element::Special(Special::MetaCommentStart)),
            Kind::MetaClose => (Math, Element::Special(Special::MetaCommentEnd)),
            Kind::Join => (Math, Element::Special(Special::Join)),
            // These characters mean nothing to TANGLE, but WEAVE passes them on to TeX.
            Kind::Stray => match *self.document.bytes(span) {
                [character @ (..b' ' | b'~')] => (Math, Element::Char(character)),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn keyword(&mut self, name: Symbol, class: WordClass) {
        let word = element(Element::Keyword(name));
        match class {
            WordClass::Else | WordClass::End | WordClass::Until => self.row.terminate(),
            WordClass::Case => self.push(Case, NO_TEXT),
            WordClass::If => self.push(If, NO_TEXT),
            WordClass::Xclause => self.push(Head, [LINE, special(Special::NoSpace)]),
            _ => {}
        }
        match class {
            WordClass::And => self.push(Math, [special(Special::And)]),
            WordClass::Or => self.push(Math, [special(Special::Or)]),
            WordClass::Not => self.push(Math, [special(Special::Not)]),
            WordClass::In => self.push(Math, [special(Special::In)]),
            WordClass::Div => self.push(Math, [group(MathGroup::Binary), word, END_GROUP]),
            WordClass::To => self.push(Math, [group(MathGroup::Relation), word, END_GROUP]),
            WordClass::Array => self.push(Head, [word]),
            WordClass::Case | WordClass::For | WordClass::If => self.push(Head, [LINE, word]),
            WordClass::Do | WordClass::Xclause => self.push(Tail, [word]),
            WordClass::Else => self.push(Else, [LINE, BACKUP, word]),
            WordClass::Begin => self.push(Block, [LINE, word, CANCEL]),
            WordClass::Repeat => self.push(Block, [LINE, INDENT, word, CANCEL]),
            WordClass::End => self.push(Close, [LINE, word]),
            WordClass::Until => self.push(Close, [LINE, BACKUP, word]),
            WordClass::Goto => self.push(Intro, [word]),
            WordClass::Const => self.push(Intro, [LINE, BACKUP, word]),
            WordClass::Record => self.push(Record, [word]),
            WordClass::Var => self.push(Variables, [LINE, BACKUP, word, CANCEL]),
            WordClass::Procedure => self.push(Routine, [LINE, BACKUP, word, CANCEL]),
            WordClass::Nil | WordClass::Plain | WordClass::Keyword | WordClass::Declaration => {
                self.push(Simple, [word])
            }
        }
        match class {
            WordClass::Begin | WordClass::Repeat | WordClass::Record | WordClass::Var => {
                self.push(Intro, NO_TEXT)
            }
            WordClass::Procedure => self.push(Intro, [INDENT, special(Special::HardSpace)]),
            WordClass::Until => self.push(Clause, NO_TEXT),
            _ => {}
        }
    }

    fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::TexBox => self.push(Simple, [element(Element::TexBox(control_text(span)))]),
            Hint::ThinSpace => self.push(Math, [special(Special::ThinSpace)]),
            Hint::OptionalBreak => self.push(Simple, [optional_break(0)]),
            Hint::PseudoSemicolon => self.push(Semicolon, NO_TEXT),
            Hint::LineBreak => self.push_comment([LINE]),
            Hint::BigLineBreak => self.push_comment([element(Element::Break(Break::Paragraph))]),
            Hint::NoBreak => {
                self.push_comment([CancelSpace, special(Special::HardSpace), CancelSpace]);
            }
            _ => {}
        }
    }

    fn comment(&mut self, span: Span) {
        let Self { document, encoder, row, inner_row: Some(inner), trace } = self else {
            return;
        };
        row.begin_comment();
        let mut resolver = BreakResolver::new(*encoder, &mut row.text, true);
        resolver.put_comment(Element::CommentStart);
        for phrase in document.comment(span) {
            match *phrase {
                Phrase::Text(mut text) => {
                    // As in WEAVE, the break at the end of `|if a then b|` absorbs the space after
                    // it.
                    if resolver.absorbs_spaces() {
                        let bytes = document.bytes(text).iter();
                        text.start += bytes.take_while(|byte| b" \n".contains(byte)).count() as u32;
                    }
                    if text.start < text.end {
                        resolver.put_comment(Element::Text(text));
                    }
                }
                Phrase::Code(code) => {
                    inner.begin(true, trace);
                    let encoder = *encoder;
                    ScrapBuilder { document, encoder, row: inner, inner_row: None, trace }
                        .inline(document.tokens(code));
                    resolver.put_marker(Element::InlineStart);
                    inner.finish(trace, &mut resolver);
                    resolver.put_marker(Element::InlineEnd);
                }
                _ => {}
            }
        }
        resolver.put_comment(Element::CommentEnd);
        row.push_item(encoder, LINE);
    }

    #[inline(always)]
    fn push<const N: usize>(&mut self, category: Category, items: [ScrapItem; N]) {
        self.row.begin_scrap(category);
        for item in items {
            self.row.push_item(self.encoder, item);
        }
    }

    /// Adds layout that the grammar is to treat as it treats a comment.
    fn push_comment<const N: usize>(&mut self, items: [ScrapItem; N]) {
        self.row.begin_comment();
        for item in items {
            self.row.push_item(self.encoder, item);
        }
    }
}

/// The category of each character that makes a scrap with nothing added or replaced.
static CATEGORIES: [Option<Category>; 256] = {
    let mut table = [None; 256];
    let mut character = b'!';
    while character <= b'~' {
        table[character as usize] = match character {
            b'(' | b'[' => Some(Open),
            b')' | b']' => Some(Close),
            b';' => Some(Semicolon),
            b':' => Some(Colon),
            b'.' => Some(Simple),
            b',' | b'*' | b'|' => None,
            _ => Some(Math),
        };
        character += 1;
    }
    table
};

/// What is between a control code and its `@>`.
fn control_text(span: Span) -> Span {
    Span { start: span.start + 2, end: span.end - 2 }
}

fn operator_sign(operator: Operator) -> Special {
    match operator {
        Operator::Assign => Special::Assign,
        Operator::NotEqual => Special::NotEqual,
        Operator::LessEqual => Special::LessOrEqual,
        Operator::GreaterEqual => Special::GreaterOrEqual,
        Operator::Equivalence => Special::Equivalence,
        Operator::Range => Special::Range,
        Operator::And => Special::And,
        Operator::Or => Special::Or,
        Operator::Not => Special::Not,
        Operator::In => Special::In,
    }
}
