//! The web's macros, as small methods: `self.link(p, 41)?` and `self.set_link(p, q, 42)?`.

use std::collections::HashMap;
use std::mem;

use super::Emitter;
use super::names::{Namespace, snake};
use super::notes::Position;
use super::routines::{ALWAYS_INLINE, MethodState};
use super::rust_expr::RustExpr;
use crate::translate::ir::{Expr, ExprKind, Macro, MacroId, TypeId};
use crate::translate::tokens::TokenId;

/// Stands before the name of each such method. A file that is printed for reading drops it.
pub(crate) const MARK: char = '\u{2}';
/// What it becomes in `web_include!`, where the user adds methods that may have the same names.
pub(crate) const HIDDEN_PREFIX: &str = "__";

/// Every type has these methods, and `self.into()` would find the trait's first.
const UNIVERSAL_METHODS: [&str; 3] = ["into", "into_result", "try_into"];

/// The getter and the setter of a macro. Each is written when it is first called.
pub(crate) type MacroMethods = [Option<MacroMethod>; 2];

pub(crate) struct MacroMethod {
    name: String,
    /// If so, it takes the line of its use, and returns a `Result`.
    can_fault: bool,
    /// What is known of the value that it returns.
    value: RustExpr,
    item: String,
}

impl Emitter<'_> {
    /// A call of a macro's getter, or with a `new_value`, of its setter.
    pub(super) fn macro_call(
        &mut self,
        at: TokenId,
        id: MacroId,
        arguments: &[Expr],
        new_value: Option<RustExpr>,
    ) -> RustExpr {
        let is_setter = new_value.is_some();
        let mut texts = Vec::with_capacity(arguments.len() + 2);
        for argument in arguments {
            let value = self.value(argument);
            texts.push(self.owned(value, argument.ty).text);
        }
        texts.extend(new_value.map(|value| value.text));

        let written = self.macros[id][usize::from(is_setter)].take();
        let method = written.unwrap_or_else(|| self.macro_method(&self.ir.macros[id], is_setter));
        texts.extend(method.can_fault.then(|| self.line(at).to_string()));
        let mut text = format!("self.{MARK}{}({})", method.name, texts.join(", "));
        text.extend(method.can_fault.then_some('?'));
        let call = method.value.clone().with_text(text);
        self.macros[id][usize::from(is_setter)] = Some(method);
        call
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
            let mut comment = definition.comment;
            for method in written.remove(&definition.name).into_iter().flatten().flatten() {
                text += &self.notes.blank_line();
                text += &self.new_section_mark(definition, &mut section);
                text.extend(comment.take().map(|span| self.comment(Position::OwnLine, span)));
                text += &method.item;
            }
        }
        text
    }

    fn macro_method(&mut self, definition: &Macro, is_setter: bool) -> MacroMethod {
        let body = if is_setter { &definition.target } else { &definition.value };
        let body = body.as_ref().expect("outlining made a body for each use");
        let name = self.macro_method_name(definition, is_setter);
        let (names, mut parameters) = self.macro_parameters(definition);

        let own = MethodState { macro_parameters: Some(names), ..MethodState::default() };
        let caller = mem::replace(&mut self.method, own);
        let (text, value) = self.macro_body(body, is_setter);
        let MethodState { prelude, uses_line, .. } = mem::replace(&mut self.method, caller);

        let (can_fault, ty) = (uses_line.get(), self.computed_type(body.ty));
        parameters.extend(is_setter.then(|| format!(", value: {ty}")));
        parameters.extend(can_fault.then_some(", line: u32"));
        let (receiver, result) = match (is_setter, can_fault) {
            (true, true) => ("&mut self", " -> Result".to_owned()),
            (true, false) => ("&mut self", String::new()),
            (false, true) => ("&self", format!(" -> Result<{ty}>")),
            (false, false) => ("&self", format!(" -> {ty}")),
        };
        let heading = format!("fn {MARK}{name}({receiver}{parameters}){result}");
        let item = format!("{ALWAYS_INLINE}{heading} {{\n{prelude}{text}\n}}\n");
        MacroMethod { name, can_fault, value: RustExpr { is_untyped: false, ..value }, item }
    }

    /// The text of a method's body, and what is known of its value.
    fn macro_body(&mut self, body: &Expr, is_setter: bool) -> (String, RustExpr) {
        let (statement, value) = if is_setter {
            let given = RustExpr::atom("value", self.layout.computed(body.ty));
            if let ExprKind::Macro(inner, arguments) = &*body.kind {
                (String::new(), self.macro_call(body.at, *inner, arguments, Some(given)))
            } else {
                let given = given.converted(self.repr_of_designator(body));
                let statement = self.store(body, given, false, true);
                let unit = if self.method.uses_line.get() { "()" } else { "" };
                (statement, RustExpr::other(unit))
            }
        } else {
            let value = self.value(body);
            (String::new(), self.owned(value, body.ty))
        };
        let can_fault = self.method.uses_line.get();
        let last = if can_fault { value.clone().into_result() } else { value.text.clone() };
        (statement + &last, value)
    }

    fn macro_method_name(&mut self, definition: &Macro, is_setter: bool) -> String {
        let mut name = snake(self.tokens.symbol(definition.name));
        if is_setter {
            name.insert_str(0, "set_");
        } else if UNIVERSAL_METHODS.contains(&name.as_str()) {
            name.push('_');
        }
        self.names.methods.claim(name, "_")
    }

    /// Their names, and their declarations, each after a comma. A local variable keeps its name.
    fn macro_parameters(&mut self, definition: &Macro) -> (Vec<String>, String) {
        let mut taken = Namespace::without("line value");
        let (mut names, mut declarations) = (Vec::new(), String::new());
        for parameter in &definition.parameters {
            let wanted = parameter.local.map_or("x", |local| &self.names.variables[local]);
            let name = taken.claim(wanted.to_owned(), "");
            declarations += &format!(", {name}: {}", self.computed_type(parameter.ty));
            names.push(name);
        }
        (names, declarations)
    }
}
