//! A web parsed once, in the form that tangling, weaving and the editor share.

mod definition;
mod dropped;
mod foreign;
mod key;
mod language;
mod lex;
mod list;
mod markdown;
mod name_tree;
mod names;
mod numeral;
mod parser;
mod scan;
mod slips;
mod symbol;
mod token;
mod tree;
mod web;

#[cfg(feature = "for-macro")]
pub use dropped::dropped_pascal;
pub use dropped::{UnusedModule, unused_modules};
pub use key::Key;
pub use language::{Language, Markup};
pub use lex::{Lexer, Mode, language_of, unquote};
pub use list::TokenList;
pub use markdown::{FencedBlock, fenced_blocks};
pub use names::{Module, Modules, normalize_name};
pub use numeral::{Numeral, RUN_TOGETHER, groups_digits};
pub use symbol::{Symbol, Symbols};
pub use token::{Boundary, Hint, Kind, ModuleId, Operator, Token, TokenRange, closing_bracket};
pub use tree::{CodePart, Define, Definition, DefinitionKind, Form, Macro, Section, Syntax};
pub use web::{ParsedWeb, read_source};
