//! The lexer of output files, whose text may be in any language.

use super::{Lexer, Mode};
use crate::syntax::{Kind, Token};

impl Lexer<'_> {
    /// Only three things are not text: a module's name, `@@`, and a section that starts a line.
    pub(super) fn file_text(&mut self) -> Token {
        let start = self.position;
        let mut from = start;
        let control = loop {
            let Some(at) = self.find_control(from) else { break self.text.len() };
            let is_control = match self.byte(at + 1) {
                b'@' => true,
                b'<' => self.is_module_name(at),
                b'(' => self.starts_line(at) && self.starts_file(at),
                _ => self.starts_section(at, Mode::Text),
            };
            if is_control {
                break at;
            }
            from = at + 1;
        };
        match self.byte(start + 1) {
            _ if control > start => self.token(Kind::Text, start, control),
            _ if control >= self.text.len() => self.end(),
            b'@' => self.token(Kind::Punct(b'@'), start, start + 2),
            b'<' | b'(' => self.name(start, Mode::Text),
            _ => self.section(start),
        }
    }

    /// Whether the `@<` at an offset is ours. Straight after a word or `$` it may be the other
    /// language's, as in `x@<T>::MAX`, so there the name must close on its line.
    pub(super) fn is_module_name(&self, at: usize) -> bool {
        let follows_word =
            at > 0 && (self.text[at - 1].is_ascii_alphanumeric() || self.text[at - 1] == b'$');
        !follows_word || self.closing_on_line(at + 2).is_some()
    }

    /// Whether the `@(` at an offset begins `@(path@>`.
    pub(super) fn starts_file(&self, at: usize) -> bool {
        self.closing_on_line(at + 2).is_some()
    }
}
