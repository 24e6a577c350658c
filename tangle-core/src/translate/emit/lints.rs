//! Lints that are about the web's own logic, and not about how we write it.
//!
//! A translation keeps `if (c >= "0") and (c <= "9")` as the web has it, though clippy would not.
//! Each item allows the lints that something in it may draw, and no others. The tests here are
//! cheap and err on the side of allowing.

use std::f64::consts;

use super::{Emitter, Item};
use crate::translate::ir::{
    Body, Expr, ExprKind, ForLoop, Function, Op, Stmt, StmtKind, VariableId,
};
use crate::translate::types::TypeId;

/// Methods of the standard traits, and others whose signatures clippy has views on.
const CONVENTIONAL: &[&str] = &[
    "add",
    "as_mut",
    "as_ref",
    "bitand",
    "bitor",
    "bitxor",
    "borrow",
    "borrow_mut",
    "clone",
    "cmp",
    "default",
    "deref",
    "deref_mut",
    "div",
    "drop",
    "eq",
    "extend",
    "from_iter",
    "from_str",
    "hash",
    "index",
    "index_mut",
    "into_iter",
    "mul",
    "neg",
    "next",
    "not",
    "rem",
    "shl",
    "shr",
    "sub",
];

const FAMOUS_REALS: &[f64] = &[
    consts::E,
    consts::FRAC_1_PI,
    consts::FRAC_1_SQRT_2,
    consts::FRAC_2_PI,
    consts::FRAC_2_SQRT_PI,
    consts::FRAC_PI_2,
    consts::FRAC_PI_3,
    consts::FRAC_PI_4,
    consts::FRAC_PI_6,
    consts::FRAC_PI_8,
    consts::LN_10,
    consts::LN_2,
    consts::LOG10_2,
    consts::LOG10_E,
    consts::LOG2_10,
    consts::LOG2_E,
    consts::PI,
    consts::SQRT_2,
    consts::TAU,
];

