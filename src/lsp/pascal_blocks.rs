//! Pascal's blocks: `begin`, `case` and `record` with their `end`, and `repeat` with its `until`.

use std::collections::HashMap;

use tangle_core::internal::{DefinitionKind, Kind, ParsedWeb, Span, Symbol, Token};

/// The names that open or close a block, and those that `@f` formats alike: `@f endcases == end`.
pub struct BlockWords(HashMap<Symbol, Word>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Word {
    Begin,
    Case,
    Record,
    Repeat,
    End,
    Until,
}

pub struct Pairing {
    /// Each from its opening word to its closing one.
    pub blocks: Vec<Span>,
    /// Whether no word is left without a partner.
    pub is_balanced: bool,
}

impl BlockWords {
    pub fn of(web: &ParsedWeb) -> BlockWords {
        let symbols = &web.syntax.symbols;
        let word = |symbol: Symbol| match &symbols.name(symbol).to_ascii_lowercase()[..] {
            b"begin" => Some(Word::Begin),
            b"case" => Some(Word::Case),
            b"record" => Some(Word::Record),
            b"repeat" => Some(Word::Repeat),
            b"end" => Some(Word::End),
            b"until" => Some(Word::Until),
            _ => None,
        };
        let mut words: HashMap<_, _> =
            symbols.all().filter_map(|it| Some((it, word(it)?))).collect();
        let formats =
            web.syntax.definitions.iter().filter(|it| matches!(it.kind, DefinitionKind::Format));
        for format in formats {
            let mut kinds =
                web.tokens(format.body).iter().map(|it| it.kind).filter(|it| !it.is_trivia());
            if let (Some(Kind::Identifier(name)), Some(Kind::Identifier(model))) =
                (kinds.next(), kinds.nth(1))
            {
                words.extend(words.get(&model).map(|&word| (name, word)));
            }
        }
        BlockWords(words)
    }

    pub fn pair(&self, tokens: &[Token]) -> Pairing {
        let (mut open, mut blocks, mut is_balanced) =
            (Vec::<(Word, Span)>::new(), Vec::new(), true);
        for token in tokens {
            let Kind::Identifier(name) = token.kind else { continue };
            match self.0.get(&name) {
                // The `case` of a variant record has no `end` of its own.
                Some(Word::Case) if open.last().is_some_and(|it| it.0 == Word::Record) => {}
                Some(&closing @ (Word::End | Word::Until)) => {
                    let opening =
                        open.pop_if(|it| (it.0 == Word::Repeat) == (closing == Word::Until));
                    is_balanced &= opening.is_some();
                    blocks.extend(opening.map(|it| it.1.to(token.span)));
                }
                Some(&opening) => open.push((opening, token.span)),
                None => {}
            }
        }
        Pairing { blocks, is_balanced: is_balanced && open.is_empty() }
    }
}
