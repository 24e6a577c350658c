//! Loops, blocks, `break` and `continue`.

use super::Emitter;
use super::names::{is_keyword, snake};
use super::rust_expr::{Interval, Repr, RustExpr};
use crate::translate::ir::{Body, Exit, ForLoop, LabelId, ScopeId, TypeId};
use crate::translate::plan::Storage;
use crate::translate::tokens::{TermKind, TokenId};

/// A loop or a block that is being written.
pub(crate) struct OpenScope {
    scope: ScopeId,
    is_loop: bool,
    /// Its Rust label, chosen when an exit first needs one.
    name: Option<String>,
}

impl Emitter<'_> {
    /// A loop, whose `header` is all that precedes its body, or else a block. It gets a label if an
    /// exit needs one.
    pub(super) fn scope(&mut self, scope: ScopeId, header: Option<&str>, body: &Body) -> String {
        self.method.scopes.push(OpenScope { scope, is_loop: header.is_some(), name: None });
        let body = self.body(body);
        let name = self.method.scopes.pop().and_then(|open| open.name);
        let label = name.map(|name| format!("'{name}: ")).unwrap_or_default();
        format!("{label}{}{body}}}\n", header.unwrap_or("{\n"))
    }

    pub(super) fn for_loop(
        &mut self,
        at: TokenId,
        scope: ScopeId,
        range: &ForLoop,
        body: &Body,
    ) -> String {
        let (id, control) = (range.control, self.ir.variable_expr(range.control, at));
        let (values, mut step) = self.values(range);
        let prelude = self.take_prelude();

        let is_own = self.plan.storage[id] == Storage::LoopVariable;
        let name = if is_own { self.names.variables[id].clone() } else { self.temporary("step") };
        step.text = name.clone();
        let line = self.options.checks.then(|| self.line(at));
        // Rust's loop yields integers or bytes. They need a `let` if they are checked or converted.
        let is_checked = line.is_some() && !self.interval(control.ty).contains(step.declared);
        let value = self.ordinal_to_value(step, control.ty, line);
        let mut start = String::new();
        if !is_own {
            let value = value.converted(self.repr_of_designator(&control));
            start = self.store(&control, value, false, true);
        } else {
            if is_checked || value.repr == Repr::Other {
                start = format!("let {name} = {};\n", value.text);
            }
            self.method.controls.push((id, value.with_text(name.clone())));
        }
        let text = self.scope(scope, Some(&format!("for {name} in {values} {{\n{start}")), body);
        if is_own {
            self.method.controls.pop();
        }
        prelude + &text
    }

    pub(super) fn exit(&mut self, exit: Exit) -> String {
        let (word, scope) = match exit {
            Exit::Return => return format!("return {};\n", self.return_value()),
            Exit::Break(scope) => ("break", scope),
            Exit::Continue(scope) => ("continue", scope),
        };
        let (open, label) = (&self.method.scopes, self.ir.scope_labels[scope]);
        let depth =
            open.iter().rposition(|open| open.scope == scope).expect("an exit is inside its scope");
        if label.is_none() && open[depth].is_loop && depth + 1 == open.len() {
            return format!("{word};\n");
        }
        if open[depth].name.is_none() {
            let anonymous = if open[depth].is_loop { "outer" } else { "rest" };
            let mut name = label.map_or(anonymous.to_owned(), |label| self.label_name(label));
            let (stem, mut number) = (name.trim_end_matches('_').to_owned(), 1);
            while open.iter().any(|other| other.name.as_ref() == Some(&name)) {
                number += 1;
                name = format!("{stem}_{number}");
            }
            self.method.scopes[depth].name = Some(name);
        }
        format!("{word} '{};\n", self.method.scopes[depth].name.as_deref().unwrap_or_default())
    }

    /// The arguments that identify the target of a `goto` out of a routine: the label's number, and
    /// a number for its routine and, if that is recursive, its current activation.
    pub(super) fn jump_target(&self, label: LabelId) -> String {
        let (label, count) = (&self.ir.labels[label], self.ir.routines.len());
        let (number, owner) = (label.number, label.owner);
        let activations = &self.names.routines[owner].activations;
        match self.plan.routines[owner].stacks_frames {
            true => format!("{number}, self.{activations}.current() * {count} + {owner}"),
            false => format!("{number}, {owner}"),
        }
    }

    /// The Rust range of a `for` loop, and what is known of the ordinal numbers that it yields.
    fn values(&mut self, range: &ForLoop) -> (String, RustExpr) {
        let is_character = self.ir.types.host(range.first.ty) == TypeId::CHAR;
        let repr = if is_character { Repr::U8 } else { Repr::I32 };
        let must_order = range.first.calls || range.last.calls;
        let [first, last] = [&range.first, &range.last].map(|bound| {
            let number = self.ordinal(bound).converted(repr);
            self.hoist_if(must_order && bound.value.is_none(), "bound", number)
        });
        let (low, high) = if range.downward { (last, first) } else { (first, last) };
        let interval = |low: Interval, high: Interval| Interval(low.0, high.1.max(low.0));
        let step = RustExpr {
            proven: interval(low.proven, high.proven),
            declared: interval(low.declared, high.declared),
            is_untyped: low.is_untyped && high.is_untyped,
            ..RustExpr::atom(String::new(), repr)
        };
        // `a..=b` costs an extra test in each iteration, unless `b` is a constant.
        let is_open = repr == Repr::I32
            && high.declared.1 < i32::MAX.into()
            && high.proven.constant().is_none();
        let values = match is_open {
            true => format!("{}..{} + 1", low.text, high.text),
            false => format!("{}..={}", low.text, high.text),
        };
        (if range.downward { format!("({values}).rev()") } else { values }, step)
    }

    /// A label is named after its macro: `done` for `done`, and `done_1` for `done+1`.
    fn label_name(&self, label: LabelId) -> String {
        let label = &self.ir.labels[label];
        let first = self.tokens.terms(label.at).first();
        let offset = first.map_or(0, |term| i64::from(label.number) - term.value);
        let name = match (first.map(|term| term.kind), offset) {
            (Some(TermKind::Macro(name)), 0) => snake(self.tokens.symbol(name)),
            (Some(TermKind::Macro(name)), 1..) => {
                format!("{}_{offset}", snake(self.tokens.symbol(name)))
            }
            _ => format!("label_{}", label.number),
        };
        if is_keyword(&name) { name + "_" } else { name }
    }
}
