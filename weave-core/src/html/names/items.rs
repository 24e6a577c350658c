//! Items, and the names that `use` imports.

use syn::visit::Visit;
use syn::{Attribute, Fields, FnArg, Ident, ImplItem, ReturnType, TraitItem, UseTree, Visibility};

use super::builder::{Builder, name, self_type};
use super::graph::Namespace::{Field, Macro, Method, Type, Value};
use super::graph::{DefinitionKind, Glob, Impl, Item, Name, Namespace, Node, NodeId, ScopeId};
use super::graph::{ROOT, UNKNOWN};

/// The scope that an item is defined in, and the scope within which it is visible.
#[derive(Clone, Copy)]
struct Home {
    scope: ScopeId,
    visible_in: ScopeId,
}

impl Builder {
    pub fn item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Fn(it) => self.function(self.home(&it.vis), &it.sig, Some(&it.block)),
            syn::Item::Const(it) => {
                self.constant(self.home(&it.vis), &it.ident, &it.ty, Some(&it.expr));
            }
            syn::Item::Static(it) => {
                self.constant(self.home(&it.vis), &it.ident, &it.ty, Some(&it.expr));
            }
            syn::Item::Type(it) => self.alias(self.home(&it.vis), &it.ident, &it.generics, &it.ty),
            syn::Item::Struct(it) => self.structure(it),
            syn::Item::Enum(it) => self.enumeration(it),
            syn::Item::Union(it) => {
                let (node, members) = self.container(&it.vis, &it.ident, DefinitionKind::Data);
                self.with_self(node, &it.generics, |this| this.fields(members, &it.fields.named));
            }
            syn::Item::Trait(it) => self.trait_definition(it),
            syn::Item::Impl(it) => self.nested(|this| this.implementation(it)),
            syn::Item::Mod(it) => self.module(it),
            syn::Item::Use(it) => {
                self.import(
                    self.home(&it.vis),
                    it.leading_colon.as_ref().map(|_| UNKNOWN),
                    None,
                    &it.tree,
                );
            }
            syn::Item::ExternCrate(it) => {
                let ident = it.rename.as_ref().map_or(&it.ident, |(_, rename)| rename);
                self.enter(self.home(&it.vis), ident, &[Type], UNKNOWN);
            }
            syn::Item::ForeignMod(it) => it.items.iter().for_each(|it| self.foreign_item(it)),
            syn::Item::Macro(it) => match &it.ident {
                Some(ident) => self.macro_rules(ident, it),
                None => self.defining_macro_call(&it.mac, false),
            },
            _ => {}
        }
    }

    fn foreign_item(&mut self, item: &syn::ForeignItem) {
        match item {
            syn::ForeignItem::Fn(it) => self.function(self.home(&it.vis), &it.sig, None),
            syn::ForeignItem::Static(it) => {
                self.constant(self.home(&it.vis), &it.ident, &it.ty, None);
            }
            _ => {}
        }
    }

    fn home(&self, visibility: &Visibility) -> Home {
        Home { scope: self.scope, visible_in: self.visible_in(visibility) }
    }

    fn enter(&mut self, home: Home, ident: &Ident, namespaces: &[Namespace], node: NodeId) {
        for &namespace in namespaces {
            let item = Item { node, visible_in: home.visible_in };
            self.add_item(home.scope, name(namespace, ident), item);
        }
    }

    fn define(
        &mut self,
        home: Home,
        ident: &Ident,
        namespaces: &[Namespace],
        kind: DefinitionKind,
        ty: NodeId,
    ) {
        let node = self.definition(ident, kind, ty, None);
        self.note(ident, node);
        self.enter(home, ident, namespaces, node);
    }

    /// Defines a module, a type or a trait, and gives it with the home of its members.
    fn container(
        &mut self,
        vis: &Visibility,
        ident: &Ident,
        kind: DefinitionKind,
    ) -> (NodeId, Home) {
        let members = self.new_scope();
        let node = self.definition(ident, kind, UNKNOWN, Some(members));
        self.note(ident, node);
        self.enter(self.home(vis), ident, &[Type], node);
        (node, Home { scope: members, visible_in: ROOT })
    }

    fn with_self(&mut self, node: NodeId, generics: &syn::Generics, walk: impl FnOnce(&mut Self)) {
        self.nested(|this| {
            this.add_local(self_type(), node);
            this.visit_generics(generics);
            walk(this);
        });
    }

    fn function(&mut self, home: Home, signature: &syn::Signature, body: Option<&syn::Block>) {
        self.nested(|this| {
            this.visit_generics(&signature.generics);
            let result = match &signature.output {
                ReturnType::Type(_, ty) => this.ty(ty),
                ReturnType::Default => UNKNOWN,
            };
            let result = if signature.asyncness.is_some() { UNKNOWN } else { result };
            let namespaces: &[_] =
                if signature.receiver().is_some() { &[Value, Method] } else { &[Value] };
            this.define(home, &signature.ident, namespaces, DefinitionKind::Function, result);
            for input in &signature.inputs {
                match input {
                    FnArg::Typed(it) => {
                        let ty = this.ty(&it.ty);
                        this.pattern(&it.pat, ty);
                    }
                    FnArg::Receiver(it) => {
                        let (ident, ty) = (Ident::new("self", it.self_token.span), this.ty(&it.ty));
                        let node = this.definition(&ident, DefinitionKind::Variable, ty, None);
                        this.add_local(name(Value, &ident), node);
                    }
                }
            }
            body.inspect(|body| this.visit_block(body));
        });
    }

    fn constant(&mut self, home: Home, ident: &Ident, ty: &syn::Type, value: Option<&syn::Expr>) {
        let ty = self.ty(ty);
        self.define(home, ident, &[Value], DefinitionKind::Constant, ty);
        value.inspect(|value| self.visit_expr(value));
    }

    fn alias(&mut self, home: Home, ident: &Ident, generics: &syn::Generics, ty: &syn::Type) {
        self.nested(|this| {
            this.visit_generics(generics);
            let ty = this.ty(ty);
            this.define(home, ident, &[Type], DefinitionKind::Alias, ty);
        });
    }

    fn structure(&mut self, item: &syn::ItemStruct) {
        let (node, members) = self.container(&item.vis, &item.ident, DefinitionKind::Data);
        if !matches!(item.fields, Fields::Named(_)) {
            self.enter(self.home(&item.vis), &item.ident, &[Value], node);
        }
        self.with_self(node, &item.generics, |this| this.fields(members, &item.fields));
    }

    fn enumeration(&mut self, item: &syn::ItemEnum) {
        let (node, variants) = self.container(&item.vis, &item.ident, DefinitionKind::Data);
        self.with_self(node, &item.generics, |this| {
            for syn::Variant { ident, fields, discriminant, .. } in &item.variants {
                let scope = this.new_scope();
                let variant = this.definition(ident, DefinitionKind::Variant, node, Some(scope));
                this.note(ident, variant);
                this.enter(variants, ident, &[Type, Value], variant);
                this.fields(Home { scope, ..variants }, fields);
                discriminant.iter().for_each(|(_, value)| this.visit_expr(value));
            }
        });
    }

    fn fields<'f>(&mut self, home: Home, fields: impl IntoIterator<Item = &'f syn::Field>) {
        for field in fields {
            let ty = self.ty(&field.ty);
            if let Some(ident) = &field.ident {
                self.define(home, ident, &[Field], DefinitionKind::Variable, ty);
            }
        }
    }

    fn trait_definition(&mut self, item: &syn::ItemTrait) {
        let (node, home) = self.container(&item.vis, &item.ident, DefinitionKind::Trait);
        self.with_self(node, &item.generics, |this| {
            item.supertraits.iter().for_each(|it| this.visit_type_param_bound(it));
            for member in &item.items {
                match member {
                    TraitItem::Fn(it) => this.function(home, &it.sig, it.default.as_ref()),
                    TraitItem::Const(it) => {
                        this.constant(home, &it.ident, &it.ty, it.default.as_ref().map(|it| &it.1));
                    }
                    TraitItem::Type(it) => {
                        this.define(home, &it.ident, &[Type], DefinitionKind::Alias, UNKNOWN);
                        this.nested(|this| this.visit_trait_item_type(it));
                    }
                    _ => this.visit_trait_item(member),
                }
            }
        });
    }

    fn implementation(&mut self, item: &syn::ItemImpl) {
        self.visit_generics(&item.generics);
        let ty = self.ty(&item.self_ty);
        self.add_local(self_type(), ty);
        let path = item.trait_.as_ref().map(|(_, path, _)| path);
        let of_trait = path.map(|path| self.path(path, Type));
        let last = path.and_then(|path| path.segments.last());
        let is_one_of_many = matches!(*item.self_ty, syn::Type::Reference(_))
            || last.is_some_and(|it| !it.arguments.is_none())
            // `#[derive(Debug)]` makes a `fmt` that is not in the text.
            || item.items.iter().any(|it| {
                last.is_some() && matches!(it, ImplItem::Fn(it) if it.sig.ident == "fmt")
            });
        let is_iterator = last.is_some_and(|it| it.ident == "Iterator");
        let home = Home { scope: self.new_scope(), visible_in: ROOT };
        self.graph.impls.push(Impl {
            self_type: ty,
            of_trait,
            members: home.scope,
            is_one_of_many,
            is_iterator,
        });
        for member in &item.items {
            match member {
                ImplItem::Fn(it) => self.function(home, &it.sig, Some(&it.block)),
                ImplItem::Const(it) => self.constant(home, &it.ident, &it.ty, Some(&it.expr)),
                ImplItem::Type(it) => self.alias(home, &it.ident, &it.generics, &it.ty),
                _ => self.visit_impl_item(member),
            }
        }
    }

    fn module(&mut self, item: &syn::ItemMod) {
        let (node, Home { scope, .. }) =
            self.container(&item.vis, &item.ident, DefinitionKind::Module);
        self.graph.scopes[scope].module = Some(node);
        match &item.content {
            Some((_, items)) => {
                self.within(scope, |this| items.iter().for_each(|it| this.item(it)))
            }
            // It is in another file, and may hold anything.
            None => {
                let source = Item { node: UNKNOWN, visible_in: ROOT };
                self.graph.scopes[scope].globs.push(Glob { source, is_of_enum: false });
            }
        }
        if has_attribute(&item.attrs, "macro_use") {
            for (name, macros) in self.graph.scopes[scope].locals.clone() {
                macros.into_iter().for_each(|node| self.add_local(name.clone(), node));
            }
        }
    }

    /// `owner` is what the path before the tree means, and `last` is the last name of that path.
    fn import(&mut self, home: Home, owner: Option<NodeId>, last: Option<&Ident>, tree: &UseTree) {
        let (ident, alias) = match tree {
            UseTree::Path(it) => {
                let node = self.segment(owner, &it.ident, Type);
                self.note(&it.ident, node);
                return self.import(home, Some(node), Some(&it.ident), &it.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|it| self.import(home, owner, last, it));
            }
            UseTree::Glob(_) => {
                let source = Item { node: owner.unwrap_or(UNKNOWN), visible_in: home.visible_in };
                let is_of_enum = last.is_some_and(|it| Name::is_capital(&name(Type, it)));
                return self.graph.scopes[home.scope].globs.push(Glob { source, is_of_enum });
            }
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(&it.rename)),
        };
        let (imported, meanings) = match (owner, last) {
            (Some(owner), Some(last)) if ident == "self" => (last, vec![(Type, owner)]),
            _ => {
                (ident, [Type, Value, Macro].map(|it| (it, self.segment(owner, ident, it))).into())
            }
        };
        for &(namespace, node) in &meanings {
            self.enter(home, alias.unwrap_or(imported), &[namespace], node);
        }
        let any = self.graph.add(Node::Any(meanings.into_iter().map(|it| it.1).collect()));
        for ident in [Some(ident), alias].into_iter().flatten() {
            self.note(ident, any);
        }
    }
}

pub(super) fn has_attribute(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|it| it.path().is_ident(name))
}