impl Emitter<'_> {
    pub(super) fn allow(&mut self, lint: &'static str) {
        self.lints.insert(lint);
    }

    fn allow_if(&mut self, is_drawn: bool, lints: &[&'static str]) {
        if is_drawn {
            self.lints.extend(lints);
        }
    }

    /// The attribute for the item that has just been written, if it needs one.
    pub(super) fn allowed(&mut self) -> String {
        let lints: Vec<_> = std::mem::take(&mut self.lints).into_iter().collect();
        if lints.is_empty() { String::new() } else { format!("#[allow({})]\n", lints.join(", ")) }
    }

    pub(super) fn allowed_for(&mut self, item: Item) -> String {
        self.allow_if(!self.used.contains(&item), &["dead_code"]);
        self.allowed()
    }

    pub(super) fn review_method(&mut self, name: &str, parameters: usize) {
        let converts = ["from_", "into_", "to_"].iter().any(|prefix| name.starts_with(prefix));
        self.allow_if(converts, &["clippy::wrong_self_convention"]);
        self.allow_if(CONVENTIONAL.contains(&name), &["clippy::should_implement_trait"]);
        self.allow_if(name == "len", &["clippy::len_without_is_empty"]);
        self.allow_if(name == "new", &["clippy::new_ret_no_self", "clippy::wrong_self_convention"]);
        self.allow_if(parameters >= 7, &["clippy::too_many_arguments"]);
    }

    /// A routine calls itself.
    pub(super) fn review_recursion(&mut self, arguments: usize) {
        self.allow_if(arguments > 0, &["clippy::only_used_in_recursion"]);
    }

    pub(super) fn review_variants(&mut self, name: &str, variants: &[String]) {
        let ends = |variant: &str| {
            let second = variant[1..]
                .find(|it: char| !it.is_ascii_lowercase())
                .map_or(variant.len(), |at| at + 1);
            let last = variant.rfind(|it: char| it.is_ascii_uppercase()).unwrap_or(0);
            (variant[..second].to_owned(), variant[last..].to_owned())
        };
        let Some((prefix, suffix)) = variants.first().map(|first| ends(first)) else { return };
        let is_drawn = variants.iter().all(|variant| variant.starts_with(&prefix))
            || variants.iter().all(|variant| variant.ends_with(&suffix))
            || variants.iter().any(|variant| variant.starts_with(name) || variant.ends_with(name));
        self.allow_if(is_drawn, &["clippy::enum_variant_names"]);
    }

    pub(super) fn review_real(&mut self, value: f64) {
        self.allow_if(
            FAMOUS_REALS.iter().any(|famous| (famous - value).abs() < 0.01),
            &["clippy::approx_constant"],
        );
    }

    pub(super) fn review_operation(&mut self, op: Op, left: &Expr, right: &Expr) {
        let has = |value| left.value == Some(value) || right.value == Some(value);
        self.allow_if(left.same_as(right), &["clippy::eq_op"]);
        match op {
            Op::Add | Op::Subtract => self.allow_if(has(0), &["clippy::identity_op"]),
            Op::Multiply | Op::Div | Op::Divide => {
                self.allow_if(has(1), &["clippy::identity_op"]);
                self.allow_if(has(0), &["clippy::erasing_op"]);
                self.allow_if(is_negative(left) || is_negative(right), &["clippy::neg_multiply"]);
            }
            Op::Mod => {
                self.allow_if(right.value == Some(1), &["clippy::modulo_one"]);
                self.allow_if(left.value.is_some(), &["clippy::identity_op"]);
            }
            Op::And | Op::Or => self.review_connective(left, right),
            Op::In => {}
            _ if self.program.types.host(left.ty) == TypeId::BOOLEAN => {
                let lints = [
                    "clippy::absurd_extreme_comparisons",
                    "clippy::bool_comparison",
                    "clippy::nonminimal_bool",
                ];
                self.allow_if(true, &lints);
            }
            Op::LessEqual | Op::GreaterEqual => {
                for side in [left, right] {
                    let is_drawn = is_off_by_one(side) || self.is_folded_with_one(side);
                    self.allow_if(is_drawn, &["clippy::int_plus_one"]);
                }
            }
            _ => {
                let has_own_part = |sum: &Expr, part| matches!(&*sum.kind, ExprKind::Binary(Op::Add | Op::Subtract, a, b) if a.same_as(part) || b.same_as(part));
                self.allow_if(
                    has_own_part(left, right) || has_own_part(right, left),
                    &["clippy::panicking_overflow_checks"],
                );
            }
        }
    }

    /// Whether a number will be written as a sum that has 1 among its terms.
    fn is_folded_with_one(&mut self, number: &Expr) -> bool {
        matches!(*number.kind, ExprKind::Literal) && number.ty == TypeId::INTEGER && {
            let terms = self.terms(number);
            terms.len() > 1 && terms.iter().any(|term| term.value == 1)
        }
    }

    /// Looks at each pair of operands that the operator stands between.
    fn review_connective(&mut self, left: &Expr, right: &Expr) {
        const REDUNDANT: &[&str] = &["clippy::nonminimal_bool", "clippy::overly_complex_bool_expr"];
        let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
        leaves(left, &mut firsts);
        leaves(right, &mut seconds);
        self.allow_if(firsts.iter().chain(&seconds).any(|leaf| leaf.value.is_some()), REDUNDANT);
        for (first, second) in
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
        {
            let (ExprKind::Binary(p, a, b), ExprKind::Binary(q, c, d)) =
                (&*first.kind, &*second.kind)
            else {
                self.allow_if(first.same_as(second), REDUNDANT);
                self.allow_if(first.same_as(second), &["clippy::eq_op"]);
                continue;
            };
            let is_ordering = |op: &Op| !matches!(op, Op::Equal | Op::NotEqual);
            if a.same_as(c) && b.same_as(d) || a.same_as(d) && b.same_as(c) {
                self.allow_if(true, REDUNDANT);
                self.allow_if(true, &["clippy::double_comparisons", "clippy::eq_op"]);
            }
            let bounded = [(a, b), (b, a)].into_iter().flat_map(|x| [(x, (c, d)), (x, (d, c))]);
            for ((subject, first), (other, second)) in
                bounded.filter(|_| is_ordering(p) && is_ordering(q))
            {
                if is_constant(first) && is_constant(second) && subject.same_as(other) {
                    self.allow("clippy::manual_range_contains");
                    let rises = |op: &Op| matches!(op, Op::Greater | Op::GreaterEqual);
                    let is_range = rises(p) != rises(q)
                        && first.value < second.value
                        && std::ptr::eq(subject, a)
                        && std::ptr::eq(other, c);
                    self.allow_if(
                        !is_range || !rises(p),
                        &["clippy::impossible_comparisons", "clippy::redundant_comparisons"],
                    );
                }
            }
        }
    }

    pub(super) fn review_assignment(&mut self, target: &Expr, value: &Expr) {
        self.allow_if(target.same_as(value), &["clippy::self_assignment", "dead_code"]);
        if let ExprKind::Binary(_, left, right) = &*value.kind {
            self.allow_if(
                value.calls && (left.same_as(target) || right.same_as(target)),
                &["clippy::assign_op_pattern"],
            );
        }
        if let ExprKind::Function(Function::Succ | Function::Pred | Function::Ord, operand) =
            &*value.kind
        {
            self.allow_if(
                operand.same_as(target),
                &["clippy::assign_op_pattern", "clippy::self_assignment"],
            );
        }
    }

    pub(super) fn review_body(&mut self, body: &Body) {
        for pair in body.windows(2) {
            if let (StmtKind::Assign(a, b), StmtKind::Assign(c, d)) = (&pair[0].kind, &pair[1].kind)
                && b.same_as(c)
            {
                self.allow_if(a.same_as(d), &["clippy::almost_swapped"]);
                self.allow_if(d.is_place(), &["clippy::manual_swap"]);
            }
            if let (StmtKind::If(first, _), StmtKind::If(second, _)) =
                (&pair[0].kind, &pair[1].kind)
            {
                self.review_bounds(first.iter().chain(second));
            }
        }
    }

    /// Two arms that each hold a variable to a bound are a clamp.
    fn review_bounds<'e>(&mut self, arms: impl Iterator<Item = &'e (Expr, Body)>) {
        let bounds = arms.filter(|(condition, body)| holds_to_bound(condition, body)).count();
        self.allow_if(bounds > 1, &["clippy::manual_clamp"]);
    }

    pub(super) fn review_if(&mut self, arms: &[(Expr, Body)], otherwise: &Body) {
        self.review_bounds(arms.iter());
        let bodies: Vec<_> = arms
            .iter()
            .map(|(_, body)| body)
            .chain((!otherwise.is_empty()).then_some(otherwise))
            .collect();
        self.allow_if(
            bodies.windows(2).any(|pair| are_alike(pair[0], pair[1])),
            &["clippy::if_same_then_else"],
        );
        for (position, (condition, _)) in arms.iter().enumerate() {
            self.allow_if(
                arms[..position].iter().any(|(earlier, _)| earlier.same_as(condition)),
                &["clippy::ifs_same_cond"],
            );
        }
        if let [.., first, second] = bodies[..] {
            let sets_flag = |body| {
                only_assignment(body)
                    .is_some_and(|(_, value)| value.ty == TypeId::BOOLEAN && value.value.is_some())
            };
            self.allow_if(sets_flag(first) && sets_flag(second), &["clippy::needless_bool_assign"]);
        }
        let decrements =
            |body| only_assignment(body).is_some_and(|(_, value)| is_off_by_one(value));
        if let ([(condition, body)], true) = (arms, otherwise.is_empty())
            && let ExprKind::Binary(_, left, right) = &*condition.kind
        {
            let is_extreme = [left.value, right.value]
                .into_iter()
                .flatten()
                .any(|it| it == i32::MIN || it == i32::MAX);
            self.allow_if(
                decrements(body) && is_extreme,
                &["clippy::implicit_saturating_add", "clippy::implicit_saturating_sub"],
            );
        }
    }

    pub(super) fn review_case(&mut self, arms: &[(Vec<Expr>, Body)], others: Option<&Body>) {
        self.allow_if(arms.len() + usize::from(others.is_some()) <= 2, &["clippy::single_match"]);
        self.allow_if(arms.is_empty(), &["clippy::match_single_binding"]);
        let is_lone_if = |body: &Body| matches!(&body[..], [Stmt { kind: StmtKind::If(..), .. }]);
        self.allow_if(
            arms.iter().any(|(_, body)| is_lone_if(body)),
            &["clippy::collapsible_match"],
        );
    }

    pub(super) fn review_while(&mut self, condition: &Expr, body: &Body) {
        let mut is_changed = false;
        each_variable(condition, &mut |variable| is_changed |= changes(body, variable));
        self.allow_if(
            !is_changed && self.is_private(condition),
            &["clippy::while_immutable_condition"],
        );
    }

    pub(super) fn review_for(&mut self, range: &ForLoop, body: &Body) {
        let (low, high) =
            if range.downward { (&range.last, &range.first) } else { (&range.first, &range.last) };
        self.allow_if(
            low.value > high.value && high.value.is_some(),
            &["clippy::reversed_empty_ranges"],
        );
        let is_changed =
            |bound: &Expr| matches!(*bound.kind, ExprKind::Variable(it) if changes(body, it));
        self.allow_if(
            [low, high].into_iter().any(|it| self.is_private(it) && is_changed(it)),
            &["clippy::mut_range_bound"],
        );
        let counts = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::Assign(target, value) if self.is_private(target) && is_off_by_one(value));
        self.allow_if(body.iter().any(counts), &["clippy::explicit_counter_loop"]);
    }
}

