//! From expanded tokens to the items of a Pascal program: numbers read and folded, and the gaps
//! between items decided. The Pascal writer and the Rust backend both start from these.

mod glyph;
mod item;
mod spelling;
mod sum;
mod tail;

use glyph::GlyphKind;
pub use glyph::{Glyph, GlyphRun};
pub use item::{Gap, Item, Sign, Sink, SinkError};
pub use item::{Term, TermKind};
pub use spelling::Spellings;

use crate::expand::{Batch, Event, Expander, Origin, Step, Traces};
use crate::macros::Macros;
use crate::options::{Case, TangleOptions};
use crate::syntax::{Kind, Numeral, Operator, Symbol};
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
        macros,
        text: macros.web.source.text(),
        spellings,
        options,
        sink,
        sum: Sum::default(),
        previous: ItemClass::Symbol,
        tail: Tail::EMPTY,
        meta_comments: Vec::new(),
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
/// they read and did not use.
struct Folder<'a, S> {
    expander: Expander<'a>,
    /// What has been expanded ahead, for a sink that takes glyphs.
    batch: Batch,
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
    /// Each `@{` that is open.
    meta_comments: Vec<Origin>,
}

/// As much of an item as decides the gap after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ItemClass {
    /// An identifier or a number.
    Word,
    Symbol,
    String,
    Sign,
    Join,
}

impl<'a, S: Sink> Folder<'a, S> {
    fn run(&mut self) {
        loop {
            if S::TAKES_GLYPHS {
                self.emit_glyphs();
            }
            let Some(mut step) = self.next_step() else { break };
            while let Some(read_ahead) = self.step(step) {
                step = read_ahead;
            }
        }
        self.flush_sum(false);
        if let Some(&open) = self.meta_comments.last().filter(|_| !self.expander.was_stopped()) {
            self.expander.report(open, "this meta-comment is never closed", "end it with `@}`");
        }
    }

    #[inline(always)]
    fn next_step(&mut self) -> Option<Step> {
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
            GlyphKind::Plain if self.sum.is_pending => self.flush_sum(first.tail.is_multiplying()),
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
        let kind = match event {
            Event::Token(kind) => kind,
            Event::Number(name) => return self.named_number(name, origin),
            Event::Begin(section) => return self.symbol(Item::Begin(section), origin),
            Event::End(section) => return self.symbol(Item::End(section), origin),
        };
        match kind {
            Kind::Identifier(name) => self.word(name, origin),
            Kind::Digits | Kind::Octal | Kind::Hex => return self.numeral(kind, origin),
            Kind::Checksum => self.term(self.macros.pool.checksum(), TermKind::Checksum, origin),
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
                let text = &self.bytes(origin)[2..origin.span.range().len() - 2];
                self.emit(Item::Verbatim(text), ItemClass::Symbol, Tail::of(text), origin);
            }
            Kind::Join => self.emit(Item::Join, ItemClass::Join, Tail::EMPTY, origin),
            Kind::ForceLine => return self.symbol(Item::ForceLine, origin),
            Kind::MetaOpen => {
                self.meta_comments.push(origin);
                return self.symbol(Item::MetaOpen, origin);
            }
            Kind::MetaClose => match self.meta_comments.pop() {
                Some(_) => return self.symbol(Item::MetaClose, origin),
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

    fn numeral(&mut self, kind: Kind, origin: Origin) -> Option<Step> {
        let mut numeral = Numeral::new(kind, self.bytes(origin));
        let upcoming = self.batch.unread().first();
        let ends_here =
            upcoming.is_some_and(|next| self.spellings.glyph(next.key).is_punctuation());
        let mut next = if ends_here { None } else { self.read_ahead() };
        while let Some(Step { event: Event::Token(kind), origin }) = next
            && numeral.extend(kind, self.bytes(origin))
        {
            next = self.read_ahead();
        }
        let value = numeral.to_i32(self.options.dialect.rules()).unwrap_or_else(|| {
            self.expander.report(origin, "this constant is too big", "");
            0
        });
        match kind {
            Kind::Octal => self.term(value, TermKind::Octal, origin),
            Kind::Hex => self.term(value, TermKind::Hex, origin),
            _ => self.term(value, TermKind::Decimal, origin),
        }
        if kind == Kind::Digits && next.is_some_and(|next| self.is_exponent(next)) {
            return self.fraction(Vec::new(), next, origin);
        }
        next
    }

    fn named_number(&mut self, name: Symbol, origin: Origin) -> Option<Step> {
        let kind = match self.macros.web.syntax.symbols.name(name) {
            [b'"', ..] => TermKind::PoolString(name),
            // The alias of a constant's new value is no name to show.
            [.., b'='] => TermKind::Decimal,
            _ => TermKind::Macro(name),
        };
        self.term(self.macros.value(name)? as i32, kind, origin);
        None
    }

    #[inline(always)]
    fn term(&mut self, value: i32, kind: TermKind, origin: Origin) {
        self.integer(Term { negated: false, value, kind, span: origin.span }, origin);
    }

    fn dot(&mut self, origin: Origin) -> Option<Step> {
        let next = self.read_ahead();
        match next.map(|step| step.event) {
            Some(Event::Token(Kind::Punct(b'.'))) => {
                self.symbol(Item::Operator(Operator::Range), origin)
            }
            Some(Event::Token(Kind::Digits)) => self.fraction(vec![b'.'], next, origin),
            _ => self.symbol(Item::Punct(b'.'), origin).or(next),
        }
    }

    /// Reads the rest of a real number, of which `text` is the start and `next` a part.
    fn fraction(
        &mut self,
        mut text: Vec<u8>,
        mut next: Option<Step>,
        origin: Origin,
    ) -> Option<Step> {
        while let Some(step) = next {
            match step.event {
                Event::Token(Kind::Digits) => text.extend(self.bytes(step.origin)),
                Event::Token(Kind::Punct(sign @ (b'+' | b'-'))) if text.ends_with(b"E") => {
                    text.push(sign)
                }
                // After the exponent's sign, TANGLE knows only the capital.
                _ if matches!(text.last(), Some(b'+' | b'-'))
                    && self.bytes(step.origin) == b"e" =>
                {
                    break;
                }
                _ if self.is_exponent(step) => text.push(b'E'),
                _ => break,
            }
            next = self.read_ahead();
        }
        self.emit(Item::Fraction(&text), ItemClass::Word, Tail::LONG, origin);
        next
    }

    fn is_exponent(&self, step: Step) -> bool {
        matches!(step.event, Event::Token(Kind::Exponent | Kind::Identifier(_)))
            && matches!(self.bytes(step.origin), b"e" | b"E")
    }

    #[inline(always)]
    fn word(&mut self, name: Symbol, origin: Origin) {
        self.emit(Item::Word(name), ItemClass::Word, self.spellings.tail(name), origin);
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
        let resets_tail = matches!(item, Item::Punct(b';') | Item::ForceLine)
            || (matches!(item, Item::MetaClose) && self.meta_comments.is_empty());
        self.tail = match gap {
            _ if resets_tail => Tail::EMPTY,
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

    #[inline]
    fn bytes(&self, origin: Origin) -> &'a [u8] {
        &self.text[origin.span.range()]
    }
}
