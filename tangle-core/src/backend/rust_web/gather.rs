//! From the expander's steps to pieces: joins are made, and numeric macros become numbers.

use std::borrow::Cow;

use super::spacing::Spacing;
use super::{Piece, PieceKind};
use crate::diagnostic::abridge;
use crate::expand::{Event, Expander, Origin, Step};
use crate::limits;
use crate::macros::Macros;
use crate::syntax::{Boundary, Definition, Kind, Lexer, Mode, ModuleId, Symbols};
use crate::text::decode;

pub(super) fn gather<'w>(macros: &Macros<'w>, expander: &mut Expander<'_>) -> Vec<Piece<'w>> {
    let (pieces, open, joined) = Default::default();
    let web = macros.web;
    let first_token = |it: &Definition| web.tokens(it.body).iter().find(|it| !it.kind.is_trivia());
    let mut macro_starts: Vec<_> =
        web.syntax.definitions.iter().filter_map(first_token).map(|it| it.span.start).collect();
    macro_starts.sort_unstable();
    let text = web.source.text();
    let (previous, last_token, join) = Default::default();
    let mut gatherer =
        Gatherer { macros, text, macro_starts, pieces, open, joined, previous, last_token, join };
    let mut bytes = 0;
    while let Some(step) = expander.next() {
        gatherer.end_finished_modules(step, expander);
        gatherer.take(step, expander);
        bytes += (step.origin.span.end - step.origin.span.start) as usize;
        let limit = match () {
            () if gatherer.pieces.len() > limits::PROGRAM_TOKENS => {
                format!("{} tokens", limits::PROGRAM_TOKENS)
            }
            () if bytes > limits::OUTPUT_BYTES => format!("{} MiB", limits::OUTPUT_BYTES >> 20),
            () => continue,
        };
        expander.report(step.origin, &format!("the program exceeds the limit of {limit}"), "");
        return Vec::new();
    }
    if expander.was_stopped() {
        return Vec::new();
    }
    if let Some(join) = gatherer.join {
        expander.report(join, "`@&` has nothing after it to join", "");
    }
    sign_numbers(split_joined(gatherer.pieces, &gatherer.joined, expander))
}

struct Gatherer<'m, 'w> {
    macros: &'m Macros<'w>,
    text: &'w [u8],
    /// The offset of the first token of each macro's text, in order.
    macro_starts: Vec<u32>,
    pieces: Vec<Piece<'w>>,
    /// The sections that have begun and not ended.
    open: Vec<(u32, Option<ModuleId>, Origin)>,
    /// The indices of the pieces whose text `@&` has added to.
    joined: Vec<usize>,
    /// What the next gap follows, unless a section has just begun.
    previous: Option<Origin>,
    last_token: Option<usize>,
    /// An `@&` that waits for its right side.
    join: Option<Origin>,
}

