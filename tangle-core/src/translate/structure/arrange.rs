//! Laying a flow graph out as nested loops and blocks.
//!
//! Each strongly connected component becomes a loop, and the components are put in an order in
//! which every other edge goes forward. Such an edge breaks out of a block that ends at its target.
//! The inside of a loop is laid out in the same way, without the edges to its head.
//!
//! A component with several ways in is irreducible. A jump into its middle notes the label in a
//! variable and goes to the head, where a guard sends it on.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Structurer;
use crate::translate::graph::Components;
use crate::translate::ir::{Body, Exit, LabelId, ScopeId, Stmt, StmtKind};

#[derive(Default)]
pub struct Graph {
    pub edges: Vec<Vec<Edge>>,
    labels: Vec<Option<LabelId>>,
    /// The statements of the nodes that have been added as guards.
    pub guards: Vec<Body>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    pub jump: usize,
    /// Whether the jump is the last thing in its node, and stands for no `goto`.
    pub is_fall: bool,
}

pub enum Piece {
    Node(usize),
    Block(ScopeId, Vec<Piece>),
    Loop(ScopeId, Vec<Piece>),
}

impl Graph {
    pub fn add(&mut self, label: Option<LabelId>, edges: Vec<Edge>) -> usize {
        self.labels.push(label);
        self.edges.push(edges);
        self.edges.len() - 1
    }
}

/// A component, in its place in the order.
#[derive(Default)]
struct Part {
    nodes: Vec<usize>,
    is_loop: bool,
    /// The nodes that other parts jump to.
    entries: Vec<usize>,
    /// The block that ends before this part, and the first part that must be inside it.
    block: Option<(ScopeId, usize)>,
}

impl Structurer<'_> {
    /// Lays out `members` and routes the edges among them; control starts at the first, which is
    /// the head of the loop `around`. Gives up if the pieces would nest deeper than `room`.
    pub(super) fn arrange(
        &mut self,
        graph: &mut Graph,
        members: &[usize],
        around: Option<ScopeId>,
        room: usize,
    ) -> Option<(Vec<Piece>, usize)> {
        let head = around.map(|_| members[0]);
        let (mut parts, part_of) = parts(graph, members, head);
        // Finished pieces, each with its height and the last part in it.
        let mut laid: Vec<(Piece, usize, usize)> = Vec::new();
        for position in 0..parts.len() {
            if let Some((scope, first)) = parts[position].block {
                let inside = laid.split_off(laid.partition_point(|&(.., last)| last < first));
                let height = 1 + inside.iter().map(|&(_, height, _)| height).max().unwrap_or(0);
                let inside = inside.into_iter().map(|(piece, ..)| piece).collect();
                laid.push((
                    Piece::Block(scope, inside),
                    Some(height).filter(|&it| it <= room)?,
                    position - 1,
                ));
            }
            let mut part = std::mem::take(&mut parts[position]);
            let entry = part.entries.first().copied().unwrap_or(part.nodes[0]);
            let own_loop = part.is_loop.then(|| self.new_scope(graph.labels[entry]));

            for edge in part.nodes.iter().flat_map(|&node| &graph.edges[node]) {
                let exit = match part_of.get(&edge.to) {
                    _ if Some(edge.to) == head => around.map(Exit::Continue),
                    Some(&next) if next == position + 1 && edge.is_fall => {
                        own_loop.map(Exit::Break)
                    }
                    Some(&later) if later > position => {
                        let label = graph.labels[parts[later].entries[0]];
                        let new = || (self.new_scope(label), position);
                        Some(Exit::Break(parts[later].block.get_or_insert_with(new).0))
                    }
                    _ => continue,
                };
                self.routes[edge.jump].exit = exit;
                if let Some(target) = part_of.get(&edge.to).map(|&later| &parts[later])
                    && target.entries.first().is_some_and(|&first| first != edge.to)
                {
                    self.mark(edge.jump, graph.labels[edge.to]);
                }
            }

            let Some(scope) = own_loop else {
                laid.push((Piece::Node(entry), 0, position));
                continue;
            };
            let start = if part.entries.len() > 1 { self.guard(graph, &part) } else { entry };
            part.nodes.retain(|&node| node != start);
            part.nodes.insert(0, start);
            let (inside, height) =
                self.arrange(graph, &part.nodes, Some(scope), room.checked_sub(1)?)?;
            laid.push((Piece::Loop(scope, inside), height + 1, position));
        }
        let height = laid.iter().map(|&(_, height, _)| height).max().unwrap_or(0);
        Some((laid.into_iter().map(|(piece, ..)| piece).collect(), height))
    }

    /// Makes a jump note which label it is for, or that it is for none.
    fn mark(&mut self, jump: usize, label: Option<LabelId>) {
        let entry = self.entry();
        let marker = label.map_or(0, |label| self.program.labels[label].marker());
        self.routes[jump].assigns = Some((entry, marker));
    }

    fn entry(&mut self) -> usize {
        let entry = self.entry.unwrap_or_else(|| self.new_variable("entry"));
        *self.entry.insert(entry)
    }

    /// Adds the node that begins a loop with several entries, in place of the first of them.
    fn guard(&mut self, graph: &mut Graph, part: &Part) -> usize {
        let (head, entry) = (part.entries[0], self.entry());
        let (mut body, mut edges) = (Vec::new(), Vec::new());
        for &to in &part.entries[1..] {
            let label = graph.labels[to].expect("only a label lets a jump into a loop");
            let jump = self.new_jump();
            self.mark(jump, None);
            body.push(self.when_marked(entry, label, StmtKind::Jump(jump)));
            edges.push(Edge { to, jump, is_fall: false });
        }
        let jump = self.new_jump();
        body.push(Stmt::new(self.at(), StmtKind::Jump(jump)));
        edges.push(Edge { to: head, jump, is_fall: true });
        graph.guards.push(body);
        let guard = graph.add(None, edges);
        for &node in &part.nodes {
            graph.edges[node]
                .iter_mut()
                .filter(|edge| edge.to == head)
                .for_each(|edge| edge.to = guard);
        }
        guard
    }
}

