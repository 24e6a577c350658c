//! Directed graphs, given as a list of successors for each node. Nothing here recurses.

/// Marks the nodes that can be reached from `starts`, those included.
pub(crate) fn reachable(successors: &[Vec<usize>], mut starts: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; successors.len()];
    while let Some(node) = starts.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            starts.extend(&successors[node]);
        }
    }
    reached
}

/// The strongly connected components.
pub(crate) struct Sccs {
    /// The component of each node.
    pub of: Vec<usize>,
    /// For each component, whether it holds a cycle.
    pub is_cyclic: Vec<bool>,
}

impl Sccs {
    /// Tarjan's algorithm, with an explicit stack for the search.
    pub(crate) fn new(successors: &[Vec<usize>]) -> Self {
        const NONE: usize = usize::MAX;
        let mut found = Self { of: vec![NONE; successors.len()], is_cyclic: Vec::new() };
        // A node's depth in `stack`, lowered to that of the earliest node that it leads back to.
        let mut low_link = vec![NONE; successors.len()];
        let (mut stack, mut path) = (Vec::new(), Vec::new());
        for root in 0..successors.len() {
            let mut entered = (low_link[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entered.take() {
                    low_link[node] = stack.len();
                    path.push((node, stack.len(), 0));
                    stack.push(node);
                }
                let Some((node, depth, done)) = path.last_mut() else { break };
                let (node, depth) = (*node, *depth);
                match successors[node].get(*done) {
                    Some(&next) if low_link[next] == NONE => entered = Some(next),
                    Some(&next) => {
                        if found.of[next] == NONE {
                            low_link[node] = low_link[node].min(low_link[next]);
                        }
                        *done += 1;
                    }
                    None => {
                        path.pop();
                        if low_link[node] == depth {
                            let is_cyclic =
                                stack.len() > depth + 1 || successors[node].contains(&node);
                            stack
                                .drain(depth..)
                                .for_each(|member| found.of[member] = found.is_cyclic.len());
                            found.is_cyclic.push(is_cyclic);
                        }
                    }
                }
            }
        }
        found
    }
}
