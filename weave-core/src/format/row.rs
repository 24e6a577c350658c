//! A row of scraps as it is filled: its text, and the layout that its tokens bring with them.

use super::breaks::{Item, Settler};
use super::grammar::Category;
use super::medium::Medium;
use super::piece::Piece;
use super::reduce::{Reducer, Run};
use super::trace::Trace;

/// The buffers are kept from one piece of code to the next.
pub(super) struct Row<M: Medium> {
    pub text: M::Text,
    /// Layout that may not come to be written, each with its place in the text.
    layout: Vec<(u32, Item)>,
    /// The first is an `Edge`.
    scraps: Vec<Scrap>,
    is_inline: bool,
    /// Whether the commonest productions are applied as the scraps come.
    is_eager: bool,
    /// How many of the scraps are `Open`.
    open: u32,
    reducer: Reducer,
}

/// A scrap, with the places where its text and its layout end.
#[derive(Clone, Copy)]
struct Scrap {
    category: Category,
    text: u32,
    layout: u32,
}

impl<M: Medium> Row<M> {
    pub fn new() -> Row<M> {
        let (text, layout, scraps, reducer) = Default::default();
        Row { text, layout, scraps, is_inline: false, is_eager: true, open: 0, reducer }
    }

    pub fn begin(&mut self, is_inline: bool, trace: &Trace) {
        M::clear(&mut self.text);
        self.layout.clear();
        self.scraps.clear();
        self.scraps.push(Scrap { category: Category::Edge, text: 0, layout: 0 });
        (self.is_inline, self.is_eager, self.open) = (is_inline, !trace.is_on(), 0);
    }

    /// Adds to the scrap that comes next.
    #[inline(always)]
    pub fn push_item(&mut self, medium: &M, item: Item) {
        match item {
            Item::Piece(Piece::Break(_) | Piece::Backup) => {}
            Item::Piece(piece) if !(piece.is_layout() && self.is_inline) => {
                return medium.put(&mut self.text, piece);
            }
            _ => {}
        }
        self.layout.push((M::length(&self.text), item));
    }

    /// Makes a scrap of what has been added since the last.
    ///
    /// Most productions that are applied only join operands and brackets into a formula (20, 21,
    /// 29, 35, 45 and 47), or turn a semicolon outside brackets into a terminator (42). They add no
    /// layout and heed no context but an exponent, so until one of those comes they are applied
    /// here, at a fraction of the cost.
    #[inline(always)]
    pub fn end_scrap(&mut self, mut category: Category) {
        use Category::{Close, Exponent, Math, Open, Semicolon, Simple, Terminator};
        let is_formula = |category| (category == Simple) | (category == Math);
        self.is_eager &= category != Exponent;
        self.open += u32::from(category == Open);
        if (category == Semicolon) & (self.open == 0) & self.is_eager {
            category = Terminator;
        }
        if let (Close, true, [.., open, inside]) = (category, self.is_eager, &self.scraps[..])
            && (open.category == Open) & is_formula(inside.category)
        {
            self.scraps.truncate(self.scraps.len() - 2);
            (category, self.open) = (Math, self.open - 1);
        }

        // Whether two scraps join cannot be predicted, so this is written without a branch.
        let last = self.last_category();
        let joins = is_formula(category) & is_formula(last) & self.is_eager;
        let category = if joins & (last == Math) { Math } else { category };
        self.scraps.truncate(self.scraps.len() - usize::from(joins));
        let (text, layout) = (M::length(&self.text), self.layout.len() as u32);
        self.scraps.push(Scrap { category, text, layout });
    }

    /// Ends a comment or a break. It clings to the end of a clause or statement, and anywhere
    /// else it ends a statement itself.
    pub fn end_aside(&mut self, last: Item) {
        use Category::{Semicolon, Tail, Terminator};
        self.layout.push((M::length(&self.text), last));
        let host = self.scraps.pop_if(|it| matches!(it.category, Tail | Semicolon | Terminator));
        self.end_scrap(host.map_or(Terminator, |host| host.category));
    }

    /// Ends the statement before `end`, `else` or `until`, unless that has been done.
    pub fn terminate(&mut self) {
        if !matches!(self.last_category(), Category::Semicolon | Category::Terminator) {
            self.end_scrap(Category::Terminator);
        }
    }

    /// Applies the grammar, and passes on the whole row.
    pub fn finish(&mut self, trace: &mut Trace, settler: &mut Settler<'_, M>) {
        for run in self.reducer.reduce(self.scraps.iter().map(|scrap| scrap.category), trace) {
            let (mut written, end, layout) = match run {
                Run::Layout(items) => {
                    items.iter().for_each(|&item| settler.item(item));
                    continue;
                }
                Run::Scrap(index) => {
                    let (before, scrap) = (self.scraps[index - 1], self.scraps[index]);
                    (before.text, scrap.text, before.layout as usize..scrap.layout as usize)
                }
            };
            for &(place, item) in &self.layout[layout] {
                settler.text(&self.text, written..place);
                settler.item(item);
                written = place;
            }
            settler.text(&self.text, written..end);
        }
    }

    #[inline(always)]
    fn last_category(&self) -> Category {
        self.scraps.last().map_or(Category::Edge, |last| last.category)
    }
}