impl<'w> Gatherer<'_, 'w> {
    fn take(&mut self, Step { event, origin }: Step, expander: &mut Expander<'_>) {
        let web = self.macros.web;
        match event {
            Event::Begin(section) => {
                let module =
                    web.syntax.sections[section as usize].code.as_ref().and_then(|it| it.module);
                let spacing = self.spacing_before(self.use_of(origin, expander));
                self.push(PieceKind::Begin(section), Cow::Borrowed(""), origin, spacing);
                self.open.push((section, module, origin));
                self.previous = None;
            }
            Event::End(_) => self.end_section(expander),
            Event::Number(name) => {
                let value = self.macros.value(name).unwrap_or_default();
                self.token(PieceKind::Literal, value.to_string().into(), origin);
            }
            Event::Token(Kind::Join) if self.last_token.is_none() => {
                expander.report(origin, "`@&` has nothing before it to join", "");
            }
            Event::Token(Kind::Join) => self.join = Some(origin),
            Event::Token(Kind::Punct(b'@')) => {
                self.token(PieceKind::Punct(b'@'), "@".into(), origin)
            }
            Event::Token(kind) => {
                // Anything else is a stray character, which the lexer has reported.
                if let Some(kind) = piece_kind(kind) {
                    self.token(kind, decode(&self.text[origin.span.range()]), origin);
                }
            }
        }
    }

    /// A module that ends in a macro whose argument follows its use has no step for its end.
    fn end_finished_modules(&mut self, step: Step, expander: &Expander<'_>) {
        let modules = &self.macros.web.syntax.modules;
        while let Some(&(_, Some(id), _)) = self.open.last()
            && (!expander.is_open(id) || step.event == Event::Begin(modules[id].sections[0]))
        {
            self.end_section(expander);
        }
    }

    fn end_section(&mut self, expander: &Expander<'_>) {
        if let Some((section, _, origin)) = self.open.pop() {
            self.push(PieceKind::End(section), Cow::Borrowed(""), origin, Spacing::Tight);
            self.previous = Some(self.use_of(origin, expander));
        }
    }

    /// The name that brought a section in.
    fn use_of(&self, section: Origin, expander: &Expander<'_>) -> Origin {
        let traces = expander.traces();
        let name = traces.uses(self.macros.web, section.trace).next();
        let outer = name.zip(traces.outer(section.trace));
        outer.map_or(section, |(name, trace)| Origin { span: name.span, trace })
    }

    fn token(&mut self, kind: PieceKind, text: Cow<'w, str>, origin: Origin) {
        let is_comment = matches!(kind, PieceKind::Comment);
        match (self.join, self.last_token) {
            (Some(_), Some(left)) if !is_comment => {
                self.join = None;
                self.pieces[left].text.to_mut().push_str(&text);
                self.joined.extend((self.joined.last() != Some(&left)).then_some(left));
            }
            _ => {
                if !is_comment {
                    self.last_token = Some(self.pieces.len());
                }
                let mut spacing = self.spacing_before(origin);
                // A name may touch a full stop, where the digits it stands for would be a fraction.
                if let Spacing::Touching = spacing
                    && let [.., Piece { kind: PieceKind::Literal, text: Cow::Owned(_), .. }] =
                        *self.pieces
                    && self.text.get(origin.span.end as usize) != Some(&b'.')
                {
                    spacing = Spacing::Tight;
                }
                self.push(kind, text, origin, spacing);
            }
        }
        self.previous = Some(origin);
    }

    fn spacing_before(&self, origin: Origin) -> Spacing {
        let begins_macro = || self.macro_starts.binary_search(&origin.span.start).is_ok();
        match self.previous {
            Some(previous) => Spacing::between(self.text, previous, origin, begins_macro),
            None => Spacing::before(self.text, origin),
        }
    }

    fn push(&mut self, kind: PieceKind, text: Cow<'w, str>, origin: Origin, spacing: Spacing) {
        self.pieces.push(Piece { kind, text, origin, spacing });
    }
}

fn piece_kind(kind: Kind) -> Option<PieceKind> {
    Some(match kind {
        Kind::Identifier(_) => PieceKind::Word,
        Kind::Punct(byte @ (b'(' | b'[' | b'{')) => PieceKind::Open(byte),
        Kind::Punct(byte @ (b')' | b']' | b'}')) => PieceKind::Close(byte),
        Kind::Punct(byte) => PieceKind::Punct(byte),
        Kind::Digits | Kind::Literal => PieceKind::Literal,
        Kind::Lifetime => PieceKind::Lifetime,
        Kind::DocComment => PieceKind::DocComment,
        Kind::Comment => PieceKind::Comment,
        _ => return None,
    })
}

