//! The steps of an expansion, as `--trace` shows them.

use std::cell::{Cell, RefCell};

use tangle_core::internal::{
    Call, Event, Excerpt, Expander, Form, Origin, ParsedWeb, Term, TermKind, Traces, Watcher,
    abridge,
};

use crate::analysis::index::{file_and_line, macro_definitions, one_line};

/// The size of a trace, in steps and tokens of their texts. A short web can expand exponentially.
const BUDGET: usize = 1_000_000;

/// Deeper steps get the same indentation, so that the length of a line is bounded.
const MAX_DEPTH: usize = 32;

/// The terms that are shown of one sum, which may have millions.
const MAX_TERMS: usize = 16;

/// A log of the sections entered, the macros called and the sums folded, in order.
///
/// The expander and the sink of `fold` both add to it during one expansion, hence the cells.
/// Recording stops when the budget is spent; the expansion goes on.
pub struct Steps {
    /// What is left of [`BUDGET`], or `None` if no steps are wanted.
    budget: Cell<Option<usize>>,
    list: RefCell<Vec<(Origin, Step)>>,
}

enum Step {
    Section(u32),
    Call(Call),
    /// A numeric macro of a Rust web, where sums are left to the compiler.
    Number(i128),
    Sum {
        terms: Vec<Term>,
        is_whole: bool,
        value: i128,
    },
}

impl Watcher for Steps {
    fn is_watching(&self) -> bool {
        self.budget.get().is_some_and(|budget| budget > 0)
    }

    fn called(&self, call: Call) {
        let tokens = call.arguments.iter().chain([&call.text]).map(|it| it.tokens.len()).sum();
        self.add(call.origin, || Step::Call(call));
        self.spend(tokens);
    }
}

impl Steps {
    pub fn new(is_wanted: bool) -> Steps {
        Steps { budget: Cell::new(is_wanted.then_some(BUDGET)), list: RefCell::default() }
    }

    /// Runs an expander only to record its steps.
    pub fn record_all<'a>(&'a self, mut expander: Expander<'a>) -> Traces {
        expander.watch(self);
        while self.is_watching()
            && let Some(step) = expander.next()
        {
            match step.event {
                Event::Begin(section) => self.record_section(section, step.origin),
                Event::Number(name) => {
                    let value = expander.macros().value(name).unwrap_or_default();
                    self.add(step.origin, || Step::Number(value));
                }
                Event::Token(_) | Event::End(_) => {}
            }
        }
        expander.into_traces()
    }

    pub fn record_section(&self, index: u32, origin: Origin) {
        self.add(origin, || Step::Section(index));
    }

    /// Records how a number came about, unless it is one decimal numeral.
    pub fn record_sum(&self, terms: &[Term], value: i128, origin: Origin) {
        if !matches!(terms, [] | [Term { kind: TermKind::Decimal, .. }]) {
            let (shown, is_whole) = (terms.len().min(MAX_TERMS), terms.len() <= MAX_TERMS);
            self.add(origin, || Step::Sum { terms: terms[..shown].to_vec(), is_whole, value });
        }
    }

    fn add(&self, origin: Origin, step: impl FnOnce() -> Step) {
        if self.is_watching() {
            self.list.borrow_mut().push((origin, step()));
            self.spend(1);
        }
    }

    fn spend(&self, amount: usize) {
        self.budget.update(|budget| budget.map(|budget| budget.saturating_sub(amount)));
    }

    /// The steps, indented by how deep they lie, and a blank line after them.
    pub fn render(&self, web: &ParsedWeb, traces: &Traces) -> String {
        let mut forms = vec![&Form::Simple; web.syntax.symbols.count()];
        macro_definitions(web).for_each(|(head, _)| forms[head.name.index()] = &head.form);
        let mut text = String::new();
        for (origin, step) in self.list.borrow().iter() {
            let mut depth = traces.uses(web, origin.trace).take(MAX_DEPTH).count();
            let line = match step {
                Step::Section(index) => {
                    // A section's trace ends in the use of its own module.
                    depth = depth.saturating_sub(1);
                    section(web, *index)
                }
                Step::Call(it) => call(web, it, forms[it.name.index()]),
                Step::Number(value) => {
                    format!("{} = {value}", abridge(web.source.bytes(origin.span)))
                }
                Step::Sum { terms, is_whole, value } => sum(web, terms, *is_whole, *value),
            };
            text += &"  ".repeat(depth);
            text += &match origin.span.start < web.source.web_span().end {
                true => format!("{line}  [{}]\n", file_and_line(web, origin.span)),
                false => line + "\n",
            };
        }
        match self.list.borrow().len() {
            0 => text,
            _ if self.is_watching() => text + "\n",
            count => format!("{text}only the first {count} steps are shown\n\n"),
        }
    }
}

fn section(web: &ParsedWeb, index: u32) -> String {
    let code = web.syntax.sections[index as usize].code.as_ref();
    let module = code.and_then(|code| code.module).map(|id| web.syntax.modules[id].title());
    format!("section {}: {}", index + 1, module.as_deref().map_or("@p", |it| &it[1..it.len() - 1]))
}

/// As in `area(w = x+1, h = 2) => (x+1)*(2)`.
fn call(web: &ParsedWeb, call: &Call, form: &Form) -> String {
    let show = |excerpt: &Excerpt| {
        let text = one_line(web, &excerpt.tokens);
        if excerpt.is_whole || text.ends_with('…') { text } else { text + "…" }
    };
    let name = abridge(web.syntax.symbols.name(call.name));
    let arguments = match form {
        Form::Numeric | Form::Simple => return format!("{name} => {}", show(&call.text)),
        Form::Parametric(_) => call.arguments.iter().map(show).collect(),
        Form::Named(parameters) => {
            let names = parameters.iter().map(|&it| abridge(web.syntax.symbols.name(it)));
            let pairs =
                names.zip(&call.arguments).map(|(name, it)| format!("{name} = {}", show(it)));
            pairs.collect::<Vec<_>>()
        }
    };
    format!("{name}({}) => {}", arguments.join(", "), show(&call.text))
}

/// As in `size - 1 = 10 - 1 = 9`, leaving out what would only repeat itself.
fn sum(web: &ParsedWeb, terms: &[Term], is_whole: bool, value: i128) -> String {
    let side = |show: &dyn Fn(&Term) -> String| {
        let signed = terms.iter().enumerate().map(|(at, term)| match (at, term.negated) {
            (0, false) => show(term),
            (0, true) => format!("-{}", show(term)),
            (_, false) => format!(" + {}", show(term)),
            (_, true) => format!(" - {}", show(term)),
        });
        signed.collect::<String>() + if is_whole { "" } else { " …" }
    };
    let typed = side(&|term| abridge(web.source.bytes(term.span)));
    let mut sides = vec![typed, side(&|term| term.value.to_string()), value.to_string()];
    sides.dedup();
    sides.join(" = ")
}
