//! A crit-bit tree of names. One descent finds a name, or all the names that a prefix stands for,
//! and takes no more steps than the name has bits.
//!
//! The tree holds no text: whoever has the names compares the one that a descent leads to.

use super::ModuleId;

#[derive(Default)]
pub(super) struct NameTree {
    root: Option<Link>,
    forks: Vec<Fork>,
}

/// A [`Node`] packed into 32 bits, so that a large tree stays in the cache.
#[derive(Clone, Copy)]
struct Link(u32);

enum Node {
    Leaf(ModuleId),
    Fork(u32),
}

impl Link {
    fn to(node: Node) -> Link {
        match node {
            Node::Leaf(id) => Link(2 * id.0),
            Node::Fork(index) => Link(2 * index + 1),
        }
    }

    fn node(self) -> Node {
        if self.0 & 1 == 0 { Node::Leaf(ModuleId(self.0 / 2)) } else { Node::Fork(self.0 / 2) }
    }
}

struct Fork {
    /// The first bit in which the names below differ. Bits past the end of a name count as zeros.
    bit: u32,
    sides: [Link; 2],
    /// Any one of the names below.
    sample: ModuleId,
}

impl NameTree {
    /// A name that starts as much like `name` as any, and that is `name` if the tree has it.
    pub fn closest(&self, name: &[u8]) -> Option<ModuleId> {
        Some(match self.descend(name, 8 * (name.len() + 1))?.1.node() {
            Node::Leaf(id) => id,
            Node::Fork(fork) => self.forks[fork as usize].sample,
        })
    }

    /// The names that start with `prefix`, in order, provided that there is one.
    pub fn starting_with(&self, prefix: &[u8]) -> impl Iterator<Item = ModuleId> {
        let mut next = self.descend(prefix, 8 * prefix.len()).map(|(_, link)| link);
        let mut later = Vec::new();
        std::iter::from_fn(move || {
            loop {
                match next.take().or_else(|| later.pop())?.node() {
                    Node::Leaf(id) => return Some(id),
                    Node::Fork(fork) => later.extend(self.forks[fork as usize].sides.iter().rev()),
                }
            }
        })
    }

    /// Adds a new name, given the text of the [closest](NameTree::closest) one.
    pub fn insert(&mut self, name: &[u8], id: ModuleId, closest: &[u8]) {
        let same = name.iter().zip(closest).take_while(|(a, b)| a == b).count();
        let bit = 8 * same + (byte(name, same) ^ byte(closest, same)).leading_zeros() as usize;
        let Some((parent, below)) = self.descend(name, bit) else {
            return self.root = Some(Link::to(Node::Leaf(id)));
        };
        let mut sides = [below; 2];
        sides[side(name, bit as u32)] = Link::to(Node::Leaf(id));
        let fork = Link::to(Node::Fork(self.forks.len() as u32));
        self.forks.push(Fork { bit: bit as u32, sides, sample: id });
        match parent.map(|parent| &mut self.forks[parent as usize]) {
            Some(parent) => parent.sides[side(name, parent.bit)] = fork,
            None => self.root = Some(fork),
        }
    }

    /// Follows the first `bits` of a name, and gives the last fork passed and what lies beyond it.
    fn descend(&self, name: &[u8], bits: usize) -> Option<(Option<u32>, Link)> {
        let (mut parent, mut link) = (None, self.root?);
        while let Node::Fork(index) = link.node()
            && let fork = &self.forks[index as usize]
            && (fork.bit as usize) < bits
        {
            (parent, link) = (Some(index), fork.sides[side(name, fork.bit)]);
        }
        Some((parent, link))
    }
}

fn byte(name: &[u8], index: usize) -> u8 {
    name.get(index).copied().unwrap_or(0)
}

fn side(name: &[u8], bit: u32) -> usize {
    usize::from(byte(name, bit as usize / 8) >> (7 - bit % 8) & 1)
}
