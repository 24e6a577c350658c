//! Notes: the comments, section marks and blank lines of the output.
//!
//! The text holds only their numbers, which the macro drops and `pretty` fills in. So nothing in
//! the web's prose can ever be read as Rust.

use std::ops::Range;

use super::Emitter;
use super::stray_comments::stray_comments;
use crate::source::Span;
use crate::text::decode;
use crate::translate::ir;
use crate::translate::tokens::{Token, Tokens, TriviaKind};

pub(crate) const MARK: char = '\u{1}';

#[cfg_attr(not(feature = "pretty"), expect(dead_code))]
pub(crate) struct Note {
    pub position: Position,
    /// Whether it stands among fields, and not among items or statements.
    pub is_on_field: bool,
    /// As the web has it, with any line ends. An empty one is a blank line.
    pub text: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    OwnLine,
    /// At the end of the line before.
    Trailing,
    /// At the end of the next line. Nothing can stand after the last expression of a block.
    Ahead,
    /// Straight after a numeral.
    Inline,
}

pub(crate) struct NoteTable {
    pub list: Vec<Note>,
    among_fields: bool,
    /// By index of trivia: for the end of a section, the enclosing section that continues there.
    resumed: Vec<Option<u32>>,
    /// By index of trivia: whether its code is gone.
    is_stray: Vec<bool>,
}

impl NoteTable {
    pub(crate) fn new(tokens: &Tokens, ir: &ir::Ir) -> Self {
        let mut open = Vec::new();
        let resumed = tokens.trivia.iter().map(|trivia| {
            match trivia.kind {
                TriviaKind::Begin(section) => open.push(section),
                TriviaKind::End(section) => {
                    open.truncate(open.iter().rposition(|&it| it == section).unwrap_or(open.len()));
                    return open.last().copied();
                }
                TriviaKind::Comment(_) | TriviaKind::MetaComment => {}
            }
            None
        });
        let is_stray = stray_comments(tokens, ir);
        Self { resumed: resumed.collect(), is_stray, list: Vec::new(), among_fields: false }
    }

    pub(crate) fn add(&mut self, position: Position, text: impl Into<Vec<u8>>) -> String {
        self.list.push(Note { position, is_on_field: self.among_fields, text: text.into() });
        format!("{MARK}{}{MARK}", self.list.len() - 1)
    }

    pub(crate) fn blank_line(&mut self) -> String {
        self.add(Position::OwnLine, "")
    }
}

impl Emitter<'_> {
    /// What precedes a declaration or a statement. A section that begins and ends here is either
    /// an expression in the line before, or has no code to mark.
    pub(super) fn notes_before(&mut self, range: &Range<u32>) -> String {
        let (mut texts, mut marks, mut resumed) = (Vec::new(), Vec::new(), None);
        for position in range.start as usize..range.end as usize {
            match self.tokens.trivia[position].kind {
                TriviaKind::Comment(span) if !self.notes.is_stray[position] => {
                    texts.push(self.comment(Position::OwnLine, span));
                }
                TriviaKind::Comment(_) | TriviaKind::MetaComment => {}
                TriviaKind::Begin(section) => {
                    marks.push((texts.len(), position, resumed.take()));
                    texts.push(self.section_mark(Position::OwnLine, section));
                }
                TriviaKind::End(section) => match marks.pop() {
                    Some((mark, begin, earlier)) => {
                        texts[mark] = match self.begins_expression(begin) {
                            true => self.section_mark(Position::Trailing, section),
                            false => String::new(),
                        };
                        resumed = earlier;
                    }
                    None => resumed = self.notes.resumed[position],
                },
            }
        }
        let mut text = texts.concat();
        if let Some(section) = resumed {
            text += &self.notes.add(Position::OwnLine, format!("§{}, continued", section + 1));
        }
        text
    }

    /// The comments that follow a declaration or a statement, and the marks of the expressions in it.
    pub(super) fn notes_after(&mut self, range: &Range<u32>) -> String {
        self.comments(range, Position::Trailing)
    }

    pub(super) fn comments(&mut self, range: &Range<u32>, at: Position) -> String {
        let mut text = String::new();
        for position in range.start as usize..range.end as usize {
            match self.tokens.trivia[position].kind {
                TriviaKind::Comment(span) if !self.notes.is_stray[position] => {
                    text += &self.comment(at, span);
                }
                TriviaKind::Begin(section) if self.begins_expression(position) => {
                    text += &self.section_mark(at, section);
                }
                _ => {}
            }
        }
        text
    }

    /// A declaration of one line, with its notes before and after it.
    pub(super) fn with_notes(&mut self, notes: &ir::Notes, line: &str) -> String {
        self.notes_before(&notes.before) + line + &self.notes_after(&notes.after) + "\n"
    }

    /// The notes of an item of many lines, all placed before it.
    pub(super) fn notes_above(&mut self, notes: &ir::Notes) -> String {
        self.notes.blank_line()
            + &self.notes_before(&notes.before)
            + &self.notes_before(&notes.after)
    }

    /// A field of a structure. Its notes are attributes, so all of them come first.
    pub(super) fn field(&mut self, notes: &ir::Notes, declaration: &str) -> String {
        self.notes.among_fields = true;
        let notes = self.notes_before(&notes.before) + &self.notes_after(&notes.after);
        self.notes.among_fields = false;
        format!("{notes}{declaration},\n")
    }

    pub(super) fn comment(&mut self, position: Position, span: Span) -> String {
        match self.tokens.web.source.bytes(span) {
            [_, inside @ .., _] if !inside.trim_ascii().is_empty() => {
                self.notes.add(position, inside)
            }
            _ => String::new(),
        }
    }

    /// Whether the section that begins at this trivia is an expression, or the labels of an arm.
    fn begins_expression(&self, position: usize) -> bool {
        use Token::{Integer, Label, LeftParen, Minus, Name, Not, String};
        let first = self.tokens.trivia[position].before;
        !self.notes.is_stray[position]
            && self.tokens.token(first.saturating_sub(1)) != Label
            && matches!(
                self.tokens.token(first),
                Name(..) | Integer(_) | String(_) | LeftParen | Minus | Not
            )
    }

    fn section_mark(&mut self, position: Position, section: u32) -> String {
        let syntax = &self.tokens.web.syntax;
        let module = syntax.sections[section as usize].code.as_ref().and_then(|code| code.module);
        let name = module.map(|module| decode(&syntax.modules[module].name)).unwrap_or_default();
        self.notes.add(position, format!("§{} {name}", section + 1))
    }
}
