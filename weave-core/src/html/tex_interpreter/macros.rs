//! Reading a macro's definition, and matching its arguments.

use super::Interpreter;
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::meaning::Meaning;

#[derive(Default, PartialEq)]
pub(super) struct TexMacro {
    /// What must follow the macro's name.
    prefix: Vec<TexToken>,
    /// What ends each argument; nothing, if it is one token or group.
    delimiters: Vec<Vec<TexToken>>,
    pub body: Vec<TexToken>,
}

impl TexMacro {
    pub fn constant(body: Vec<TexToken>) -> TexMacro {
        TexMacro { body, ..TexMacro::default() }
    }

    /// What was written between the macro's name and its body.
    pub fn parameters(&self) -> Vec<TexToken> {
        let mut tokens = self.prefix.clone();
        for (index, delimiter) in (0..9).zip(&self.delimiters) {
            tokens.push(TexToken::Argument(index));
            tokens.extend(delimiter);
        }
        tokens
    }

    pub fn size(&self) -> usize {
        self.prefix.len() + self.delimiters.iter().map(Vec::len).sum::<usize>() + self.body.len()
    }
}

impl Interpreter<'_> {
    /// Reads what follows `\def\name`.
    pub(super) fn definition(&mut self, expand: bool) -> TexMacro {
        let mut definition = TexMacro::default();
        // After `#{`, the brace ends the last argument, and is then put back.
        let mut brace = None;
        while let Some(token) = self.next_raw().filter(|token| token.nesting() != 1) {
            if let TexToken::Char(_, Catcode::Parameter) = token {
                brace = self.next_raw().filter(|next| next.nesting() == 1);
                if brace.is_some() {
                    definition
                        .delimiters
                        .last_mut()
                        .unwrap_or(&mut definition.prefix)
                        .extend(brace);
                    break;
                }
                definition.delimiters.push(Vec::new());
            } else {
                definition.delimiters.last_mut().unwrap_or(&mut definition.prefix).push(token);
            }
        }

        let mut body = self.rest_of_group();
        if expand {
            self.in_edef = true;
            body =
                self.with_input(&body, |tex| std::iter::from_fn(|| Some(tex.next()?.0)).collect());
            self.in_edef = false;
        }
        body.extend(brace);
        let mut body = body.into_iter();
        while let Some(token) = body.next() {
            definition.body.push(match token {
                TexToken::Char(_, Catcode::Parameter) => match body.next() {
                    Some(TexToken::Char(digit @ '1'..='9', _)) => {
                        TexToken::Argument(digit as u8 - b'1')
                    }
                    other => other.unwrap_or(token),
                },
                _ => token,
            });
        }
        definition
    }

    /// Reads a macro's arguments and inserts its body. If they do not match its parameters, puts
    /// them back and returns false.
    pub(super) fn call(&mut self, definition: &TexMacro) -> bool {
        let mut read = Vec::new();
        let Some(arguments) = self.match_arguments(definition, &mut read) else {
            self.input.insert(&read);
            return false;
        };
        self.input.charge(1 + definition.size());
        for token in definition.body.iter().rev() {
            match *token {
                TexToken::Argument(index) => {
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
        definition: &TexMacro,
        read: &mut Vec<TexToken>,
    ) -> Option<Vec<std::ops::Range<usize>>> {
        if let [TexToken::Char(_, Catcode::Math), ..] = definition.prefix[..] {
            self.split_code_at_brackets();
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

    /// In WEAVE's output, code between bars is a formula, and some webs have macros such as
    /// `\def\f$#1(#2)$` that take one apart. So split the finished code that comes next at its
    /// brackets, and put `$` around it.
    fn split_code_at_brackets(&mut self) {
        let next = self.next_raw();
        let Some(TexToken::Code(index)) = next else { return self.input.insert(next.as_slice()) };
        let dollar = TexToken::Char('$', Catcode::Math);
        let mut tokens = vec![dollar];
        for (part, bracket) in self.copy_code(index).split_contents(&['(', ')', '[', ']']) {
            self.input.charge(ELEMENT_STEPS);
            if !part.is_blank() {
                tokens.push(TexToken::Code(self.code.len() as u32));
                self.code.push(part);
            }
            tokens.extend(bracket.map(|c| TexToken::Char(c, Catcode::Other)));
        }
        tokens.push(dollar);
        self.input.insert(&tokens);
    }

    /// One token, or the contents of one group.
    pub(super) fn argument(&mut self) -> Vec<TexToken> {
        let mut read = Vec::new();
        if !self.read_undelimited(&mut read) {
            self.input.insert(&read);
            read.clear();
        }
        without_braces(&read).to_vec()
    }

    fn read_undelimited(&mut self, read: &mut Vec<TexToken>) -> bool {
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
    pub(super) fn read_until(&mut self, delimiter: &[TexToken], read: &mut Vec<TexToken>) -> bool {
        let (start, mut depth) = (read.len(), 0);
        let final_depth = delimiter.last().map_or(0, |token| token.nesting());
        while let Some(token) = self.next_raw() {
            read.push(token);
            depth += token.nesting();
            if depth < 0 || !self.input.charge(delimiter.len()) {
                break;
            }
            if depth == final_depth && read[start..].ends_with(delimiter) {
                return true;
            }
        }
        false
    }

    /// The tokens before the brace that closes the group just opened.
    pub(super) fn rest_of_group(&mut self) -> Vec<TexToken> {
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
        self.next_if(|meaning| matches!(meaning, Meaning::Char(_, Catcode::Open)))
    }
}

/// Strips the braces from an argument that is one group.
fn without_braces(tokens: &[TexToken]) -> &[TexToken] {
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
