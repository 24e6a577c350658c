//! From expanded tokens to the items of a Pascal program: numbers read and folded, and the gaps
//! between items decided. The Pascal writer and the Rust backend both start from these.

mod glyph;
mod item;
mod number;
mod operators;
mod spelling;
mod sum;
mod tail;

use std::collections::{HashSet, VecDeque};

use glyph::GlyphKind;
pub use glyph::{Glyph, GlyphRun};
pub use item::{Gap, Item, Sign, Sink, SinkError};
pub use item::{Term, TermKind};
pub use spelling::Spellings;

use crate::expand::{Batch, Event, Expander, Origin, Step, Traces};
use crate::limits;
use crate::macros::Macros;
use crate::options::{Case, TangleOptions};
use crate::source::Span;
use crate::syntax::{Kind, Operator, Symbol};
use sum::Sum;
use tail::Tail;

/// Folds all that an expander yields, and gives it to a sink. It returns the sink, and the traces
/// that the items' origins refer to.
pub fn fold<S: Sink>(
    expander: Expander<'_>,
    spellings: &Spellings<'_>,
    options: &TangleOptions,
    sink: S,
) -> (S, Traces) {
    let macros = expander.macros();
    let mut folder = Folder {
        expander,
        batch: Batch::default(),
        ahead: VecDeque::new(),
        macros,
        text: macros.web.source.text(),
        spellings,
        options,
        sink,
        sum: Sum::default(),
        previous: ItemClass::Symbol,
        tail: Tail::EMPTY,
        is_operand_bound: false,
        meta_comments: Vec::new(),
        warned: HashSet::new(),
    };
    folder.run();
    (folder.sink, folder.expander.into_traces())
}

/// Turns steps into items, as TANGLE's output routine does.
///
/// Most tokens go straight through. Signs and integers are held back in `sum`, since only the token
/// after them shows whether they may be added up: `1+2;` becomes `3;` but `1+2*x` stays as it is.
/// Any other item first flushes the sum. The gap before an item depends only on the class of the
/// item before, and folding only on `tail`. All of this is textual: the folder knows no grammar.
///
/// Reading a number takes one step of look-ahead, so the methods that do it return the step that
/// they read and did not use. Finding the operator after a sum may take more, which wait in `ahead`.
struct Folder<'a, S> {
    expander: Expander<'a>,
    /// What has been expanded ahead, for a sink that takes glyphs.
    batch: Batch,
    /// Steps that have been looked at and not yet dealt with. They come before those of `batch`.
    ahead: VecDeque<Step>,
    macros: &'a Macros<'a>,
    text: &'a [u8],
    spellings: &'a Spellings<'a>,
    options: &'a TangleOptions,
    sink: S,
    sum: Sum,
    /// The class of the last item.
    previous: ItemClass,
    /// The output since the last place where a line could break.
    tail: Tail,
    /// After a sign or an opaque item, the answer of [`Folder::follows_operator`].
    is_operand_bound: bool,
    /// Each `@{` that is open, with the value of `is_operand_bound` before it.
    meta_comments: Vec<(Origin, bool)>,
    /// The places of warnings so far. A macro's text may be read a million times.
    warned: HashSet<Span>,
}

/// As much of an item as decides the gap after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ItemClass {
    /// An identifier or a number.
    Word,
    Symbol,
    /// Spaced as a symbol, but `tail` does not tell what a compiler sees last: the edge of a
    /// comment, a line's end or verbatim text.
    Opaque,
    /// The opaque item with which a section's code begins.
    SectionStart,
    String,
    Sign,
    Join,
}

impl<'a, S: Sink> Folder<'a, S> {
    fn run(&mut self) {
        loop {
            if S::TAKES_GLYPHS && self.ahead.is_empty() {
                self.emit_glyphs();
            }
            let Some(mut step) = self.next_step() else { break };
            while let Some(read_ahead) = self.step(step) {
                step = read_ahead;
            }
        }
        self.flush_sum(false);
        if let Some(&(open, _)) = self.meta_comments.last().filter(|_| !self.expander.was_stopped())
        {
            self.expander.report(open, "this meta-comment is never closed", "end it with `@}`");
        }
    }

    #[inline(always)]
    fn next_step(&mut self) -> Option<Step> {
        if self.ahead.is_empty() { self.expand_step() } else { self.ahead.pop_front() }
    }

