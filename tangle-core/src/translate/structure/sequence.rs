//! A sequence of statements as a flow graph, and back.

use std::collections::HashMap;

use super::arrange::{Edge, Graph, Region};
use super::{Flow, MAX_HEIGHT, Route, Structurer};
use crate::translate::ir::graph::reachable;
use crate::translate::ir::{Body, Exit, Expr, LabelId, Stmt, StmtKind, TypeId};

/// The nesting that [`Structurer::dispatch`] adds: a loop and a `case`. An arrangement that is no
/// deeper is always preferred.
const DISPATCH_HEIGHT: usize = 2;

/// A statement that jumps, or a run of statements that do not.
struct Node {
    label: Option<LabelId>,
    body: Body,
    flow: Flow,
}

impl Node {
    fn new() -> Self {
        let flow = Flow { falls_through: true, ..Flow::default() };
        Self { label: None, body: Vec::new(), flow }
    }
}

impl Structurer<'_> {
    pub(super) fn sequence(&mut self, mut body: Body) -> (Body, Flow) {
        if body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Label(_))) {
            return self.labelled_sequence(body);
        }
        let (mut whole, mut reached) = (Node::new().flow, 0);
        while reached < body.len() && whole.falls_through {
            whole.falls_through = false;
            whole.join(self.statement(&mut body[reached]));
            reached += 1;
        }
        body.truncate(reached);
        (body, whole)
    }

    /// The nodes, and the one that each label is on. The last node is the way out of the sequence.
    fn nodes(&mut self, body: Body) -> (Vec<Node>, HashMap<LabelId, usize>) {
        let (mut nodes, mut targets, mut open) = (Vec::new(), HashMap::new(), Node::new());
        for mut stmt in body {
            if let StmtKind::Label(label) = stmt.kind {
                if !open.body.is_empty() {
                    nodes.push(std::mem::replace(&mut open, Node::new()));
                }
                open.label.get_or_insert(label);
                targets.insert(label, nodes.len());
                continue;
            }
            let flow = self.statement(&mut stmt);
            let jumps = !flow.jumps.is_empty() || !flow.falls_through;
            if jumps && !open.body.is_empty() {
                nodes.push(std::mem::replace(&mut open, Node::new()));
            }
            open.body.push(stmt);
            open.flow.falls_through = false;
            open.flow.join(flow);
            if jumps {
                nodes.push(std::mem::replace(&mut open, Node::new()));
            }
        }
        nodes.push(open);
        (nodes, targets)
    }

    fn labelled_sequence(&mut self, body: Body) -> (Body, Flow) {
        let (mut nodes, targets) = self.nodes(body);
        let (mut graph, end) = (Graph::default(), nodes.len() - 1);
        for (position, node) in nodes.iter_mut().enumerate() {
            let mut edges = Vec::new();
            node.flow.jumps.retain(|&(jump, label)| {
                let Some(&to) = targets.get(&label) else { return true };
                edges.push(Edge { to, jump, is_fall_through: false });
                false
            });
            if node.flow.falls_through && position < end {
                let jump = self.new_jump();
                node.body.push(Stmt::new(self.at(), StmtKind::Jump(jump)));
                edges.push(Edge { to: position + 1, jump, is_fall_through: true });
            }
            graph.add(node.label, edges);
        }
        let successors: Vec<Vec<_>> =
            graph.edges.iter().map(|edges| edges.iter().map(|edge| edge.to).collect()).collect();
        let is_reached = reachable(&successors, vec![0]);
        let members: Vec<_> = (0..=end).filter(|&node| is_reached[node]).collect();

        let (mut flow, mut bodies) = (Flow::default(), Vec::new());
        for (node, &is_reached) in nodes.into_iter().zip(&is_reached) {
            bodies.push(node.body);
            if is_reached {
                flow.join(node.flow);
            }
        }
        flow.falls_through = is_reached[end];

        let max_height = MAX_HEIGHT.saturating_sub(flow.height).max(DISPATCH_HEIGHT);
        let edges = graph.edges.clone();
        let Some((regions, height)) = self.arrange(&mut graph, &members, None, max_height) else {
            flow.height += DISPATCH_HEIGHT;
            return (self.dispatch(&members, bodies, &edges), flow);
        };
        flow.height += height;
        bodies.append(&mut graph.guards);
        (self.assemble(regions, &mut bodies), flow)
    }

    fn assemble(&self, regions: Vec<Region>, bodies: &mut [Body]) -> Body {
        let mut body = Vec::new();
        for region in regions {
            let kind = match region {
                Region::Node(node) => {
                    body.append(&mut bodies[node]);
                    continue;
                }
                Region::Block(scope, inner) => StmtKind::Block(scope, self.assemble(inner, bodies)),
                Region::Loop(scope, inner) => StmtKind::Loop(scope, self.assemble(inner, bodies)),
            };
            // A loop that is cancelled gives the line of its first statement from the web.
            let mut stmt = Stmt::new(self.at(), kind);
            if let StmtKind::Block(_, inner) | StmtKind::Loop(_, inner) = &stmt.kind {
                stmt.at = inner.iter().find(|it| it.at != self.at()).map_or(stmt.at, |it| it.at);
            }
            body.push(stmt);
        }
        body
    }

    /// The fallback when regions would nest too deeply: a loop around a `case`, with an arm for
    /// each node.
    fn dispatch(&mut self, members: &[usize], mut bodies: Vec<Body>, edges: &[Vec<Edge>]) -> Body {
        let (at, scope, state) = (self.at(), self.new_scope(None), self.new_variable("state"));
        let number = |node: usize| Expr::ordinal(at, TypeId::INTEGER, node as i32);
        let end = bodies.len() - 1;
        bodies[end].push(Stmt::new(at, StmtKind::Exit(Exit::Break(scope))));
        for edge in edges.iter().flatten() {
            let assigns = Some((state, edge.to as i32));
            self.routes[edge.jump] = Route { assigns, exit: Some(Exit::Continue(scope)) };
        }
        let arm = |&node: &usize| (vec![number(node)], std::mem::take(&mut bodies[node]));
        let mut arms: Vec<_> = members.iter().map(arm).collect();
        let (others, selector) =
            (arms.pop().map(|(_, body)| body), self.ir.variable_expr(state, at));
        let start = StmtKind::Assign(selector.clone(), number(0));
        let case = Stmt::new(at, StmtKind::Case { selector, arms, others, is_complete: false });
        vec![Stmt::new(at, start), Stmt::new(at, StmtKind::Loop(scope, vec![case]))]
    }
}
