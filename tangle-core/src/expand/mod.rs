//! Expansion of modules and macros, for every language.
//!
//! The expander is an iterator over a stack of texts being read. Nothing is copied: an argument is
//! a range of the web's tokens, with the arguments that were in force where it was typed.

mod call;
mod errors;
mod trace;
mod watch;

use std::collections::HashSet;

pub use trace::{Origin, Trace, Traces};
pub use watch::{Call, Excerpt, Watcher};

use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::macros::{Key, Macros, Meaning};
use crate::source::Span;
use crate::syntax::{Kind, ModuleId, Symbol, Token, Tokens};

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub event: Event,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A token that stands for itself. Hints never come out, nor do the comments of macros.
    Token(Kind),
    /// A numeric macro or a pool string: see [`Macros::value`].
    Number(Symbol),
    /// The code of the section with this index begins. The origin is the section's `@p` or name,
    /// and its trace ends in the module's use.
    Begin(u32),
    /// It ends. As in TANGLE, this is left out if the code ends in a macro whose argument follows
    /// the module's use.
    End(u32),
}

pub struct Expander<'a> {
    macros: &'a Macros<'a>,
    tokens: &'a [Token],
    keys: &'a [Key],
    top: Frame,
    below: Vec<Frame>,
    arguments: Vec<Text>,
    /// How many frames each macro has on the stack, and after them each module.
    open: Vec<u32>,
    /// Counts down. The limit is noticed when the next text is entered.
    work_left: isize,
    was_stopped: bool,
    traces: Traces,
    diagnostics: &'a mut Diagnostics,
    /// The places of errors so far. A faulty token may be read a million times.
    faulty: HashSet<Span>,
    watcher: Option<&'a dyn Watcher>,
}

/// Tokens, with all that is needed to read them.
#[derive(Clone, Copy, Default)]
struct Text {
    /// Those that are still to be read.
    tokens: Tokens,
    /// Where the arguments start that its parameters stand for.
    arguments: u32,
    trace: Trace,
    /// Whether it was typed in a code part, and not in a definition.
    is_code: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    text: Text,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// A module, or the unnamed one, of whose sections so many have begun.
    Module {
        id: Option<ModuleId>,
        begun: u32,
        in_section: bool,
    },
    Macro(Symbol),
    Argument,
    /// What lies under everything else.
    Bottom,
}

