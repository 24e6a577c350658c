//! The walk over a program. syn visits whatever neither defines a name nor opens a scope.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};

use super::builder::{Builder, name};
use super::graph::{DefinitionKind, Graph, Namespace, Node, UNKNOWN};

/// The graph of a program, unless it has a syntax error.
pub(super) fn graph(tokens: TokenStream) -> Option<Graph> {
    let mut builder = Builder::new();
    let file = |input: ParseStream<'_>| {
        input.call(syn::Attribute::parse_inner)?;
        // One item at a time, so that the whole tree is never in memory.
        while !input.is_empty() {
            builder.item(&input.parse()?);
        }
        Ok(())
    };
    file.parse2(tokens).ok()?;
    Some(builder.graph)
}

impl Visit<'_> for Builder {
    fn visit_item(&mut self, item: &syn::Item) {
        self.item(item);
    }

    fn visit_expr(&mut self, expr: &syn::Expr) {
        self.expr(expr);
    }

    fn visit_type(&mut self, ty: &syn::Type) {
        self.ty(ty);
    }

    fn visit_pat(&mut self, pattern: &syn::Pat) {
        self.pattern(pattern, UNKNOWN);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.nested(|this| visit::visit_block(this, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        self.local(local);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.nested(|this| visit::visit_arm(this, arm));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_call(call);
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.defining_macro_call(&statement.mac, true);
    }

    /// The paths that are left to syn are those of types and traits.
    fn visit_path(&mut self, path: &syn::Path) {
        self.path(path, Namespace::Type);
    }

    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        self.value_path(path);
    }

    fn visit_generics(&mut self, generics: &syn::Generics) {
        for parameter in generics.type_params() {
            self.define_local(Namespace::Type, &parameter.ident, DefinitionKind::Other);
        }
        for parameter in generics.const_params() {
            self.define_local(Namespace::Value, &parameter.ident, DefinitionKind::Other);
            // In `Buffer<N>`, it is parsed as a type.
            self.define_local(Namespace::Type, &parameter.ident, DefinitionKind::Other);
        }
        for parameter in generics.lifetimes() {
            self.define_local(
                Namespace::Lifetime,
                &parameter.lifetime.ident,
                DefinitionKind::Other,
            );
        }
        visit::visit_generics(self, generics);
    }

    /// A lifetime cannot shadow another, so `for<'a>` needs no scope of its own.
    fn visit_bound_lifetimes(&mut self, binder: &syn::BoundLifetimes) {
        for parameter in &binder.lifetimes {
            if let syn::GenericParam::Lifetime(it) = parameter {
                self.define_local(Namespace::Lifetime, &it.lifetime.ident, DefinitionKind::Other);
            }
        }
    }

    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        let name = name(Namespace::Lifetime, &lifetime.ident);
        let node = self.graph.add(Node::Name(self.scope, name));
        self.note(&lifetime.ident, node);
    }

    fn visit_label(&mut self, label: &syn::Label) {
        self.define_local(Namespace::Label, &label.name.ident, DefinitionKind::Other);
    }

    /// The names in an attribute follow no rule of scope.
    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
