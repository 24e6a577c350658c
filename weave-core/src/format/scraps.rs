//! A row of scraps, and its reduction by the grammar.
//!
//! No production reorders text. So all the text is one linked list, a scrap is just the place
//! where its part of the list ends, and joining scraps is forgetting the boundary between them.

use super::breaks::Item;
use super::grammar::{Category, MATH, SPACE, TEXT};
use super::production::{Production, REACH};
use super::trace::Trace;

/// Scraps in the making. The buffers are kept from one piece of code to the next.
#[derive(Default)]
pub(super) struct Scraps {
    /// The first is an `Edge` that owns the head of the list.
    scraps: Vec<Scrap>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub category: Category,
    /// Every scrap owns at least one node, so that layout can go on either side of it.
    last: u32,
}

#[derive(Clone, Copy)]
struct Node {
    item: Item,
    next: u32,
}

/// The head of the list, to which its last node links back.
const HEAD: u32 = 0;

impl Scraps {
    /// Begins a new row.
    pub fn clear(&mut self) {
        self.scraps.clear();
        self.nodes.clear();
        self.push(Category::Edge, [Item::Nothing]);
    }

    /// Adds a scrap.
    #[inline]
    pub fn push<const N: usize>(&mut self, category: Category, items: [Item; N]) {
        const { assert!(N > 0) };
        items.into_iter().for_each(|item| self.push_item(item));
        let last = self.nodes.len() as u32 - 1;
        self.scraps.push(Scrap { category, last });
    }

    /// Adds text to the scrap or the aside that comes next.
    #[inline]
    pub fn push_item(&mut self, item: Item) {
        let next = self.nodes.len() as u32 + 1;
        self.nodes.push(Node { item, next });
    }

    /// Adds a comment or a break. It clings to the end of a clause or statement, and anywhere
    /// else it ends a statement itself.
    pub fn push_aside(&mut self, item: Item) {
        use Category::{Semicolon, Tail, Terminator};
        let host =
            self.scraps.pop_if(|last| matches!(last.category, Tail | Semicolon | Terminator));
        self.push(host.map_or(Terminator, |host| host.category), [item]);
    }

    /// Ends the statement before `end`, `else` or `until`, unless that has been done.
    pub fn terminate(&mut self) {
        let last = self.scraps.last().map(|last| last.category);
        if !matches!(last, Some(Category::Semicolon | Category::Terminator)) {
            self.push(Category::Terminator, [Item::Nothing]);
        }
    }

    /// Applies the grammar, and gives the text of the whole row.
    pub fn reduce(&mut self, trace: &mut Trace) -> impl Iterator<Item = Item> {
        if let Some(last) = self.nodes.last_mut() {
            last.next = HEAD;
        }
        self.apply_productions(trace);
        if trace.shows_leftovers() && self.scraps.len() > 2 {
            trace.leftovers(&self.scraps[1..]);
        }
        self.join_leftovers();

        let nodes = &self.nodes;
        let mut node = &nodes[HEAD as usize];
        std::iter::from_fn(move || {
            node = (node.next != HEAD).then(|| &nodes[node.next as usize])?;
            Some(node.item)
        })
    }

    /// The row is a gap buffer: scraps before `left` have been passed, the search is at `right`,
    /// and joining scraps widens the gap between the two.
    fn apply_productions(&mut self, trace: &mut Trace) {
        let end = self.scraps.len();
        self.scraps.extend([self.scraps[0]; REACH]);
        let (scraps, nodes) = (self.scraps.as_mut_slice(), &mut self.nodes);
        let (mut left, mut right) = (1, 1);
        while right < end {
            let window = &scraps[right..right + REACH];
            let categories = std::array::from_fn(|place| window[place].category);
            let Some(production) = Production::matching(categories) else {
                scraps[left] = scraps[right];
                (left, right) = (left + 1, right + 1);
                continue;
            };

            if production.context > 0 {
                scraps[left] = scraps[right];
                (left, right) = (left + 1, right + 1);
            }
            let joined = &scraps[right..right + production.length];
            let last = match production.has_layout {
                true => lay_out(nodes, production, scraps[left - 1].last, joined),
                false => joined[joined.len() - 1].last,
            };
            right += production.length - 1;
            scraps[right] = Scrap { category: production.result, last };
            if trace.shows_productions() {
                trace.production(production, &scraps[1..left], &scraps[right..end]);
            }

            let back = production.context.wrapping_add_signed(-production.step);
            for _ in 0..back.min(left - 1) {
                (left, right) = (left - 1, right - 1);
                scraps[right] = scraps[left];
            }
        }
        self.scraps.truncate(left);
    }

    /// Scraps that no production joins are set side by side.
    fn join_leftovers(&mut self) {
        let mut before = HEAD;
        for (index, scrap) in self.scraps.iter().enumerate().skip(1) {
            if index > 1 {
                before = insert(&mut self.nodes, before, &[SPACE]);
            }
            before = if scrap.category == Category::Math {
                insert(&mut self.nodes, before, &[MATH]);
                insert(&mut self.nodes, scrap.last, &[TEXT])
            } else {
                scrap.last
            };
        }
    }
}

/// Puts a production's layout around the scraps that follow the node `before`, and gives the last
/// node of the result.
fn lay_out(nodes: &mut Vec<Node>, production: &Production, before: u32, joined: &[Scrap]) -> u32 {
    let mut last = insert(nodes, before, production.layout[0]);
    let (kept, dropped) = joined.split_at(joined.len() - usize::from(production.drops_last));
    for (scrap, layout) in kept.iter().zip(&production.layout[1..]) {
        last = insert(nodes, scrap.last, layout);
    }
    if let [dropped] = dropped {
        nodes[last as usize].next = nodes[dropped.last as usize].next;
    }
    last
}

/// Links `items` in after the node `last`, and gives the last of them.
#[inline]
fn insert(nodes: &mut Vec<Node>, mut last: u32, items: &[Item]) -> u32 {
    for &item in items {
        let new = nodes.len() as u32;
        let next = std::mem::replace(&mut nodes[last as usize].next, new);
        nodes.push(Node { item, next });
        last = new;
    }
    last
}
