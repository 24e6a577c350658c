//! The web's macros, as small methods: `self.link(p, 41)?` and `self.set_link(p, q, 42)?`.

use std::collections::HashMap;
use std::mem;

use super::Emitter;
use super::names::{Namespace, snake};
use super::notes::Position;
use super::routines::MethodState;
use super::rust_expr::RustExpr;
use crate::translate::ir::{Expr, ExprKind, MacroId, TypeId};
use crate::translate::tokens::TokenId;

/// Stands before the name of each such method. A file that is printed for reading drops it.
pub(crate) const MARK: char = '\u{2}';
/// What it becomes in `web_include!`, where the user adds methods that may have the same names.
pub(crate) const HIDDEN_PREFIX: &str = "__";

/// Every type has these methods, and `self.into()` would find the trait's first.
const UNIVERSAL_METHODS: [&str; 3] = ["into", "into_result", "try_into"];

/// The methods of a macro that have been written. Each is written when it is first called.
#[derive(Default)]
pub(crate) struct MacroMethods {
    getter: Option<(MacroMethod, RustExpr)>,
    setter: Option<MacroMethod>,
}

struct MacroMethod {
    name: String,
    /// If so, it takes the line of its use, and returns a `Result`.
    can_fault: bool,
    item: String,
}

impl Emitter<'_> {
    /// The value of a macro.
    pub(super) fn macro_value(&mut self, at: TokenId, id: MacroId, arguments: &[Expr]) -> RustExpr {
        let (call, can_fault, value) = self.getter_call(at, id, arguments);
        value.with_text(if can_fault { call + "?" } else { call })
    }

    /// The statement that assigns to a macro.
    pub(super) fn macro_assignment(
        &mut self,
        at: TokenId,
        id: MacroId,
        arguments: &[Expr],
        value: RustExpr,
    ) -> String {
        let (call, can_fault) = self.setter_call(at, id, arguments, value);
        call + if can_fault { "?;\n" } else { ";\n" }
    }

    pub(super) fn macro_parameter(&self, position: usize, ty: TypeId) -> RustExpr {
        let names = self.method.macro_parameters.as_ref().expect("this is a macro's method");
        RustExpr::atom(&names[position], self.layout.computed(ty))
    }

    /// The methods that have been called, in the order of the macros' definitions.
    pub(super) fn macro_method_items(&mut self) -> String {
        let names = self.ir.macros.iter().map(|it| it.name);
        let mut written: HashMap<_, _> = names.zip(mem::take(&mut self.macros)).collect();
        let (mut text, mut section) = (String::new(), None);
        for definition in self.tokens.macro_definitions() {
            let MacroMethods { getter, setter } =
                written.remove(&definition.name).unwrap_or_default();
            let methods = getter.map(|(method, _)| method).into_iter().chain(setter);
            for (position, method) in methods.enumerate() {
                text +=
                    &(self.notes.blank_line() + &self.new_section_mark(definition, &mut section));
                let comment = definition.comment.filter(|_| position == 0);
                text.extend(comment.map(|span| self.comment(Position::OwnLine, span)));
                text += &method.item;
            }
        }
        text
    }

    /// The call without its `?`, whether it needs one, and what is known of the value.
    fn getter_call(&mut self, at: TokenId, id: MacroId, all: &[Expr]) -> (String, bool, RustExpr) {
        let (getter, value) = self.macros[id].getter.take().unwrap_or_else(|| self.getter(id));
        let known = (getter.name.clone(), getter.can_fault, value.clone());
        self.macros[id].getter = Some((getter, value));
        let (name, can_fault, value) = known;
        (self.macro_call(&name, can_fault.then_some(at), all, None), can_fault, value)
    }

    fn setter_call(
        &mut self,
        at: TokenId,
        id: MacroId,
        arguments: &[Expr],
        value: RustExpr,
    ) -> (String, bool) {
        let setter = self.macros[id].setter.take().unwrap_or_else(|| self.setter(id));
        let (name, can_fault) = (setter.name.clone(), setter.can_fault);
        self.macros[id].setter = Some(setter);
        (self.macro_call(&name, can_fault.then_some(at), arguments, Some(value)), can_fault)
    }

    fn macro_call(
        &mut self,
        name: &str,
        line_of: Option<TokenId>,
        arguments: &[Expr],
        value: Option<RustExpr>,
    ) -> String {
        let mut texts = Vec::with_capacity(arguments.len() + 2);
        for argument in arguments {
            let value = self.value(argument);
            texts.push(self.owned(value, argument.ty).text);
        }
        texts.extend(value.map(|value| value.text));
        texts.extend(line_of.map(|at| self.line(at).to_string()));
        format!("self.{MARK}{name}({})", texts.join(", "))
    }

    fn getter(&mut self, id: MacroId) -> (MacroMethod, RustExpr) {
        let body = self.ir.macros[id].value.as_ref().expect("the macro is read");
        let (name, parameters, caller) = self.begin_macro_method(id, "");
        let (text, value) = if let ExprKind::Macro(inner, arguments) = &*body.kind {
            let (call, can_fault, value) = self.getter_call(body.at, *inner, arguments);
            (self.succeeding(call, can_fault), value)
        } else {
            let value = self.value(body);
            let value = self.owned(value, body.ty);
            (self.succeeding(value.text.clone(), false), RustExpr { is_untyped: false, ..value })
        };
        let result = Some(self.computed_type(body.ty));
        (self.end_macro_method(name, format!("&self{parameters}"), result, &text, caller), value)
    }

    fn setter(&mut self, id: MacroId) -> MacroMethod {
        let target = self.ir.macros[id].target.as_ref().expect("the macro is assigned to");
        let (name, parameters, caller) = self.begin_macro_method(id, "set_");
        let value = RustExpr::atom("value", self.layout.computed(target.ty));
        let text = if let ExprKind::Macro(inner, arguments) = &*target.kind {
            let (call, can_fault) = self.setter_call(target.at, *inner, arguments, value);
            self.succeeding(call, can_fault)
        } else {
            let value = value.converted(self.repr_of_designator(target));
            let store = self.store(target, value, false, true);
            if self.method.uses_line.get() { store + "Ok(())" } else { store }
        };
        let parameters = format!("&mut self{parameters}, value: {}", self.computed_type(target.ty));
        self.end_macro_method(name, parameters, None, &text, caller)
    }

    /// The last expression of a macro's method, in `Ok` if it needs one.
    fn succeeding(&self, text: String, is_result: bool) -> String {
        if self.method.uses_line.get() && !is_result { format!("Ok({text})") } else { text }
    }

    /// Returns the method's name, its parameters after `self`, and the state of the method that
    /// was being written.
    fn begin_macro_method(&mut self, id: MacroId, prefix: &str) -> (String, String, MethodState) {
        let definition = &self.ir.macros[id];
        let mut name = format!("{prefix}{}", snake(self.tokens.symbol(definition.name)));
        if UNIVERSAL_METHODS.contains(&name.as_str()) {
            name.push('_');
        }
        let (mut taken, mut names) = (Namespace::without("line value"), Vec::new());
        let mut list = String::new();
        for parameter in &definition.parameters {
            let name = parameter.local.map_or("x", |local| &self.names.variables[local]);
            let name = taken.claim(name.to_owned(), "");
            list += &format!(", {name}: {}", self.computed_type(parameter.ty));
            names.push(name);
        }
        let own = MethodState { macro_parameters: Some(names), ..MethodState::default() };
        (self.names.methods.claim(name, "_"), list, mem::replace(&mut self.method, own))
    }

    fn end_macro_method(
        &mut self,
        name: String,
        parameters: String,
        result: Option<String>,
        body: &str,
        caller: MethodState,
    ) -> MacroMethod {
        let MethodState { prelude, uses_line, .. } = mem::replace(&mut self.method, caller);
        let can_fault = uses_line.get();
        let rest = match (can_fault, result) {
            (true, Some(ty)) => format!(", line: u32) -> Result<{ty}>"),
            (true, None) => ", line: u32) -> Result".to_owned(),
            (false, Some(ty)) => format!(") -> {ty}"),
            (false, None) => ")".to_owned(),
        };
        let item = format!(
            "#[inline(always)]\nfn {MARK}{name}({parameters}{rest} {{\n{prelude}{body}\n}}\n"
        );
        MacroMethod { name, can_fault, item }
    }
}
