//! Expansion: macros, conditionals, and the commands that make tokens.

use super::Interpreter;
use super::environment::{NameId, Namespace};
use super::lexer::{Catcode, TexToken};
use super::meaning::{Assign, Condition, Expandable, Meaning, Quantity};

impl Interpreter<'_> {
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
                // In `\ifnum1=2\else`, the `\else` ends the number, and is obeyed only later.
                Meaning::Expand(Expandable::Or | Expandable::Else | Expandable::Fi)
                    if self.open_in_test == Some(0) =>
                {
                    return Some((token, Meaning::Assign(Assign::Relax)));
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
                let text = self.next_raw().map(|token| self.string(token));
                self.insert_text(&text.unwrap_or_default());
            }
            Expandable::Meaning => {
                let text = self.next_raw().map(|token| self.describe(token));
                self.insert_text(&text.unwrap_or_default());
            }
            Expandable::Number => {
                let text = self.number().to_string();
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
                if !self.begin_conditional(|tex| tex.test(test)) {
                    while self.skip_branch() == Expandable::Or {}
                }
            }
            Expandable::IfCase => {
                let mut case = self.begin_conditional(Interpreter::number);
                while case != 0 && self.skip_branch() == Expandable::Or {
                    case = case.saturating_sub(1);
                }
            }
            // The chosen branch ends here, so skip the others.
            Expandable::Or | Expandable::Else => while self.skip_branch() != Expandable::Fi {},
            Expandable::Fi => self.end_conditional(),
            Expandable::Not => {}
        }
    }

    /// A token as `\string` gives it.
    fn string(&mut self, token: TexToken) -> String {
        let typed = self.spelling(token);
        let TexToken::Command(_) = token else { return typed };
        let escape = char::from_u32(self.env.parameter("escapechar") as u32);
        escape.into_iter().chain(typed.chars().skip(1)).collect()
    }

    /// A token as `\meaning` gives it. A primitive goes by the name that it was asked by.
    fn describe(&mut self, token: TexToken) -> String {
        match self.env.meaning_of(token) {
            Meaning::Undefined => "undefined".to_owned(),
            Meaning::Char(c, Catcode::Letter) => format!("the letter {c}"),
            Meaning::Char(c, _) => format!("the character {c}"),
            Meaning::Macro(definition) => {
                let parameters = self.spell_all(&definition.parameters());
                format!("macro:{parameters}->{}", self.spell_all(&definition.body))
            }
            _ => self.string(token),
        }
    }

    fn spell_all(&mut self, tokens: &[TexToken]) -> String {
        let mut text = String::new();
        for &token in tokens {
            // Past the limit, each long name would still be copied.
            if self.input.overflow.is_some() {
                break;
            }
            text += &self.string(token);
            if matches!(token, TexToken::Command(_)) && text.ends_with(char::is_alphabetic) {
                text.push(' ');
            }
        }
        text
    }

    fn the(&mut self) {
        let Some((token, meaning)) = self.next() else { return };
        let Some(slot) = self.token_register(&meaning) else {
            self.input.put_back(token);
            let text = match self.quantity() {
                (Quantity::Count, value) => value.to_string(),
                (_, value) => format!("{:?}pt", value as f32 / super::scan::POINT as f32),
            };
            return self.insert_text(&text);
        };
        let mut tokens = self.tokens_in(slot);
        if self.in_edef {
            let protect =
                TexToken::Command(self.env.names.intern_in(Namespace::Prelude, "noexpand"));
            tokens = tokens.into_iter().flat_map(|token| [protect, token]).collect();
        }
        self.input.insert(&tokens);
    }

    /// A copy of what is in a token register.
    pub(super) fn tokens_in(&mut self, slot: NameId) -> Vec<TexToken> {
        match self.env.meaning(slot) {
            Meaning::Macro(text) if self.input.charge(text.size()) => text.body.clone(),
            _ => Vec::new(),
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

    /// Reads up to `\endcsname`.
    fn spelled_name(&mut self) -> NameId {
        let mut spelling = String::new();
        while let Some((TexToken::Char(c, _), _)) = self.next() {
            spelling.push(c);
        }
        self.env.names.intern(&spelling)
    }

    fn make_name(&mut self) {
        let name = self.spelled_name();
        if *self.env.meaning(name) == Meaning::Undefined {
            self.env.define(name, Meaning::Assign(Assign::Relax), false);
        }
        self.input.put_back(TexToken::Command(name));
    }

    pub(super) fn insert_text(&mut self, text: &str) {
        self.input.insert(&TexToken::spell(text).collect::<Vec<_>>());
    }

    fn begin_conditional<T>(&mut self, read_test: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.open_in_test.replace(0);
        let outcome = read_test(self);
        self.open_in_test = outside.map(|open| open + 1);
        outcome
    }

    fn end_conditional(&mut self) {
        self.open_in_test = self.open_in_test.map(|open| open.saturating_sub(1));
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
            Condition::Category => {
                let mut category = || match self.next() {
                    Some((_, Meaning::Char(_, category))) => Some(category),
                    Some((TexToken::Active(..), _)) => Some(Catcode::Active),
                    _ => None,
                };
                category() == category()
            }
            Condition::Defined => self
                .next_raw()
                .is_some_and(|token| self.env.meaning_of(token) != Meaning::Undefined),
            Condition::NameDefined => {
                let name = self.spelled_name();
                *self.env.meaning(name) != Meaning::Undefined
            }
            Condition::Void(wanted) => {
                let slot = self.slot_in("box");
                (*self.env.meaning(slot) == Meaning::Undefined) == wanted
            }
            Condition::EndOfFile => {
                let stream = self.slot_in("stream");
                self.env.number(stream) == 0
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
                Expandable::Or | Expandable::Else if depth == 0 => return command,
                Expandable::Fi if depth == 0 => break,
                Expandable::Fi => depth -= 1,
                _ => {}
            }
        }
        self.end_conditional();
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
