//! Cuts Pascal into scraps for the grammar.

use tangle_core::source::Span;
use tangle_core::syntax::{
    CodePart, Definition, DefinitionKind, Hint, Kind, Operator, Symbol, Token,
};

use super::breaks::Item;
use super::grammar::Category::*;
use super::grammar::{BACKUP, CANCEL, END_GROUP, INDENT, LINE, optional_break};
use super::piece::{Break, Group, Piece, Sign};
use super::scraps::Scraps;
use super::trace::Trace;
use crate::document::{Document, Phrase, Role};

/// A row of scraps being filled.
pub(super) struct Row<'a> {
    pub document: &'a Document<'a>,
    pub scraps: &'a mut Scraps,
    /// Room for the code in a comment, unless this is such code.
    pub inner: Option<&'a mut Scraps>,
    pub trace: &'a mut Trace,
}

const UNSEEN: [Item; 0] = [];

const fn piece(piece: Piece) -> Item {
    Item::Piece(piece)
}

const fn sign(sign: Sign) -> Item {
    piece(Piece::Sign(sign))
}

const fn group(group: Group) -> Item {
    piece(Piece::GroupStart(group))
}

impl Row<'_> {
    pub fn inline(&mut self, tokens: &[Token]) {
        self.tokens(tokens);
        self.scraps.push_aside(CANCEL);
    }

    pub fn definition(&mut self, definition: &Definition) {
        let is_format = matches!(definition.kind, DefinitionKind::Format);
        self.scraps.push(Intro, [sign(if is_format { Sign::Format } else { Sign::Define })]);
        let [head, body] =
            [definition.head, definition.body].map(|it| self.document.web.tokens(it));
        if is_format {
            let rest = self.subject(body);
            let rest = self.subject(rest);
            self.scraps.push(Semicolon, UNSEEN);
            self.tokens(rest);
        } else {
            let (first, second) = if head.is_empty() { (body, head) } else { (head, body) };
            let rest = self.subject(first);
            self.tokens(rest);
            self.tokens(second);
        }
        self.scraps.push_aside(LINE);
    }

    pub fn code_part(&mut self, code: &CodePart, is_addition: bool) {
        if let Some(module) = code.module {
            self.scraps.push(Module, [piece(Piece::Module(module))]);
            if is_addition {
                self.scraps
                    .push(Math, [group(Group::Relation), piece(Piece::Char(b'+')), END_GROUP]);
            }
            self.scraps.push(Math, [sign(Sign::Equivalence)]);
            self.scraps.push(Semicolon, [LINE]);
        }
        let head = self.document.web.tokens(code.head).iter();
        head.filter(|token| token.kind.is_trivia()).for_each(|token| self.tokens(&[*token]));
        self.tokens(self.document.web.tokens(code.body));
        self.scraps.push_aside(LINE);
    }

    /// Adds tokens up to the first name, which is being defined and so has no role here.
    fn subject<'t>(&mut self, tokens: &'t [Token]) -> &'t [Token] {
        for (at, token) in tokens.iter().enumerate() {
            if let Kind::Identifier(name) = token.kind {
                self.tokens(&tokens[..at]);
                self.scraps.push(Math, [piece(Piece::Identifier(name))]);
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
        match self.document.role(name) {
            Role::Plain => self.scraps.push(Simple, [piece(Piece::Identifier(name))]),
            role => self.keyword(name, role),
        }
    }

    #[inline(always)]
    fn character(&mut self, character: u8) {
        let itself = piece(Piece::Char(character));
        match character {
            b'(' | b'[' => self.scraps.push(Open, [itself]),
            b')' | b']' => self.scraps.push(Close, [itself]),
            b';' => self.scraps.push(Semicolon, [itself]),
            b':' => self.scraps.push(Colon, [itself]),
            b'.' => self.scraps.push(Simple, [itself]),
            b',' => self.scraps.push(Math, [itself, optional_break(9)]),
            b'*' => self.scraps.push(Math, [sign(Sign::Times)]),
            b'|' => {}
            _ => self.scraps.push(Math, [itself]),
        }
    }

    fn other_token(&mut self, token: Token) {
        let span = token.span;
        let after_code = Span { start: span.start + 2, ..span };
        let (category, item) = match token.kind {
            Kind::Operator(operator) => (Math, Piece::Sign(sign_of(operator))),
            Kind::Digits => (Simple, Piece::Number(span)),
            Kind::Exponent => (Exponent, Piece::GroupStart(Group::Exponent)),
            Kind::Octal => (Simple, Piece::Octal(after_code)),
            Kind::Hex => (Simple, Piece::Hex(after_code)),
            Kind::String | Kind::PoolString(_) => (Simple, Piece::String(span)),
            Kind::Verbatim => (Simple, Piece::Verbatim(control_text(span))),
            Kind::Module(module) => (Module, Piece::Module(module)),
            Kind::Checksum => (Simple, Piece::Sign(Sign::CheckSum)),
            Kind::ForceLine => (Simple, Piece::Sign(Sign::ForcedLine)),
            Kind::MetaOpen => (Math, Piece::Sign(Sign::MetaCommentStart)),
            Kind::MetaClose => (Math, Piece::Sign(Sign::MetaCommentEnd)),
            Kind::Join => (Math, Piece::Sign(Sign::Join)),
            Kind::Stray if self.document.bytes(span) == b"~" => (Math, Piece::Char(b'~')),
            Kind::Parameter(_) => match self.document.name_of(token) {
                Some(name) => return self.name(name),
                None => (Math, Piece::Char(b'#')),
            },
            Kind::Comment => return self.comment(span),
            Kind::Hint(hint) => return self.hint(hint, span),
            _ => return,
        };
        self.scraps.push(category, [piece(item)]);
    }

    fn keyword(&mut self, name: Symbol, role: Role) {
        let (scraps, word) = (&mut *self.scraps, piece(Piece::Keyword(name)));
        match role {
            Role::Else | Role::End | Role::Until => scraps.terminate(),
            Role::Case => scraps.push(Case, UNSEEN),
            Role::If => scraps.push(If, UNSEEN),
            Role::Xclause => scraps.push(Head, [LINE, sign(Sign::NoSpace)]),
            _ => {}
        }
        match role {
            Role::And => scraps.push(Math, [sign(Sign::And)]),
            Role::Or => scraps.push(Math, [sign(Sign::Or)]),
            Role::Not => scraps.push(Math, [sign(Sign::Not)]),
            Role::In => scraps.push(Math, [sign(Sign::In)]),
            Role::Div => scraps.push(Math, [group(Group::Binary), word, END_GROUP]),
            Role::To => scraps.push(Math, [group(Group::Relation), word, END_GROUP]),
            Role::Array => scraps.push(Head, [word]),
            Role::Case | Role::For | Role::If => scraps.push(Head, [LINE, word]),
            Role::Do | Role::Xclause => scraps.push(Tail, [word]),
            Role::Else => scraps.push(Else, [LINE, BACKUP, word]),
            Role::Begin => scraps.push(Block, [LINE, word, CANCEL]),
            Role::Repeat => scraps.push(Block, [LINE, INDENT, word, CANCEL]),
            Role::End => scraps.push(Close, [LINE, word]),
            Role::Until => scraps.push(Close, [LINE, BACKUP, word]),
            Role::Goto => scraps.push(Intro, [word]),
            Role::Const => scraps.push(Intro, [LINE, BACKUP, word]),
            Role::Record => scraps.push(Record, [word]),
            Role::Var => scraps.push(Variables, [LINE, BACKUP, word, CANCEL]),
            Role::Procedure => scraps.push(Routine, [LINE, BACKUP, word, CANCEL]),
            Role::Nil | Role::Plain | Role::Keyword | Role::Declarer => scraps.push(Simple, [word]),
        }
        match role {
            Role::Begin | Role::Repeat | Role::Record | Role::Var => scraps.push(Intro, UNSEEN),
            Role::Procedure => scraps.push(Intro, [INDENT, sign(Sign::HardSpace)]),
            Role::Until => scraps.push(Clause, UNSEEN),
            _ => {}
        }
    }

    fn hint(&mut self, hint: Hint, span: Span) {
        let scraps = &mut *self.scraps;
        match hint {
            Hint::TexBox => scraps.push(Simple, [piece(Piece::TexBox(control_text(span)))]),
            Hint::ThinSpace => scraps.push(Math, [sign(Sign::ThinSpace)]),
            Hint::OptionalBreak => scraps.push(Simple, [optional_break(0)]),
            Hint::PseudoSemicolon => scraps.push(Semicolon, UNSEEN),
            Hint::LineBreak => scraps.push_aside(LINE),
            Hint::BigLineBreak => scraps.push_aside(piece(Piece::Break(Break::Paragraph))),
            Hint::NoBreak => {
                scraps.push_item(Item::CancelSpace);
                scraps.push_item(sign(Sign::HardSpace));
                scraps.push_aside(Item::CancelSpace);
            }
            _ => {}
        }
    }

    fn comment(&mut self, span: Span) {
        let Row { document, scraps, inner: Some(inner), trace } = self else { return };
        scraps.push_item(piece(Piece::CommentStart));
        for phrase in document.comment(span) {
            match *phrase {
                Phrase::Text(text) => scraps.push_item(piece(Piece::Text(text))),
                Phrase::Code(code) => {
                    inner.clear(trace);
                    Row { document, scraps: inner, inner: None, trace }
                        .inline(document.tokens(code));
                    scraps.push_item(piece(Piece::InlineStart));
                    inner.reduce(trace).flatten().for_each(|&item| scraps.push_item(item));
                    scraps.push_item(piece(Piece::InlineEnd));
                }
                _ => {}
            }
        }
        scraps.push_item(piece(Piece::CommentEnd));
        scraps.push_aside(LINE);
    }
}

/// What is between a control code and its `@>`.
fn control_text(span: Span) -> Span {
    Span { start: span.start + 2, end: span.end - 2 }
}

fn sign_of(operator: Operator) -> Sign {
    match operator {
        Operator::Assign => Sign::Assign,
        Operator::NotEqual => Sign::NotEqual,
        Operator::LessEqual => Sign::LessOrEqual,
        Operator::GreaterEqual => Sign::GreaterOrEqual,
        Operator::Equivalence => Sign::Equivalence,
        Operator::Range => Sign::Range,
        Operator::And => Sign::And,
        Operator::Or => Sign::Or,
        Operator::Not => Sign::Not,
        Operator::In => Sign::In,
    }
}