fn leaves<'a>(condition: &'a Expr, found: &mut Vec<&'a Expr>) {
    match &*condition.kind {
        ExprKind::Binary(Op::And | Op::Or, left, right) if found.len() < 64 => {
            leaves(left, found);
            leaves(right, found);
        }
        ExprKind::Function(Function::Not, operand) => leaves(operand, found),
        _ => found.push(condition),
    }
}

fn is_constant(expr: &Expr) -> bool {
    match &*expr.kind {
        ExprKind::Real(_) | ExprKind::Constant(_) => true,
        ExprKind::Function(Function::ToReal | Function::Negate, operand) => is_constant(operand),
        _ => expr.value.is_some(),
    }
}

fn is_negative(expr: &Expr) -> bool {
    expr.value == Some(-1)
        || expr.ty == TypeId::REAL && is_constant(expr) && !matches!(*expr.kind, ExprKind::Real(_))
}

fn is_off_by_one(expr: &Expr) -> bool {
    match &*expr.kind {
        ExprKind::Binary(Op::Add | Op::Subtract, left, right) => {
            matches!(*right.kind, ExprKind::Literal)
                || left.value.is_some_and(|it| it.abs_diff(0) == 1)
        }
        kind => matches!(kind, ExprKind::Function(Function::Succ | Function::Pred, _)),
    }
}

