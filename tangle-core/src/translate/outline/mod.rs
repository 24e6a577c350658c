//! Gives the web's macros their names back: `mem[p].next` becomes `link(p)` again.
//!
//! This is *outlining*, the reverse of inlining. Where an expression is all that a macro expanded
//! to, it is cut out as the body of a method, and the parts that were the macro's arguments become
//! parameters. The macro only says where to cut, so textual expansion holds no surprises here.

mod sum;
mod template;

use std::collections::{HashMap, HashSet};
use std::mem;

use crate::syntax::Symbol;
use crate::translate::ir::{
    Body, Constant, ConstantId, Expr, ExprKind, Ir, MAIN, Macro, MacroId, Notes, StmtKind, TypeId,
};
use crate::translate::tokens::MacroUse;
pub(crate) use template::Context;
use template::{Template, is_passable};

/// A longer expression makes no small method, and would be costly to search.
const MAX_TOKENS: usize = 200;

pub(crate) fn outline(ir: &mut Ir, context: Context) {
    let numbers =
        context.tokens.named_numbers.iter().map(|number| number.definition.name).collect();
    let (constants, methods) = Default::default();
    let mut outliner = Outliner { ir, context, numbers, constants, methods, inside: None };
    for id in 0..outliner.ir.routines.len() {
        let mut body = mem::take(&mut outliner.ir.routines[id].body);
        outliner.body(&mut body);
        outliner.ir.routines[id].body = body;
    }
}

/// Replaces the expansions of macros by constants and calls.
///
/// A macro gets one constant or one method, made from its first use. Another use may differ, since
/// its names can mean other things there, and its argument can have another type. Then it stays
/// as it is.
struct Outliner<'a> {
    ir: &'a mut Ir,
    context: Context<'a>,
    /// The macros that stand for a number. The terms of each number have those names already.
    numbers: HashSet<Symbol>,
    constants: HashMap<Symbol, ConstantId>,
    /// Each method, and its body before the macros within it were outlined.
    methods: HashMap<Symbol, (MacroId, Expr)>,
    /// The use from which the method that is being made was cut.
    inside: Option<MacroUse>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

impl Outliner<'_> {
    fn body(&mut self, body: &mut Body) {
        for stmt in body {
            if let StmtKind::Assign(target, value) = &mut stmt.kind {
                self.expr(target, Access::Write);
                self.expr(value, Access::Read);
            } else {
                stmt.each_expr_mut(&mut |expr| self.expr(expr, Access::Read));
            }
            if let StmtKind::Case { arms, .. } = &mut stmt.kind {
                let labels = arms.iter_mut().flat_map(|(labels, _)| labels);
                labels.for_each(|label| self.expr(label, Access::Read));
            }
            stmt.each_body_mut(&mut |body| self.body(body));
        }
    }

    fn expr(&mut self, expr: &mut Expr, access: Access) {
        if let Some(named) = self.named(expr, access) {
            *expr = named;
            return expr.kind.each_operand_mut(&mut |argument| self.expr(argument, Access::Read));
        }
        match &mut *expr.kind {
            ExprKind::Call(callee, arguments) => {
                for (position, argument) in arguments.iter_mut().enumerate() {
                    match self.ir.signature_of(*callee).parameters[position].by_reference {
                        true => self.designator(argument),
                        false => self.expr(argument, Access::Read),
                    }
                }
            }
            _ if access == Access::Write || !is_passable(self.ir, expr.ty) => self.designator(expr),
            kind => kind.each_operand_mut(&mut |operand| self.expr(operand, Access::Read)),
        }
    }

    /// A variable that must stay one, because it is changed in part or not copied. Only its
    /// indices and pointers are values.
    fn designator(&mut self, expr: &mut Expr) {
        match &mut *expr.kind {
            ExprKind::Field(record, _) => self.designator(record),
            ExprKind::Index(array, index) => {
                self.designator(array);
                self.expr(index, Access::Read);
            }
            kind => kind.each_operand_mut(&mut |operand| self.expr(operand, Access::Read)),
        }
    }

    /// The expression as a use of the outermost macro that can stand for it.
    fn named(&mut self, expr: &Expr, access: Access) -> Option<Expr> {
        // A call could change what an argument reads, if that were evaluated first.
        if expr.calls || !(1..=MAX_TOKENS).contains(&expr.tokens.len()) {
            return None;
        }
        let tokens = self.context.tokens;
        // Either the operator or the last selector is the macro's own.
        let mut uses: Vec<_> = tokens.macro_uses(expr.at, self.inside).collect();
        uses.extend(tokens.macro_uses(expr.tokens.end - 1, self.inside));
        uses.retain(|used| !self.numbers.contains(&used.name));
        uses.sort_unstable();
        uses.dedup();
        uses.into_iter().find_map(|used| {
            let at = tokens.first_supplied(used, expr.tokens.clone())?;
            let template = Template::cut(self.context, self.ir, expr, used)?;
            let kind = match expr.is_constant() {
                true => ExprKind::Constant(self.constant(used.name, template)?),
                false => self.call(used, template, access)?,
            };
            let (tokens, value) = (expr.tokens.clone(), expr.value);
            Some(Expr { tokens, value, ..Expr::new(at, expr.ty, kind) })
        })
    }

    fn constant(&mut self, name: Symbol, template: Template) -> Option<ConstantId> {
        let value = template.arguments.is_empty().then_some(template.body)?;
        let (constants, types) = (&mut self.ir.constants, &self.ir.types);
        let id = *self.constants.entry(name).or_insert_with(|| {
            let (notes, from_macro) = (Notes::default(), Some(name));
            let value = value.clone();
            constants.push(Constant { name: value.at, owner: MAIN, value, notes, from_macro });
            constants.len() - 1
        });
        // Each string has a type of its own.
        let host = |ty: TypeId| (!types.is_structure(ty)).then(|| types.host(ty));
        let first = &constants[id].value;
        (host(first.ty) == host(value.ty) && first.same_as(&value)).then_some(id)
    }

    fn call(&mut self, used: MacroUse, template: Template, access: Access) -> Option<ExprKind> {
        let Template { mut body, parameters, arguments } = template;
        // A method cannot assign to its argument, and one that only returns it is of no use.
        let root = if access == Access::Write { body.root() } else { &body };
        if matches!(*root.kind, ExprKind::Parameter(_)) || !is_passable(self.ir, body.ty) {
            return None;
        }
        let (id, first) = self.methods.entry(used.name).or_insert_with(|| {
            self.ir.macros.push(Macro { name: used.name, parameters, value: None, target: None });
            (self.ir.macros.len() - 1, body.clone())
        });
        let id = first.same_as(&body).then_some(*id)?;
        if self.method_body(id, access).is_none() {
            let outer = self.inside.replace(used);
            self.expr(&mut body, access);
            self.inside = outer;
            *self.method_body(id, access) = Some(body);
        }
        Some(ExprKind::Macro(id, arguments))
    }

    fn method_body(&mut self, id: MacroId, access: Access) -> &mut Option<Expr> {
        let method = &mut self.ir.macros[id];
        if access == Access::Read { &mut method.value } else { &mut method.target }
    }
}
