//! Expansion of modules and macros, for every language.
//!
//! The expander is an iterator over a stack of texts being read. Nothing is copied: an argument is
//! a range of the web's tokens, with the arguments that were in force where it was typed.

mod batch;
mod call;
mod defines;
mod errors;
mod trace;
mod watch;

use std::collections::HashSet;

pub(crate) use batch::Batch;
pub use defines::{pascal_macros, resolve_macros};
pub use trace::{Origin, Trace, Traces};
pub use watch::{Call, Excerpt, Watcher};

use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::macros::{Course, Macros, Meaning};
use crate::source::Span;
use crate::syntax::{Key, Kind, ModuleId, Symbol, Token, TokenRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// A step, before its token has been looked at.
#[derive(Clone, Copy, Default)]
pub(crate) struct Brief {
    pub key: Key,
    /// That of the token, or of the section that begins or ends.
    index: u32,
    trace: Trace,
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
    tokens: TokenRange,
    /// Where the arguments start that its parameters stand for.
    arguments: u32,
    trace: Trace,
    /// Whether it was typed in a code part, and not in a definition.
    is_code: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    text: Text,
    kind: FrameKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameKind {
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
        let mut expander = Expander::of_tokens(macros, TokenRange::default(), diagnostics);
        expander.push_module(root, Trace::default());
        expander
    }

    /// Expands any of the web's tokens, among which there must be no parameter.
    pub fn of_tokens(
        macros: &'a Macros<'a>,
        tokens: TokenRange,
        diagnostics: &'a mut Diagnostics,
    ) -> Expander<'a> {
        let web = macros.web;
        Expander {
            macros,
            tokens: &macros.tokens,
            keys: macros.tokens.keys(),
            top: Frame { text: Text { tokens, ..Text::default() }, kind: FrameKind::Bottom },
            below: Vec::new(),
            arguments: Vec::new(),
            open: vec![0; web.syntax.symbols.count() + web.syntax.modules.count()],
            work_left: work_allowed(macros),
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

    pub fn traces(&self) -> &Traces {
        &self.traces
    }

    pub fn into_traces(self) -> Traces {
        self.traces
    }

    /// Reads one token, or leaves one text, which may or may not give a step. It is `None` at the end.
    #[inline(always)]
    fn advance(&mut self, keeps_comments: bool) -> Option<Option<Brief>> {
        let TokenRange { start: index, end } = self.top.text.tokens;
        if index == end {
            match self.top.kind {
                FrameKind::Bottom => return None,
                FrameKind::Module { .. } => return Some(self.leave_text()),
                FrameKind::Macro(_) | FrameKind::Argument => self.pop(),
            }
            return Some(None);
        }
        self.top.text.tokens.start += 1;
        let here = Brief { key: self.keys[index as usize], index, trace: self.top.text.trace };
        if let Some(name) = here.key.symbol()
            && let meaning = self.macros.meaning(name)
            && !matches!(meaning, Meaning::Plain | Meaning::Number(_))
        {
            self.enter_macro(name, meaning, here);
            return Some(None);
        }
        if here.key == Key::FIRST_PARAMETER {
            return Some(self.enter_argument(0, here));
        }
        let Token { kind, span } = self.tokens[index as usize];
        match kind {
            Kind::Parameter(position) => return Some(self.enter_argument(position, here)),
            Kind::Module(id) => self.enter_module(id, here),
            Kind::Hint(_) => {}
            Kind::Comment if !(keeps_comments && self.top.text.is_code) => {}
            _ => {
                self.work_left -= ((span.end - span.start) / 16) as isize;
                return Some(Some(here));
            }
        }
        Some(None)
    }

    /// The whole of a step.
    #[inline(always)]
    pub(crate) fn step(&self, Brief { key, index, trace }: Brief) -> Step {
        let (event, span) = match key {
            Key::BEGIN => (Event::Begin(index), self.keyword_of(index)),
            Key::END => (Event::End(index), self.keyword_of(index)),
            _ => {
                let Token { kind, span } = self.tokens[index as usize];
                let number = key.symbol().filter(|&name| self.macros.value(name).is_some());
                (number.map_or(Event::Token(kind), Event::Number), span)
            }
        };
        Step { event, origin: Origin { span, trace } }
    }

    fn origin(&self, brief: Brief) -> Origin {
        self.step(brief).origin
    }

    fn keyword_of(&self, section: u32) -> Span {
        let code = self.macros.web.syntax.sections[section as usize].code.as_ref();
        code.map_or(Span::default(), |code| code.keyword)
    }

    /// Moves on from a text that has ended. Only the start or end of a section is worth a step.
    fn leave_text(&mut self) -> Option<Brief> {
        let FrameKind::Module { id, begun, in_section } = self.top.kind else {
            self.pop();
            return None;
        };
        let index = if in_section { begun - 1 } else { begun };
        let Some(&section) = self.sections_of(id).get(index as usize) else {
            self.pop();
            return None;
        };
        let begin = Brief { key: Key::BEGIN, index: section, trace: self.top.text.trace };
        self.top.kind = FrameKind::Module { id, begun: index + 1, in_section: !in_section };
        if in_section {
            return Some(Brief { key: Key::END, ..begin });
        }
        let body = self.macros.web.syntax.sections[section as usize].code.as_ref()?.body;
        self.top.text.tokens = body;
        self.charge(body, begin).then_some(begin)
    }

    fn sections_of(&self, module: Option<ModuleId>) -> &'a [u32] {
        let syntax = &self.macros.web.syntax;
        module.map_or(&syntax.program, |id| &syntax.modules[id].sections)
    }

    fn enter_module(&mut self, id: ModuleId, name: Brief) {
        if self.sections_of(Some(id)).is_empty() {
            self.report_undefined(id, self.origin(name));
        } else if self.open[self.module_slot(id)] > 0 {
            self.report_cycle(name);
        } else {
            let trace = self.traces.enter(name.trace, name.index);
            self.push_module(Some(id), trace);
        }
    }

    fn push_module(&mut self, id: Option<ModuleId>, trace: Trace) {
        if let Some(slot) = id.map(|id| self.module_slot(id)) {
            self.open[slot] += 1;
        }
        let text = Text { trace, is_code: true, ..Text::default() };
        self.push(Frame { text, kind: FrameKind::Module { id, begun: 0, in_section: false } });
    }

    fn module_slot(&self, id: ModuleId) -> usize {
        self.macros.web.syntax.symbols.count() + id.index()
    }

    /// Most arguments are one token that stands for itself, which is a step at once.
    #[inline(always)]
    fn enter_argument(&mut self, position: u32, parameter: Brief) -> Option<Brief> {
        let text = self.arguments[(self.top.text.arguments + position) as usize];
        if !self.charge(text.tokens, parameter) {
            return None;
        }
        if let [key] = self.keys[text.tokens.range()]
            && self.macros.courses[key.index()] == Course::Kept
        {
            return Some(Brief { key, index: text.tokens.start, trace: text.trace });
        }
        self.push(Frame { text, kind: FrameKind::Argument });
        None
    }

    #[inline]
    fn push(&mut self, frame: Frame) {
        self.below.push(std::mem::replace(&mut self.top, frame));
    }

    #[inline]
    fn pop(&mut self) {
        match self.top.kind {
            FrameKind::Macro(name) => {
                self.open[name.index()] -= 1;
                self.arguments.truncate(self.top.text.arguments as usize);
            }
            FrameKind::Module { id: Some(id), .. } => {
                let slot = self.module_slot(id);
                self.open[slot] -= 1;
            }
            _ => {}
        }
        self.top = self.below.pop().unwrap_or(self.top);
    }

    fn leave_all(&mut self) {
        while self.top.kind != FrameKind::Bottom {
            self.pop();
        }
        self.top.text.tokens.start = self.top.text.tokens.end;
    }

    /// Counts a text that is about to be read, and says whether the limits allow it.
    #[inline(always)]
    fn charge(&mut self, text: TokenRange, at: Brief) -> bool {
        self.work_left -= 1 + (text.end - text.start) as isize;
        let is_allowed = self.work_left > 0 && self.below.len() < limits::EXPANSION_DEPTH;
        if !is_allowed {
            self.stop_at_limit(self.origin(at));
        }
        is_allowed
    }
}

fn work_allowed(macros: &Macros<'_>) -> isize {
    let reading_once = macros.tokens.len() + macros.web.source.text().len() / 16;
    (limits::EXPANSION_WORK + reading_once) as isize
}

impl Iterator for Expander<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        loop {
            if let Some(brief) = self.advance(true)? {
                return Some(self.step(brief));
            }
        }
    }
}
