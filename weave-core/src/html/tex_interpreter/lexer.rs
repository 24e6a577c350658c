//! Characters to tokens, one at a time, since a command may change how the next is read.

use super::environment::{Environment, NameId, Namespace};

/// The character that holds the place of code in a fragment's text.
pub(super) const CODE: char = '\u{FFFC}';

/// The escape character with which the prelude names a command of the web's.
const WEB_ESCAPE: char = '|';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TexToken {
    Char(char, Catcode),
    /// A control sequence.
    Command(NameId),
    Active(char, NameId),
    /// In a macro's body, the argument with this index.
    Argument(u8),
    /// An index into the interpreter's finished code.
    Code(u32),
}

/// TeX's category codes, in its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Catcode {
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

impl Catcode {
    pub fn from_code(code: i32) -> Option<Catcode> {
        use Catcode::*;
        #[rustfmt::skip]
        let all = [
            Escape, Open, Close, Math, Tab, LineEnd, Parameter, Superscript, Subscript, Ignored,
            Space, Letter, Other, Active, Comment,
        ];
        all.get(usize::try_from(code).ok()?).copied()
    }

    /// The category that plain TeX gives a character.
    pub fn plain(c: char) -> Catcode {
        match c {
            '\\' => Catcode::Escape,
            '{' => Catcode::Open,
            '}' => Catcode::Close,
            '$' => Catcode::Math,
            '&' => Catcode::Tab,
            '\r' => Catcode::LineEnd,
            '#' => Catcode::Parameter,
            '^' => Catcode::Superscript,
            '_' => Catcode::Subscript,
            '\0' => Catcode::Ignored,
            ' ' | '\t' | '\x0C' => Catcode::Space,
            'a'..='z' | 'A'..='Z' => Catcode::Letter,
            '~' => Catcode::Active,
            '%' => Catcode::Comment,
            _ => Catcode::Other,
        }
    }
}

impl TexToken {
    pub const SPACE: TexToken = TexToken::Char(' ', Catcode::Space);

    /// The tokens of a text that TeX makes up, as for `\number`.
    pub fn spell(text: &str) -> impl Iterator<Item = TexToken> {
        text.chars()
            .map(|c| if c == ' ' { TexToken::SPACE } else { TexToken::Char(c, Catcode::Other) })
    }

    pub fn is_space(self) -> bool {
        matches!(self, TexToken::Char(_, Catcode::Space))
    }

    /// The name under which the token's meaning is kept, if it can be given one.
    pub fn name(self) -> Option<NameId> {
        match self {
            TexToken::Command(name) | TexToken::Active(_, name) => Some(name),
            _ => None,
        }
    }

    /// By how much the token changes the depth of braces.
    pub fn nesting(self) -> i32 {
        match self {
            TexToken::Char(_, Catcode::Open) => 1,
            TexToken::Char(_, Catcode::Close) => -1,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum LineState {
    #[default]
    InLine,
    AfterBlank,
    LineStart,
}

#[derive(Default)]
pub(super) struct TexLexer {
    pub text: String,
    pub offset: usize,
    /// Whose commands the text names.
    pub namespace: Namespace,
    position: LineState,
    next_code: u32,
    /// Whether the text has been cut off after the current line.
    is_cut: bool,
}

impl TexLexer {
    /// The fragment's pieces of code are numbered from `first_code`.
    pub fn new(text: String, first_code: usize) -> TexLexer {
        TexLexer { text, next_code: first_code as u32, ..TexLexer::default() }
    }

    /// A lexer for a file, which holds no code.
    pub fn of_file(text: &str) -> TexLexer {
        let text = text.replace(CODE, "\u{FFFD}");
        TexLexer { text, position: LineState::LineStart, ..TexLexer::default() }
    }

    /// Makes the current line the last.
    pub fn end_after_line(&mut self) {
        if self.position == LineState::LineStart {
            self.text.truncate(self.offset);
        } else if !std::mem::replace(&mut self.is_cut, true)
            && let Some(length) = self.text[self.offset..].find('\n')
        {
            self.text.truncate(self.offset + length + 1);
        }
    }

    pub fn next(&mut self, env: &mut Environment) -> Option<TexToken> {
        loop {
            let c = self.next_char()?;
            let before = std::mem::replace(&mut self.position, LineState::InLine);
            if c == CODE {
                self.next_code += 1;
                return Some(TexToken::Code(self.next_code - 1));
            }
            match env.category(c) {
                Catcode::Escape if c == WEB_ESCAPE => {
                    return Some(self.command(Namespace::Web, env));
                }
                Catcode::Escape => return Some(self.command(self.namespace, env)),
                Catcode::Active => {
                    if c == '\r' {
                        self.position = LineState::LineStart;
                    }
                    return Some(env.names.active(c));
                }
                Catcode::Comment => self.skip_line(),
                Catcode::Ignored => self.position = before,
                Catcode::Space if before != LineState::InLine => self.position = before,
                Catcode::Space => {
                    self.position = LineState::AfterBlank;
                    return Some(TexToken::SPACE);
                }
                Catcode::LineEnd => {
                    self.position = LineState::LineStart;
                    match before {
                        LineState::InLine => return Some(TexToken::SPACE),
                        LineState::LineStart => {
                            return Some(TexToken::Command(
                                env.names.intern_in(self.namespace, "par"),
                            ));
                        }
                        LineState::AfterBlank => {}
                    }
                }
                category => return Some(TexToken::Char(c, category)),
            }
        }
    }

    fn command(&mut self, namespace: Namespace, env: &mut Environment) -> TexToken {
        let rest = &self.text[self.offset..];
        let letters = rest.find(|c| env.category(c) != Catcode::Letter).unwrap_or(rest.len());
        if letters > 0 {
            self.offset += letters;
            self.position = LineState::AfterBlank;
            return TexToken::Command(env.names.intern_in(namespace, &rest[..letters]));
        }
        match rest.chars().next() {
            Some('\n') => self.position = LineState::LineStart,
            Some(' ' | '\t') => self.position = LineState::AfterBlank,
            _ => {}
        }
        let c = if rest.starts_with(CODE) { None } else { self.next_char() }.unwrap_or(' ');
        TexToken::Command(env.names.intern_in(namespace, c.encode_utf8(&mut [0; 4])))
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
        self.position = LineState::LineStart;
    }
}
