//! Folded Pascal as text for people: the items that `tangle` writes, with names as they were typed.

use tangle_core::internal::limits::OUTPUT_BYTES;
use tangle_core::internal::{Gap, Item, Origin, ParsedWeb, Sign, Sink, SinkError, Span, abridge};

use super::layout::Layout;
use super::steps::Steps;

/// A sink for `fold`. It lays out each item, and records sections and sums as steps.
pub struct PascalListing<'a> {
    web: &'a ParsedWeb,
    steps: &'a Steps,
    layout: Layout,
    /// The lexer splits `'it''s'` into two strings, which must be joined again.
    after_string: bool,
    /// Whether the limit on the size has been reported.
    is_full: bool,
}

const TOO_LONG: &SinkError = {
    assert!(OUTPUT_BYTES == 64 << 20, "the message names the limit");
    &SinkError {
        message: "the expansion is longer than the limit of 64 MiB",
        help: "expand a smaller part of the web",
    }
};

impl Sink for PascalListing<'_> {
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) -> Result<(), &'static SinkError> {
        if self.is_full {
            return Ok(());
        }
        let follows_string =
            std::mem::replace(&mut self.after_string, matches!(item, Item::String(_)));
        let layout = &mut self.layout;
        match item {
            Item::Word(name) => layout.word(self.web.syntax.symbols.name(name)),
            Item::Synthetic(word) => layout.word(word),
            Item::Punct(byte) => layout.symbol(&[byte]),
            Item::Operator(operator) => layout.symbol(operator.text().as_bytes()),
            Item::Number { sign, magnitude, terms } => {
                let is_negative = matches!(sign, Sign::Minus | Sign::Bracketed);
                let value = i128::from(magnitude) * if is_negative { -1 } else { 1 };
                self.steps.record_sum(terms, value, origin);
                match sign {
                    Sign::Plus => layout.symbol(b"+"),
                    Sign::Minus => layout.symbol(b"-"),
                    Sign::None | Sign::Bracketed => {}
                }
                let text = match sign {
                    Sign::Bracketed => format!("({value})"),
                    _ => magnitude.to_string(),
                };
                layout.operand(text.as_bytes());
            }
            Item::Fraction(text) => layout.join().operand(text),
            Item::String(text) if follows_string && gap == Gap::None => {
                layout.join().operand(&undoubled(text))
            }
            Item::String(text) | Item::Verbatim(text) => layout.operand(&undoubled(text)),
            Item::Join => drop(layout.join()),
            Item::ForceLine => layout.end_line(),
            Item::MetaOpen => layout.open_meta_comment(),
            Item::MetaClose => layout.close_meta_comment(),
            Item::Begin(section) => {
                self.steps.record_section(section, origin);
                layout.heading(heading(self.web, section).as_bytes());
            }
            Item::End(_) => {}
        }
        self.is_full = self.layout.size() > OUTPUT_BYTES;
        if self.is_full { Err(TOO_LONG) } else { Ok(()) }
    }

    fn comment(&mut self, span: Span) {
        if self.layout.size() <= OUTPUT_BYTES {
            let text = self.web.source.bytes(span);
            self.layout.trailing_comment(text.get(1..text.len() - 1).unwrap_or_default());
        }
    }
}

impl<'a> PascalListing<'a> {
    pub fn new(web: &'a ParsedWeb, steps: &'a Steps) -> PascalListing<'a> {
        PascalListing { web, steps, layout: Layout::default(), after_string: false, is_full: false }
    }

    pub fn finish(self) -> Vec<u8> {
        self.layout.finish()
    }
}

fn heading(web: &ParsedWeb, section: u32) -> String {
    match web.syntax.sections[section as usize].code.as_ref().and_then(|code| code.module) {
        Some(id) => format!("{}: {}", section + 1, abridge(&web.syntax.modules[id].name)),
        None => format!("{}:", section + 1),
    }
}

/// The text with `@` for each `@@`.
fn undoubled(text: &[u8]) -> Vec<u8> {
    let mut is_first = false;
    let is_kept = |&byte: &u8| {
        is_first = byte == b'@' && !is_first;
        is_first || byte != b'@'
    };
    text.iter().copied().filter(is_kept).collect()
}
