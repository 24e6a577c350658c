//! Pascal's tokens, as the parser sees them.

/// An identifier without its case and underscores, neither of which Pascal sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub u32);

macro_rules! tokens {
    (
        words { $($word:ident $spelling:literal)* }
        characters { $($mark:ident $character:literal)* }
        pairs { $($pair:ident $text:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            Name(Key),
            Integer,
            Real,
            String,
            /// Something that WEB passes on but that is no token of Pascal.
            Stray,
            EndOfProgram,
            $($word,)*
            $($mark,)*
            $($pair,)*
        }

        impl Token {
            /// The reserved word that is spelt so, in lower case.
            pub fn reserved(spelling: &str) -> Option<Self> {
                match spelling {
                    $($spelling => Some(Self::$word),)*
                    _ => None,
                }
            }

            pub fn punctuation(character: u8) -> Self {
                match character as char {
                    $($character => Self::$mark,)*
                    '@' => Self::Caret,
                    _ => Self::Stray,
                }
            }

            /// How a message refers to a token of this kind.
            pub fn describe(self) -> &'static str {
                match self {
                    Self::Name(_) => "a name",
                    Self::Integer | Self::Real => "a number",
                    Self::String => "a string",
                    Self::Stray => "something that is not Pascal",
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
    pairs { NotEqual "<>" LessEqual "<=" GreaterEqual ">=" Becomes ":=" DotDot ".." }
}
