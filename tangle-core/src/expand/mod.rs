//! Expansion of modules and macros, for every language.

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
use crate::macros::{KeyAction, Macros, Meaning};
use crate::source::Span;
use crate::syntax::{Key, Kind, ModuleId, Symbol, Token, TokenRange};

/// So many bytes of a token count as one more token, or a few long strings could fill the memory.
const BYTES_PER_WORK: usize = 16;

/// One result of expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// What came out.
    pub event: Event,
    /// Where it came from.
    pub origin: Origin,
}

/// What a [`Step`] yields.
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

/// A step that names its token by key and index alone. It is all that the fast paths need, and
/// [`Expander::step`] makes the [`Step`].
#[derive(Clone, Copy, Default)]
pub(crate) struct RawStep {
    pub key: Key,
    /// The index of the token, or of the section that begins or ends.
    index: u32,
    trace: Trace,
}

/// Replaces modules and macros by their texts, and yields the result one [`Step`] at a time.
///
/// It keeps its own stack, with a frame for each module, macro and argument that is being read, so
/// deep input cannot overflow the caller's stack. Nothing is copied. An argument is a range of the
/// web's tokens, together with the arguments that were in force where it was typed, and it is
/// expanded anew wherever its parameter appears.
///
/// It always ends. A module or macro that contains itself is reported and skipped, and each text is
/// charged against a limit on work before it is read.
pub struct Expander<'a> {
    macros: &'a Macros<'a>,
    tokens: &'a [Token],
    keys: &'a [Key],
    /// The frame being read. It is kept out of `below` so that reaching it needs no check.
    top: Frame,
    below: Vec<Frame>,
    /// The arguments of all the macros on the stack, the innermost last.
    arguments: Vec<Cursor>,
    /// How many frames each macro has on the stack, and after them each module.
    open: Vec<u32>,
    /// Counts down. The limit is noticed when the next text is entered.
    work_left: isize,
    was_stopped: bool,
    traces: Traces,
    diagnostics: &'a mut Diagnostics,
    /// The places of errors so far. A faulty token may be read a million times.
    reported: HashSet<Span>,
    watcher: Option<&'a dyn Watcher>,
}