/// As in `if x > 9 then x := 9`.
fn holds_to_bound(condition: &Expr, body: &Body) -> bool {
    let ExprKind::Binary(op, left, right) = &*condition.kind else { return false };
    op.is_comparison()
        && only_assignment(body).is_some_and(|(target, bound)| {
            is_constant(bound) && (target.same_as(left) || target.same_as(right))
        })
}

fn only_assignment(body: &Body) -> Option<(&Expr, &Expr)> {
    match &body[..] {
        [Stmt { kind: StmtKind::Assign(target, value), .. }] => Some((target, value)),
        _ => None,
    }
}

fn each_variable(expr: &Expr, visit: &mut dyn FnMut(VariableId)) {
    if let ExprKind::Variable(variable) = *expr.kind {
        visit(variable);
    }
    expr.kind.each_operand(&mut |operand| each_variable(operand, visit));
}

/// Whether some statement plainly assigns to a variable.
fn changes(body: &Body, variable: VariableId) -> bool {
    body.iter().any(|stmt| {
        let mut found = matches!(&stmt.kind, StmtKind::Assign(target, _) if target.root_variable() == Some(variable));
        stmt.each_body(&mut |inner| found = found || changes(inner, variable));
        found
    })
}

fn are_alike(a: &Body, b: &Body) -> bool {
    fn parts(stmt: &Stmt) -> (Vec<&Expr>, Vec<&Body>) {
        let (mut exprs, mut bodies) = (Vec::new(), Vec::new());
        stmt.each_expr(&mut |expr| exprs.push(expr));
        stmt.each_body(&mut |body| bodies.push(body));
        (exprs, bodies)
    }
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| {
            std::mem::discriminant(&a.kind) == std::mem::discriminant(&b.kind) && {
                let (a, b) = (parts(a), parts(b));
                a.0.iter().zip(b.0).all(|(a, b)| a.same_as(b))
                    && a.1.iter().zip(b.1).all(|(a, b)| are_alike(a, b))
            }
        })
}
