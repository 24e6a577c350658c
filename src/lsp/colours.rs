//! The colour of each stretch of a web's merged text.

use std::collections::HashSet;

use tangle_core::internal::{
    Boundary, DefinitionKind, Hint, Kind, Lexer, Markup, Mode, NameKind, ParsedWeb, Section, Span,
    Symbols, Token, change_file, parsed,
};
use tangle_core::{Language, Web};
use weave_core::internal::reserved_words;

use super::view::View;
use crate::analysis::index::{Entry, EntryKind, macro_definitions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    /// A reserved word or a control code.
    Keyword,
    Module,
    Title,
    Macro,
    Parameter,
    String,
    Number,
    Comment,
    Lifetime,
    Constant,
    Type,
    Variable,
    Field,
    Routine,
}

/// Spans in order, none of which overlaps another. One may cover several lines.
pub type Colours = Vec<(Span, Colour)>;

/// The colours of a whole web.
pub fn of_web(view: &View<'_>) -> Colours {
    let mut painter = Painter::new(view.web, view);
    for (entry, colour) in declarations(view) {
        entry.spans().for_each(|span| painter.declared[span.start as usize] = Some(colour));
    }
    painter.paint()
}

/// Pascal's declared names. Only a compiler can tell what a name in Rust is.
fn declarations<'a>(view: &View<'a>) -> impl Iterator<Item = (&'a Entry, Colour)> {
    let entries =
        if view.web.language() == Language::Pascal { &view.index().entries[..] } else { &[] };
    entries.iter().filter_map(|entry| {
        let EntryKind::Pascal(kind) = entry.kind else { return None };
        let colour = match kind {
            NameKind::Constant => Colour::Constant,
            NameKind::Type => Colour::Type,
            NameKind::Variable => Colour::Variable,
            NameKind::Parameter => Colour::Parameter,
            NameKind::Field => Colour::Field,
            NameKind::Procedure | NameKind::Function => Colour::Routine,
        };
        Some((entry, colour))
    })
}

/// The colours of whole lines that the parser did not read as part of a web, such as those of a
/// change that does not match. Their spans count from the first line.
pub fn of_fragment(view: &View<'_>, text: &[u8], begins_in_code: bool) -> Colours {
    let mut whole = match (view.web.language(), view.web.syntax.markup) {
        (Language::Pascal, _) => b"@\n".to_vec(),
        (_, Markup::Tex) => b"@l rust tex\n@\n".to_vec(),
        _ => b"@l rust\n@\n".to_vec(),
    };
    whole.extend(if begins_in_code { &b"@p\n"[..] } else { b"" });
    let start = whole.len() as u32;
    for line in change_file::lines(text, 0..text.len()).map(|line| &text[line]) {
        // Reading an `@i` line would take it out of the text, and move all that follows.
        whole.extend(line.iter().map(|&byte| if is_include(line) { b' ' } else { byte }));
        whole.push(b'\n');
    }
    let Ok(fragment) = Web::from_text("", whole) else { return Vec::new() };
    let painter = Painter::new(parsed(&fragment), view);
    let colours = painter.paint().into_iter().filter(|(span, _)| span.start >= start);
    colours
        .map(|(it, colour)| (Span { start: it.start - start, end: it.end - start }, colour))
        .collect()
}

pub fn is_include(line: &[u8]) -> bool {
    matches!(line, [b'@', b'i' | b'I', b' ' | b'\t' | b'"', ..])
}

/// Goes through a web's text once, from start to end.
struct Painter<'a> {
    web: &'a ParsedWeb,
    /// The web that `web` is a fragment of, or else `web` itself.
    whole: &'a View<'a>,
    text: &'a [u8],
    /// For each symbol, its colour by its spelling alone. That serves for macros and reserved words,
    /// and for declared names in code that does not parse or is not in the program.
    words: Vec<Option<Colour>>,
    /// For each offset, the colour of a declared name or a macro's parameter that starts there.
    declared: Vec<Option<Colour>>,
    /// For lexing the control codes of which the parser keeps no token.
    scratch: Symbols,
    colours: Colours,
}

