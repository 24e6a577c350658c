//! The text of each item.

use super::lines::{Lines, WIDTH};
use crate::expand::Origin;
use crate::fold::{Gap, GlyphRun, Item, Sign, Sink, SinkError, Spellings};
use crate::options::TangleOptions;
use crate::text::write_decimal;

/// The sink that writes Pascal text, with comments such as `{12:}` and `{:12}` around each section.
pub(super) struct PascalWriter<'a> {
    pub lines: Lines,
    spellings: &'a Spellings<'a>,
    /// How many meta-comments are open. Pascal's comments do not nest, so inside one, braces
    /// become brackets.
    depth: usize,
    splits_section_marks: bool,
}

const TOO_LONG: &SinkError = &SinkError {
    message: "this is too long for a line of Pascal",
    help: "a string may have 69 bytes; split it in two, or translate the web to Rust",
};

impl Sink for PascalWriter<'_> {
    #[inline(always)]
    fn put(&mut self, gap: Gap, item: Item<'_>, _: Origin) -> Result<(), &'static SinkError> {
        if gap != Gap::None {
            self.lines.allow_break();
        }
        if gap == Gap::Space {
            self.lines.text.push(b' ');
        }
        match item {
            Item::Word(name) => self.spellings.write(name, &mut self.lines.text),
            Item::Punct(b';') => return self.terminator(b';'),
            Item::Punct(byte) => self.lines.text.push(byte),
            Item::Number { sign, magnitude, .. } => {
                write_number(sign, magnitude, &mut self.lines.text)
            }
            _ => return self.other(item),
        }
        self.lines.fit()
    }

    const IS_EXACT: bool = false;

    const TAKES_GLYPHS: bool = true;

    #[inline(always)]
    fn put_glyphs(&mut self, glyphs: &mut GlyphRun<'_>) {
        self.lines.glyphs(glyphs);
    }
}

impl<'a> PascalWriter<'a> {
    pub fn new(
        spellings: &'a Spellings<'a>,
        options: &TangleOptions,
        lines: Lines,
    ) -> PascalWriter<'a> {
        let splits_section_marks = options.dialect.rules().splits_section_marks;
        PascalWriter { lines, spellings, depth: 0, splits_section_marks }
    }

    fn other(&mut self, item: Item<'_>) -> Result<(), &'static SinkError> {
        let text = &mut self.lines.text;
        let (open, close) = if self.depth == 0 { (b'{', b'}') } else { (b'[', b']') };
        match item {
            Item::Word(_) | Item::Punct(_) | Item::Number { .. } | Item::Join => {}
            Item::Synthetic(word) => text.extend(word),
            Item::Operator(operator) => text.extend(operator.text().as_bytes()),
            Item::Fraction(piece) | Item::Verbatim(piece) => return self.piece(piece),
            Item::String(string) => return self.string(string),
            Item::ForceLine => return self.lines.force_break(),
            Item::MetaOpen => {
                text.push(open);
                self.depth += 1;
            }
            Item::MetaClose => {
                self.depth -= 1;
                match self.depth {
                    0 => return self.terminator(b'}'),
                    _ => text.push(b']'),
                }
            }
            Item::Begin(section) if self.splits_section_marks => {
                return self.mark_in_pieces(open, [&(section + 1).to_string(), ":"], close);
            }
            Item::End(section) if self.splits_section_marks => {
                return self.mark_in_pieces(open, [":", &(section + 1).to_string()], close);
            }
            Item::Begin(section) => {
                text.push(open);
                write_decimal(section + 1, text);
                text.extend([b':', close]);
            }
            Item::End(section) => {
                text.extend([open, b':']);
                write_decimal(section + 1, text);
                text.push(close);
            }
        }
        self.lines.fit()
    }

    /// Writes a section's mark as four pieces, between which the line may break.
    fn mark_in_pieces(
        &mut self,
        open: u8,
        inside: [&str; 2],
        close: u8,
    ) -> Result<(), &'static SinkError> {
        self.lines.text.push(open);
        let fitted = self.lines.fit();
        for piece in [inside[0].as_bytes(), inside[1].as_bytes(), &[close]] {
            self.lines.allow_break();
            self.lines.text.extend(piece);
            self.lines.fit()?;
        }
        if close == b'}' {
            self.lines.prefer_break();
        }
        fitted
    }

    #[inline]
    fn terminator(&mut self, byte: u8) -> Result<(), &'static SinkError> {
        self.lines.text.push(byte);
        let fitted = self.lines.fit();
        self.lines.prefer_break();
        fitted
    }

    /// TANGLE takes `'it''s'` for two strings, and sees after each whether the line is full.
    fn string(&mut self, mut rest: &[u8]) -> Result<(), &'static SinkError> {
        let mut result = Ok(());
        while let Some(length) = rest.get(1..).and_then(|inside| memchr::memchr(b'\'', inside)) {
            result = result.and(self.piece(&rest[..length + 2]));
            rest = &rest[length + 2..];
        }
        result
    }

    /// Writes text that was typed with each `@` doubled.
    fn piece(&mut self, mut rest: &[u8]) -> Result<(), &'static SinkError> {
        let start = self.lines.text.len();
        while let Some(at) = memchr::memchr(b'@', rest) {
            self.lines.text.extend(&rest[..=at]);
            rest = rest[at + 1..].strip_prefix(b"@").unwrap_or(&rest[at + 1..]);
        }
        self.lines.text.extend(rest);
        let is_too_long = self.lines.text.len() - start >= WIDTH;
        let fitted = self.lines.fit();
        if is_too_long { Err(TOO_LONG) } else { fitted }
    }
}

#[inline(always)]
fn write_number(sign: Sign, magnitude: u32, text: &mut Vec<u8>) {
    match sign {
        Sign::None => {}
        Sign::Plus => text.push(b'+'),
        Sign::Minus => text.push(b'-'),
        Sign::Bracketed => text.extend(b"(-"),
    }
    write_decimal(magnitude, text);
    if sign == Sign::Bracketed {
        text.push(b')');
    }
}
