//! Gathers the references of the index, in one pass over a document.

use tangle_core::Language;
use tangle_core::internal::{Definition, DefinitionKind, Hint, Kind, Span, Symbol, Token};

use super::collate::SortKey;
use super::index::{Index, Reference, text_of};
use super::words::{FormatDefinition, WordClasses};
use super::{Document, Phrase, WordClass};

pub(super) fn index(document: &Document<'_>) -> Index {
    let (web, symbols) = (document.web, &document.symbols);
    let name = |symbol| NameState {
        is_letter: text_of(symbols.name(symbol)).len() == 1,
        ..NameState::default()
    };
    let mut indexer = Indexer {
        document,
        is_rust: web.language() == Language::Rust,
        section: 0,
        underline: false,
        classes: WordClasses::reserved(web.language(), |word| symbols.find(word)),
        names: symbols.all().map(name).collect(),
        // In a usual web, fewer than a quarter of the tokens make a reference.
        references: Vec::with_capacity(web.syntax.tokens.len() / 4),
    };
    // WEAVE enters the reserved words before it reads the web.
    for (symbol, name) in symbols.all().zip(&mut indexer.names) {
        name.first_seen = u32::from(indexer.classes.of(symbol) != WordClass::Plain);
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
    let keys =
        indexed.map(|(it, name)| SortKey::new(it, text_of(symbols.name(it)), name.first_seen));
    Index::new(document, keys.collect(), &references)
}

/// Walks all code in the order of the web, and records each name's first use in each section.
///
/// It replays the `@f` definitions as it meets them, since a name is indexed according to the class
/// that it has at that point.
struct Indexer<'d> {
    document: &'d Document<'d>,
    is_rust: bool,
    section: u32,
    /// Whether the next name is a definition, as it is after `@!`, `@d` or `procedure`.
    underline: bool,
    /// The classes as they are at this point of the web.
    classes: WordClasses,
    /// Indexed by symbol.
    names: Vec<NameState>,
    references: Vec<(Symbol, Reference)>,
}

#[derive(Clone, Copy, Default)]
struct NameState {
    is_letter: bool,
    /// The offset of its first occurrence, or zero before that.
    first_seen: u32,
    /// The number of the last section that refers to it, or zero.
    last_section: u32,
    /// The index of that section's reference in `references`.
    latest: u32,
}

impl Indexer<'_> {
    fn definition(&mut self, definition: &Definition) {
        let web = self.document.web;
        let body = web.tokens(definition.body);
        self.underline = true;
        self.code(web.tokens(definition.head));

        let is_format = matches!(definition.kind, DefinitionKind::Format);
        let Some(format) =
            is_format.then(|| FormatDefinition::parse(body, web.language())).flatten()
        else {
            return self.code(body);
        };
        // Both names of an `@f` are indexed, even if they are reserved.
        let mut start = 0;
        for (at, name) in [format.name, format.model] {
            self.code(&body[start..at]);
            self.refer(name, WordClass::Plain, body[at].span);
            start = at + 1;
        }
        self.classes.apply(&format);
        self.code(&body[start..]);
    }

    fn code(&mut self, tokens: &[Token]) {
        for (at, token) in tokens.iter().enumerate() {
            if let Some(name) = self.document.name_of(*token) {
                if self.is_rust && self.is_declared(&tokens[..at], *token) {
                    self.underline = true;
                }
                self.name(name, token.span);
            } else if !matches!(token.kind, Kind::Punct(_)) {
                self.other_token(token);
            }
        }
    }

    /// Code in prose or in a comment, where no keyword of Rust declares a name.
    fn quoted(&mut self, tokens: &[Token]) {
        for token in tokens {
            if let Some(name) = self.document.name_of(*token) {
                self.name(name, token.span);
            } else if let Kind::Hint(hint) = token.kind {
                self.hint(hint, token.span);
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, name: Symbol, place: Span) {
        let class = self.classes.of(name);
        self.refer(name, class, place);
        self.underline = matches!(class, WordClass::Procedure | WordClass::Var);
    }

    fn other_token(&mut self, token: &Token) {
        match token.kind {
            Kind::Module(_) => self.underline = false,
            Kind::Hint(hint) => self.hint(hint, token.span),
            Kind::Comment if !self.is_rust => {
                for phrase in self.document.comment(token.span) {
                    if let Phrase::Code(code) = *phrase {
                        self.quoted(self.document.tokens(code));
                    }
                }
            }
            _ => {}
        }
    }

    fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::Underline | Hint::NoUnderline => self.underline = hint == Hint::Underline,
            Hint::IndexRoman | Hint::IndexTypewriter | Hint::IndexCustom => {
                let text = self.document.bytes(Span { end: span.end - 2, ..span });
                if let Some(entry) = self.document.symbols.find(text) {
                    self.refer(entry, WordClass::Plain, span);
                }
            }
            _ => {}
        }
    }

    /// Records a use of a name. Reserved words and single letters are too common to index, unless
    /// they are underlined.
    #[inline(always)]
    fn refer(&mut self, symbol: Symbol, class: WordClass, place: Span) {
        let name = &mut self.names[symbol.index()];
        if name.first_seen == 0 {
            name.first_seen = place.end;
        }
        let reference = Reference { section: self.section, is_definition: self.underline };
        if name.last_section == self.section + 1 {
            if self.underline {
                self.references[name.latest as usize].1 = reference;
            }
        } else if self.underline || (class == WordClass::Plain && !name.is_letter) {
            (name.last_section, name.latest) = (self.section + 1, self.references.len() as u32);
            self.references.push((symbol, reference));
        }
        self.underline = false;
    }

    /// Whether a token of Rust is a name that follows `fn`, `struct`, `let mut` or the like.
    fn is_declared(&self, before: &[Token], name: Token) -> bool {
        let class = |token: Token| self.document.name_of(token).map(|name| self.classes.of(name));
        let text = |token: &Token| self.document.bytes(token.span);
        let before = match before {
            [rest @ .., last] if matches!(text(last), b"mut" | b"!") => rest,
            _ => before,
        };
        let [earlier @ .., keyword] = before else { return false };
        let is_pointer_type = || earlier.last().is_some_and(|token| text(token) == b"*");
        let is_pattern = || text(keyword) == b"let" && text(&name)[0].is_ascii_uppercase();
        class(*keyword) == Some(WordClass::Declaration)
            && class(name) == Some(WordClass::Plain)
            && text(&name).len() > 1
            && !(is_pointer_type() || is_pattern())
    }
}
