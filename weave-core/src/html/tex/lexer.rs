//! Characters to tokens, one at a time, since a command may change how the next is read.

use super::state::{Name, State};

/// The character that holds the place of code in a fragment's text.
pub(super) const CODE: char = '\u{FFFC}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Char(char, Category),
    /// A control sequence.
    Command(Name),
    Active(char, Name),
    /// In a macro's body, the argument with this index.
    Argument(u8),
    /// An index into the interpreter's finished code.
    Code(u32),
}

/// TeX's category codes, in its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Category {
    Escape,
    Open,
    Close,
    Math,
    Tab,
    LineEnd,
    Parameter,
    Superscript,
    Subscript,
    Ignored,
    Space,
    Letter,
    Other,
    Active,
    Comment,
}

impl Category {
    pub fn from_code(code: i32) -> Option<Category> {
        use Category::*;
        let all = [
            Escape,
            Open,
            Close,
            Math,
            Tab,
            LineEnd,
            Parameter,
            Superscript,
            Subscript,
            Ignored,
            Space,
            Letter,
            Other,
            Active,
            Comment,
        ];
        all.get(usize::try_from(code).ok()?).copied()
    }

    /// The category that plain TeX gives a character.
    pub fn plain(c: char) -> Category {
        match c {
            '\\' => Category::Escape,
            '{' => Category::Open,
            '}' => Category::Close,
            '$' => Category::Math,
            '&' => Category::Tab,
            '\r' => Category::LineEnd,
            '#' => Category::Parameter,
            '^' => Category::Superscript,
            '_' => Category::Subscript,
            '\0' => Category::Ignored,
            ' ' | '\t' | '\x0C' => Category::Space,
            'a'..='z' | 'A'..='Z' => Category::Letter,
            '~' => Category::Active,
            '%' => Category::Comment,
            _ => Category::Other,
        }
    }
}

impl Token {
    pub const SPACE: Token = Token::Char(' ', Category::Space);

    /// The tokens of a text that TeX makes up, as for `\number`.
    pub fn spell(text: &str) -> impl Iterator<Item = Token> {
        text.chars().map(|c| if c == ' ' { Token::SPACE } else { Token::Char(c, Category::Other) })
    }

    pub fn is_space(self) -> bool {
        matches!(self, Token::Char(_, Category::Space))
    }

    /// The name under which the token's meaning is kept, if it can be given one.
    pub fn name(self) -> Option<Name> {
        match self {
            Token::Command(name) | Token::Active(_, name) => Some(name),
            _ => None,
        }
    }

    /// By how much the token changes the depth of braces.
    pub fn nesting(self) -> i32 {
        match self {
            Token::Char(_, Category::Open) => 1,
            Token::Char(_, Category::Close) => -1,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Position {
    #[default]
    InLine,
    AfterBlank,
    LineStart,
}

#[derive(Default)]
pub(super) struct Lexer {
    pub text: String,
    pub offset: usize,
    position: Position,
    next_code: u32,
}

impl Lexer {
    /// The fragment's pieces of code are numbered from `first_code`.
    pub fn new(text: String, first_code: usize) -> Lexer {
        Lexer { text, next_code: first_code as u32, ..Lexer::default() }
    }

    pub fn next(&mut self, state: &mut State) -> Option<Token> {
        loop {
            let c = self.next_char()?;
            let before = std::mem::replace(&mut self.position, Position::InLine);
            if c == CODE {
                self.next_code += 1;
                return Some(Token::Code(self.next_code - 1));
            }
            match state.category(c) {
                Category::Escape => return Some(self.command(state)),
                Category::Active => {
                    if c == '\r' {
                        self.position = Position::LineStart;
                    }
                    return Some(state.names.active(c));
                }
                Category::Comment => self.skip_line(),
                Category::Ignored => self.position = before,
                Category::Space if before != Position::InLine => self.position = before,
                Category::Space => {
                    self.position = Position::AfterBlank;
                    return Some(Token::SPACE);
                }
                Category::LineEnd => {
                    self.position = Position::LineStart;
                    match before {
                        Position::InLine => return Some(Token::SPACE),
                        Position::LineStart => {
                            return Some(Token::Command(state.names.intern("par")));
                        }
                        Position::AfterBlank => {}
                    }
                }
                category => return Some(Token::Char(c, category)),
            }
        }
    }

    fn command(&mut self, state: &mut State) -> Token {
        let rest = &self.text[self.offset..];
        let letters = rest.find(|c| state.category(c) != Category::Letter).unwrap_or(rest.len());
        if letters > 0 {
            self.offset += letters;
            self.position = Position::AfterBlank;
            return Token::Command(state.names.intern(&rest[..letters]));
        }
        match rest.chars().next() {
            Some('\n') => self.position = Position::LineStart,
            Some(' ' | '\t') => self.position = Position::AfterBlank,
            _ => {}
        }
        let c = if rest.starts_with(CODE) { None } else { self.next_char() }.unwrap_or(' ');
        Token::Command(state.names.intern(c.encode_utf8(&mut [0; 4])))
    }

    /// Reads a character, in `^^` notation or not. Lines end with a carriage return, as in TeX.
    fn next_char(&mut self) -> Option<char> {
        let rest = &self.text[self.offset..];
        let hex = |digit: u8| matches!(digit, b'0'..=b'9' | b'a'..=b'f');
        let (c, length) = match *rest.as_bytes() {
            [b'^', b'^', high, low, ..] if hex(high) && hex(low) => {
                (char::from(u8::from_str_radix(&rest[2..4], 16).ok()?), 4)
            }
            [b'^', b'^', c @ b' '..=b'~', ..] => (char::from(c ^ 0x40), 3),
            [b'\n', ..] => ('\r', 1),
            _ => rest.chars().next().map(|c| (c, c.len_utf8()))?,
        };
        self.offset += length;
        Some(c)
    }

    fn skip_line(&mut self) {
        let rest = &self.text[self.offset..];
        let line = &rest[..rest.find('\n').map_or(rest.len(), |end| end + 1)];
        self.next_code += line.matches(CODE).count() as u32;
        self.offset += line.len();
        self.position = Position::LineStart;
    }
}
