//! Scopes: what each name means at the current point of the program.

use super::Checker;
use super::standard::{self, Procedure};
use crate::diagnostic::nearest;
use crate::translate::ir::{
    ConstantId, Denoter, Expr, Function, RoutineId, StandardFile, TypeId, VariableId,
};
use crate::translate::parse::ast::Name;
use crate::translate::parse::limits;
use crate::translate::tokens::{Key, Missing, Problem, TokenId, Tokens};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Entity {
    Constant(ConstantId),
    /// A value of an enumeration, or a required constant.
    Ordinal(TypeId, i32),
    Type(Denoter),
    Variable(VariableId),
    Routine(RoutineId),
    /// A field of a record type.
    Field(TypeId, usize),
    /// A field named inside `with`: the index of that `with`, and the field's position.
    WithField(usize, usize),
    StandardFile(StandardFile),
    Function(Function),
    Procedure(Procedure),
    /// A name that has been reported as not declared.
    Unknown,
}

/// Where names are declared and used, for the editor.
#[derive(Default)]
pub(crate) struct NameIndex {
    pub declarations: Vec<(TokenId, Entity)>,
    /// The position of a declaration, and of a use of it.
    pub uses: Vec<(TokenId, TokenId)>,
}

#[derive(Clone, Copy)]
struct Binding {
    entity: Entity,
    /// Its declaration, or `None` for a predefined name.
    at: Option<TokenId>,
    depth: usize,
}

/// The symbol table. Each name has a stack of bindings, so a lookup takes constant time, and
/// closing a scope pops the bindings that it made.
pub(crate) struct Scopes {
    /// For each key, its meanings from the outermost.
    bindings: Vec<Vec<Binding>>,
    /// For each open scope, the keys that it has bound.
    open: Vec<Vec<Key>>,
}

impl Scopes {
    pub(crate) fn new(tokens: &Tokens) -> Self {
        let mut bindings = vec![Vec::new(); tokens.key_count()];
        for &(name, entity) in standard::NAMES {
            if let Some(key) = tokens.key(name) {
                bindings[key.0 as usize].push(Binding { entity, at: None, depth: 0 });
            }
        }
        Self { bindings, open: Vec::new() }
    }

    pub(crate) fn open(&mut self) {
        self.open.push(Vec::new());
    }

    pub(crate) fn close(&mut self) {
        for key in self.open.pop().unwrap_or_default() {
            self.bindings[key.0 as usize].pop();
        }
    }

    pub(crate) fn bind(&mut self, name: Name, entity: Entity) {
        let binding = Binding { entity, at: Some(name.at), depth: self.open.len() };
        self.bindings[name.key.0 as usize].push(binding);
        if let Some(keys) = self.open.last_mut() {
            keys.push(name.key);
        }
    }

    /// What a name means, if it is declared in the innermost scope.
    pub(crate) fn local(&self, key: Key) -> Option<Entity> {
        self.find(key).filter(|found| found.depth == self.open.len()).map(|found| found.entity)
    }

    /// Whether the name has its predefined meaning, which ISO 7185 calls "required".
    pub(crate) fn is_required(&self, key: Key) -> bool {
        self.find(key).is_some_and(|found| found.at.is_none())
    }

    fn find(&self, key: Key) -> Option<Binding> {
        self.bindings[key.0 as usize].last().copied()
    }
}

impl Checker<'_> {
    pub(super) fn declare(&mut self, name: Name, entity: Entity) {
        if self.scopes.local(name.key).is_some_and(|earlier| !matches!(earlier, Entity::Unknown)) {
            let earlier = self.scopes.find(name.key).and_then(|binding| binding.at);
            self.declared_twice(name.at, earlier.unwrap_or(name.at));
        }
        self.scopes.bind(name, entity);
        self.index.declarations.push((name.at, entity));
    }

    pub(super) fn declared_twice(&mut self, at: TokenId, earlier: TokenId) {
        let mut problem =
            Problem::new(at, format!("`{}` is declared twice", self.tokens.quote(at)));
        if self.tokens.spelling(at) != self.tokens.spelling(earlier) {
            problem = problem.help("case and underscores do not tell names apart");
        }
        self.report(problem.related(earlier, "first declared here"));
    }

    pub(super) fn resolve(&mut self, name: Name) -> Entity {
        if let Some((entity, declared)) = self.with_field(name.key) {
            self.index.uses.push((declared, name.at));
            return entity;
        }
        let Some(binding) = self.scopes.find(name.key) else {
            self.undeclared(name);
            return Entity::Unknown;
        };
        if let Some(declared) = binding.at {
            self.index.uses.push((declared, name.at));
        }
        binding.entity
    }

    /// Reports a name of the wrong kind, such as a type where a variable is expected.
    pub(super) fn wrong_kind(&mut self, name: Name, entity: Entity, expected: &str) -> Expr {
        let noun = match entity {
            Entity::Constant(_) | Entity::Ordinal(..) => "a constant",
            Entity::Type(_) => "a type",
            Entity::Variable(_) | Entity::StandardFile(_) => "a variable",
            Entity::Field(..) | Entity::WithField(..) => "a field",
            Entity::Routine(_) => "a routine",
            Entity::Function(_) => "a function",
            Entity::Procedure(_) => "a procedure",
            Entity::Unknown => return Expr::error(name.at),
        };
        let spelling = self.tokens.quote(name.at);
        self.error(name.at, format!("expected {expected}, but `{spelling}` is {noun}"))
    }

    fn with_field(&self, key: Key) -> Option<(Entity, TokenId)> {
        self.withs.iter().enumerate().rev().find_map(|(with, record)| {
            let field = *self.fields.get(&(record.ty, key))?;
            Some((Entity::WithField(with, field), self.ir.types.fields(record.ty)[field].name))
        })
    }

    /// Reports an undeclared name, and binds it to the end of the block so that it is reported
    /// once.
    fn undeclared(&mut self, name: Name) {
        // Inside a `with` whose record is in error, any name might be a field.
        if self.problems.len() < limits::ERRORS && !self.withs.iter().any(|with| with.is_error()) {
            let message = format!("`{}` is not declared", self.tokens.quote(name.at));
            let problem = Problem::new(name.at, message).missing(Missing::Declaration);
            let meant = nearest(self.tokens.spelling(name.at), self.visible_names());
            self.report(problem.suggest(meant));
        }
        self.scopes.bind(name, Entity::Unknown);
    }

    fn visible_names(&self) -> impl Iterator<Item = &str> {
        let tokens = self.tokens;
        let fields = self.withs.iter().flat_map(|record| self.ir.types.fields(record.ty));
        let declared = self.scopes.bindings.iter().filter_map(|bindings| {
            bindings.last().filter(|binding| !matches!(binding.entity, Entity::Unknown))?.at
        });
        let macros =
            tokens.named_numbers.iter().map(|number| tokens.symbol(number.definition.name));
        let spelt = fields.map(|field| field.name).chain(declared).map(|at| tokens.spelling(at));
        standard::NAMES.iter().map(|&(name, _)| name).chain(macros).chain(spelt)
    }
}
