//! The notation of the grammar, and the tables that are compiled from it.

use super::breaks::ScrapItem;
use super::grammar::{Category, PRODUCTIONS};

/// The most scraps that a production looks at.
pub(super) const WINDOW: usize = 4;

/// A rule of the grammar: it matches up to [`WINDOW`] adjacent scraps, and joins some of them into
/// one. Those before and after the joined ones are only context.
pub(super) struct Production {
    pub number: u8,
    /// For each place in the window, the set of categories that match there.
    accepts: [u32; WINDOW],
    /// How many scraps of context come first.
    pub context: usize,
    /// How many scraps are joined.
    pub length: usize,
    /// What goes before each of the joined scraps, and after the last.
    pub layout: [&'static [ScrapItem]; WINDOW + 1],
    pub has_layout: bool,
    /// Whether the text of the last of the joined scraps is left out.
    pub drops_last: bool,
    pub result: Category,
    /// Where the search resumes, relative to the start of the pattern.
    pub step: isize,
}

/// An element of a pattern, with its categories as a set of bits.
pub(super) enum PatternTerm {
    Join(u32),
    Drop(u32),
    Context(u32),
    Layout(&'static [ScrapItem]),
}

impl Production {
    /// The first production that matches scraps of these categories, and its index.
    #[inline]
    pub fn matching(window: [Category; WINDOW]) -> Option<(u8, &'static Production)> {
        let candidates = (0..WINDOW).map(|place| CANDIDATES[place][window[place] as usize]);
        let index = candidates.fold(u64::MAX, |a, b| a & b).trailing_zeros();
        Some((index as u8, PRODUCTIONS.get(index as usize)?))
    }

    pub const fn new(number: u8, mut terms: &[PatternTerm], result: Category, step: isize) -> Self {
        let mut production = Production {
            number,
            accepts: [u32::MAX; WINDOW],
            context: 0,
            length: 0,
            layout: [&[]; WINDOW + 1],
            has_layout: false,
            drops_last: false,
            result,
            step,
        };
        while let [term, rest @ ..] = terms {
            let place = production.context + production.length;
            match *term {
                PatternTerm::Join(categories) | PatternTerm::Drop(categories) => {
                    production.accepts[place] = categories;
                    production.length += 1;
                    production.drops_last = matches!(term, PatternTerm::Drop(_));
                }
                PatternTerm::Context(categories) => {
                    production.accepts[place] = categories;
                    if production.length == 0 {
                        production.context += 1;
                    }
                }
                PatternTerm::Layout(items) => {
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

/// For each place in the window and each category, the set of productions that allow it there. A
/// match is then the intersection of four sets, however large the grammar.
static CANDIDATES: [[u64; CATEGORIES]; WINDOW] = {
    let mut table = [[0; CATEGORIES]; WINDOW];
    let mut cell = 0;
    while cell < WINDOW * CATEGORIES {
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
    (@term [$($item:expr),+]) => { PatternTerm::Layout(const { &[$($item),+] }) };
    (@term (!$category:ident)) => { PatternTerm::Context(!productions!(@set $category)) };
    (@term ($category:ident)) => { PatternTerm::Context(productions!(@set $category)) };
    (@term {-$category:ident}) => { PatternTerm::Drop(productions!(@set $category)) };
    (@term {$($category:ident)|+}) => { PatternTerm::Join(productions!(@set $($category)+)) };
    (@term $category:ident) => { PatternTerm::Join(productions!(@set $category)) };
    (@set $($category:ident)+) => { $(1 << Category::$category as u32)|+ };
}
pub(super) use productions;
