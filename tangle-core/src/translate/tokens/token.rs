//! Pascal's tokens.

use crate::syntax::Symbol;

/// An identifier without its case and underscores, neither of which Pascal sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(pub u32);

/// An identifier as Pascal sees it: in lower case, without underscores.
pub(crate) fn canonical(spelling: &[u8]) -> Vec<u8> {
    spelling.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).collect()
}

macro_rules! tokens {
    (
        words { $($word:ident $spelling:literal)* }
        characters { $($mark:ident $character:literal)* }
        pairs { $($pair:ident $text:literal)* }
    ) => {
        /// A token of Pascal. A literal holds an index into a table of [`Tokens`](super::Tokens).
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Token {
            /// An identifier: what it means to Pascal, and how it was typed.
            Name(Key, Symbol),
            /// Any sign is a token before it.
            Integer(u32),
            Real(u32),
            String(u32),
            /// A character that WEB passes on but that Pascal has no use for.
            Stray(u8),
            EndOfProgram,
            $($word,)*
            $($mark,)*
            $($pair,)*
        }

        impl Token {
            /// The reserved words, in lower case.
            pub(crate) const RESERVED: &[&str] = &[$($spelling,)*];

            /// The reserved word that is spelt so, in lower case.
            pub(crate) fn reserved(spelling: &str) -> Option<Self> {
                match spelling {
                    $($spelling => Some(Self::$word),)*
                    _ => None,
                }
            }

            pub(crate) fn punctuation(character: u8) -> Self {
                match character as char {
                    $($character => Self::$mark,)*
                    '@' => Self::Caret,
                    _ => Self::Stray(character),
                }
            }

            /// How a message refers to a token of this kind.
            pub(crate) fn describe(self) -> &'static str {
                match self {
                    Self::Name(..) => "a name",
                    Self::Integer(_) | Self::Real(_) => "a number",
                    Self::String(_) => "a string",
                    Self::Stray(_) => "something that is not Pascal",
                    Self::EndOfProgram => "the end of the program",
                    $(Self::$word => concat!("`", $spelling, "`"),)*
                    $(Self::$mark => concat!("`", $character, "`"),)*
                    $(Self::$pair => concat!("`", $text, "`"),)*
                }
            }
        }
    };
}

tokens! {
    words {
        And "and" Array "array" Begin "begin" Case "case" Const "const" Div "div" Do "do"
        Downto "downto" Else "else" End "end" File "file" For "for" Function "function"
        Goto "goto" If "if" In "in" Label "label" Mod "mod" Nil "nil" Not "not" Of "of" Or "or"
        Packed "packed" Procedure "procedure" Program "program" Record "record" Repeat "repeat"
        Set "set" Then "then" To "to" Type "type" Until "until" Var "var" While "while" With "with"
    }
    characters {
        Plus '+' Minus '-' Star '*' Slash '/' Equal '=' Less '<' Greater '>' Colon ':'
        Semicolon ';' Comma ',' Dot '.' Caret '^' LeftParen '(' RightParen ')'
        LeftBracket '[' RightBracket ']'
    }
    pairs { NotEqual "<>" LessEqual "<=" GreaterEqual ">=" Assign ":=" DotDot ".." }
}
