//! Finding where two versions differ.
//!
//! Only lines that occur once in each are paired, as in the first step of patience diff. A finer
//! diff between two such lines would gain nothing, since a change must start at one of them anyway,
//! and on very repetitive text it takes minutes.

use std::collections::HashMap;
use std::hash::Hash;

use super::Change;

/// The ranges that differ, in order, with no context. Equal lines lie between any two.
pub fn edits<T: Eq + Hash>(old: &[T], new: &[T]) -> Vec<Change> {
    let mut edits = Vec::new();
    let mut start = (0, 0);
    for end in longest_chain(&unique_pairs(old, new)).into_iter().chain([(old.len(), new.len())]) {
        let (before, after) = (&old[start.0..end.0], &new[start.1..end.1]);
        if before != after {
            let head = before.iter().zip(after).take_while(|(a, b)| a == b).count();
            let backwards = before[head..].iter().rev().zip(after[head..].iter().rev());
            let tail = backwards.take_while(|(a, b)| a == b).count();
            let (old, new) = (start.0 + head..end.0 - tail, start.1 + head..end.1 - tail);
            edits.push(Change { old, new });
        }
        start = (end.0 + 1, end.1 + 1);
    }
    edits
}

/// The two indices of each line that is once in either version, in the order of the old.
fn unique_pairs<T: Eq + Hash>(old: &[T], new: &[T]) -> Vec<(usize, usize)> {
    let unique_lines = |lines| {
        let mut places: HashMap<&T, Option<usize>> = HashMap::new();
        for (index, line) in <[T]>::iter(lines).enumerate() {
            places.entry(line).and_modify(|place| *place = None).or_insert(Some(index));
        }
        places
    };
    let (in_old, in_new) = (unique_lines(old), unique_lines(new));
    old.iter().filter_map(|line| in_old[line].zip(*in_new.get(line)?)).collect()
}

/// The longest subsequence of the pairs that is also in the new version's order.
fn longest_chain(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    // `ends[n]` is the pair that ends a chain of length `n + 1` at the earliest new line.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end].1 < pair.1);
        previous.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| previous[index]);
    let mut chain: Vec<_> = backwards.map(|index| pairs[index]).collect();
    chain.reverse();
    chain
}
