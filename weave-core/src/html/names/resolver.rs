//! Answers the questions of a [`Graph`].

use std::collections::{HashMap, HashSet};

use super::graph::{CRATE, ROOT, UNKNOWN};
use super::graph::{DefinitionKind, Graph, Item, Name, Namespace, Node, NodeId, ScopeId};

/// How many answers may wait for one another, as along a chain of imports. Each uses the stack.
const MAX_DEPTH: usize = 100;

/// How many scopes and globs may be searched for each node, on average. Without a limit, many
/// names and many globs would take quadratic time.
const STEPS_PER_NODE: usize = 200;

/// Methods of `Iterator` that take `self` by value, and so may be chosen before a type's own.
const ITERATOR_METHODS: &str = "chain collect count cycle enumerate filter flatten fold last map \
    max min partition product reduce rev scan skip sum take zip";

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Definition(NodeId),
    /// There may be such a thing, but it is not the web's or we cannot tell which it is.
    Unknown,
    /// There is no such thing, so the search can go on in an outer scope.
    Absent,
    /// The answer depends on itself, as when `a` is looked for through `use a::*`.
    Circular,
}

impl Answer {
    /// What a name means if it has both meanings.
    fn and(self, other: Answer) -> Answer {
        match (self, other) {
            (it, Answer::Absent | Answer::Circular) | (Answer::Absent | Answer::Circular, it) => it,
            _ if self == other => self,
            _ => Answer::Unknown,
        }
    }
}

/// The answers, as offsets in the program's text.
pub(super) struct Resolved {
    /// Each name, with its definition if that is known.
    pub names: Vec<(usize, Option<usize>)>,
    /// Each definition, with its kind.
    pub kinds: Vec<(usize, DefinitionKind)>,
    /// Each module, type or trait, with the definition of each of its members.
    pub members: Vec<(usize, usize)>,
}

pub(super) fn resolve(graph: &Graph) -> Resolved {
    let mut resolver = Resolver::new(graph);
    // A web may be one module of a crate. Then `crate` is elsewhere, which shows if the web asks it
    // for something that the web does not have.
    if graph.crate_members.iter().any(|&it| resolver.answer(it) == Answer::Absent) {
        resolver = Resolver::new(graph);
        resolver.answers[CRATE] = Some(Answer::Unknown);
    }
    resolver.add_impls();
    // In this order, few answers have to wait for others.
    let answers: Vec<_> = (0..graph.nodes.len()).map(|node| resolver.answer(node)).collect();
    let offset_of = |node: NodeId| match answers[node] {
        Answer::Definition(it) => graph.definition(it)?.offset,
        _ => None,
    };
    let names = graph.occurrences.iter().map(|&(offset, node)| (offset, offset_of(node)));

    let mut members = Vec::new();
    for owner in 0..graph.nodes.len() {
        let scope = graph.definition(owner).and_then(|it| it.members);
        let items = scope.into_iter().flat_map(|it| graph.scopes[it].items.values().flatten());
        members
            .extend(items.filter_map(|it| offset_of(owner).zip(graph.definition(it.node)?.offset)));
    }
    for (&(owner, _), &answer) in &resolver.associated {
        if let Answer::Definition(member) = answer {
            members.extend(offset_of(owner).zip(offset_of(member)));
        }
    }
    let definitions = (0..graph.nodes.len()).filter_map(|it| graph.definition(it));
    let kinds = definitions.filter_map(|it| Some((it.offset?, it.kind)));
    Resolved { names: names.collect(), kinds: kinds.collect(), members }
}

struct Resolver<'g> {
    graph: &'g Graph,
    /// Parallel to the nodes. An answer that is being worked out is `Circular`.
    answers: Vec<Option<Answer>>,
    /// What the impls give to each type.
    associated: HashMap<(NodeId, &'g Name), Answer>,
    /// The types that implement `Iterator`.
    iterators: HashSet<NodeId>,
    depth: usize,
    steps_left: usize,
}

