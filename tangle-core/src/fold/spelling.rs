//! How identifiers, numbers and punctuation are spelt in the Pascal program.

use super::glyph::{Glyph, GlyphKind, GlyphRun};
use super::tail::Tail;
use crate::expand::RawStep;
use crate::macros::Macros;
use crate::options::TangleOptions;
use crate::syntax::{Key, Operator, Symbol, Symbols};
use crate::text::write_decimal;

/// The text that each token has in the Pascal program, worked out once for each key.
pub struct Spellings<'a> {
    symbols: &'a Symbols,
    options: &'a TangleOptions,
    /// Indexed by key.
    glyphs: Vec<Glyph>,
}

impl<'a> Spellings<'a> {
    /// Spells a web's names by the options for case and underscores, and its numeric macros as
    /// numerals.
    pub fn new(macros: &Macros<'a>, options: &'a TangleOptions) -> Spellings<'a> {
        use Operator::*;
        let symbols = &macros.web.syntax.symbols;
        let mut glyphs = vec![Glyph::NONE; Key::count(symbols.count())];
        for byte in b'!'..=b'~' {
            glyphs[Key::punct(byte).index()] = Glyph::of(&[byte]);
        }
        for operator in [Assign, NotEqual, LessEqual, GreaterEqual, Equivalence, Range] {
            glyphs[Key::operator(operator).index()] = Glyph::of(operator.text().as_bytes());
        }
        let mut text = Vec::new();
        for number in 0..Key::SMALL_NUMBERS {
            text.clear();
            write_decimal(number, &mut text);
            glyphs[Key::number(number).index()] = Glyph::of(&text);
        }
        for name in symbols.all().filter(|&name| !macros.is_macro(name)) {
            text.clear();
            spell(symbols.name(name), options, &mut text);
            glyphs[Key::name(name).index()] = Glyph::of(&text);
        }
        for (name, value) in macros.values() {
            text.clear();
            if let Ok(value) = u32::try_from(value) {
                write_decimal(value, &mut text);
            }
            glyphs[Key::name(name).index()] = Glyph::of(&text);
        }
        Spellings { symbols, options, glyphs }
    }

    /// Writes an identifier.
    pub(crate) fn write(&self, name: Symbol, out: &mut Vec<u8>) {
        match self.glyph(Key::name(name)) {
            glyph if glyph.kind != GlyphKind::None => glyph.append_to(out),
            _ => spell(self.symbols.name(name), self.options, out),
        }
    }

    #[inline(always)]
    pub(super) fn glyph(&self, key: Key) -> &Glyph {
        &self.glyphs[key.index()]
    }

    #[inline(always)]
    pub(super) fn run<'k>(&'k self, steps: &'k [RawStep], after_word: bool) -> GlyphRun<'k> {
        GlyphRun { table: &self.glyphs, steps, read: 0, after_word }
    }

    pub(super) fn tail(&self, name: Symbol) -> Tail {
        self.glyph(Key::name(name)).tail
    }
}

fn spell(name: &[u8], options: &TangleOptions, out: &mut Vec<u8>) {
    let kept = name.iter().filter(|&&byte| byte != b'_' || options.underlines);
    let longest = options.dialect.rules().identifier_length;
    out.extend(kept.take(longest).map(|&byte| options.case.apply(byte)));
}
