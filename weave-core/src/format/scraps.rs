//! A row of scraps, and its reduction by the grammar.
//!
//! No production reorders text. So all the text is one linked list of runs, a scrap is just the
//! place where its part of the list ends, and joining scraps is forgetting the boundary between them.

use super::breaks::Item;
use super::grammar::{Category, MATH, SPACE, TEXT};
use super::production::{Production, REACH};
use super::trace::Trace;

/// Scraps in the making. The buffers are kept from one piece of code to the next.
#[derive(Default)]
pub(super) struct Scraps {
    /// The first is an `Edge` that owns the head of the list.
    scraps: Vec<Scrap>,
    /// The text of the scraps, before any layout.
    items: Vec<Item>,
    list: Vec<Node>,
    /// Whether formulas are joined as they come.
    is_eager: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub category: Category,
    /// While the row is filled, the end of the scrap's items. While it is reduced, its last node.
    end: u32,
}

#[derive(Clone, Copy)]
struct Node {
    run: Run,
    next: u32,
}

#[derive(Clone, Copy)]
enum Run {
    Items { start: u32, end: u32 },
    Layout(&'static [Item]),
}

/// The head of the list, to which its last node links back.
const HEAD: u32 = 0;

const EDGE: Scrap = Scrap { category: Category::Edge, end: 0 };

impl Scraps {
    /// Begins a new row.
    pub fn clear(&mut self, trace: &Trace) {
        self.scraps.clear();
        self.items.clear();
        self.scraps.push(EDGE);
        self.is_eager = !trace.shows_productions();
    }

    /// Adds a scrap.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, category: Category, items: [Item; N]) {
        self.items.extend(items);
        self.finish_scrap(category);
    }

    /// Adds text to the scrap or the aside that comes next.
    #[inline(always)]
    pub fn push_item(&mut self, item: Item) {
        self.items.push(item);
    }

    /// Adds a comment or a break. It clings to the end of a clause or statement, and anywhere
    /// else it ends a statement itself.
    pub fn push_aside(&mut self, item: Item) {
        use Category::{Semicolon, Tail, Terminator};
        let host = self.scraps.pop_if(|it| matches!(it.category, Tail | Semicolon | Terminator));
        self.push(host.map_or(Terminator, |host| host.category), [item]);
    }

    /// Ends the statement before `end`, `else` or `until`, unless that has been done.
    pub fn terminate(&mut self) {
        let last = self.scraps.last().map(|last| last.category);
        if !matches!(last, Some(Category::Semicolon | Category::Terminator)) {
            self.push(Category::Terminator, []);
        }
    }

    /// Most productions that are applied only join operands and brackets into a formula (20, 21,
    /// 29, 35, 45 and 47). They add no layout and heed no context but an exponent, so until
    /// one of those comes they are applied here, at a fraction of the cost.
    #[inline(always)]
    fn finish_scrap(&mut self, mut category: Category) {
        use Category::{Close, Exponent, Math, Open, Simple};
        let is_formula = |category| matches!(category, Simple | Math);
        self.is_eager &= category != Exponent;
        if let (Close, true, [.., open, inside]) = (category, self.is_eager, &self.scraps[..])
            && open.category == Open
            && is_formula(inside.category)
        {
            self.scraps.truncate(self.scraps.len() - 2);
            category = Math;
        }
        let end = self.items.len() as u32;
        match self.scraps.last_mut() {
            Some(last) if is_formula(category) && is_formula(last.category) && self.is_eager => {
                *last =
                    Scrap { category: if category == Math { Math } else { last.category }, end };
            }
            _ => self.scraps.push(Scrap { category, end }),
        }
    }

    /// Applies the grammar, and gives the text of the whole row.
    pub fn reduce(&mut self, trace: &mut Trace) -> impl Iterator<Item = &[Item]> {
        self.make_list();
        self.apply_productions(trace);
        if trace.shows_leftovers() && self.scraps.len() > 2 {
            trace.leftovers(&self.scraps[1..]);
        }
        self.join_leftovers();

        let (list, items) = (&self.list, &self.items);
        let mut next = list[HEAD as usize].next;
        std::iter::from_fn(move || {
            let node = (next != HEAD).then(|| &list[next as usize])?;
            next = node.next;
            Some(match node.run {
                Run::Items { start, end } => &items[start as usize..end as usize],
                Run::Layout(layout) => layout,
            })
        })
    }

    fn make_list(&mut self) {
        let (mut start, count) = (0, self.scraps.len() as u32);
        self.list.clear();
        self.list.extend(self.scraps.iter_mut().zip(0..count).map(|(scrap, node)| {
            let end = std::mem::replace(&mut scrap.end, node);
            let run = Run::Items { start: std::mem::replace(&mut start, end), end };
            Node { run, next: if node + 1 < count { node + 1 } else { HEAD } }
        }));
    }

    /// The row is a gap buffer: scraps before `left` have been passed, the search is at `right`,
    /// and joining scraps widens the gap between the two.
    fn apply_productions(&mut self, trace: &mut Trace) {
        let end = self.scraps.len();
        self.scraps.extend([EDGE; REACH]);
        let (scraps, list) = (self.scraps.as_mut_slice(), &mut self.list);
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
                true => lay_out(list, production, scraps[left - 1].end, joined),
                false => joined[joined.len() - 1].end,
            };
            right += production.length - 1;
            scraps[right] = Scrap { category: production.result, end: last };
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
                before = insert(&mut self.list, before, &[SPACE]);
            }
            before = if scrap.category == Category::Math {
                insert(&mut self.list, before, &[MATH]);
                insert(&mut self.list, scrap.end, &[TEXT])
            } else {
                scrap.end
            };
        }
    }
}

/// Puts a production's layout around the scraps that follow the node `before`, and gives the last
/// node of the result.
fn lay_out(list: &mut Vec<Node>, production: &Production, before: u32, joined: &[Scrap]) -> u32 {
    let mut last = insert(list, before, production.layout[0]);
    let (kept, dropped) = joined.split_at(joined.len() - usize::from(production.drops_last));
    for (scrap, layout) in kept.iter().zip(&production.layout[1..]) {
        last = insert(list, scrap.end, layout);
    }
    if let [dropped] = dropped {
        list[last as usize].next = list[dropped.end as usize].next;
    }
    last
}

/// Links layout in after the node `last`, and gives the node that is then last.
#[inline]
fn insert(list: &mut Vec<Node>, last: u32, layout: &'static [Item]) -> u32 {
    if layout.is_empty() {
        return last;
    }
    let new = list.len() as u32;
    let next = std::mem::replace(&mut list[last as usize].next, new);
    list.push(Node { run: Run::Layout(layout), next });
    new
}