/// Reads the text that each join made as the tokens that it spells.
fn split_joined<'w>(
    pieces: Vec<Piece<'w>>,
    joined: &[usize],
    expander: &mut Expander<'_>,
) -> Vec<Piece<'w>> {
    if joined.is_empty() {
        return pieces;
    }
    let (mut split, mut symbols) = (Vec::with_capacity(pieces.len()), Symbols::default());
    let mut joined = joined.iter().peekable();
    for (index, piece) in pieces.into_iter().enumerate() {
        if joined.next_if_eq(&&index).is_none() {
            split.push(piece);
            continue;
        }
        let (mut lexer, mut spacing) =
            (Lexer::quiet(piece.text.as_bytes(), &mut symbols), piece.spacing);
        loop {
            let token = lexer.next(Mode::Rust);
            match piece_kind(token.kind) {
                None if token.kind == Kind::Boundary(Boundary::End) => break,
                None | Some(PieceKind::Comment | PieceKind::DocComment) => {
                    let text = abridge(piece.text.as_bytes());
                    let message = format!("`@&` makes `{text}`, which is not a token of Rust");
                    break expander.report(piece.origin, &message, "");
                }
                Some(kind) => {
                    let text = piece.text[token.span.range()].to_owned().into();
                    split.push(Piece { kind, text, origin: piece.origin, spacing });
                    spacing = Spacing::Touching;
                }
            }
        }
    }
    split
}

/// Rust has no negative literals, but a numeric macro must be one number wherever it stands.
fn sign_numbers(pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    let is_negative = |piece: &Piece<'_>| matches!(piece, Piece { kind: PieceKind::Literal, text: Cow::Owned(text), .. } if text.starts_with('-'));
    if !pieces.iter().any(is_negative) {
        return pieces;
    }
    let mut signed: Vec<Piece<'_>> = Vec::with_capacity(pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        if !is_negative(piece) {
            signed.push(piece.clone());
            continue;
        }
        let part = |kind: PieceKind, text: &str, spacing: Spacing| Piece {
            kind,
            text: text.to_owned().into(),
            origin: piece.origin,
            spacing,
        };
        let spacing =
            if piece.spacing == Spacing::Touching { Spacing::Tight } else { piece.spacing };
        let minus = |spacing: Spacing| part(PieceKind::Punct(b'-'), "-", spacing);
        let digits = |spacing: Spacing| part(PieceKind::Literal, &piece.text[1..], spacing);
        let mut after = pieces[index + 1..].iter().filter(|it| it.is_token()).map(|it| it.kind);
        let after = [after.next(), after.next()];
        let is_receiver = after == [Some(PieceKind::Punct(b'.')), Some(PieceKind::Word)];
        let is_arm = after == [Some(PieceKind::Punct(b'=')), Some(PieceKind::Punct(b'>'))];
        if is_receiver {
            let (open, close) = (PieceKind::Open(b'('), PieceKind::Close(b')'));
            let (open, close) = (part(open, "(", spacing), part(close, ")", Spacing::Tight));
            signed.extend([open, minus(Spacing::Tight), digits(Spacing::Tight), close]);
        } else if let Some(negation) = final_negation(&signed, is_arm) {
            // A pattern may have only one minus sign.
            let spacing = signed.remove(negation).spacing;
            signed.push(digits(if spacing == Spacing::Touching {
                Spacing::Tight
            } else {
                spacing
            }));
        } else {
            signed.extend([minus(spacing), digits(Spacing::Tight)]);
        }
    }
    signed
}

/// The index of the last token, if it is a minus sign that has nothing on its left.
fn final_negation(pieces: &[Piece<'_>], is_arm: bool) -> Option<usize> {
    let mut tokens = pieces.iter().enumerate().rev().filter(|(_, piece)| piece.is_token());
    let (index, _) = tokens.next().filter(|(_, last)| last.kind == PieceKind::Punct(b'-'))?;
    let ends_arm = |piece: &Piece<'_>| is_arm && piece.kind == PieceKind::Close(b'}');
    tokens
        .next()
        .is_none_or(|(_, before)| !before.ends_operand() || ends_arm(before))
        .then_some(index)
}
