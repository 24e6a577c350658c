//! Definitions and assignments.

use std::rc::Rc;

use super::Tex;
use super::fonts::Font;
use super::input::ELEMENT_STEPS;
use super::lexer::{Category, Token};
use super::macros::Macro;
use super::meaning::{Assign, Expand, Meaning, Test};
use super::state::Name;
use super::symbols;

impl Tex {
    /// Obeys a command that sets nothing. Says whether `meaning` was one.
    pub(super) fn assign(&mut self, meaning: &Meaning, global: bool) -> bool {
        if let Some((quantity, slot)) = self.register(meaning) {
            self.keyword("=");
            let value = self.value(quantity);
            self.state.define(slot, Meaning::Number(value), global);
            return true;
        }
        match *meaning {
            Meaning::Assign(command) => self.nested(|tex| tex.obey(command, global)).is_some(),
            Meaning::Tokens(slot) => {
                let Some(text) = self.assigned_text() else { return false };
                self.state.define(slot, Meaning::Macro(Rc::new(Macro::constant(text))), global);
                true
            }
            Meaning::Font(font) => {
                self.input.spend(ELEMENT_STEPS);
                self.state.local.font = font;
                self.state.local.math_font = Some(font);
                true
            }
            _ => false,
        }
    }

    /// Gives up, with `None`, on a command that lacks what should follow it.
    fn obey(&mut self, command: Assign, global: bool) -> Option<()> {
        match command {
            Assign::Relax | Assign::EndCsName => {}
            Assign::IgnoreSpaces => self.skip_spaces(),
            Assign::Global => {
                let (token, meaning) = self.next_solid()?;
                if !self.assign(&meaning, true) {
                    self.input.put_back(token);
                }
            }
            Assign::Def { global: always, expand } => {
                let name = self.name_to_define()?;
                let definition = Rc::new(self.definition(expand));
                self.state.define(name, Meaning::Macro(definition), global || always);
            }
            Assign::Let => {
                let name = self.name_to_define()?;
                let mut token = self.next_raw_solid()?;
                if token == Token::Char('=', Category::Other) {
                    token = self.next_raw()?;
                    if token.is_space() {
                        token = self.next_raw()?;
                    }
                }
                self.state.define(name, self.state.meaning_of(token), global);
            }
            Assign::FutureLet => {
                let name = self.name_to_define()?;
                let ahead = [self.next_raw()?, self.next_raw()?];
                self.state.define(name, self.state.meaning_of(ahead[1]), global);
                self.input.insert(&ahead);
            }
            Assign::CharDef => self.define_by(global, |tex| Meaning::Glyph(tex.number()))?,
            Assign::MathCharDef => self.define_by(global, |tex| symbols::by_code(tex.number()))?,
            Assign::Font => self.define_by(global, Tex::font)?,
            Assign::Catcode => {
                let code = self.number();
                self.keyword("=");
                let category = Category::from_code(self.number())?;
                self.state.set_category(code, category);
            }
            Assign::New(quantity) => self.new_register(|slot| Meaning::Register(quantity, slot))?,
            Assign::NewTokens => self.new_register(Meaning::Tokens)?,
            Assign::NewIf => self.new_conditional()?,
            Assign::Advance | Assign::Multiply | Assign::Divide => {
                self.calculate(command, global)?
            }
            Assign::SetBox => {
                let slot = self.box_slot();
                self.keyword("=");
                let contents = Rc::new(self.next_box()?);
                self.state.define(slot, Meaning::Box(contents), global);
            }
            Assign::Case { upper } => self.change_case(upper)?,
            Assign::Input => self.input_format()?,
            Assign::Discard => drop(self.assigned_text()?),
        }
        Some(())
    }

    fn next_raw_solid(&mut self) -> Option<Token> {
        std::iter::from_fn(|| self.next_raw()).find(|token| !token.is_space())
    }