impl<'a> Painter<'a> {
    fn new(web: &'a ParsedWeb, whole: &'a View<'a>) -> Painter<'a> {
        let reserved: HashSet<_> = reserved_words(web.language()).map(str::as_bytes).collect();
        let symbols = &web.syntax.symbols;
        let mut words = vec![None; symbols.count()];
        for symbol in symbols.all() {
            let is_reserved = match web.language() {
                Language::Pascal => reserved.contains(&*symbols.name(symbol).to_ascii_lowercase()),
                _ => reserved.contains(symbols.name(symbol)),
            };
            words[symbol.index()] = is_reserved.then_some(Colour::Keyword);
        }
        // Of several declarations the first is taken, as it is most often the global one.
        for (entry, colour) in declarations(whole) {
            if let Some(symbol) = symbols.find(entry.name.as_bytes()) {
                words[symbol.index()].get_or_insert(colour);
            }
        }
        for owner in [web, whole.web] {
            let names = macro_definitions(owner).map(|(it, _)| owner.syntax.symbols.name(it.name));
            for symbol in names.filter_map(|name| symbols.find(name)) {
                words[symbol.index()] = Some(Colour::Macro);
            }
        }
        let text = web.source.text();
        let mut declared = vec![None; text.len()];
        for definition in &web.syntax.definitions {
            let DefinitionKind::Macro(head) = &definition.kind else { continue };
            for token in web.tokens(definition.head).iter().filter(|it| it.span > head.name_span) {
                if let Kind::Identifier(_) | Kind::Punct(b'#') = token.kind {
                    declared[token.span.start as usize] = Some(Colour::Parameter);
                }
            }
        }
        let (scratch, colours) = Default::default();
        Painter { web, whole, text, words, declared, scratch, colours }
    }

    fn paint(mut self) -> Colours {
        let syntax = &self.web.syntax;
        if let Some(line) = syntax.language_line {
            self.add(line, Colour::Keyword);
        }
        let mut tokens = syntax.tokens.iter().peekable();
        for section in &syntax.sections {
            self.prose(section);
            let mut from = section.prose.end;
            while let Some(&token) = tokens.next_if(|it| it.span.start < section.span.end) {
                self.gap(from, token.span.start);
                self.token(token);
                from = token.span.end;
            }
            self.gap(from, section.span.end);
        }
        self.colours
    }

    /// A section's `@`, its title, and the module names and control codes in its prose.
    fn prose(&mut self, section: &Section) {
        let (prose, web) = (section.prose, self.web);
        self.add(Span { start: section.span.start, end: prose.start }, Colour::Keyword);
        if section.starred {
            self.add(title(web, prose), Colour::Title);
        }
        let is_pascal = web.language() == Language::Pascal;
        let signs = memchr::memchr_iter(b'@', web.source.bytes(prose));
        for at in signs.map(|offset| prose.start + offset as u32) {
            let citations = &web.syntax.citations;
            if let Ok(index) = citations.binary_search_by_key(&at, |(span, _)| span.start) {
                self.add(citations[index].0, Colour::Module);
            // In the prose of a Rust web, an `@` in mid-line is most often plain text.
            } else if at >= self.painted() && (is_pascal || self.text[at as usize - 1] == b'\n') {
                let token =
                    self.lex(at, prose.end, if is_pascal { Mode::Pascal } else { Mode::Rust });
                if let Kind::Hint(_) | Kind::Octal | Kind::Hex | Kind::Punct(_) = token.kind {
                    self.token(token);
                }
            }
        }
    }

    /// Between two tokens there may be an `@d`, an `@f`, an `@p`, or a name that fits no module.
    fn gap(&mut self, mut from: u32, to: u32) {
        while from < to && self.text[from as usize..to as usize].contains(&b'@') {
            let Token { kind, span } = self.lex(from, to, Mode::Pascal);
            match kind {
                Kind::Boundary(Boundary::ModuleName | Boundary::FileName) => {
                    self.add(span, Colour::Module);
                }
                Kind::Boundary(_) => self.add(span, Colour::Keyword),
                _ => {}
            }
            from = span.end;
        }
    }

    fn token(&mut self, Token { kind, mut span }: Token) {
        let (text, after) = (&self.text[span.range()], &self.text[span.end as usize..]);
        let is_pascal = self.web.language() == Language::Pascal;
        let declared = self.declared[span.start as usize];
        let colour = match kind {
            Kind::Identifier(name) => match declared.or(self.words[name.index()]) {
                Some(colour) => colour,
                None if !is_pascal && after.starts_with(b"!") && !after.starts_with(b"!=") => {
                    span.end += 1;
                    Colour::Macro
                }
                None => return,
            },
            Kind::Punct(b'#') if declared.is_some() => Colour::Parameter,
            Kind::Punct(b'@') if text == b"@@" => Colour::Keyword,
            Kind::Parameter(_) => Colour::Parameter,
            Kind::Module(_) => Colour::Module,
            Kind::Comment if !matches!(text, [b'{' | b'/', ..]) => return self.unclosed(span),
            Kind::Comment | Kind::DocComment => Colour::Comment,
            Kind::Digits | Kind::Exponent | Kind::Octal | Kind::Hex => Colour::Number,
            Kind::Literal if text[0].is_ascii_digit() => Colour::Number,
            Kind::Literal | Kind::String | Kind::PoolString(_) => Colour::String,
            Kind::Lifetime => Colour::Lifetime,
            Kind::Verbatim
            | Kind::Hint(
                Hint::IndexRoman | Hint::IndexTypewriter | Hint::IndexCustom | Hint::TexBox,
            ) => {
                self.add(Span { end: span.start + 2, ..span }, Colour::Keyword);
                self.add(Span { end: span.end - 2, ..span }, Colour::String);
                Colour::Keyword
            }
            Kind::Hint(_) | Kind::Join | Kind::Checksum | Kind::ForceLine => Colour::Keyword,
            Kind::MetaOpen | Kind::MetaClose => Colour::Keyword,
            Kind::Punct(_) | Kind::Operator(_) | Kind::Stray | Kind::Text | Kind::Boundary(_) => {
                return;
            }
        };
        self.add(span, colour);
    }

    /// The lexer makes a comment of a string or a name that is never closed, and of all that follows
    /// it. It is being typed, so it is coloured to the end of its line, and the rest is read again.
    fn unclosed(&mut self, span: Span) {
        let text = &self.text[span.range()];
        let length = memchr::memchr(b'\n', text).map_or(text.len(), |at| at + 1);
        let rest = span.start + length as u32;
        let colour = if text.starts_with(b"@<") { Colour::Module } else { Colour::String };
        self.add(Span { end: rest, ..span }, colour);
        // Doing so within a fragment too could recurse once for each line.
        if std::ptr::eq(self.web, self.whole.web) && rest < span.end {
            for (span, colour) in of_fragment(self.whole, &text[length..], true) {
                self.add(Span { start: rest + span.start, end: rest + span.end }, colour);
            }
        }
    }

    fn lex(&mut self, from: u32, to: u32, mode: Mode) -> Token {
        let mut lexer = Lexer::quiet(&self.text[..to as usize], &mut self.scratch);
        lexer.position = from as usize;
        lexer.next(mode)
    }

    /// Colours the part of a span that lies after all that has been coloured.
    fn add(&mut self, span: Span, colour: Colour) {
        let start = span.start.max(self.painted());
        self.colours.extend((start < span.end).then_some((Span { start, ..span }, colour)));
    }

    fn painted(&self) -> u32 {
        self.colours.last().map_or(0, |(span, _)| span.end)
    }
}

/// The first sentence of a section's prose, or its first line if the paragraph has no full stop.
fn title(web: &ParsedWeb, prose: Span) -> Span {
    let text = web.source.bytes(prose).trim_ascii_start();
    let paragraph = &text[..memchr::memmem::find(text, b"\n\n").unwrap_or(text.len())];
    let ends_sentence = |&at: &usize| paragraph.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    let stop = memchr::memchr_iter(b'.', paragraph).find(ends_sentence).map(|at| at + 1);
    let length = stop.or(memchr::memchr(b'\n', paragraph)).unwrap_or(paragraph.len());
    let start = prose.end as usize - text.len();
    Span::new(start, start + length)
}
