//! A program's scopes, definitions and references, before any reference is resolved.

use std::collections::{HashMap, HashSet};

/// Everything that resolving needs of a program.
///
/// A definition is a [`Node`], and so is each question such as "what is `x` here?" or "which is the
/// field `y` of that?". Questions wait until the whole program is read, since an item may be used
/// before it is defined. Nodes are numbered in the order in which Rust brings locals into scope, so
/// a question sees just the locals whose numbers are below its own.
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub impls: Vec<Impl>,
    /// The offset of each name in the program's text, and what it means.
    pub occurrences: Vec<(usize, NodeId)>,
    /// For each path `crate::name`, the question whether the web's top level has `name`.
    pub crate_members: Vec<NodeId>,
}

pub(super) type NodeId = usize;
pub(super) type ScopeId = usize;

/// Whatever is outside the web, or cannot be told without a compiler.
pub(super) const UNKNOWN: NodeId = 0;
/// The module that the web's own program is.
pub(super) const ROOT_MODULE: NodeId = 1;
/// What `crate` means.
pub(super) const CRATE: NodeId = 2;
pub(super) const ROOT: ScopeId = 0;

pub(super) enum Node {
    Unknown,
    Definition(Definition),
    /// The first name of a path, in a scope.
    Name(ScopeId, Name),
    /// A later name of a path, a field or a method, in a module or a type.
    Member(NodeId, Name),
    /// The type of a value, with references taken off.
    TypeOf(NodeId),
    /// The type that a call returns.
    ResultOf(NodeId),
    /// A name alone in a pattern. It is the item if that is a constant or the like, and otherwise
    /// the new local.
    Pattern {
        item: NodeId,
        local: NodeId,
        is_capital: bool,
    },
    /// What all of these agree on, as an import is looked for in each namespace.
    Any(Vec<NodeId>),
}

pub(super) struct Definition {
    pub kind: DefinitionKind,
    /// The offset of its name in the program's text.
    pub offset: Option<usize>,
    /// The type of a value, the result of a function, or what an alias stands for.
    pub ty: NodeId,
    /// What a module, a type, a variant or a trait holds.
    pub members: Option<ScopeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DefinitionKind {
    Module,
    /// A struct, an enum or a union.
    Data,
    Variant,
    Trait,
    Alias,
    Function,
    /// A constant or a static.
    Constant,
    /// A local or a field.
    Variable,
    /// `takes_expressions` says that its arguments can only be expressions, and so define nothing.
    Macro {
        takes_expressions: bool,
    },
    /// A generic parameter, a label, or a macro's `$name`.
    Other,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub namespace: Namespace,
    pub text: String,
}

/// Things in different namespaces may share a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    /// Also modules and traits.
    Type,
    Value,
    Macro,
    Lifetime,
    Label,
    /// The `$name` of a macro.
    Metavariable,
    Field,
    /// Functions that take `self`. They are values too.
    Method,
}

#[derive(Default)]
pub(super) struct Scope {
    pub parent: Option<ScopeId>,
    /// The module that it is, if it is one. Only `macro_rules` are seen across a module's edge.
    pub module: Option<NodeId>,
    /// What is in scope from its definition on, in order: locals, labels and `macro_rules`.
    pub locals: HashMap<Name, Vec<NodeId>>,
    /// What is in scope throughout. `#[cfg]` can give one name several items.
    pub items: HashMap<Name, Vec<Item>>,
    /// The module or enum of each `use path::*`.
    pub globs: Vec<Glob>,
    /// The names that calls of macros here may define.
    pub doubtful: HashSet<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub node: NodeId,
    /// The scope within which a glob can import it.
    pub visible_in: ScopeId,
}

pub(super) struct Glob {
    pub source: Item,
    /// Whether its path ends in a capital, so that it imports only variants.
    pub is_of_enum: bool,
}

pub(super) struct Impl {
    pub self_type: NodeId,
    pub of_trait: Option<NodeId>,
    pub members: ScopeId,
    /// Whether the type may well have another impl with the same names, as with `From<T>`.
    pub is_one_of_many: bool,
    /// Whether its trait is `Iterator`.
    pub is_iterator: bool,
}

impl Graph {
    pub fn new() -> Graph {
        let (kind, members) = (DefinitionKind::Module, Some(ROOT));
        let root = Definition { kind, offset: None, ty: UNKNOWN, members };
        Graph {
            nodes: vec![Node::Unknown, Node::Definition(root), Node::Any(vec![ROOT_MODULE])],
            scopes: vec![Scope { module: Some(ROOT_MODULE), ..Scope::default() }],
            impls: Vec::new(),
            occurrences: Vec::new(),
            crate_members: Vec::new(),
        }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn definition(&self, node: NodeId) -> Option<&Definition> {
        match &self.nodes[node] {
            Node::Definition(definition) => Some(definition),
            _ => None,
        }
    }

    /// A scope and those around it, innermost first.
    pub fn outward(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&it| self.scopes[it].parent)
    }

    /// The locals so far that have a name, from the one that shadows all others.
    pub fn locals(&self, scope: ScopeId, name: &Name) -> impl Iterator<Item = NodeId> {
        let lists = self.outward(scope).filter_map(move |it| self.scopes[it].locals.get(name));
        lists.flat_map(|it| it.iter().rev().copied())
    }

    /// The scope of the module that a scope is, or is in.
    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.outward(scope).find(|&it| self.scopes[it].module.is_some()).unwrap_or(ROOT)
    }

    /// The scope of the module that `super` means in a scope.
    pub fn module_above(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[self.module_of(scope)].parent.map(|it| self.module_of(it))
    }
}

impl Name {
    pub fn is_capital(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }
}