    fn name_to_define(&mut self) -> Option<Name> {
        let token = self.next_raw_solid()?;
        if token.name().is_none() {
            self.input.put_back(token);
        }
        token.name()
    }

    fn define_by(&mut self, global: bool, read: impl FnOnce(&mut Tex) -> Meaning) -> Option<()> {
        let name = self.name_to_define()?;
        // The name may well come next, and must not expand to what it meant before.
        self.state.define(name, Meaning::Assign(Assign::Relax), global);
        self.keyword("=");
        let meaning = read(self);
        self.state.define(name, meaning, global);
        Some(())
    }

    fn new_register(&mut self, meaning: impl FnOnce(Name) -> Meaning) -> Option<()> {
        let name = self.name_to_define()?;
        let typed = self.spelling(Token::Command(name));
        let slot = self.state.names.slot(&typed[1..]);
        self.state.define(name, meaning(slot), true);
        Some(())
    }

    /// The text in braces that is assigned to something.
    fn assigned_text(&mut self) -> Option<Vec<Token>> {
        self.keyword("=");
        self.open_brace().then(|| self.rest_of_group())
    }

    fn font(&mut self) -> Meaning {
        let file = self.file_name();
        if self.keyword("at") {
            self.dimension();
        } else if self.keyword("scaled") {
            self.number();
        }
        Meaning::Font(Font::resembling(&file))
    }

    /// No file is read. The prelude stands in for webmac and its variants; any other is shown.
    fn input_format(&mut self) -> Option<()> {
        let file = self.file_name();
        let is_format = file.trim_end_matches(".tex").ends_with("webmac");
        if !is_format {
            self.input.insert(&Token::spell(&format!("{file} ")).collect::<Vec<_>>());
        }
        is_format.then_some(())
    }

    fn file_name(&mut self) -> String {
        self.skip_spaces();
        let mut file = String::new();
        while let Some((token, _)) = self.next() {
            match token {
                Token::Char(_, Category::Space) => break,
                Token::Char(c, Category::Letter | Category::Other | Category::Subscript) => {
                    file.push(c)
                }
                _ => {
                    self.input.put_back(token);
                    break;
                }
            }
        }
        file
    }

    /// `\newif\iffoo` also defines `\footrue` and `\foofalse`.
    fn new_conditional(&mut self) -> Option<()> {
        let name = self.name_to_define()?;
        let typed = self.spelling(Token::Command(name));
        let stem = typed.strip_prefix("\\if")?;
        for outcome in [true, false] {
            let names = &mut self.state.names;
            let body = [names.intern("let"), name, names.intern(&format!("if{outcome}"))];
            let setter = names.intern(&format!("{stem}{outcome}"));
            let definition = Macro::constant(body.map(Token::Command).to_vec());
            self.state.define(setter, Meaning::Macro(Rc::new(definition)), true);
        }
        self.state.define(name, Meaning::Expand(Expand::If(Test::Always(false))), true);
        Some(())
    }

    fn calculate(&mut self, operation: Assign, global: bool) -> Option<()> {
        let (token, meaning) = self.next_solid()?;
        let Some((quantity, slot)) = self.register(&meaning) else {
            self.input.put_back(token);
            return None;
        };
        self.keyword("by");
        let old = self.state.number(slot);
        let new = match operation {
            Assign::Advance => old.checked_add(self.value(quantity)),
            Assign::Multiply => old.checked_mul(self.number()),
            _ => old.checked_div(self.number()),
        };
        self.state.define(slot, Meaning::Number(new?), global);
        Some(())
    }

    fn change_case(&mut self, upper: bool) -> Option<()> {
        let mut tokens = self.open_brace().then(|| self.rest_of_group())?;
        let change = |c: char| if upper { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() };
        for token in &mut tokens {
            match *token {
                Token::Char(c, category) => *token = Token::Char(change(c), category),
                Token::Active(c, _) => *token = self.state.names.active(change(c)),
                _ => {}
            }
        }
        self.input.insert(&tokens);
        Some(())
    }
}
