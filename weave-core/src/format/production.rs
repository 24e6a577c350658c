//! The notation of the grammar, and the tables that are compiled from it.

use super::breaks::Item;
use super::grammar::{Category, PRODUCTIONS};

/// The most scraps that a production looks at.
pub(super) const REACH: usize = 4;

/// A way to make one scrap of several.
pub(super) struct Production {
    pub number: u8,
    /// For each scrap in reach, a bit for each category that it may have.
    accepts: [u32; REACH],
    /// How many scraps of context come first.
    pub context: usize,
    /// How many scraps are joined.
    pub length: usize,
    /// What goes before each of the joined scraps, and after the last.
    pub layout: [&'static [Item]; REACH + 1],
    pub has_layout: bool,
    /// Whether the text of the last of the joined scraps is left out.
    pub drops_last: bool,
    pub result: Category,
    pub step: isize,
}

/// An element of a pattern, with its categories as a set of bits.
pub(super) enum Term {
    Take(u32),
    Drop(u32),
    See(u32),
    Put(&'static [Item]),
}

impl Production {
    /// The first production that matches scraps of these categories, and its index.
    #[inline]
    pub fn matching(window: [Category; REACH]) -> Option<(u8, &'static Production)> {
        let candidates = (0..REACH).map(|place| CANDIDATES[place][window[place] as usize]);
        let index = candidates.fold(u64::MAX, |a, b| a & b).trailing_zeros();
        Some((index as u8, PRODUCTIONS.get(index as usize)?))
    }

    pub const fn new(number: u8, mut terms: &[Term], result: Category, step: isize) -> Self {
        let mut production = Production {
            number,
            accepts: [u32::MAX; REACH],
            context: 0,
            length: 0,
            layout: [&[]; REACH + 1],
            has_layout: false,
            drops_last: false,
            result,
            step,
        };
        while let [term, rest @ ..] = terms {
            let place = production.context + production.length;
            match *term {
                Term::Take(categories) | Term::Drop(categories) => {
                    production.accepts[place] = categories;
                    production.length += 1;
                    production.drops_last = matches!(term, Term::Drop(_));
                }
                Term::See(categories) => {
                    production.accepts[place] = categories;
                    if production.length == 0 {
                        production.context += 1;
                    }
                }
                Term::Put(items) => {
                    production.layout[production.length] = items;
                    production.has_layout = true;
                }
            }
            terms = rest;
        }
        production
    }
}

const CATEGORIES: usize = Category::Edge as usize + 1;

/// For each place in reach and each category, a bit for each production that allows it there.
/// Matching is then four loads, whatever the grammar.
static CANDIDATES: [[u64; CATEGORIES]; REACH] = {
    let mut table = [[0; CATEGORIES]; REACH];
    let mut cell = 0;
    while cell < REACH * CATEGORIES {
        let (place, category) = (cell / CATEGORIES, cell % CATEGORIES);
        let mut index = 0;
        while index < PRODUCTIONS.len() {
            let allowed = (PRODUCTIONS[index].accepts[place] >> category) & 1;
            table[place][category] |= (allowed as u64) << index;
            index += 1;
        }
        cell += 1;
    }
    table
};

/// Reads the notation that [`PRODUCTIONS`] describes.
macro_rules! productions {
    ($($number:literal {$($term:tt)+} => $result:ident, $step:literal;)+) => {
        &[$(Production::new($number, &[$(productions!(@term $term)),+], Category::$result, $step)),+]
    };
    (@term [$($item:expr),+]) => { Term::Put(const { &[$($item),+] }) };
    (@term (!$category:ident)) => { Term::See(!productions!(@set $category)) };
    (@term ($category:ident)) => { Term::See(productions!(@set $category)) };
    (@term {-$category:ident}) => { Term::Drop(productions!(@set $category)) };
    (@term {$($category:ident)|+}) => { Term::Take(productions!(@set $($category)+)) };
    (@term $category:ident) => { Term::Take(productions!(@set $category)) };
    (@set $($category:ident)+) => { $(1 << Category::$category as u32)|+ };
}
pub(super) use productions;
