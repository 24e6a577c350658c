//! Gathers the references of the index, in one pass over a document.

use std::hint::select_unpredictable;

use tangle_core::Language;
use tangle_core::internal::{Definition, DefinitionKind, Hint, Kind, Span, Symbol, Token};

use super::collate::Key;
use super::index::{Index, Reference, text_of};
use super::words::{Likeness, Roles};
use super::{Document, Phrase, Role};

pub(super) fn index(document: &Document<'_>) -> Index {
    let (web, symbols) = (document.web, &document.symbols);
    let name =
        |symbol| Name { is_letter: text_of(symbols.name(symbol)).len() == 1, ..Name::default() };
    let mut indexer = Indexer {
        document,
        is_rust: web.language() == Language::Rust,
        section: 0,
        underline: false,
        roles: Roles::reserved(web.language(), |word| symbols.find(word)),
        names: symbols.all().map(name).collect(),
        references: Vec::with_capacity(web.syntax.tokens.len() / 4),
    };
    // Reserved words are older than anything in the web.
    for (symbol, name) in symbols.all().zip(&mut indexer.names) {
        name.met_at = u32::from(indexer.roles.of(symbol) != Role::Plain);
    }
    for (section, read) in web.syntax.sections.iter().zip(&document.sections) {
        indexer.quoted(document.tokens(read.quoted));
        web.syntax.definitions_of(section).iter().for_each(|it| indexer.definition(it));
        if let Some(code) = &section.code {
            indexer.code(web.tokens(code.head));
            indexer.code(web.tokens(code.body));
        }
        indexer.section += 1;
    }

    let Indexer { names, references, .. } = indexer;
    let indexed = symbols.all().zip(&names).filter(|(_, name)| name.last_section > 0);
    let keys = indexed.map(|(it, name)| Key::new(it, text_of(symbols.name(it)), name.met_at));
    Index::new(document, keys.collect(), &references)
}

struct Indexer<'d> {
    document: &'d Document<'d>,
    is_rust: bool,
    section: u32,
    /// An `@!` is waiting for a name.
    underline: bool,
    /// As they are at this point of the web.
    roles: Roles,
    /// By symbol.
    names: Vec<Name>,
    references: Vec<(Symbol, Reference)>,
}

#[derive(Clone, Copy, Default)]
struct Name {
    is_letter: bool,
    /// Where it first occurs.
    met_at: u32,
    /// The number of the last section that refers to it, or zero, and the index of that reference.
    last_section: u32,
    latest: u32,
}

impl Indexer<'_> {
    fn definition(&mut self, definition: &Definition) {
        let web = self.document.web;
        let body = web.tokens(definition.body);
        self.underline = true;
        self.code(web.tokens(definition.head));

        let is_format = matches!(definition.kind, DefinitionKind::Format);
        let Some(likeness) = is_format.then(|| Likeness::parse(body, web.language())).flatten()
        else {
            return self.code(body);
        };
        // Both names of an `@f` are indexed, even if they are reserved.
        let mut start = 0;
        for (at, name) in [likeness.name, likeness.model] {
            self.code(&body[start..at]);
            self.refer(name, Role::Plain, body[at].span);
            start = at + 1;
        }
        self.roles.apply(&likeness);
        self.code(&body[start..]);
    }

    fn code(&mut self, tokens: &[Token]) {
        for (at, &token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Module(_) => self.underline = false,
                Kind::Comment if !self.is_rust => {
                    for phrase in self.document.comment(token.span) {
                        if let Phrase::Code(code) = *phrase {
                            self.quoted(self.document.tokens(code));
                        }
                    }
                }
                _ => {
                    self.underline |= self.is_rust && self.is_declared(&tokens[..at], token);
                    self.token(token);
                }
            }
        }
    }

    fn quoted(&mut self, tokens: &[Token]) {
        tokens.iter().for_each(|&token| self.token(token));
    }

    #[inline(always)]
    fn token(&mut self, token: Token) {
        if let Some(name) = self.document.name_of(token) {
            let role = self.roles.of(name);
            self.refer(name, role, token.span);
            self.underline |= matches!(role, Role::Procedure | Role::Var);
        } else if let Kind::Hint(hint) = token.kind {
            self.hint(hint, token.span);
        }
    }

    fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::Underline | Hint::NoUnderline => self.underline = hint == Hint::Underline,
            Hint::IndexRoman | Hint::IndexTypewriter | Hint::IndexCustom => {
                let text = self.document.bytes(Span { end: span.end - 2, ..span });
                if let Some(entry) = self.document.symbols.find(text) {
                    self.refer(entry, Role::Plain, span);
                }
            }
            _ => {}
        }
    }

    /// Reserved words and single letters are too common to be indexed unless they are underlined.
    #[inline(always)]
    fn refer(&mut self, symbol: Symbol, role: Role, place: Span) {
        let name = &mut self.names[symbol.index()];
        name.met_at = select_unpredictable(name.met_at == 0, place.end, name.met_at);
        let reference = Reference { section: self.section, is_definition: self.underline };
        let is_repeated = name.last_section == self.section + 1;
        if self.underline && is_repeated {
            self.references[name.latest as usize].1 = reference;
        }
        // Whether a reference is made cannot be predicted, so it is made and perhaps taken back.
        let is_new = (self.underline | ((role == Role::Plain) & !name.is_letter)) & !is_repeated;
        let count = self.references.len();
        self.references.push((symbol, reference));
        self.references.truncate(count + usize::from(is_new));
        (name.latest, name.last_section) = select_unpredictable(
            is_new,
            (count as u32, self.section + 1),
            (name.latest, name.last_section),
        );
        self.underline = false;
    }

    /// Whether a token of Rust is a name that follows `fn`, `struct`, `let mut` or the like.
    fn is_declared(&self, before: &[Token], name: Token) -> bool {
        let role = |token: Token| self.document.name_of(token).map(|name| self.roles.of(name));
        let text = |token: &Token| self.document.bytes(token.span);
        let before = match before {
            [rest @ .., last] if matches!(text(last), b"mut" | b"!") => rest,
            _ => before,
        };
        let [earlier @ .., keyword] = before else { return false };
        let is_pointer_type = || earlier.last().is_some_and(|token| text(token) == b"*");
        let is_pattern = || text(keyword) == b"let" && text(&name)[0].is_ascii_uppercase();
        role(*keyword) == Some(Role::Declarer)
            && role(name) == Some(Role::Plain)
            && text(&name).len() > 1
            && !(is_pointer_type() || is_pattern())
    }
}
