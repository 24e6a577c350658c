//! Applies the grammar to a row of scraps.
//!
//! No production reorders text, so the whole row is one linked list. A scrap records only the node
//! where it ends. Joining scraps drops the boundaries between them, and links in the layout.

use super::breaks::ScrapItem;
use super::grammar::{Category, MATH, PRODUCTIONS, SPACE, TEXT};
use super::production::{Production, WINDOW};
use super::trace::GrammarTrace;

/// Applies productions, always at the leftmost place where one matches, until none does.
///
/// It sees only the categories of the scraps, never their text. Its result says in what order the
/// scraps and the layout between them are to be written.
#[derive(Default)]
pub(super) struct Reducer {
    /// The first is an `Edge` that owns the head of the list.
    scraps: Vec<Scrap>,
    list: Vec<ListNode>,
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub category: Category,
    /// The list node at which the scrap ends.
    last: u32,
}

/// A part of the result.
pub(super) enum ReducedPart {
    /// One of the scraps that were given, by its index.
    Scrap(usize),
    Layout(&'static [ScrapItem]),
}

/// Node `i` stands for the `i`th scrap that was given. Layout nodes come after those.
#[derive(Clone, Copy)]
struct ListNode {
    kind: NodeKind,
    next: u32,
}

#[derive(Clone, Copy)]
enum NodeKind {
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
    /// Reduces a row with these categories, of which the first must be `Edge`.
    #[inline]
    pub fn reduce(
        &mut self,
        categories: impl Iterator<Item = Category>,
        trace: &mut GrammarTrace,
    ) -> impl Iterator<Item = ReducedPart> {
        self.scraps.clear();
        self.scraps.extend(
            categories.enumerate().map(|(at, category)| Scrap { category, last: at as u32 }),
        );
        self.list.clear();
        let links = (1..self.scraps.len() as u32).chain([HEAD]);
        self.list.extend(links.map(|next| ListNode { kind: NodeKind::Scrap, next }));

        self.apply_productions(trace);
        if trace.shows_leftovers() && self.scraps.len() > 2 {
            trace.leftovers(&self.scraps[1..]);
        }
        self.join_leftovers();

        let (list, mut at) = (&self.list, HEAD);
        std::iter::from_fn(move || {
            at = Some(list[at as usize].next).filter(|&next| next != HEAD)?;
            Some(ReducedPart::Layout(match list[at as usize].kind {
                NodeKind::Scrap => return Some(ReducedPart::Scrap(at as usize)),
                NodeKind::Layout { production, place } => {
                    PRODUCTIONS[usize::from(production)].layout[usize::from(place)]
                }
                NodeKind::Space => &[SPACE],
                NodeKind::MathStart => &[MATH],
                NodeKind::MathEnd => &[TEXT],
            }))
        })
    }

    /// The row is a gap buffer: scraps before `left` have been passed, the search is at `right`,
    /// and joining scraps widens the gap between the two.
    fn apply_productions(&mut self, trace: &mut GrammarTrace) {
        let end = self.scraps.len();
        self.scraps.extend([self.scraps[0]; WINDOW]);
        let (scraps, list) = (self.scraps.as_mut_slice(), &mut self.list);
        let (mut left, mut right) = (1, 1);
        while right < end {
            let window = &scraps[right..right + WINDOW];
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
                true => insert_layout(list, index, scraps[left - 1].last, joined),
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
                before = insert(&mut self.list, before, NodeKind::Space);
            }
            before = if scrap.category == Category::Math {
                insert(&mut self.list, before, NodeKind::MathStart);
                insert(&mut self.list, scrap.last, NodeKind::MathEnd)
            } else {
                scrap.last
            };
        }
    }
}

/// Puts a production's layout around the scraps that follow the node `before`, and gives the last
/// node of the result.
fn insert_layout(list: &mut Vec<ListNode>, index: u8, before: u32, joined: &[Scrap]) -> u32 {
    let production = &PRODUCTIONS[usize::from(index)];
    let mut put = |after: u32, place: usize| match production.layout[place] {
        [] => after,
        _ => insert(list, after, NodeKind::Layout { production: index, place: place as u8 }),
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
fn insert(list: &mut Vec<ListNode>, after: u32, kind: NodeKind) -> u32 {
    let new = list.len() as u32;
    let next = std::mem::replace(&mut list[after as usize].next, new);
    list.push(ListNode { kind, next });
    new
}
