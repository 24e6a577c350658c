//! What can go wrong in an expansion, and how it is reported.

use super::call::BadCall;
use super::{Expander, Origin, RawStep};
use crate::diagnostic::{Diagnostic, DiagnosticExt, abridge};
use crate::limits;
use crate::syntax::{Kind, ModuleId, Symbol, Token, closing_bracket};

/// Uses searched for the start of a cycle. A trace may have a million, and each error searches anew.
const CYCLE_SEARCH: usize = 10_000;

/// Names of a cycle that its error lists, which is about a line of them.
const CYCLE_SHOWN: usize = 8;

impl Expander<'_> {
    /// Reports an error with its trace, unless its place has had one already.
    #[cold]
    pub fn report(&mut self, origin: Origin, message: &str, help: &str) {
        if self.should_report(origin) {
            let error = self.error(origin, message);
            self.diagnostics.push(if help.is_empty() { error } else { error.with_help(help) });
        }
    }

    /// Reports a warning with its trace.
    #[cold]
    pub(crate) fn warn(&mut self, origin: Origin, message: &str, help: &str) {
        self.diagnostics.push(self.error(origin, "").into_warning(message).with_help(help));
    }

    #[cold]
    pub(super) fn report_undefined(&mut self, id: ModuleId, origin: Origin) {
        if self.should_report(origin) {
            let modules = &self.macros.web.syntax.modules;
            let error = self.error(origin, &format!("{} is never defined", modules[id].title()));
            let web = self.macros.web;
            if let Some(&(name, _)) = web.syntax.citations.iter().rfind(|(_, cited)| *cited == id) {
                let label = "with `=` after it, this name would begin its code";
                return self.diagnostics.push(error.with_label(web.source.place(name), label));
            }
            let may_guess = self.diagnostics.allows_guess();
            let help = may_guess.then(|| modules.suggest(&modules[id].name)).flatten();
            self.diagnostics.push(help.into_iter().fold(error, Diagnostic::with_help));
        }
    }

    #[cold]
    pub(super) fn report_call(&mut self, name: Symbol, problem: BadCall, origin: Origin) {
        if !self.should_report(origin) {
            return;
        }
        let name = abridge(self.macros.web.syntax.symbols.name(name));
        let brackets = |open: u8| format!("`{}…{}`", open as char, closing_bracket(open) as char);
        self.diagnostics.push(match problem {
            BadCall::NoBracket(open) => self
                .error(origin, &format!("macro `{name}` is missing its argument"))
                .labelled(format!("expected {} after this", brackets(open))),
            BadCall::Unclosed(open) => self
                .error(origin, &format!("unbalanced brackets in the argument of macro `{name}`"))
                .labelled(format!("the `{}` after this is never closed", open as char))
                .with_help("an argument ends in the section or definition where it begins"),
            BadCall::Count { expected, found } => {
                let noun = if expected == 1 { "argument" } else { "arguments" };
                self.error(origin, &format!("macro `{name}` takes {expected} {noun}, not {found}"))
            }
        });
    }

    /// Reports the use of a module or macro that is open too often, and unwinds its outermost use.
    #[cold]
    pub(super) fn report_cycle(&mut self, name: RawStep) {
        let (offender, origin) = (self.tokens[name.index as usize], self.origin(name));
        if self.should_report(origin) {
            let error = self.cycle_error(offender, origin);
            self.diagnostics.push(error);
        }
        let slot = match offender.kind {
            Kind::Module(id) => self.module_slot(id),
            Kind::Identifier(name) => name.index(),
            _ => return,
        };
        while self.open[slot] > 0 {
            self.pop();
        }
    }

    fn cycle_error(&self, offender: Token, origin: Origin) -> Diagnostic {
        let web = self.macros.web;
        let title = |token: &Token| match token.kind {
            Kind::Module(id) => web.syntax.modules[id].title(),
            _ => format!("`{}`", abridge(web.source.bytes(token.span))),
        };
        let (is_module, name) = (matches!(offender.kind, Kind::Module(_)), title(&offender));
        let uses: Vec<_> = self.traces.uses(web, origin.trace).take(CYCLE_SEARCH).collect();
        let length = uses.iter().position(|outer| outer.kind == offender.kind);
        if length.is_none() && !is_module && uses.len() < CYCLE_SEARCH {
            let limit = limits::CALL_DEPTH;
            return self
                .error(origin, &format!("calls of {name} nest deeper than the limit of {limit}"));
        }
        let mut between: Vec<_> = uses[..length.unwrap_or(uses.len())].iter().rev().collect();
        let more = if between.len() > CYCLE_SHOWN { "… → " } else { "" };
        between.truncate(CYCLE_SHOWN);
        let between: String = between.into_iter().map(|token| title(token) + " → ").collect();
        let kind = if is_module { "module" } else { "macro" };
        // One turn of the cycle says as much as a thousand.
        let trace = self.traces.first_repeat(web, origin.trace, offender.kind);
        self.error(Origin { trace, ..origin }, &format!("{kind} {name} contains itself"))
            .with_help(format!("the cycle is {name} → {between}{more}{name}"))
    }

    #[cold]
    pub(super) fn stop_at_limit(&mut self, origin: Origin) {
        let message = match self.work_left {
            ..=0 => {
                format!("expansion reads more than the limit of {} tokens", limits::EXPANSION_WORK)
            }
            _ => format!(
                "modules and macros nest deeper than the limit of {}",
                limits::EXPANSION_DEPTH
            ),
        };
        self.diagnostics.push(self.error(origin, &message));
        self.leave_all();
        self.was_stopped = true;
    }

    /// Whether this is the first error at its place, and there is room for more errors.
    fn should_report(&mut self, origin: Origin) -> bool {
        !self.diagnostics.is_full() && self.reported.insert(origin.span)
    }

    fn error(&self, origin: Origin, message: &str) -> Diagnostic {
        self.traces.error(self.macros.web, origin, message)
    }
}