impl<'a> Expander<'a> {
    /// Expands a module or an output file, or with `None` the program.
    pub fn new(
        macros: &'a Macros<'a>,
        root: Option<ModuleId>,
        diagnostics: &'a mut Diagnostics,
    ) -> Expander<'a> {
        let mut expander = Expander::of_tokens(macros, Tokens::default(), diagnostics);
        expander.push_module(root, Trace::default());
        expander
    }

    /// Expands any of the web's tokens, among which there must be no parameter.
    pub fn of_tokens(
        macros: &'a Macros<'a>,
        tokens: Tokens,
        diagnostics: &'a mut Diagnostics,
    ) -> Expander<'a> {
        let web = macros.web;
        let reading_once = macros.tokens.len() + web.source.text().len() / 16;
        Expander {
            macros,
            tokens: &macros.tokens,
            keys: &macros.keys,
            top: Frame { text: Text { tokens, ..Text::default() }, role: Role::Bottom },
            below: Vec::new(),
            arguments: Vec::new(),
            open: vec![0; web.syntax.symbols.count() + web.syntax.modules.count()],
            work_left: (limits::EXPANSION_WORK + reading_once) as isize,
            was_stopped: false,
            traces: Traces::default(),
            diagnostics,
            faulty: HashSet::new(),
            watcher: None,
        }
    }

    /// Goes on to another module or output file, under what is left of the same limit on work.
    pub fn continue_with(&mut self, root: ModuleId) {
        if !self.was_stopped() {
            self.push_module(Some(root), Trace::default());
        }
    }

    /// Whether a limit has cut the expansion short. That has been reported.
    pub fn was_stopped(&self) -> bool {
        self.was_stopped
    }

    pub fn macros(&self) -> &'a Macros<'a> {
        self.macros
    }

    /// Whether the expansion is inside a module.
    pub fn is_open(&self, id: ModuleId) -> bool {
        self.open[self.module_slot(id)] > 0
    }

    /// The keys of the tokens left in the text being read, for a caller who knows that they stand
    /// for themselves and would [pass](Expander::pass) over several at once.
    #[inline(always)]
    pub fn upcoming(&self) -> &'a [Key] {
        &self.keys[self.top.text.tokens.range()]
    }

    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.top.text.tokens.start += count as u32;
    }

    pub fn traces(&self) -> &Traces {
        &self.traces
    }

    pub fn into_traces(self) -> Traces {
        self.traces
    }

    /// Reads one token, or leaves one text, which may or may not give a step. It is `None` at the end.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<Option<Step>> {
        let Tokens { start: index, end } = self.top.text.tokens;
        if index == end {
            match self.top.role {
                Role::Bottom => return None,
                Role::Module { .. } => return Some(self.leave_text()),
                Role::Macro(_) | Role::Argument => self.pop(),
            }
            return Some(None);
        }
        self.top.text.tokens.start += 1;
        let Token { kind, span } = self.tokens[index as usize];
        let origin = Origin { span, trace: self.top.text.trace };
        let event = match kind {
            Kind::Identifier(name) | Kind::PoolString(name) => match self.macros.meaning(name) {
                Meaning::Plain => Event::Token(kind),
                Meaning::Number(_) => Event::Number(name),
                meaning => {
                    self.enter_macro(name, meaning, index, origin);
                    return Some(None);
                }
            },
            Kind::Parameter(position) => {
                self.enter_argument(position, origin);
                return Some(None);
            }
            Kind::Module(id) => {
                self.enter_module(id, index, origin);
                return Some(None);
            }
            Kind::Hint(_) => return Some(None),
            Kind::Comment if !self.top.text.is_code => return Some(None),
            _ => Event::Token(kind),
        };
        self.work_left -= ((span.end - span.start) / 16) as isize;
        Some(Some(Step { event, origin }))
    }

    /// Moves on from a text that has ended. Only the start or end of a section is worth a step.
    fn leave_text(&mut self) -> Option<Step> {
        let Role::Module { id, begun, in_section } = self.top.role else {
            self.pop();
            return None;
        };
        let index = if in_section { begun - 1 } else { begun };
        let Some(&section) = self.sections_of(id).get(index as usize) else {
            self.pop();
            return None;
        };
        let code = self.macros.web.syntax.sections[section as usize].code.as_ref()?;
        let origin = Origin { span: code.keyword, trace: self.top.text.trace };
        self.top.role = Role::Module { id, begun: index + 1, in_section: !in_section };
        if in_section {
            return Some(Step { event: Event::End(section), origin });
        }
        self.top.text.tokens = code.body;
        self.charge(code.body, origin).then_some(Step { event: Event::Begin(section), origin })
    }

    fn sections_of(&self, module: Option<ModuleId>) -> &'a [u32] {
        let syntax = &self.macros.web.syntax;
        module.map_or(&syntax.program, |id| &syntax.modules[id].sections)
    }

    fn enter_module(&mut self, id: ModuleId, token: u32, origin: Origin) {
        if self.sections_of(Some(id)).is_empty() {
            self.report_undefined(id, origin);
        } else if self.open[self.module_slot(id)] > 0 {
            self.report_cycle(token, origin);
        } else {
            let trace = self.traces.enter(origin.trace, token);
            self.push_module(Some(id), trace);
        }
    }

    fn push_module(&mut self, id: Option<ModuleId>, trace: Trace) {
        if let Some(slot) = id.map(|id| self.module_slot(id)) {
            self.open[slot] += 1;
        }
        let text = Text { trace, is_code: true, ..Text::default() };
        self.push(Frame { text, role: Role::Module { id, begun: 0, in_section: false } });
    }

    fn module_slot(&self, id: ModuleId) -> usize {
        self.macros.web.syntax.symbols.count() + id.index()
    }

    #[inline(always)]
    fn enter_argument(&mut self, position: u32, origin: Origin) {
        let text = self.arguments[(self.top.text.arguments + position) as usize];
        if self.charge(text.tokens, origin) {
            self.push(Frame { text, role: Role::Argument });
        }
    }

    #[inline]
    fn push(&mut self, frame: Frame) {
        self.below.push(std::mem::replace(&mut self.top, frame));
    }

    #[inline]
    fn pop(&mut self) {
        match self.top.role {
            Role::Macro(name) => {
                self.open[name.index()] -= 1;
                self.arguments.truncate(self.top.text.arguments as usize);
            }
            Role::Module { id: Some(id), .. } => {
                let slot = self.module_slot(id);
                self.open[slot] -= 1;
            }
            _ => {}
        }
        self.top = self.below.pop().unwrap_or(self.top);
    }

    /// Counts a text that is about to be read, and says whether the limits allow it.
    #[inline(always)]
    fn charge(&mut self, text: Tokens, origin: Origin) -> bool {
        self.work_left -= 1 + (text.end - text.start) as isize;
        let is_allowed = self.work_left > 0 && self.below.len() < limits::EXPANSION_DEPTH;
        if !is_allowed {
            self.stop_at_limit(origin);
        }
        is_allowed
    }
}

impl Iterator for Expander<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        loop {
            if let Some(step) = self.advance()? {
                return Some(step);
            }
        }
    }
}
