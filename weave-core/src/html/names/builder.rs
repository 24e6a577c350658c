//! The state of the walk over a program's syntax, and the steps that all constructs share.

use syn::ext::IdentExt;
use syn::visit::Visit;
use syn::{Ident, Path, Type, TypeParamBound, Visibility};

use super::graph::{CRATE, ROOT, UNKNOWN};
use super::graph::{Definition, DefinitionKind, Graph, Item, Name, Namespace, Node};
use super::graph::{NodeId, Scope, ScopeId};

/// Builds a [`Graph`]. `walk.rs` hands each construct to the file that knows its scopes.
pub(super) struct Builder {
    pub graph: Graph,
    pub scope: ScopeId,
    /// Whether we are after the first `|` of a pattern, where names repeat those before it.
    pub in_alternative: bool,
}

pub(super) fn name(namespace: Namespace, ident: &Ident) -> Name {
    Name { namespace, text: ident.unraw().to_string() }
}

pub(super) fn self_type() -> Name {
    Name { namespace: Namespace::Type, text: "Self".to_owned() }
}

fn offset(ident: &Ident) -> usize {
    ident.span().byte_range().start
}

impl Builder {
    pub fn new() -> Builder {
        Builder { graph: Graph::new(), scope: ROOT, in_alternative: false }
    }

    pub fn new_scope(&mut self) -> ScopeId {
        self.graph.scopes.push(Scope { parent: Some(self.scope), ..Scope::default() });
        self.graph.scopes.len() - 1
    }

    pub fn within<T>(&mut self, scope: ScopeId, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = walk(self);
        self.scope = outer;
        result
    }

    pub fn nested<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.new_scope();
        self.within(scope, walk)
    }

    /// Records what a name in the text means.
    pub fn note(&mut self, ident: &Ident, node: NodeId) -> NodeId {
        self.graph.occurrences.push((offset(ident), node));
        node
    }

    /// A definition that is not yet in any scope, and whose name is not yet noted.
    pub fn definition(
        &mut self,
        ident: &Ident,
        kind: DefinitionKind,
        ty: NodeId,
        members: Option<ScopeId>,
    ) -> NodeId {
        let offset = Some(offset(ident));
        self.graph.add(Node::Definition(Definition { kind, offset, ty, members }))
    }

    /// Defines a name for the rest of this scope.
    pub fn define_local(&mut self, namespace: Namespace, ident: &Ident, kind: DefinitionKind) {
        let node = self.definition(ident, kind, UNKNOWN, None);
        self.note(ident, node);
        self.add_local(name(namespace, ident), node);
    }

    pub fn add_local(&mut self, name: Name, node: NodeId) {
        self.graph.scopes[self.scope].locals.entry(name).or_default().push(node);
    }

    /// Call this after defining a local that has a `#[cfg]`. If it shadows another, a later use
    /// may mean either.
    pub fn make_conditional(&mut self, name: Name) {
        if self.graph.locals(self.scope, &name).nth(1).is_some() {
            self.hide_local(name);
        }
    }

    /// Makes a name unknown for the rest of this scope.
    pub fn hide_local(&mut self, name: Name) {
        let node = self.graph.add(Node::Unknown);
        self.add_local(name, node);
    }

    pub fn add_item(&mut self, scope: ScopeId, name: Name, item: Item) {
        self.graph.scopes[scope].items.entry(name).or_default().push(item);
    }

    pub fn visible_in(&self, visibility: &Visibility) -> ScopeId {
        match visibility {
            Visibility::Restricted(it) if it.path.is_ident("super") => {
                self.graph.module_above(self.scope).unwrap_or(ROOT)
            }
            Visibility::Restricted(it) if !it.path.is_ident("self") => ROOT,
            Visibility::Public(_) => ROOT,
            _ => self.graph.module_of(self.scope),
        }
    }

    /// Notes each name of a path, and gives the last, which is in `namespace`.
    pub fn path(&mut self, path: &Path, namespace: Namespace) -> NodeId {
        let mut owner = path.leading_colon.as_ref().map(|_| UNKNOWN);
        for (count, segment) in (1..).zip(&path.segments) {
            let namespace = if count == path.segments.len() { namespace } else { Namespace::Type };
            let node = self.segment(owner, &segment.ident, namespace);
            owner = Some(self.note(&segment.ident, node));
            self.visit_path_arguments(&segment.arguments);
        }
        owner.unwrap_or(UNKNOWN)
    }

    /// One name of a path. `owner` is what the names before it mean.
    pub fn segment(
        &mut self,
        owner: Option<NodeId>,
        ident: &Ident,
        namespace: Namespace,
    ) -> NodeId {
        let name = name(namespace, ident);
        let module = |scope: Option<ScopeId>| {
            scope.and_then(|it| self.graph.scopes[it].module).unwrap_or(UNKNOWN)
        };
        let node = match (owner, name.text.as_str()) {
            (None, "crate") => return CRATE,
            (None, "self") if namespace == Namespace::Type => {
                return module(Some(self.graph.module_of(self.scope)));
            }
            (_, "super") => {
                let inner = owner.map_or(Some(self.scope), |it| self.graph.definition(it)?.members);
                return module(inner.and_then(|it| self.graph.module_above(it)));
            }
            (None, "Self") => Node::Name(self.scope, self_type()),
            (None, _) => Node::Name(self.scope, name),
            (Some(owner), _) => Node::Member(owner, name),
        };
        if let Node::Member(CRATE, _) = node {
            let any = self.any_member(CRATE, ident);
            self.graph.crate_members.push(any);
        }
        self.graph.add(node)
    }

    /// A member that may be a type, a value or a macro.
    pub fn any_member(&mut self, owner: NodeId, ident: &Ident) -> NodeId {
        let all = [Namespace::Type, Namespace::Value, Namespace::Macro];
        let all = all.map(|it| self.graph.add(Node::Member(owner, name(it, ident))));
        self.graph.add(Node::Any(all.into()))
    }

    /// Walks a type, and gives what holds the fields and methods of its values.
    pub fn ty(&mut self, ty: &Type) -> NodeId {
        let bounds = match ty {
            Type::Reference(it) => {
                it.lifetime.iter().for_each(|it| self.visit_lifetime(it));
                return self.ty(&it.elem);
            }
            Type::Paren(it) => return self.ty(&it.elem),
            Type::Path(it) if it.qself.is_none() => return self.path(&it.path, Namespace::Type),
            Type::TraitObject(it) => &it.bounds,
            Type::ImplTrait(it) => &it.bounds,
            _ => {
                syn::visit::visit_type(self, ty);
                return UNKNOWN;
            }
        };
        let mut first_trait = None;
        for bound in bounds {
            match bound {
                TypeParamBound::Trait(it) if first_trait.is_none() => {
                    it.lifetimes.iter().for_each(|it| self.visit_bound_lifetimes(it));
                    first_trait = Some(self.path(&it.path, Namespace::Type));
                }
                _ => self.visit_type_param_bound(bound),
            }
        }
        first_trait.unwrap_or(UNKNOWN)
    }
}
