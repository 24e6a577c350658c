//! Reading a macro's definition, and matching its arguments.

use super::Tex;
use super::input::ELEMENT_STEPS;
use super::lexer::{Category, Token};
use super::meaning::Meaning;

#[derive(Default, PartialEq)]
pub(super) struct Macro {
    /// What must follow the macro's name.
    prefix: Vec<Token>,
    /// What ends each argument; nothing, if it is one token or group.
    delimiters: Vec<Vec<Token>>,
    pub body: Vec<Token>,
}

impl Macro {
    pub fn constant(body: Vec<Token>) -> Macro {
        Macro { body, ..Macro::default() }
    }

    pub fn size(&self) -> usize {
        self.prefix.len() + self.delimiters.iter().map(Vec::len).sum::<usize>() + self.body.len()
    }
}

impl Tex {
    /// Reads what follows `\def\name`.
    pub(super) fn definition(&mut self, expand: bool) -> Macro {
        let mut definition = Macro::default();
        while let Some(token) = self.next_raw().filter(|token| token.nesting() != 1) {
            if let Token::Char(_, Category::Parameter) = token {
                if self.next_raw().is_some_and(|next| next.nesting() == 1) {
                    break;
                }
                definition.delimiters.push(Vec::new());
            } else {
                definition.delimiters.last_mut().unwrap_or(&mut definition.prefix).push(token);
            }
        }

        let mut body = self.rest_of_group();
        if expand {
            body = self.reading(&body, |tex| std::iter::from_fn(|| Some(tex.next()?.0)).collect());
        }
        let mut body = body.into_iter();
        while let Some(token) = body.next() {
            definition.body.push(match token {
                Token::Char(_, Category::Parameter) => match body.next() {
                    Some(Token::Char(digit @ '1'..='9', _)) => Token::Argument(digit as u8 - b'1'),
                    other => other.unwrap_or(token),
                },
                _ => token,
            });
        }
        definition
    }

    /// Replaces a macro's arguments by its body. If they do not match, leaves them to be read.
    pub(super) fn call(&mut self, definition: &Macro) -> bool {
        let mut read = Vec::new();
        let Some(arguments) = self.match_arguments(definition, &mut read) else {
            self.input.insert(&read);
            return false;
        };
        self.input.spend(1 + definition.size());
        for token in definition.body.iter().rev() {
            match *token {
                Token::Argument(index) => {
                    let range = arguments.get(usize::from(index)).cloned().unwrap_or_default();
                    self.input.insert(without_braces(&read[range]));
                }
                token => self.input.put_back(token),
            }
        }
        true
    }

    /// Reads into `read`, and says where in it each argument is.
    fn match_arguments(
        &mut self,
        definition: &Macro,
        read: &mut Vec<Token>,
    ) -> Option<Vec<std::ops::Range<usize>>> {
        if let [Token::Char(_, Category::Math), ..] = definition.prefix[..] {
            self.open_up_code();
        }
        for &expected in &definition.prefix {
            read.push(self.next_raw()?);
            if read.last() != Some(&expected) {
                return None;
            }
        }
        let mut arguments = Vec::new();
        for delimiter in &definition.delimiters {
            let start = read.len();
            let found = match delimiter.as_slice() {
                [] => self.read_undelimited(read),
                _ => self.read_until(delimiter, read),
            };
            if !found {
                return None;
            }
            arguments.push(start..read.len() - delimiter.len());
        }
        Some(arguments)
    }

    /// To TeX, code between bars is a formula, and some macros take that apart at its brackets.
    fn open_up_code(&mut self) {
        let next = self.next_raw();
        let Some(Token::Code(index)) = next else { return self.input.insert(next.as_slice()) };
        let dollar = Token::Char('$', Category::Math);
        let mut tokens = vec![dollar];
        for (part, bracket) in self.copy_code(index).split_contents(&['(', ')', '[', ']']) {
            self.input.spend(ELEMENT_STEPS);
            if !part.is_blank() {
                tokens.push(Token::Code(self.code.len() as u32));
                self.code.push(part);
            }
            tokens.extend(bracket.map(|c| Token::Char(c, Category::Other)));
        }
        tokens.push(dollar);
        self.input.insert(&tokens);
    }

    /// One token, or the contents of one group.
    pub(super) fn argument(&mut self) -> Vec<Token> {
        let mut read = Vec::new();
        if !self.read_undelimited(&mut read) {
            self.input.insert(&read);
            read.clear();
        }
        without_braces(&read).to_vec()
    }

    fn read_undelimited(&mut self, read: &mut Vec<Token>) -> bool {
        let mut depth = 0;
        while let Some(token) = self.next_raw() {
            if depth == 0 && token.is_space() {
                continue;
            }
            read.push(token);
            depth += token.nesting();
            if depth <= 0 {
                return depth == 0;
            }
        }
        false
    }

    /// Reads up to and including a delimiter outside braces, if the current group has one.
    pub(super) fn read_until(&mut self, delimiter: &[Token], read: &mut Vec<Token>) -> bool {
        let (start, mut depth) = (read.len(), 0);
        while let Some(token) = self.next_raw() {
            read.push(token);
            depth += token.nesting();
            if depth < 0 || !self.input.spend(delimiter.len()) {
                break;
            }
            if depth == 0 && read[start..].ends_with(delimiter) {
                return true;
            }
        }
        false
    }

    /// The tokens before the brace that closes the group just opened.
    pub(super) fn rest_of_group(&mut self) -> Vec<Token> {
        let mut depth = 1;
        let tokens = std::iter::from_fn(|| self.next_raw());
        tokens
            .take_while(|token| {
                depth += token.nesting();
                depth > 0
            })
            .collect()
    }

    /// Reads the `{` that a command requires.
    pub(super) fn open_brace(&mut self) -> bool {
        self.skip_spaces();
        self.next_if(|meaning| matches!(meaning, Meaning::Char(_, Category::Open)))
    }
}

/// Strips the braces from an argument that is one group.
fn without_braces(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let first_group_end = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    });
    match first_group_end {
        Some(end) if end > 0 && end == tokens.len() - 1 => &tokens[1..end],
        _ => tokens,
    }
}
