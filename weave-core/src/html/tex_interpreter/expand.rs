//! Expansion: macros, conditionals, and the commands that make tokens.

use super::Interpreter;
use super::lexer::{Catcode, TexToken};
use super::meaning::{Assign, Condition, Expandable, Meaning, Quantity};

impl Interpreter {
    /// The next token that does not expand, with its meaning.
    ///
    /// A macro whose use does not match its definition comes back as undefined.
    pub(super) fn next(&mut self) -> Option<(TexToken, Meaning)> {
        loop {
            let token = self.next_raw()?;
            match self.env.meaning_of(token) {
                Meaning::Expand(Expandable::Not) => {
                    let token = self.next_raw()?;
                    return Some(match self.env.meaning_of(token) {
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
    pub(super) fn next_non_blank(&mut self) -> Option<(TexToken, Meaning)> {
        std::iter::from_fn(|| self.next())
            .find(|(_, meaning)| !matches!(meaning, Meaning::Char(_, Catcode::Space)))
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
        while self.next_if(|meaning| matches!(meaning, Meaning::Char(_, Catcode::Space))) {}
    }

    fn expand(&mut self, command: Expandable) {
        match command {
            Expandable::After => self.expand_after(),
            Expandable::CsName => self.make_name(),
            Expandable::String => {
                let text = self.next_raw().map(|token| self.spelling(token));
                self.insert_text(&text.unwrap_or_default());
            }
            Expandable::Number => {
                let text = match self.quantity() {
                    (Quantity::Count, value) => value.to_string(),
                    (_, value) => format!("{:?}pt", value as f32 / super::scan::POINT as f32),
                };
                self.insert_text(&text);
            }
            Expandable::The => self.the(),
            Expandable::Roman => {
                let value = self.number();
                // Each thousand makes an `m`.
                if self.input.charge(value.max(0) as usize / 1000) {
                    self.insert_text(&roman(value));
                }
            }
            Expandable::MultiSpan => self.span_columns(),
            Expandable::If(test) => {
                if !self.test(test) {
                    while self.skip_branch() == Expandable::Or {}
                }
            }
            Expandable::IfCase => {
                let mut case = self.number();
                while case != 0 && self.skip_branch() == Expandable::Or {
                    case = case.saturating_sub(1);
                }
            }
            // The chosen branch ends here, so skip the others.
            Expandable::Or | Expandable::Else => while self.skip_branch() != Expandable::Fi {},
            Expandable::Fi | Expandable::Not => {}
        }
    }

    fn the(&mut self) {
        let Some((token, meaning)) = self.next() else { return };
        let Meaning::Tokens(slot) = meaning else {
            self.input.put_back(token);
            return self.expand(Expandable::Number);
        };
        if let Meaning::Macro(text) = self.env.meaning(slot) {
            self.input.insert(&text.body);
        }
    }

    fn expand_after(&mut self) {
        let (Some(first), Some(second)) = (self.next_raw(), self.next_raw()) else { return };
        match self.env.meaning_of(second) {
            Meaning::Expand(command) => self.nested(|tex| tex.expand(command)),
            Meaning::Macro(definition) if self.call(&definition) => {}
            _ => self.input.put_back(second),
        }
        self.input.put_back(first);
    }

    fn make_name(&mut self) {
        let mut spelling = String::new();
        while let Some((TexToken::Char(c, _), _)) = self.next() {
            spelling.push(c);
        }
        let name = self.env.names.intern(&spelling);
        if *self.env.meaning(name) == Meaning::Undefined {
            self.env.define(name, Meaning::Assign(Assign::Relax), false);
        }
        self.input.put_back(TexToken::Command(name));
    }

    fn insert_text(&mut self, text: &str) {
        self.input.insert(&TexToken::spell(text).collect::<Vec<_>>());
    }

    fn test(&mut self, test: Condition) -> bool {
        match test {
            Condition::Always(outcome) => outcome,
            Condition::InMath => self.env.local.in_math,
            Condition::Odd => self.number() % 2 != 0,
            Condition::Char => {
                let mut code = || match self.next() {
                    Some((_, Meaning::Char(c, _))) => Some(c),
                    _ => None,
                };
                code() == code()
            }
            Condition::Meaning => {
                let mut meaning = || self.next_raw().map(|token| self.env.meaning_of(token));
                let (left, right) = (meaning(), meaning());
                if let Some(Meaning::Macro(definition)) = &left {
                    self.input.charge(definition.size());
                }
                left == right
            }
            Condition::Compare(quantity) => {
                let left = self.value(quantity);
                let relation = self.next_non_blank();
                let right = self.value(quantity);
                match relation {
                    Some((TexToken::Char('<', _), _)) => left < right,
                    Some((TexToken::Char('>', _), _)) => left > right,
                    _ => left == right,
                }
            }
        }
    }

    /// Skips to this conditional's next `\or`, `\else` or `\fi`, and says which it was.
    fn skip_branch(&mut self) -> Expandable {
        let mut depth = 0_usize;
        while let Some(token) = self.next_raw() {
            let Meaning::Expand(command) = self.env.meaning_of(token) else { continue };
            match command {
                Expandable::If(_) | Expandable::IfCase => depth += 1,
                Expandable::Or | Expandable::Else | Expandable::Fi if depth == 0 => {
                    return command;
                }
                Expandable::Fi => depth -= 1,
                _ => {}
            }
        }
        Expandable::Fi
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
