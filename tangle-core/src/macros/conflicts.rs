//! Identifiers that differ in the web, but would not to a Pascal compiler.

use crate::options::{Case, TangleOptions};
use crate::syntax::{ParsedWeb, Symbol, Symbols};

pub(super) struct Conflicts {
    length: usize,
    case: Case,
    underlines: bool,
    /// What a compiler is taken to see of each identifier.
    keys: Symbols,
    /// The identifier that has each key.
    owners: Vec<Option<Symbol>>,
    scratch: Vec<u8>,
}

impl Conflicts {
    pub fn new(web: &ParsedWeb, options: &TangleOptions) -> Conflicts {
        Conflicts {
            length: options.unique_length.clamp(1, options.dialect.rules().identifier_length),
            case: if options.strict { Case::Upper } else { options.case },
            underlines: options.underlines && !options.strict,
            keys: Symbols::sized_for(web.source.text().len()),
            owners: vec![None; web.syntax.symbols.count()],
            scratch: Vec::new(),
        }
    }

    /// Enters a new identifier, and returns any earlier one that it conflicts with.
    pub fn enter(&mut self, symbols: &Symbols, identifier: Symbol) -> Option<Symbol> {
        // To TANGLE a single letter is a character, not a name.
        if symbols.name(identifier).len() == 1 {
            return None;
        }
        let owner = *self.owner(symbols.name(identifier)).get_or_insert(identifier);
        (owner != identifier).then_some(owner)
    }

    /// Forgets an identifier that has turned out to be a macro's name.
    pub fn withdraw(&mut self, symbols: &Symbols, identifier: Symbol) {
        self.owner(symbols.name(identifier)).take_if(|owner| *owner == identifier);
    }

    /// The rule in words.
    pub fn rule(&self) -> String {
        let ignored = match (self.case, self.underlines) {
            (Case::Mixed, true) => "",
            (Case::Mixed, false) => ", not counting underscores",
            (_, true) => ", whatever their case",
            (_, false) => ", whatever their case and not counting underscores",
        };
        format!("identifiers must differ in their first {} characters{ignored}", self.length)
    }

    fn owner(&mut self, name: &[u8]) -> &mut Option<Symbol> {
        let seen = name.iter().filter(|&&byte| byte != b'_' || self.underlines).take(self.length);
        self.scratch.clear();
        self.scratch.extend(seen.map(|&byte| self.case.apply(byte)));
        let key = self.keys.intern(&self.scratch);
        &mut self.owners[key.index()]
    }
}
