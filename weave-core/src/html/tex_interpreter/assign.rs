//! Definitions and assignments.

use std::rc::Rc;

use super::Interpreter;
use super::environment::{NameId, Namespace};
use super::fonts::Font;
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::macros::TexMacro;
use super::meaning::{Assign, Condition, Expandable, Meaning};
use super::symbols;

impl Interpreter<'_> {
    /// Executes `meaning` if it is a command that typesets nothing, and returns whether it was.
    pub(super) fn assign(&mut self, meaning: &Meaning, global: bool) -> bool {
        let sets_value = match *meaning {
            Meaning::Assign(command) => command.sets_value(),
            _ => matches!(
                meaning,
                Meaning::Register(..)
                    | Meaning::Registers(..)
                    | Meaning::Tokens(_)
                    | Meaning::TokenRegisters
                    | Meaning::Font(_)
            ),
        };
        let after = self.after_assignment.take_if(|_| sets_value);
        let is_done = self.assign_alone(meaning, global);
        self.input.insert(after.as_slice());
        is_done
    }

    fn assign_alone(&mut self, meaning: &Meaning, global: bool) -> bool {
        if let Some((quantity, slot)) = self.register(meaning) {
            self.keyword("=");
            let value = self.value(quantity);
            self.env.define(slot, Meaning::Number(value), global);
            return true;
        }
        if let Some(slot) = self.token_register(meaning) {
            let Some(text) = self.assigned_text() else { return false };
            self.env.define(slot, Meaning::Macro(Rc::new(TexMacro::constant(text))), global);
            return true;
        }
        match *meaning {
            Meaning::Assign(command) => self.nested(|tex| tex.execute(command, global)).is_some(),
            Meaning::Font(font) => {
                self.input.charge(ELEMENT_STEPS);
                self.env.local.font = font;
                self.env.local.math_font = Some(font);
                true
            }
            _ => false,
        }
    }

    /// Returns `None` if the command's operands are missing.
    fn execute(&mut self, command: Assign, global: bool) -> Option<()> {
        match command {
            Assign::Relax | Assign::EndCsName => {}
            Assign::IgnoreSpaces => self.skip_spaces(),
            Assign::AfterAssignment => self.after_assignment = self.next_raw(),
            Assign::AfterGroup => {
                let token = self.next_raw()?;
                self.env.save_for_after_group(token);
            }
            Assign::Global => {
                let (token, meaning) = self.next_non_blank()?;
                if !self.assign(&meaning, true) {
                    self.input.put_back(token);
                }
            }
            Assign::Def { global: always, expand } => {
                let name = self.name_to_define()?;
                let definition = Rc::new(self.definition(expand));
                self.env.define(name, Meaning::Macro(definition), global || always);
            }
            Assign::Let => {
                let name = self.name_to_define()?;
                let mut token = self.next_raw_non_blank()?;
                if token == TexToken::Char('=', Catcode::Other) {
                    token = self.next_raw()?;
                    if token.is_space() {
                        token = self.next_raw()?;
                    }
                }
                self.env.define(name, self.env.meaning_of(token), global);
            }
            Assign::FutureLet => {
                let name = self.name_to_define()?;
                let ahead = [self.next_raw()?, self.next_raw()?];
                self.env.define(name, self.env.meaning_of(ahead[1]), global);
                self.input.insert(&ahead);
            }
            Assign::CharDef => self.define_by(global, |tex| Meaning::Glyph(tex.number()))?,
            Assign::MathCharDef => self.define_by(global, |tex| symbols::by_code(tex.number()))?,
            Assign::RegisterDef(quantity, table) => {
                self.define_by(global, |tex| Meaning::Register(quantity, tex.slot_in(table)))?
            }
            Assign::TokensDef => {
                self.define_by(global, |tex| Meaning::Tokens(tex.slot_in("toks")))?
            }
            Assign::Font => self.define_by(global, Interpreter::font)?,
            Assign::Catcode => {
                let code = self.number();
                self.keyword("=");
                let category = Catcode::from_code(self.number())?;
                self.env.set_category(code, category);
            }
            Assign::New(quantity) => self.new_register(|slot| Meaning::Register(quantity, slot))?,
            Assign::NewTokens => self.new_register(Meaning::Tokens)?,
            Assign::NewIf => self.new_conditional()?,
            Assign::Advance | Assign::Multiply | Assign::Divide => {
                self.calculate(command, global)?
            }
            Assign::SetBox => {
                let slot = self.slot_in("box");
                self.keyword("=");
                let contents = Rc::new(self.next_box()?);
                self.env.define(slot, Meaning::Box(contents), global);
            }
            Assign::Case { upper } => self.change_case(upper)?,
            Assign::Input => self.input_file()?,
            Assign::EndInput => self.input.end_file(),
            // A stream can only tell whether its file exists, as a test before `\input` does.
            Assign::OpenIn => {
                let stream = self.slot_in("stream");
                self.keyword("=");
                let name = self.file_name();
                let exists = self.find_file(&name).is_ok();
                self.env.define(stream, Meaning::Number(exists.into()), true);
            }
            // `\read` is shown as source. It closes the stream, so that a loop around it ends.
            Assign::Read => {
                let stream = self.slot_in("stream");
                self.env.define(stream, Meaning::Number(0), true);
                return None;
            }
            Assign::Discard => drop(self.assigned_text()?),
        }
        Some(())
    }

    fn next_raw_non_blank(&mut self) -> Option<TexToken> {
        std::iter::from_fn(|| self.next_raw()).find(|token| !token.is_space())
    }

    fn name_to_define(&mut self) -> Option<NameId> {
        let token = self.next_raw_non_blank()?;
        if token.name().is_none() {
            self.input.put_back(token);
        }
        token.name()
    }

    fn define_by(&mut self, global: bool, read: impl FnOnce(&mut Self) -> Meaning) -> Option<()> {
        let name = self.name_to_define()?;
        // The name itself may come next, and must not expand to its old meaning.
        self.env.define(name, Meaning::Assign(Assign::Relax), global);
        self.keyword("=");
        let meaning = read(self);
        self.env.define(name, meaning, global);
        Some(())
    }

    fn new_register(&mut self, meaning: impl FnOnce(NameId) -> Meaning) -> Option<()> {
        let name = self.name_to_define()?;
        let typed = self.spelling(TexToken::Command(name));
        let slot = match self.input.lexer.namespace {
            Namespace::Prelude => self.env.names.slot(&typed[1..]),
            _ => self.env.names.unique(""),
        };
        self.env.define(name, meaning(slot), true);
        Some(())
    }

    /// The text that is assigned to something: in braces, or in a token register.
    fn assigned_text(&mut self) -> Option<Vec<TexToken>> {
        self.keyword("=");
        if self.open_brace() {
            return Some(self.rest_of_group());
        }
        let (token, meaning) = self.next()?;
        let slot = self.token_register(&meaning);
        if slot.is_none() {
            self.input.put_back(token);
        }
        Some(self.tokens_in(slot?))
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

    /// `\newif\iffoo` also defines `\footrue` and `\foofalse`.
    fn new_conditional(&mut self) -> Option<()> {
        let name = self.name_to_define()?;
        let typed = self.spelling(TexToken::Command(name));
        let stem = typed.strip_prefix("\\if")?;
        for outcome in [true, false] {
            let names = &mut self.env.names;
            let body = [names.intern("let"), name, names.intern(&format!("if{outcome}"))];
            let setter = names.intern(&format!("{stem}{outcome}"));
            let definition = TexMacro::constant(body.map(TexToken::Command).to_vec());
            self.env.define(setter, Meaning::Macro(Rc::new(definition)), true);
        }
        self.env.define(name, Meaning::Expand(Expandable::If(Condition::Always(false))), true);
        Some(())
    }

    fn calculate(&mut self, operation: Assign, global: bool) -> Option<()> {
        let (token, meaning) = self.next_non_blank()?;
        let Some((quantity, slot)) = self.register(&meaning) else {
            self.input.put_back(token);
            return None;
        };
        self.keyword("by");
        let old = self.env.number(slot);
        let new = match operation {
            Assign::Advance => old.checked_add(self.value(quantity)),
            Assign::Multiply => old.checked_mul(self.number()),
            _ => old.checked_div(self.number()),
        };
        self.env.define(slot, Meaning::Number(new?), global);
        Some(())
    }

    fn change_case(&mut self, upper: bool) -> Option<()> {
        let mut tokens = self.open_brace().then(|| self.rest_of_group())?;
        for token in &mut tokens {
            let (TexToken::Char(c, _) | TexToken::Active(c, _)) = *token else { continue };
            let slot =
                self.env.names.numbered_slot(if upper { "uccode" } else { "lccode" }, c as i32);
            let changed = match *self.env.meaning(slot) {
                Meaning::Number(0) => c,
                Meaning::Number(code) => char::from_u32(code as u32).unwrap_or(c),
                _ if upper => c.to_ascii_uppercase(),
                _ => c.to_ascii_lowercase(),
            };
            *token = match *token {
                TexToken::Char(_, category) => TexToken::Char(changed, category),
                _ => self.env.names.active(changed),
            };
        }
        self.input.insert(&tokens);
        Some(())
    }
}