    #[inline(always)]
    fn expand_step(&mut self) -> Option<Step> {
        if !S::TAKES_GLYPHS {
            return self.expander.next();
        }
        if self.batch.unread().is_empty() {
            self.expander.refill(&mut self.batch);
        }
        let raw = *self.batch.unread().first()?;
        self.batch.consume(1);
        Some(self.expander.step(raw))
    }

    /// The fast path, which most of a program takes: a run of tokens that are just their own text.
    #[inline(always)]
    fn emit_glyphs(&mut self) {
        let Some(first) = self.batch.unread().first() else { return };
        let first = self.spellings.glyph(first.key);
        match first.kind {
            GlyphKind::None => return,
            GlyphKind::Plain if self.sum.is_pending => {
                let needs_look = first.is_word || first.tail.is_multiplying_sign();
                if needs_look && self.sum.terms.len() > 1 {
                    return;
                }
                self.flush_sum(first.tail.is_multiplying());
            }
            _ if self.sum.is_pending || self.previous == ItemClass::Join => return,
            GlyphKind::Number if self.binds_next_term() => return,
            _ => {}
        }
        let mut run = self.spellings.run(self.batch.unread(), self.previous == ItemClass::Word);
        self.sink.put_glyphs(&mut run);
        if let (read, Some(last)) = (run.read, run.last_read()) {
            self.previous = if last.is_word { ItemClass::Word } else { ItemClass::Symbol };
            self.tail = last.tail;
            self.batch.consume(read);
        }
    }

    /// Deals with a step. If that took a look at the next one, it is returned.
    #[inline(always)]
    fn step(&mut self, Step { event, origin }: Step) -> Option<Step> {
        if self.sum.terms.len() > 1 {
            self.look_past_sum(Step { event, origin });
        }
        let kind = match event {
            Event::Token(kind) => kind,
            Event::Number(name) => return self.named_number(name, origin),
            Event::Begin(section) => return self.comment_edge(Item::Begin(section), origin),
            Event::End(section) => return self.comment_edge(Item::End(section), origin),
        };
        match kind {
            Kind::Identifier(name) => self.word(name, origin),
            Kind::Digits | Kind::Octal | Kind::Hex => return self.numeral(kind, origin),
            Kind::Checksum => {
                self.term(self.macros.pool.checksum().into(), TermKind::Checksum, origin)
            }
            Kind::Punct(b'.') => return self.dot(origin),
            Kind::Punct(sign @ (b'+' | b'-')) => self.sign(sign == b'-', origin),
            Kind::Punct(byte) => self.punct(byte, origin),
            Kind::Operator(
                word @ (Operator::And | Operator::Or | Operator::Not | Operator::In),
            ) => {
                self.synthetic_word(
                    word.text(),
                    self.options.dialect.rules().operator_case,
                    origin,
                );
            }
            Kind::Operator(operator) => return self.symbol(Item::Operator(operator), origin),
            Kind::Exponent => self.synthetic_word("E", self.options.case, origin),
            Kind::String => {
                self.emit(Item::String(self.bytes(origin)), ItemClass::String, Tail::LONG, origin)
            }
            Kind::Verbatim => {
                let text = self.verbatim_text(origin);
                self.emit(Item::Verbatim(text), ItemClass::Opaque, Tail::of(text), origin);
                let last =
                    if self.tail == Tail::LONG { Tail::of(text.trim_ascii()) } else { self.tail };
                self.is_operand_bound = last.to_lowercase().is_multiplying();
            }
            Kind::Join => self.emit(Item::Join, ItemClass::Join, Tail::EMPTY, origin),
            Kind::ForceLine => return self.comment_edge(Item::ForceLine, origin),
            Kind::MetaOpen => {
                self.comment_edge(Item::MetaOpen, origin);
                self.meta_comments.push((origin, self.is_operand_bound));
            }
            Kind::MetaClose => match self.meta_comments.last() {
                Some(&(_, was_bound)) => {
                    self.comment_edge(Item::MetaClose, origin);
                    self.meta_comments.pop();
                    self.is_operand_bound = was_bound;
                }
                None => self.expander.report(origin, "this closes no meta-comment", ""),
            },
            Kind::Comment => self.sink.comment(origin.span),
            Kind::Stray if self.is_left_out(origin) => {}
            _ => self.expander.report(origin, "this character is not Pascal", ""),
        }
        None
    }

    /// The next step that is not a comment.
    #[inline(never)]
    fn read_ahead(&mut self) -> Option<Step> {
        loop {
            let step = self.next_step()?;
            match step.event {
                Event::Token(Kind::Comment) => self.sink.comment(step.origin.span),
                Event::Token(Kind::Stray) if self.is_left_out(step.origin) => {}
                _ => return Some(step),
            }
        }
    }

