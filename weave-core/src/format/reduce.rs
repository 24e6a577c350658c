//! Applies the grammar to a row of scraps.
//!
//! No production reorders text. So the whole row is one linked list of runs, a scrap is just the
//! node where its part of the list ends, and joining scraps is forgetting the boundary between them.

use super::breaks::Item;
use super::grammar::{Category, MATH, PRODUCTIONS, SPACE, TEXT};
use super::production::{Production, REACH};
use super::trace::Trace;

#[derive(Default)]
pub(super) struct Reducer {
    /// The first is an `Edge` that owns the head of the list.
    scraps: Vec<Scrap>,
    list: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub category: Category,
    last: u32,
}

/// A part of the result.
pub(super) enum Run {
    /// One of the scraps that were given, by its index.
    Scrap(usize),
    Layout(&'static [Item]),
}

/// Each of the given scraps has the node with its index.
#[derive(Clone, Copy)]
struct Node {
    content: Content,
    next: u32,
}

#[derive(Clone, Copy)]
enum Content {
    Scrap,
    /// What a production puts at one place among its scraps.
    Layout {
        production: u8,
        place: u8,
    },
    Space,
    MathStart,
    MathEnd,
}

/// The head of the list, to which its last node links back.
const HEAD: u32 = 0;

impl Reducer {
    /// Joins scraps of some categories, the first of them an `Edge`, as far as they will join.
    #[inline]
    pub fn reduce(
        &mut self,
        categories: impl Iterator<Item = Category>,
        trace: &mut Trace,
    ) -> impl Iterator<Item = Run> {
        self.scraps.clear();
        self.scraps.extend(
            categories.enumerate().map(|(at, category)| Scrap { category, last: at as u32 }),
        );
        self.list.clear();
        let links = (1..self.scraps.len() as u32).chain([HEAD]);
        self.list.extend(links.map(|next| Node { content: Content::Scrap, next }));

        self.apply_productions(trace);
        if trace.shows_leftovers() && self.scraps.len() > 2 {
            trace.leftovers(&self.scraps[1..]);
        }
        self.join_leftovers();

        let (list, mut at) = (&self.list, HEAD);
        std::iter::from_fn(move || {
            at = Some(list[at as usize].next).filter(|&next| next != HEAD)?;
            Some(Run::Layout(match list[at as usize].content {
                Content::Scrap => return Some(Run::Scrap(at as usize)),
                Content::Layout { production, place } => {
                    PRODUCTIONS[usize::from(production)].layout[usize::from(place)]
                }
                Content::Space => &[SPACE],
                Content::MathStart => &[MATH],
                Content::MathEnd => &[TEXT],
            }))
        })
    }

    /// The row is a gap buffer: scraps before `left` have been passed, the search is at `right`,
    /// and joining scraps widens the gap between the two.
    fn apply_productions(&mut self, trace: &mut Trace) {
        let end = self.scraps.len();
        self.scraps.extend([self.scraps[0]; REACH]);
        let (scraps, list) = (self.scraps.as_mut_slice(), &mut self.list);
        let (mut left, mut right) = (1, 1);
        while right < end {
            let window = &scraps[right..right + REACH];
            let categories = std::array::from_fn(|place| window[place].category);
            let Some((index, production)) = Production::matching(categories) else {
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
                true => lay_out(list, index, scraps[left - 1].last, joined),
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
                before = insert(&mut self.list, before, Content::Space);
            }
            before = if scrap.category == Category::Math {
                insert(&mut self.list, before, Content::MathStart);
                insert(&mut self.list, scrap.last, Content::MathEnd)
            } else {
                scrap.last
            };
        }
    }
}

/// Puts a production's layout around the scraps that follow the node `before`, and gives the last
/// node of the result.
fn lay_out(list: &mut Vec<Node>, index: u8, before: u32, joined: &[Scrap]) -> u32 {
    let production = &PRODUCTIONS[usize::from(index)];
    let mut put = |after: u32, place: usize| match production.layout[place] {
        [] => after,
        _ => insert(list, after, Content::Layout { production: index, place: place as u8 }),
    };
    let mut last = put(before, 0);
    let (kept, dropped) = joined.split_at(joined.len() - usize::from(production.drops_last));
    for (place, scrap) in kept.iter().enumerate() {
        last = put(scrap.last, place + 1);
    }
    if let [dropped] = dropped {
        list[last as usize].next = list[dropped.last as usize].next;
    }
    last
}

/// Links a new node in after another, and gives its index.
#[inline]
fn insert(list: &mut Vec<Node>, after: u32, content: Content) -> u32 {
    let new = list.len() as u32;
    let next = std::mem::replace(&mut list[after as usize].next, new);
    list.push(Node { content, next });
    new
}
