//! Laying a flow graph out as nested loops and blocks.
//!
//! Each strongly connected component with a cycle becomes a loop, and the components are put in an
//! order in which every other edge goes forward. Such an edge breaks out of a block that ends at
//! its target. The inside of a loop is laid out in the same way, without the edges to its head.
//!
//! A component with several entries is irreducible. A jump into its middle stores the label in a
//! variable and goes to the head, where an added node, the *guard*, sends it on.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Structurer;
use crate::translate::ir::graph::Sccs;
use crate::translate::ir::{Body, Exit, LabelId, ScopeId, Stmt, StmtKind};

#[derive(Default)]
pub(crate) struct Graph {
    pub edges: Vec<Vec<Edge>>,
    labels: Vec<Option<LabelId>>,
    /// The statements of the nodes that have been added as guards.
    pub guards: Vec<Body>,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub to: usize,
    pub jump: usize,
    /// Whether control just runs on into the next node, with no `goto`.
    pub is_fall_through: bool,
}

/// The result of an arrangement: a tree whose leaves are the graph's nodes.
pub(crate) enum Region {
    Node(usize),
    Block(ScopeId, Vec<Region>),
    Loop(ScopeId, Vec<Region>),
}

impl Graph {
    pub(crate) fn add(&mut self, label: Option<LabelId>, edges: Vec<Edge>) -> usize {
        self.labels.push(label);
        self.edges.push(edges);
        self.edges.len() - 1
    }
}

/// A strongly connected component.
#[derive(Default)]
struct Component {
    nodes: Vec<usize>,
    is_loop: bool,
    /// Its nodes that other components jump to.
    entries: Vec<usize>,
    /// The block that ends just before it, and the first component that must be inside that block.
    block: Option<(ScopeId, usize)>,
}

impl Structurer<'_> {
    /// Lays out `members`, routes the edges among them, and returns the regions and their height.
    /// Control starts at the first member, which is the head of `enclosing_loop` if there is one.
    /// Gives `None` if the regions would nest deeper than `max_height`.
    pub(super) fn arrange(
        &mut self,
        graph: &mut Graph,
        members: &[usize],
        enclosing_loop: Option<ScopeId>,
        max_height: usize,
    ) -> Option<(Vec<Region>, usize)> {
        let head = enclosing_loop.map(|_| members[0]);
        let (mut components, component_of) = ordered_components(graph, members, head);
        // The regions so far, each with its height and the position of its last component.
        let mut finished: Vec<(Region, usize, usize)> = Vec::new();
        for position in 0..components.len() {
            if let Some((scope, first)) = components[position].block {
                let inside =
                    finished.split_off(finished.partition_point(|&(.., last)| last < first));
                let height = 1 + inside.iter().map(|&(_, height, _)| height).max().unwrap_or(0);
                let inside = inside.into_iter().map(|(region, ..)| region).collect();
                if height > max_height {
                    return None;
                }
                finished.push((Region::Block(scope, inside), height, position - 1));
            }
            let mut component = std::mem::take(&mut components[position]);
            let entry = component.entries.first().copied().unwrap_or(component.nodes[0]);
            let own_loop = component.is_loop.then(|| self.new_scope(graph.labels[entry]));

            for edge in component.nodes.iter().flat_map(|&node| &graph.edges[node]) {
                let exit = match component_of.get(&edge.to) {
                    _ if Some(edge.to) == head => enclosing_loop.map(Exit::Continue),
                    Some(&next) if next == position + 1 && edge.is_fall_through => {
                        own_loop.map(Exit::Break)
                    }
                    Some(&later) if later > position => {
                        let label = graph.labels[components[later].entries[0]];
                        let new = || (self.new_scope(label), position);
                        Some(Exit::Break(components[later].block.get_or_insert_with(new).0))
                    }
                    _ => continue,
                };
                self.routes[edge.jump].exit = exit;
                if let Some(target) = component_of.get(&edge.to).map(|&later| &components[later])
                    && target.entries.first().is_some_and(|&first| first != edge.to)
                {
                    self.set_entry(edge.jump, graph.labels[edge.to]);
                }
            }

            let Some(scope) = own_loop else {
                finished.push((Region::Node(entry), 0, position));
                continue;
            };
            let start =
                if component.entries.len() > 1 { self.guard(graph, &component) } else { entry };
            component.nodes.retain(|&node| node != start);
            component.nodes.insert(0, start);
            let (inside, height) =
                self.arrange(graph, &component.nodes, Some(scope), max_height.checked_sub(1)?)?;
            finished.push((Region::Loop(scope, inside), height + 1, position));
        }
        let height = finished.iter().map(|&(_, height, _)| height).max().unwrap_or(0);
        Some((finished.into_iter().map(|(region, ..)| region).collect(), height))
    }

    /// Makes a jump store its label in the entry variable, or clear the variable.
    fn set_entry(&mut self, jump: usize, label: Option<LabelId>) {
        let entry = self.entry();
        let state_value = label.map_or(0, |label| self.ir.labels[label].state_value());
        self.routes[jump].assigns = Some((entry, state_value));
    }

    fn entry(&mut self) -> usize {
        let entry = self.entry.unwrap_or_else(|| self.new_variable("entry"));
        *self.entry.insert(entry)
    }

    /// Adds the guard of a loop with several entries, and sends the edges to the first entry there.
    fn guard(&mut self, graph: &mut Graph, component: &Component) -> usize {
        let (head, entry) = (component.entries[0], self.entry());
        let (mut body, mut edges) = (Vec::new(), Vec::new());
        for &to in &component.entries[1..] {
            let label = graph.labels[to].expect("only a label lets a jump into a loop");
            let jump = self.new_jump();
            self.set_entry(jump, None);
            body.push(self.if_state_is(entry, label, StmtKind::Jump(jump)));
            edges.push(Edge { to, jump, is_fall_through: false });
        }
        let jump = self.new_jump();
        body.push(Stmt::new(self.at(), StmtKind::Jump(jump)));
        edges.push(Edge { to: head, jump, is_fall_through: true });
        graph.guards.push(body);
        let guard = graph.add(None, edges);
        for &node in &component.nodes {
            let edges = graph.edges[node].iter_mut();
            edges.filter(|edge| edge.to == head).for_each(|edge| edge.to = guard);
        }
        guard
    }
}