    /// Whether the lexer has reported a stray character already.
    fn is_left_out(&self, stray: Origin) -> bool {
        matches!(self.bytes(stray), [b'}' | 0x80.., ..])
    }

    #[inline(always)]
    fn word(&mut self, name: Symbol, origin: Origin) {
        self.emit(Item::Word(name), ItemClass::Word, self.tail_of(name), origin);
    }

    /// A translation ignores underscores, whatever the options say of the Pascal text.
    #[inline(always)]
    fn tail_of(&self, name: Symbol) -> Tail {
        match S::IS_EXACT && self.options.underlines {
            true => Tail::without_underscores(self.macros.web.syntax.symbols.name(name)),
            false => self.spellings.tail(name),
        }
    }

    #[cold]
    fn synthetic_word(&mut self, word: &str, case: Case, origin: Origin) {
        let word: Vec<u8> = word.bytes().map(|letter| case.apply(letter)).collect();
        self.emit(Item::Synthetic(&word), ItemClass::Word, Tail::of(&word), origin);
    }

    #[inline(always)]
    fn punct(&mut self, byte: u8, origin: Origin) {
        self.emit(Item::Punct(byte), ItemClass::Symbol, Tail::of(&[byte]), origin);
    }

    fn symbol(&mut self, item: Item<'_>, origin: Origin) -> Option<Step> {
        self.emit(item, ItemClass::Symbol, Tail::LONG, origin);
        None
    }

    /// Hands on an item that a compiler skips, and remembers what came before it.
    #[inline(never)]
    fn comment_edge(&mut self, item: Item<'_>, origin: Origin) -> Option<Step> {
        if self.sum.is_pending {
            self.flush_sum(false);
        }
        self.is_operand_bound = self.follows_operator();
        let gap = if self.previous == ItemClass::Join { Gap::None } else { Gap::Break };
        self.put(gap, item, origin);
        // TANGLE may break the line after a `}` that is a piece of its own.
        let allows_break = match item {
            Item::ForceLine => true,
            Item::MetaClose => self.meta_comments.len() == 1,
            Item::MetaOpen => false,
            _ => self.options.dialect.rules().splits_section_marks && self.meta_comments.is_empty(),
        };
        self.tail = if allows_break { Tail::EMPTY } else { Tail::LONG };
        self.previous = match item {
            Item::Begin(_) => ItemClass::SectionStart,
            _ => ItemClass::Opaque,
        };
        None
    }

    /// Hands on an item that is no sign or integer, with the gap that it needs.
    #[inline(always)]
    fn emit(&mut self, item: Item<'_>, class: ItemClass, tail: Tail, origin: Origin) {
        let is_attached = matches!(item, Item::Fraction(_) | Item::Join);
        if self.sum.is_pending {
            let may_multiply = matches!(item, Item::Word(_) | Item::Punct(_));
            self.flush_sum(is_attached || (may_multiply && tail.is_multiplying()));
        }
        let gap = match (self.previous, class) {
            (ItemClass::Sign, _) => Gap::Break,
            (ItemClass::Join, _) | (ItemClass::String, ItemClass::String) => Gap::None,
            _ if is_attached => Gap::None,
            (ItemClass::Word, ItemClass::Word) => Gap::Space,
            _ => Gap::Break,
        };
        self.put(gap, item, origin);
        self.tail = match gap {
            _ if matches!(item, Item::Punct(b';')) => Tail::EMPTY,
            Gap::None => self.tail.then(tail),
            _ => tail,
        };
        self.previous = class;
    }

    #[inline(always)]
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) {
        if let Err(error) = self.sink.put(gap, item, origin) {
            self.expander.report(origin, error.message, error.help);
        }
    }

    /// Warns once at a place. What stands in a meta-comment has no meaning to change.
    #[cold]
    fn warn(&mut self, origin: Origin, message: &str, help: &str) {
        if self.meta_comments.is_empty()
            && self.warned.len() <= limits::DIAGNOSTICS
            && self.warned.insert(origin.span)
        {
            self.expander.warn(origin, message, help);
        }
    }

    fn verbatim_text(&self, origin: Origin) -> &'a [u8] {
        &self.bytes(origin)[2..origin.span.range().len() - 2]
    }

    #[inline]
    fn bytes(&self, origin: Origin) -> &'a [u8] {
        &self.text[origin.span.range()]
    }
}
