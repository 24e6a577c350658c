//! The row of scraps that one piece of code is cut into.

use super::breaks::{BreakResolver, ScrapItem};
use super::element::Element;
use super::encoder::Encoder;
use super::grammar::Category;
use super::reduce::{ReducedPart, Reducer};
use super::trace::GrammarTrace;

/// The scraps of one piece of code, from left to right.
///
/// The text of all scraps is encoded as it arrives, into one buffer. Breaks, and other items that
/// may yet be cancelled, wait in a second list with their offsets in that buffer. A scrap records
/// only where it starts in both, and ends where the next one starts. The buffers are reused from
/// one piece of code to the next.
pub(super) struct ScrapRow<E: Encoder> {
    pub text: E::Buffer,
    /// In order of offset.
    layout: Vec<(u32, ScrapItem)>,
    /// The first is an empty `Edge`.
    scraps: Vec<ScrapStart>,
    is_inline: bool,
    /// Whether [`Self::begin_scrap`] may apply productions itself.
    fast_path: bool,
    /// How many of the scraps are `Open`. It is kept only for the fast path.
    open_brackets: u32,
    reducer: Reducer,
}

#[derive(Clone, Copy)]
struct ScrapStart {
    category: Category,
    text: u32,
    layout: u32,
}

impl<E: Encoder> ScrapRow<E> {
    pub fn new() -> ScrapRow<E> {
        let (text, layout, scraps, is_inline, fast_path, open_brackets, reducer) =
            Default::default();
        ScrapRow { text, layout, scraps, is_inline, fast_path, open_brackets, reducer }
    }

    /// Empties the row. A trace must show every production, so it turns the fast path off.
    pub fn begin(&mut self, is_inline: bool, trace: &GrammarTrace) {
        E::clear(&mut self.text);
        self.layout.clear();
        self.scraps.clear();
        self.push_scrap(Category::Edge);
        (self.is_inline, self.fast_path, self.open_brackets) = (is_inline, !trace.is_on(), 0);
    }

    /// Begins a scrap, to which the next items belong.
    ///
    /// Most productions that are ever applied only join operands and brackets into a formula (20,
    /// 21, 29, 35, 45 and 47), or make a terminator of a semicolon outside brackets (42). They add
    /// no layout, and only an earlier `Exponent` can give another production precedence over them.
    /// Until there is one, the fast path applies them here, by letting the last scrap go on.
    #[inline(always)]
    pub fn begin_scrap(&mut self, mut category: Category) {
        use Category::{Close, Exponent, Math, Open, Semicolon, Simple, Terminator};
        let is_operand = |scrap: &ScrapStart| matches!(scrap.category, Simple | Math);
        match (category, &mut self.scraps[..]) {
            _ if !self.fast_path => {}
            (Simple, [.., last]) if is_operand(last) => return,
            (Math, [.., last]) if is_operand(last) => return last.category = Math,
            (Close, [.., before, open, last]) if open.category == Open && is_operand(last) => {
                let (first, joined) = if is_operand(before) { (before, 2) } else { (open, 1) };
                first.category = Math;
                self.open_brackets -= 1;
                return self.scraps.truncate(self.scraps.len() - joined);
            }
            (Open, _) => self.open_brackets += 1,
            (Semicolon, _) if self.open_brackets == 0 => category = Terminator,
            (Exponent, _) => self.fast_path = false,
            _ => {}
        }
        self.push_scrap(category);
    }

    /// Prepares for a comment or a break code. After `;` or the end of a clause it joins that
    /// scrap, and anywhere else it is a terminator.
    pub fn begin_comment(&mut self) {
        if self.last_category() != Category::Tail {
            self.terminate();
        }
    }

    /// Ends the statement before `end`, `else` or `until`, unless that has been done.
    pub fn terminate(&mut self) {
        if !matches!(self.last_category(), Category::Semicolon | Category::Terminator) {
            self.push_scrap(Category::Terminator);
        }
    }

    /// Adds to the last scrap.
    #[inline(always)]
    pub fn push_item(&mut self, encoder: &E, item: ScrapItem) {
        match item {
            ScrapItem::Element(Element::Break(_) | Element::Backup) => {}
            ScrapItem::Element(element) if !(element.is_layout() && self.is_inline) => {
                return encoder.put(&mut self.text, element);
            }
            _ => {}
        }
        self.layout.push((E::length(&self.text), item));
    }

    /// Applies the grammar, and passes all the text and layout to `resolver` in order.
    pub fn finish(&mut self, trace: &mut GrammarTrace, resolver: &mut BreakResolver<'_, E>) {
        let count = self.scraps.len();
        // This marks the end of the last scrap.
        self.push_scrap(Category::Edge);
        let categories = self.scraps[..count].iter().map(|scrap| scrap.category);
        for part in self.reducer.reduce(categories, trace) {
            let (scrap, next) = match part {
                ReducedPart::Scrap(index) => (self.scraps[index], self.scraps[index + 1]),
                ReducedPart::Layout(items) => {
                    items.iter().for_each(|&item| resolver.item(item));
                    continue;
                }
            };
            let mut written = scrap.text;
            for &(offset, item) in &self.layout[scrap.layout as usize..next.layout as usize] {
                resolver.text(&self.text, written..offset);
                resolver.item(item);
                written = offset;
            }
            resolver.text(&self.text, written..next.text);
        }
    }

    #[inline(always)]
    fn push_scrap(&mut self, category: Category) {
        let (text, layout) = (E::length(&self.text), self.layout.len() as u32);
        self.scraps.push(ScrapStart { category, text, layout });
    }

    fn last_category(&self) -> Category {
        self.scraps.last().map_or(Category::Edge, |last| last.category)
    }
}
