//! Expressions, statements and patterns.

use syn::visit::{self, Visit};
use syn::{Expr, Member, Pat};

use super::builder::{Builder, name};
use super::graph::{DefinitionKind, Namespace, Node, NodeId, UNKNOWN};
use super::items::has_attribute;

impl Builder {
    /// Walks an expression, and gives its type where a declaration states it.
    pub fn expr(&mut self, expr: &Expr) -> NodeId {
        match expr {
            Expr::Path(it) => {
                let value = self.value_path(it);
                self.graph.add(Node::TypeOf(value))
            }
            Expr::Field(it) => {
                let owner = self.expr(&it.base);
                self.field(owner, &it.member, true)
            }
            Expr::MethodCall(it) => {
                let owner = self.expr(&it.receiver);
                let method =
                    self.graph.add(Node::Member(owner, name(Namespace::Method, &it.method)));
                self.note(&it.method, method);
                it.turbofish.iter().for_each(|it| self.visit_angle_bracketed_generic_arguments(it));
                it.args.iter().for_each(|it| self.visit_expr(it));
                self.graph.add(Node::ResultOf(method))
            }
            Expr::Call(syn::ExprCall { func, args, .. }) => {
                let function = match &**func {
                    Expr::Path(path) => self.value_path(path),
                    _ => {
                        self.expr(func);
                        UNKNOWN
                    }
                };
                args.iter().for_each(|it| self.visit_expr(it));
                self.graph.add(Node::ResultOf(function))
            }
            Expr::Struct(it) => {
                let owner = self.path(&it.path, Namespace::Type);
                for field in &it.fields {
                    // In `Point { x }`, the name is taken to be the local.
                    self.field(owner, &field.member, field.colon_token.is_some());
                    self.expr(&field.expr);
                }
                it.rest.iter().for_each(|it| self.visit_expr(it));
                self.graph.add(Node::TypeOf(owner))
            }
            Expr::Reference(it) => self.expr(&it.expr),
            Expr::Paren(it) => self.expr(&it.expr),
            _ => {
                self.untyped_expr(expr);
                UNKNOWN
            }
        }
    }

    fn untyped_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Let(it) => {
                let ty = self.expr(&it.expr);
                self.pattern(&it.pat, ty);
            }
            Expr::If(it) => {
                self.nested(|this| {
                    this.expr(&it.cond);
                    this.visit_block(&it.then_branch);
                });
                it.else_branch.iter().for_each(|(_, it)| self.visit_expr(it));
            }
            Expr::ForLoop(it) => {
                self.expr(&it.expr);
                self.nested(|this| {
                    it.label.iter().for_each(|it| this.visit_label(it));
                    this.visit_pat(&it.pat);
                    this.visit_block(&it.body);
                });
            }
            Expr::While(_) | Expr::Loop(_) | Expr::Block(_) | Expr::Closure(_) => {
                self.nested(|this| visit::visit_expr(this, expr));
            }
            Expr::Break(it) => {
                self.label(it.label.as_ref());
                it.expr.iter().for_each(|it| self.visit_expr(it));
            }
            Expr::Continue(it) => self.label(it.label.as_ref()),
            _ => visit::visit_expr(self, expr),
        }
    }

    pub fn value_path(&mut self, path: &syn::ExprPath) -> NodeId {
        path.qself.iter().for_each(|it| self.visit_qself(it));
        self.path(&path.path, Namespace::Value)
    }

    fn label(&mut self, label: Option<&syn::Lifetime>) {
        if let Some(label) = label {
            let node = self.graph.add(Node::Name(self.scope, name(Namespace::Label, &label.ident)));
            self.note(&label.ident, node);
        }
    }

    /// The type of a field.
    fn field(&mut self, owner: NodeId, member: &Member, is_noted: bool) -> NodeId {
        let Member::Named(ident) = member else { return UNKNOWN };
        let field = self.graph.add(Node::Member(owner, name(Namespace::Field, ident)));
        if is_noted {
            self.note(ident, field);
        }
        self.graph.add(Node::TypeOf(field))
    }

    /// The value and the `else` of a `let` come first, since they do not see its names.
    pub fn local(&mut self, local: &syn::Local) {
        let mut ty = UNKNOWN;
        if let Some(init) = &local.init {
            ty = self.expr(&init.expr);
            init.diverge.iter().for_each(|(_, it)| self.visit_expr(it));
        }
        let first = self.graph.nodes.len();
        self.pattern(&local.pat, ty);
        if has_attribute(&local.attrs, "cfg") {
            let names = self.graph.nodes[first..].iter().filter_map(|node| match node {
                Node::Name(_, name) if name.namespace == Namespace::Value => Some(name.clone()),
                _ => None,
            });
            names.collect::<Vec<_>>().into_iter().for_each(|name| self.make_conditional(name));
        }
    }

    /// Walks a pattern that matches a value of type `ty`, and brings its names into this scope.
    pub fn pattern(&mut self, pattern: &Pat, ty: NodeId) {
        match pattern {
            Pat::Ident(it) => {
                self.binding(&it.ident, ty);
                it.subpat.iter().for_each(|(_, it)| self.visit_pat(it));
            }
            Pat::Type(it) => {
                let ty = self.ty(&it.ty);
                self.pattern(&it.pat, ty);
            }
            Pat::Struct(it) => {
                let owner = self.path(&it.path, Namespace::Type);
                for field in &it.fields {
                    let ty = self.field(owner, &field.member, field.colon_token.is_some());
                    self.pattern(&field.pat, ty);
                }
            }
            Pat::TupleStruct(it) => {
                self.path(&it.path, Namespace::Value);
                it.elems.iter().for_each(|it| self.visit_pat(it));
            }
            Pat::Or(it) => {
                let outer = self.in_alternative;
                for case in &it.cases {
                    self.pattern(case, ty);
                    self.in_alternative = true;
                }
                self.in_alternative = outer;
            }
            Pat::Macro(it) => self.defining_macro_call(&it.mac, true),
            _ => visit::visit_pat(self, pattern),
        }
    }

    fn binding(&mut self, ident: &syn::Ident, ty: NodeId) {
        let name = name(Namespace::Value, ident);
        let item = self.graph.add(Node::Name(self.scope, name.clone()));
        if self.in_alternative {
            self.note(ident, item);
            return;
        }
        // `None` is the one name in the prelude that a pattern can match.
        let local = match name.text.as_str() {
            "None" => UNKNOWN,
            _ => self.definition(ident, DefinitionKind::Variable, ty, None),
        };
        let node = self.graph.add(Node::Pattern { item, local, is_capital: name.is_capital() });
        self.note(ident, node);
        self.add_local(name, node);
    }
}