impl<'g> Resolver<'g> {
    fn new(graph: &'g Graph) -> Resolver<'g> {
        let (answers, steps_left) =
            (vec![None; graph.nodes.len()], graph.nodes.len() * STEPS_PER_NODE);
        Resolver {
            graph,
            answers,
            associated: HashMap::new(),
            iterators: HashSet::new(),
            depth: 0,
            steps_left,
        }
    }

    /// A name that two impls give to one type is unknown, since only types could choose.
    fn add_impls(&mut self) {
        let graph = self.graph;
        for it in &graph.impls {
            let Some((owner, DefinitionKind::Data)) = self.without_aliases(it.self_type) else {
                continue;
            };
            self.iterators.extend(it.is_iterator.then_some(owner));
            let own = &graph.scopes[it.members].items;
            let of_trait = it.of_trait.and_then(|it| self.without_aliases(it));
            let of_trait = of_trait.and_then(|(it, _)| graph.definition(it)?.members);
            let provided = of_trait.into_iter().flat_map(|it| &graph.scopes[it].items);
            for (name, items) in provided.filter(|it| !own.contains_key(it.0)).chain(own) {
                let is_sure = self.take_step() && !it.is_one_of_many;
                let answer = if is_sure { self.agreed(items) } else { Answer::Unknown };
                let known = self.associated.entry((owner, name)).or_insert(Answer::Absent);
                *known = known.and(answer);
                if self.steps_left == 0 {
                    break;
                }
            }
        }
    }

    fn answer(&mut self, node: NodeId) -> Answer {
        if let Some(answer) = self.answers[node] {
            return answer;
        } else if self.depth == MAX_DEPTH {
            return Answer::Unknown;
        }
        self.answers[node] = Some(Answer::Circular);
        self.depth += 1;
        let answer = self.work_out(node);
        self.depth -= 1;
        // Asked from outside the circle, it may have an answer.
        self.answers[node] = Some(answer).filter(|&it| it != Answer::Circular);
        answer
    }

    fn work_out(&mut self, node: NodeId) -> Answer {
        use DefinitionKind::*;
        match &self.graph.nodes[node] {
            Node::Unknown => Answer::Unknown,
            Node::Definition(_) => Answer::Definition(node),
            Node::Name(scope, name) => self.in_scope(*scope, name, node),
            Node::Member(owner, name) => self.member(*owner, name),
            Node::TypeOf(value) => match self.definition(*value) {
                Some((it, Data)) => Answer::Definition(it),
                Some((it, Variable | Constant | Variant)) => self.answer(self.type_of(it)),
                _ => Answer::Unknown,
            },
            Node::ResultOf(function) => {
                let ty = match self.definition(*function) {
                    Some((it, Data)) => it,
                    Some((it, Function | Variant)) => self.type_of(it),
                    _ => UNKNOWN,
                };
                // A trait's `Self` stands for some type, which may have methods of its own.
                match self.without_aliases(ty) {
                    Some((it, Data)) => Answer::Definition(it),
                    _ => Answer::Unknown,
                }
            }
            &Node::Pattern { item, local, is_capital } => match self.definition(item) {
                Some((it, Constant | Variant | Data)) => Answer::Definition(it),
                None if is_capital && self.answer(item) == Answer::Unknown => Answer::Unknown,
                _ => self.answer(local),
            },
            Node::Any(nodes) => {
                nodes.iter().fold(Answer::Absent, |all, &it| all.and(self.answer(it)))
            }
        }
    }

    /// Looks for a name from a scope outward, as the node `asker` sees it.
    fn in_scope(&mut self, start: ScopeId, name: &Name, asker: NodeId) -> Answer {
        let (graph, mut is_in_module) = (self.graph, true);
        for scope in graph.outward(start) {
            let locals = graph.scopes[scope].locals.get(name).map_or(&[][..], Vec::as_slice);
            let answer = match locals[..locals.partition_point(|&it| it < asker)].last() {
                _ if !self.take_step() => Answer::Unknown,
                Some(&local) => self.answer(local),
                None if is_in_module => self.item(scope, name),
                None => Answer::Absent,
            };
            if answer != Answer::Absent {
                return answer;
            }
            is_in_module &= graph.scopes[scope].module.is_none();
            if !is_in_module && name.namespace != Namespace::Macro {
                break;
            }
        }
        Answer::Absent
    }

    fn member(&mut self, owner: NodeId, name: &'g Name) -> Answer {
        if self.answer(owner) == Answer::Circular {
            return Answer::Circular;
        }
        let owner = self.without_aliases(owner);
        let members = owner.and_then(|(it, _)| self.graph.definition(it)?.members);
        let (Some((owner, kind)), Some(members)) = (owner, members) else { return Answer::Unknown };
        if name.namespace == Namespace::Method
            && self.iterators.contains(&owner)
            && ITERATOR_METHODS.split(' ').any(|it| it == name.text)
        {
            return Answer::Unknown;
        }
        match self.item(members, name) {
            Answer::Absent if kind != DefinitionKind::Module && self.steps_left > 0 => {
                self.associated.get(&(owner, name)).copied().unwrap_or(Answer::Unknown)
            }
            answer => answer,
        }
    }

    /// An item of one scope, or what its globs import.
    fn item(&mut self, scope: ScopeId, name: &Name) -> Answer {
        let graph = self.graph;
        // Each scope to search, and the scope whose glob leads to it.
        let (mut waiting, mut seen) = (vec![(scope, scope)], HashSet::new());
        let (mut found, mut may_be_foreign) = (Answer::Absent, false);
        while let Some((scope, importer)) = waiting.pop() {
            let is_visible = |item: &Item| {
                item.visible_in == ROOT || graph.outward(importer).any(|it| it == item.visible_in)
            };
            let items = graph.scopes[scope].items.get(name).map_or(&[][..], Vec::as_slice);
            let answer = self.agreed(items);
            if answer != Answer::Absent {
                found = if items.iter().any(is_visible) { found.and(answer) } else { found };
                continue;
            } else if graph.scopes[scope].doubtful.contains(&name.text) {
                found = Answer::Unknown;
            }
            for glob in graph.scopes[scope].globs.iter().filter(|it| is_visible(&it.source)) {
                if !self.take_step() {
                    return Answer::Unknown;
                } else if self.answer(glob.source.node) == Answer::Circular {
                    continue;
                }
                let source = self.definition(glob.source.node);
                match source.and_then(|(it, _)| graph.definition(it)?.members) {
                    Some(members) => {
                        waiting.extend(seen.insert(members).then_some((members, scope)))
                    }
                    None => may_be_foreign |= name.is_capital() || !glob.is_of_enum,
                }
            }
        }
        // If a foreign glob had the name as well as one of the web's, Rust would refuse it.
        if found == Answer::Absent && may_be_foreign { Answer::Unknown } else { found }
    }

    fn agreed(&mut self, items: &[Item]) -> Answer {
        let mut all = Answer::Absent;
        for item in items {
            all = if self.take_step() { all.and(self.answer(item.node)) } else { Answer::Unknown };
            if all == Answer::Unknown {
                break;
            }
        }
        all
    }

    fn definition(&mut self, node: NodeId) -> Option<(NodeId, DefinitionKind)> {
        let Answer::Definition(it) = self.answer(node) else { return None };
        Some((it, self.graph.definition(it)?.kind))
    }

    fn without_aliases(&mut self, mut node: NodeId) -> Option<(NodeId, DefinitionKind)> {
        for _ in 0..MAX_DEPTH {
            match self.definition(node)? {
                (alias, DefinitionKind::Alias) => node = self.type_of(alias),
                found => return Some(found),
            }
        }
        None
    }

    fn type_of(&self, definition: NodeId) -> NodeId {
        self.graph.definition(definition).map_or(UNKNOWN, |it| it.ty)
    }

    fn take_step(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }
}
