//! Cuts Pascal into scraps for the grammar.

use tangle_core::internal::{
    CodePart, Definition, DefinitionKind, Hint, Kind, Operator, Span, Symbol, Token,
};

use super::Heading;
use super::breaks::{Item, Settler};
use super::grammar::Category::{self, *};
use super::grammar::{BACKUP, CANCEL, END_GROUP, INDENT, LINE, optional_break};
use super::medium::Medium;
use super::piece::{Break, Group, Piece, Sign};
use super::row::Row;
use super::trace::Trace;
use crate::document::{Document, Phrase, Role};

pub(super) struct Cutter<'a, M: Medium> {
    pub document: &'a Document<'a>,
    pub medium: &'a M,
    pub row: &'a mut Row<M>,
    /// Room for the code in a comment, unless this is such code.
    pub inner_row: Option<&'a mut Row<M>>,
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

impl<M: Medium> Cutter<'_, M> {
    pub fn inline(&mut self, tokens: &[Token]) {
        self.tokens(tokens);
        self.row.end_aside(CANCEL);
    }

    pub fn definition(&mut self, definition: &Definition) {
        let is_format = matches!(definition.kind, DefinitionKind::Format);
        self.push(Intro, [sign(if is_format { Sign::Format } else { Sign::Define })]);
        let [head, body] =
            [definition.head, definition.body].map(|it| self.document.web.tokens(it));
        if is_format {
            let rest = self.subject(body);
            let rest = self.subject(rest);
            self.push(Semicolon, UNSEEN);
            self.tokens(rest);
        } else {
            let (first, second) = if head.is_empty() { (body, head) } else { (head, body) };
            let rest = self.subject(first);
            self.tokens(rest);
            self.tokens(second);
        }
        self.row.end_aside(LINE);
    }

    pub fn code_part(&mut self, code: &CodePart, heading: Heading) {
        if let Some(module) = code.module {
            if heading.stands_out {
                self.row.push_item(self.medium, BACKUP);
            }
            self.push(Module, [piece(Piece::Module(module))]);
            if heading.is_addition {
                self.push(Math, [group(Group::Relation), piece(Piece::Char(b'+')), END_GROUP]);
            }
            self.push(Math, [sign(Sign::Equivalence)]);
            self.push(Semicolon, [LINE]);
        }
        let head = self.document.web.tokens(code.head).iter();
        head.filter(|token| token.kind.is_trivia()).for_each(|token| self.tokens(&[*token]));
        self.tokens(self.document.web.tokens(code.body));
        self.row.end_aside(LINE);
    }

    /// Adds tokens up to the first name, which is being defined and so has no role here.
    fn subject<'t>(&mut self, tokens: &'t [Token]) -> &'t [Token] {
        for (at, token) in tokens.iter().enumerate() {
            if let Kind::Identifier(name) = token.kind {
                self.tokens(&tokens[..at]);
                self.push(Math, [piece(Piece::Identifier(name))]);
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
            Role::Plain => self.push(Simple, [piece(Piece::Identifier(name))]),
            role => self.keyword(name, role),
        }
    }

    #[inline(always)]
    fn character(&mut self, character: u8) {
        let itself = piece(Piece::Char(character));
        match CATEGORIES[usize::from(character)] {
            Some(category) => self.push(category, [itself]),
            None if character == b',' => self.push(Math, [itself, optional_break(9)]),
            None if character == b'*' => self.push(Math, [sign(Sign::Times)]),
            None => {}
        }
    }

    fn other_token(&mut self, token: Token) {
        let span = token.span;
        match token.kind {
            Kind::Operator(operator) => self.push(Math, [sign(sign_of(operator))]),
            Kind::Digits => self.push(Simple, [piece(Piece::Number(span))]),
            Kind::Comment => self.comment(span),
            Kind::Hint(hint) => self.hint(hint, span),
            Kind::Parameter(_) => match self.document.name_of(token) {
                Some(name) => self.name(name),
                None => self.character(b'#'),
            },
            _ => {
                if let Some((category, piece)) = self.rare_token(token) {
                    self.push(category, [Item::Piece(piece)]);
                }
            }
        }
    }

    fn rare_token(&self, Token { kind, span }: Token) -> Option<(Category, Piece)> {
        let after_code = Span { start: span.start + 2, ..span };
        Some(match kind {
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
            // They mean nothing to TANGLE, but TeX may have a use for them.
            Kind::Stray => match *self.document.bytes(span) {
                [character @ (..b' ' | b'~')] => (Math, Piece::Char(character)),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn keyword(&mut self, name: Symbol, role: Role) {
        let word = piece(Piece::Keyword(name));
        match role {
            Role::Else | Role::End | Role::Until => self.row.terminate(),
            Role::Case => self.push(Case, UNSEEN),
            Role::If => self.push(If, UNSEEN),
            Role::Xclause => self.push(Head, [LINE, sign(Sign::NoSpace)]),
            _ => {}
        }
        match role {
            Role::And => self.push(Math, [sign(Sign::And)]),
            Role::Or => self.push(Math, [sign(Sign::Or)]),
            Role::Not => self.push(Math, [sign(Sign::Not)]),
            Role::In => self.push(Math, [sign(Sign::In)]),
            Role::Div => self.push(Math, [group(Group::Binary), word, END_GROUP]),
            Role::To => self.push(Math, [group(Group::Relation), word, END_GROUP]),
            Role::Array => self.push(Head, [word]),
            Role::Case | Role::For | Role::If => self.push(Head, [LINE, word]),
            Role::Do | Role::Xclause => self.push(Tail, [word]),
            Role::Else => self.push(Else, [LINE, BACKUP, word]),
            Role::Begin => self.push(Block, [LINE, word, CANCEL]),
            Role::Repeat => self.push(Block, [LINE, INDENT, word, CANCEL]),
            Role::End => self.push(Close, [LINE, word]),
            Role::Until => self.push(Close, [LINE, BACKUP, word]),
            Role::Goto => self.push(Intro, [word]),
            Role::Const => self.push(Intro, [LINE, BACKUP, word]),
            Role::Record => self.push(Record, [word]),
            Role::Var => self.push(Variables, [LINE, BACKUP, word, CANCEL]),
            Role::Procedure => self.push(Routine, [LINE, BACKUP, word, CANCEL]),
            Role::Nil | Role::Plain | Role::Keyword | Role::Declarer => self.push(Simple, [word]),
        }
        match role {
            Role::Begin | Role::Repeat | Role::Record | Role::Var => self.push(Intro, UNSEEN),
            Role::Procedure => self.push(Intro, [INDENT, sign(Sign::HardSpace)]),
            Role::Until => self.push(Clause, UNSEEN),
            _ => {}
        }
    }

    fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::TexBox => self.push(Simple, [piece(Piece::TexBox(control_text(span)))]),
            Hint::ThinSpace => self.push(Math, [sign(Sign::ThinSpace)]),
            Hint::OptionalBreak => self.push(Simple, [optional_break(0)]),
            Hint::PseudoSemicolon => self.push(Semicolon, UNSEEN),
            Hint::LineBreak => self.row.end_aside(LINE),
            Hint::BigLineBreak => self.row.end_aside(piece(Piece::Break(Break::Paragraph))),
            Hint::NoBreak => {
                self.row.push_item(self.medium, Item::CancelSpace);
                self.row.push_item(self.medium, sign(Sign::HardSpace));
                self.row.end_aside(Item::CancelSpace);
            }
            _ => {}
        }
    }

    fn comment(&mut self, span: Span) {
        let Cutter { document, medium, row, inner_row: Some(inner), trace } = self else { return };
        let mut settler = Settler::new(*medium, &mut row.text, true);
        settler.interrupt(Piece::CommentStart);
        for phrase in document.comment(span) {
            match *phrase {
                Phrase::Text(mut text) => {
                    // As in WEAVE, a break at the end of `|if a then b|` takes the next space.
                    if settler.absorbs_spaces() {
                        let bytes = document.bytes(text).iter();
                        text.start += bytes.take_while(|byte| b" \n".contains(byte)).count() as u32;
                    }
                    if text.start < text.end {
                        settler.interrupt(Piece::Text(text));
                    }
                }
                Phrase::Code(code) => {
                    inner.begin(true, trace);
                    Cutter { document, medium: *medium, row: inner, inner_row: None, trace }
                        .inline(document.tokens(code));
                    settler.put_unnoticed(Piece::InlineStart);
                    inner.finish(trace, &mut settler);
                    settler.put_unnoticed(Piece::InlineEnd);
                }
                _ => {}
            }
        }
        settler.interrupt(Piece::CommentEnd);
        row.end_aside(LINE);
    }

    #[inline(always)]
    fn push<const N: usize>(&mut self, category: Category, items: [Item; N]) {
        for item in items {
            self.row.push_item(self.medium, item);
        }
        self.row.end_scrap(category);
    }
}

/// The category of each character that is a scrap just as it is.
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
