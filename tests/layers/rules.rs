//! The two rules. Each gives a message for each breach.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::imports::{Import, Imports, Module};

/// Finds the subfolders that import themselves by way of their neighbours.
///
/// Each folder is a graph, with a node for each subfolder and for each file that lies directly in
/// it, `mod.rs` included. A circle of files alone is allowed, as when a type has methods in several.
pub fn circles(imports: &Imports) -> Vec<String> {
    let mut edges = Edges::new();
    for import @ Import { from, to, .. } in imports.list.iter().filter(|it| it.from != it.to) {
        let depth = from.iter().zip(to).take_while(|(from, to)| from == to).count();
        let node = |module: &Module| (from[..depth].to_vec(), module.get(depth).cloned());
        edges.entry(node(from)).or_default().entry(node(to)).or_insert(import);
    }
    let is_subfolder = |(folder, name): &&Node| {
        let is_inside = |file: &Module| file.starts_with(folder) && file.len() > folder.len() + 1;
        imports.files.keys().any(|file| is_inside(file) && name.as_ref() == file.get(folder.len()))
    };
    let circles = edges.keys().filter(is_subfolder).filter_map(|node| {
        let circle = shortest_circle(&edges, node)?.into_iter();
        let mut steps: Vec<_> = circle.map(|import| describe(imports, import)).collect();
        // So that a circle reads the same from each of its folders, and is reported once.
        let first = (0..steps.len()).min_by_key(|&index| &steps[index])?;
        steps.rotate_left(first);
        Some(format!("a circle of imports:\n  {}", steps.join("\n  ")))
    });
    circles.collect::<BTreeSet<_>>().into_iter().collect()
}

/// Finds the top-level modules that are in no layer, and the imports that do not point down.
pub fn out_of_order(imports: &Imports, layers: &[&[&str]]) -> Vec<String> {
    // The root is above all the layers.
    let height = |module: &Module| match module.first() {
        Some(top) => layers.iter().position(|layer| layer.contains(&top.as_str())),
        None => Some(layers.len()),
    };
    let unknown = imports.files.keys().filter(|it| it.len() == 1 && height(it).is_none());
    let mut breaches: Vec<_> = unknown.map(|it| format!("`{}` is in no layer", it[0])).collect();
    let mut reported = BTreeSet::new();
    for import @ Import { from, to, .. } in &imports.list {
        if from.first() != to.first()
            && height(from).is_some_and(|from| height(to) >= Some(from))
            && reported.insert((from, to))
        {
            breaches.push(format!("{}, which is not in a lower layer", describe(imports, import)));
        }
    }
    breaches
}

/// A folder, and the name of a file or a subfolder in it. Its `mod.rs` has no name.
type Node = (Module, Option<String>);
/// For each node, those that it imports, each with one import as an example.
type Edges<'a> = BTreeMap<Node, BTreeMap<Node, &'a Import>>;

fn shortest_circle<'a>(edges: &Edges<'a>, start: &Node) -> Option<Vec<&'a Import>> {
    let (mut queue, mut seen) = (VecDeque::from([(start, Vec::new())]), BTreeSet::new());
    while let Some((node, way)) = queue.pop_front() {
        for (next, &import) in edges.get(node).into_iter().flatten() {
            let way = [&way[..], &[import]].concat();
            if next == start {
                return Some(way);
            }
            if seen.insert(next) {
                queue.push_back((next, way));
            }
        }
    }
    None
}

fn describe(imports: &Imports, Import { from, to, path }: &Import) -> String {
    format!("{} imports `{path}` from {}", imports.files[from], imports.files[to])
}
