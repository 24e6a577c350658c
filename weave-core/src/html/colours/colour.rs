//! The few colours that all languages share.

/// What a stretch of code is. `assets/code.css` says how each looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    Plain,
    Keyword,
    /// Also a key in a file of data, and a tag.
    Type,
    Function,
    Macro,
    Attribute,
    /// Also a label.
    Lifetime,
    Constant,
    Number,
    String,
    Comment,
    DocComment,
    /// A line that a diff adds.
    Plus,
    /// A line that a diff takes away.
    Minus,
}

impl Colour {
    pub fn class(self) -> Option<&'static str> {
        Some(match self {
            Colour::Plain => return None,
            Colour::Keyword => "keyword",
            Colour::Type => "type",
            Colour::Function => "function",
            Colour::Macro => "macro",
            Colour::Attribute => "attribute",
            Colour::Lifetime => "lifetime",
            Colour::Constant => "constant",
            Colour::Number => "numeral",
            Colour::String => "literal",
            Colour::Comment => "comment",
            Colour::DocComment => "comment doc",
            Colour::Plus => "plus",
            Colour::Minus => "minus",
        })
    }
}
