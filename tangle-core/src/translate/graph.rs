//! Directed graphs, given as a list of successors for each node. Nothing here recurses.

/// Marks the nodes that can be reached from `starts`, those included.
pub fn reachable(successors: &[Vec<usize>], mut starts: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; successors.len()];
    while let Some(node) = starts.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            starts.extend(&successors[node]);
        }
    }
    reached
}

/// The strongly connected components.
pub struct Components {
    /// The component of each node.
    pub of: Vec<usize>,
    /// For each component, whether it holds a cycle.
    pub is_cyclic: Vec<bool>,
}

impl Components {
    /// By Tarjan's method.
    pub fn new(successors: &[Vec<usize>]) -> Self {
        const NONE: usize = usize::MAX;
        let mut found = Self { of: vec![NONE; successors.len()], is_cyclic: Vec::new() };
        // A node's place in `waiting`, lowered to that of the earliest node it leads back to.
        let mut lowest = vec![NONE; successors.len()];
        let (mut waiting, mut path) = (Vec::new(), Vec::new());
        for root in 0..successors.len() {
            let mut entered = (lowest[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entered.take() {
                    lowest[node] = waiting.len();
                    path.push((node, waiting.len(), 0));
                    waiting.push(node);
                }
                let Some((node, place, done)) = path.last_mut() else { break };
                let (node, place) = (*node, *place);
                match successors[node].get(*done) {
                    Some(&next) if lowest[next] == NONE => entered = Some(next),
                    Some(&next) => {
                        if found.of[next] == NONE {
                            lowest[node] = lowest[node].min(lowest[next]);
                        }
                        *done += 1;
                    }
                    None => {
                        path.pop();
                        if lowest[node] == place {
                            let is_cyclic =
                                waiting.len() > place + 1 || successors[node].contains(&node);
                            waiting
                                .drain(place..)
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
