//! Loops, blocks, `break` and `continue`.

use super::Emitter;
use super::names::{is_keyword, snake};
use super::rust_expr::{Interval, Precedence, Repr, RustExpr};
use crate::translate::ir::{Body, Exit, Expr, ForLoop, LabelId, ScopeId, TypeId};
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
    pub(super) fn block(&mut self, scope: ScopeId, body: &Body) -> String {
        let (label, body) = self.scope(scope, false, body);
        format!("{label}{{\n{body}}}\n")
    }

    pub(super) fn endless_loop(&mut self, scope: ScopeId, body: &Body) -> String {
        let (label, body) = self.scope(scope, true, body);
        format!("{label}loop {{\n{body}}}\n")
    }

    pub(super) fn while_loop(&mut self, scope: ScopeId, condition: &Expr, body: &Body) -> String {
        let condition = self.self_contained_condition(condition);
        let (label, body) = self.scope(scope, true, body);
        format!("{label}while {condition} {{\n{body}}}\n")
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
        let mut text = String::new();
        self.flush(&mut text);

        let is_own = self.plan.storage[id] == Storage::LoopVariable;
        let name = if is_own { self.names.variables[id].clone() } else { self.temporary("step") };
        step.text = name.clone();
        let line = self.options.checks.then(|| self.line(at));
        // Rust's loop yields integers or bytes. They need a `let` if they are checked or converted.
        let is_checked = line.is_some() && self.may_lie_outside(&step, control.ty);
        let value = self.ordinal_to_value(step, control.ty, line);
        let mut start = String::new();
        if !is_own {
            let value = value.converted(self.repr_of_designator(&control));
            start = self.store(&control, value, false, true);
        } else {
            if is_checked || value.repr == Repr::Other {
                start = format!("let {name} = {};\n", value.text);
            }
            self.method.controls.push((id, value.with_text(name.clone(), Precedence::Atom)));
        }
        let (label, body) = self.scope(scope, true, body);
        if is_own {
            self.method.controls.pop();
        }
        format!("{text}{label}for {name} in {values} {{\n{start}{body}}}\n")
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
        match self.plan.routines[owner].stacks_frames {
            true => format!(
                "{number}, self.{}.current() * {count} + {owner}",
                self.names.routines[owner].activations
            ),
            false => format!("{number}, {owner}"),
        }
    }

    /// The label to put before a loop or a block, and its body.
    fn scope(&mut self, scope: ScopeId, is_loop: bool, body: &Body) -> (String, String) {
        self.method.scopes.push(OpenScope { scope, is_loop, name: None });
        let body = self.body(body);
        let name = self.method.scopes.pop().and_then(|open| open.name);
        (name.map(|name| format!("'{name}: ")).unwrap_or_default(), body)
    }

    /// The Rust range of a `for` loop, and what is known of the ordinal numbers that it yields.
    fn values(&mut self, range: &ForLoop) -> (String, RustExpr) {
        let is_character = self.ir.types.host(range.first.ty) == TypeId::CHAR;
        let repr = if is_character { Repr::U8 } else { Repr::I32 };
        let must_order = range.first.calls || range.last.calls;
        let [first, last] = [&range.first, &range.last].map(|bound| {
            let value = self.expr(bound);
            let number = self.ordinal_of(value, bound.ty).converted(repr);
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
        let terms = self.tokens.terms(label.at);
        let name = match terms
            .first()
            .map(|term| (term.kind, i64::from(label.number) - i64::from(term.value)))
        {
            Some((TermKind::Macro(name), 0)) => snake(self.tokens.symbol(name)),
            Some((TermKind::Macro(name), offset @ 1..)) => {
                format!("{}_{offset}", snake(self.tokens.symbol(name)))
            }
            _ => format!("label_{}", label.number),
        };
        if is_keyword(&name) { name + "_" } else { name }
    }
}