/// A position in a text, with all that is needed to read on.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The tokens that are still to be read.
    tokens: TokenRange,
    /// The index in [`Expander::arguments`] of what the text's first parameter stands for.
    arguments: u32,
    trace: Trace,
    /// Whether it was typed in a code part, and not in a definition.
    is_code: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    cursor: Cursor,
    kind: FrameKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameKind {
    /// A module, or with no `id` the program. `begun` counts the sections of it that have been
    /// entered.
    Module {
        id: Option<ModuleId>,
        begun: u32,
        in_section: bool,
    },
    Macro(Symbol),
    Argument,
    /// The frame under all others, which is never popped.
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
            top: Frame { cursor: Cursor { tokens, ..Cursor::default() }, kind: FrameKind::Bottom },
            below: Vec::new(),
            arguments: Vec::new(),
            open: vec![0; web.syntax.symbols.count() + web.syntax.modules.count()],
            work_left: work_allowed(macros),
            was_stopped: false,
            traces: Traces::default(),
            diagnostics,
            reported: HashSet::new(),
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

    /// The meanings that it expands by.
    pub fn macros(&self) -> &'a Macros<'a> {
        self.macros
    }

    /// Whether the expansion is inside a module.
    pub fn is_open(&self, id: ModuleId) -> bool {
        self.open[self.module_slot(id)] > 0
    }

    /// The uses met so far, which the origins of its steps refer to.
    pub fn traces(&self) -> &Traces {
        &self.traces
    }

    /// The same, for keeping after the expansion.
    pub fn into_traces(self) -> Traces {
        self.traces
    }

    /// Reads one token, or leaves one text. It gives `None` at the end of the expansion, and
    /// `Some(None)` if there is more to do but no step to yield yet.
    #[inline(always)]
    fn advance(&mut self, keeps_comments: bool) -> Option<Option<RawStep>> {
        let TokenRange { start: index, end } = self.top.cursor.tokens;
        if index == end {
            match self.top.kind {
                FrameKind::Bottom => return None,
                FrameKind::Module { .. } => return Some(self.leave_text()),
                FrameKind::Macro(_) | FrameKind::Argument => self.pop(),
            }
            return Some(None);
        }
        self.top.cursor.tokens.start += 1;
        let here = RawStep { key: self.keys[index as usize], index, trace: self.top.cursor.trace };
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
            Kind::Comment if !(keeps_comments && self.top.cursor.is_code) => {}
            _ => {
                self.work_left -= ((span.end - span.start) / BYTES_PER_WORK as u32) as isize;
                return Some(Some(here));
            }
        }
        Some(None)
    }

    /// Looks up the token of a raw step.
    #[inline(always)]
    pub(crate) fn step(&self, RawStep { key, index, trace }: RawStep) -> Step {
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

    fn origin(&self, raw: RawStep) -> Origin {
        self.step(raw).origin
    }

    fn keyword_of(&self, section: u32) -> Span {
        let code = self.macros.web.syntax.sections[section as usize].code.as_ref();
        code.map_or(Span::default(), |code| code.keyword)
    }

    /// Moves on from a text that has ended, and gives a step if a section begins or ends there.
    fn leave_text(&mut self) -> Option<RawStep> {
        let FrameKind::Module { id, begun, in_section } = self.top.kind else {
            self.pop();
            return None;
        };
        let index = if in_section { begun - 1 } else { begun };
        let Some(&section) = self.sections_of(id).get(index as usize) else {
            self.pop();
            return None;
        };
        let begin = RawStep { key: Key::BEGIN, index: section, trace: self.top.cursor.trace };
        self.top.kind = FrameKind::Module { id, begun: index + 1, in_section: !in_section };
        if in_section {
            return Some(RawStep { key: Key::END, ..begin });
        }
        let body = self.macros.web.syntax.sections[section as usize].code.as_ref()?.body;
        self.top.cursor.tokens = body;
        self.charge(body, begin).then_some(begin)
    }

    fn sections_of(&self, module: Option<ModuleId>) -> &'a [u32] {
        let syntax = &self.macros.web.syntax;
        module.map_or(&syntax.program, |id| &syntax.modules[id].sections)
    }

    fn enter_module(&mut self, id: ModuleId, name: RawStep) {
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
        let cursor = Cursor { trace, is_code: true, ..Cursor::default() };
        self.push(Frame { cursor, kind: FrameKind::Module { id, begun: 0, in_section: false } });
    }

    fn module_slot(&self, id: ModuleId) -> usize {
        self.macros.web.syntax.symbols.count() + id.index()
    }

    /// Starts on the argument for a parameter. Most are one token that stands for itself, and then
    /// that is returned without a frame being pushed.
    #[inline(always)]
    fn enter_argument(&mut self, position: u32, parameter: RawStep) -> Option<RawStep> {
        let cursor = self.arguments[(self.top.cursor.arguments + position) as usize];
        if !self.charge(cursor.tokens, parameter) {
            return None;
        }
        if let [key] = self.keys[cursor.tokens.range()]
            && self.macros.actions[key.index()] == KeyAction::Keep
        {
            return Some(RawStep { key, index: cursor.tokens.start, trace: cursor.trace });
        }
        self.push(Frame { cursor, kind: FrameKind::Argument });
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
                self.arguments.truncate(self.top.cursor.arguments as usize);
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
        self.top.cursor.tokens.start = self.top.cursor.tokens.end;
    }

    /// Counts a text that is about to be read, and says whether the limits allow it.
    #[inline(always)]
    fn charge(&mut self, text: TokenRange, at: RawStep) -> bool {
        self.work_left -= 1 + (text.end - text.start) as isize;
        let is_allowed = self.work_left > 0 && self.below.len() < limits::EXPANSION_DEPTH;
        if !is_allowed {
            self.stop_at_limit(self.origin(at));
        }
        is_allowed
    }
}

fn work_allowed(macros: &Macros<'_>) -> isize {
    let reading_once = macros.tokens.len() + macros.web.source.text().len() / BYTES_PER_WORK;
    (limits::EXPANSION_WORK + reading_once) as isize
}

impl Iterator for Expander<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        loop {
            if let Some(raw) = self.advance(true)? {
                return Some(self.step(raw));
            }
        }
    }
}
