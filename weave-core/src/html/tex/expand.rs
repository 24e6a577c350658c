//! Expansion: macros, conditionals, and the commands that make tokens.

use super::Tex;
use super::lexer::{Category, Token};
use super::meaning::{Assign, Expand, Meaning, Quantity, Test};

impl Tex {
    /// The next token that does not expand, with its meaning.
    ///
    /// A macro whose use does not match its definition comes back as undefined.
    pub(super) fn next(&mut self) -> Option<(Token, Meaning)> {
        loop {
            let token = self.next_raw()?;
            match self.state.meaning_of(token) {
                Meaning::Expand(Expand::Not) => {
                    let token = self.next_raw()?;
                    return Some(match self.state.meaning_of(token) {
                        Meaning::Macro(_) | Meaning::Expand(_) => {
                            (token, Meaning::Assign(Assign::Relax))
                        }
                        meaning => (token, meaning),
                    });
                }
                Meaning::Expand(command) => self.nested(|tex| tex.expand(command)),
                Meaning::Macro(definition) => {
                    if !self.call(&definition) {
                        return Some((token, Meaning::Undefined));
                    }
                }
                meaning => return Some((token, meaning)),
            }
        }
    }

    /// The next token that neither expands nor is a space.
    pub(super) fn next_solid(&mut self) -> Option<(Token, Meaning)> {
        std::iter::from_fn(|| self.next())
            .find(|(_, meaning)| !matches!(meaning, Meaning::Char(_, Category::Space)))
    }

    /// Reads the next token if, after expansion, it is wanted.
    pub(super) fn next_if(&mut self, wanted: impl Fn(&Meaning) -> bool) -> bool {
        let Some((token, meaning)) = self.next() else { return false };
        let found = wanted(&meaning);
        if !found {
            self.input.put_back(token);
        }
        found
    }

    pub(super) fn skip_spaces(&mut self) {
        while self.next_if(|meaning| matches!(meaning, Meaning::Char(_, Category::Space))) {}
    }

    fn expand(&mut self, command: Expand) {
        match command {
            Expand::After => self.expand_after(),
            Expand::CsName => self.make_name(),
            Expand::String => {
                let text = self.next_raw().map(|token| self.spelling(token));
                self.insert_text(&text.unwrap_or_default());
            }
            Expand::Number => {
                let text = match self.quantity() {
                    (Quantity::Count, value) => value.to_string(),
                    (_, value) => format!("{:?}pt", value as f32 / super::scan::POINT as f32),
                };
                self.insert_text(&text);
            }
            Expand::The => self.the(),
            Expand::Roman => {
                let value = self.number();
                if self.input.spend(value.max(0) as usize / 1000) {
                    self.insert_text(&roman(value));
                }
            }
            Expand::MultiSpan => self.span_columns(),
            Expand::If(test) => {
                if !self.test(test) {
                    while self.skip_branch() == Expand::Or {}
                }
            }
            Expand::IfCase => {
                let mut case = self.number();
                while case != 0 && self.skip_branch() == Expand::Or {
                    case = case.saturating_sub(1);
                }
            }
            // Whoever meets these has just finished the branch that was chosen.
            Expand::Or | Expand::Else => while self.skip_branch() != Expand::Fi {},
            Expand::Fi | Expand::Not => {}
        }
    }

    fn the(&mut self) {
        let Some((token, meaning)) = self.next() else { return };
        let Meaning::Tokens(slot) = meaning else {
            self.input.put_back(token);
            return self.expand(Expand::Number);
        };
        if let Meaning::Macro(text) = self.state.meaning(slot) {
            self.input.insert(&text.body);
        }
    }

    fn expand_after(&mut self) {
        let (Some(first), Some(second)) = (self.next_raw(), self.next_raw()) else { return };
        match self.state.meaning_of(second) {
            Meaning::Expand(command) => self.nested(|tex| tex.expand(command)),
            Meaning::Macro(definition) if self.call(&definition) => {}
            _ => self.input.put_back(second),
        }
        self.input.put_back(first);
    }

    fn make_name(&mut self) {
        let mut spelling = String::new();
        while let Some((Token::Char(c, _), _)) = self.next() {
            spelling.push(c);
        }
        let name = self.state.names.intern(&spelling);
        if *self.state.meaning(name) == Meaning::Undefined {
            self.state.define(name, Meaning::Assign(Assign::Relax), false);
        }
        self.input.put_back(Token::Command(name));
    }

    fn insert_text(&mut self, text: &str) {
        self.input.insert(&Token::spell(text).collect::<Vec<_>>());
    }

    fn test(&mut self, test: Test) -> bool {
        match test {
            Test::Always(outcome) => outcome,
            Test::InMath => self.state.local.in_math,
            Test::Odd => self.number() % 2 != 0,
            Test::Char => {
                let mut code = || match self.next() {
                    Some((_, Meaning::Char(c, _))) => Some(c),
                    _ => None,
                };
                code() == code()
            }
            Test::Meaning => {
                let mut meaning = || self.next_raw().map(|token| self.state.meaning_of(token));
                let (left, right) = (meaning(), meaning());
                if let Some(Meaning::Macro(definition)) = &left {
                    self.input.spend(definition.size());
                }
                left == right
            }
            Test::Compare(quantity) => {
                let left = self.value(quantity);
                let relation = self.next_solid();
                let right = self.value(quantity);
                match relation {
                    Some((Token::Char('<', _), _)) => left < right,
                    Some((Token::Char('>', _), _)) => left > right,
                    _ => left == right,
                }
            }
        }
    }

    /// Skips to this conditional's next `\or`, `\else` or `\fi`, and says which it was.
    fn skip_branch(&mut self) -> Expand {
        let mut depth = 0_usize;
        while let Some(token) = self.next_raw() {
            let Meaning::Expand(command) = self.state.meaning_of(token) else { continue };
            match command {
                Expand::If(_) | Expand::IfCase => depth += 1,
                Expand::Or | Expand::Else | Expand::Fi if depth == 0 => return command,
                Expand::Fi => depth -= 1,
                _ => {}
            }
        }
        Expand::Fi
    }
}

fn roman(mut value: i32) -> String {
    let weights = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (weight, numeral) in weights.into_iter().zip("m cm d cd c xc l xl x ix v iv i".split(' ')) {
        while value >= weight {
            text.push_str(numeral);
            value -= weight;
        }
    }
    text
}