/// The components among `members`, without the edges to `head`, as near to the web's order as the
/// edges allow; and for each member, the position of its own.
fn parts(
    graph: &Graph,
    members: &[usize],
    head: Option<usize>,
) -> (Vec<Part>, HashMap<usize, usize>) {
    let rank: HashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let successors = members.iter().map(|&node| {
        let edges = graph.edges[node].iter().filter(|edge| Some(edge.to) != head);
        edges.filter_map(|edge| rank.get(&edge.to).copied()).collect()
    });
    let successors: Vec<Vec<usize>> = successors.collect();
    let components = Components::new(&successors);

    let count = components.is_cyclic.len();
    let (mut ranks, mut awaited) = (vec![Vec::new(); count], vec![0; count]);
    let mut is_entry = vec![false; members.len()];
    for (from, targets) in successors.iter().enumerate() {
        ranks[components.of[from]].push(from);
        for &to in targets.iter().filter(|&&to| components.of[to] != components.of[from]) {
            awaited[components.of[to]] += 1;
            is_entry[to] = true;
        }
    }

    let (mut parts, mut part_of) = (Vec::new(), HashMap::new());
    let mut ready = BinaryHeap::from([Reverse(0)]);
    while let Some(Reverse(first)) = ready.pop() {
        let own = components.of[first];
        for &to in ranks[own].iter().flat_map(|&from| &successors[from]) {
            let next = components.of[to];
            if next != own {
                awaited[next] -= 1;
                ready.extend((awaited[next] == 0).then(|| Reverse(ranks[next][0])));
            }
        }
        let nodes: Vec<_> = ranks[own].iter().map(|&rank| members[rank]).collect();
        let entries = ranks[own].iter().filter(|&&rank| is_entry[rank]).map(|&rank| members[rank]);
        part_of.extend(nodes.iter().map(|&node| (node, parts.len())));
        parts.push(Part {
            nodes,
            is_loop: components.is_cyclic[own],
            entries: entries.collect(),
            block: None,
        });
    }
    (parts, part_of)
}