/// The components among `members`, ignoring edges to `head`, and the position of each member's
/// component. They are sorted topologically, keeping to the web's order where the edges allow.
fn ordered_components(
    graph: &Graph,
    members: &[usize],
    head: Option<usize>,
) -> (Vec<Component>, HashMap<usize, usize>) {
    let rank: HashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let successors = members.iter().map(|&node| {
        let edges = graph.edges[node].iter().filter(|edge| Some(edge.to) != head);
        edges.filter_map(|edge| rank.get(&edge.to).copied()).collect()
    });
    let successors: Vec<Vec<usize>> = successors.collect();
    let sccs = Sccs::new(&successors);

    let count = sccs.is_cyclic.len();
    let (mut ranks, mut in_degree) = (vec![Vec::new(); count], vec![0; count]);
    let mut is_entry = vec![false; members.len()];
    for (from, targets) in successors.iter().enumerate() {
        ranks[sccs.of[from]].push(from);
        for &to in targets.iter().filter(|&&to| sccs.of[to] != sccs.of[from]) {
            in_degree[sccs.of[to]] += 1;
            is_entry[to] = true;
        }
    }

    let (mut components, mut component_of) = (Vec::new(), HashMap::new());
    let mut ready = BinaryHeap::from([Reverse(0)]);
    while let Some(Reverse(first)) = ready.pop() {
        let own = sccs.of[first];
        for &to in ranks[own].iter().flat_map(|&from| &successors[from]) {
            let next = sccs.of[to];
            if next != own {
                in_degree[next] -= 1;
                ready.extend((in_degree[next] == 0).then(|| Reverse(ranks[next][0])));
            }
        }
        let nodes: Vec<_> = ranks[own].iter().map(|&rank| members[rank]).collect();
        let entries = ranks[own].iter().filter(|&&rank| is_entry[rank]).map(|&rank| members[rank]);
        component_of.extend(nodes.iter().map(|&node| (node, components.len())));
        let is_loop = sccs.is_cyclic[own];
        components.push(Component { nodes, is_loop, entries: entries.collect(), block: None });
    }
    (components, component_of)
}
