//! Sections, and the three parts of each: prose, definitions and code.

use super::definition::{parameter_uses, parse_head};
use super::dropped;
use super::lex::{Lexer, Mode, ProseScanner};
use super::names::{Unresolved, normalize_name};
use super::{Boundary, Kind, Language, ModuleId, Operator, Symbols, Token, TokenRange};
use super::{CodePart, Define, Definition, DefinitionKind, Form, Section, Syntax};
use crate::diagnostic::{DiagnosticExt, Diagnostics};
use crate::limits;
use crate::source::{Source, Span};

/// Builds a [`Syntax`] in one pass, a section at a time.
///
/// Each method is given the [`Boundary`] token that begins its part, and returns the one that ends
/// it, so the parser never looks ahead. After an error it reports and goes on to the next boundary.
/// Module names are looked up as they are met, since an abbreviation may stand only for an earlier
/// name; the errors for those that fail wait until the end, when all names are known.
pub(super) struct Parser<'a> {
    source: &'a Source,
    lexer: Lexer<'a>,
    /// The lexer of the web's own language.
    mode: Mode,
    /// Whether the module with a given name is read as plain text.
    is_textual: &'a dyn Fn(&[u8]) -> bool,
    syntax: Syntax,
    /// The module names in prose, which are looked up at the end.
    citations: Vec<Span>,
    unresolved: Vec<Unresolved>,
    scratch: Vec<u8>,
}

impl Parser<'_> {
    /// Parses a whole web once. `is_textual` says which modules to read as plain text.
    pub fn run(source: &Source, is_textual: &dyn Fn(&[u8]) -> bool) -> (Syntax, Diagnostics) {
        let size = source.text().len();
        let (mut symbols, mut found) = (Symbols::sized_for(size), Diagnostics::default());
        let mut lexer = Lexer::new(source, source.web_span(), &mut symbols, &mut found);
        let (language, markup, language_line) = lexer.language();
        let mode = if language == Language::Rust { Mode::Rust } else { Mode::Pascal };
        lexer.position = lexer.find_section(0, mode);
        let limbo = Span::new(0, lexer.position);
        let syntax = Syntax { language, markup, limbo, language_line, ..Syntax::sized_for(size) };
        let (citations, unresolved, scratch) = Default::default();
        let mut parser =
            Parser { source, lexer, mode, is_textual, syntax, citations, unresolved, scratch };
        parser.sections();
        let syntax = parser.finish();
        (Syntax { symbols, ..syntax }, found)
    }

    fn sections(&mut self) {
        let mut next = self.lexer.next(self.mode);
        while next.kind != Kind::Boundary(Boundary::End) {
            if self.syntax.sections.len() == limits::SECTIONS {
                let message = format!("the web exceeds the limit of {} sections", limits::SECTIONS);
                return self.lexer.report(|source| source.error(next.span, message));
            }
            next = self.section(next.span);
        }
    }

    /// Reads the section that `opening` begins, and returns what begins the next.
    fn section(&mut self, opening: Span) -> Token {
        let first_citation = self.citations.len();
        let mut next = match self.mode {
            Mode::Pascal => self.lexer.pascal_prose(),
            _ => self.rust_prose(),
        };
        let prose = Span { start: opening.end, end: next.span.start };
        let first_definition = self.syntax.definitions.len() as u32;
        while let Kind::Boundary(Boundary::Definition | Boundary::Format) = next.kind {
            next = self.definition(next);
        }
        let mut code = None;
        if let Kind::Boundary(Boundary::Program | Boundary::ModuleName | Boundary::FileName) =
            next.kind
        {
            (code, next) = self.code_part(next);
        }
        let section = Section {
            span: Span { start: opening.start, end: next.span.start },
            starred: self.source.bytes(opening) == b"@*",
            prose,
            definitions: first_definition..self.syntax.definitions.len() as u32,
            code,
        };
        let citations = &self.citations[first_citation..];
        if let Some(warning) = dropped::missing_equals(self.source, &section, citations) {
            self.lexer.report(|_| warning);
        }
        self.syntax.add_section(section);
        next
    }

    fn rust_prose(&mut self) -> Token {
        let is_text = |name: Span| match self.source.bytes(name) {
            [b'@', b'(', ..] => true,
            name @ [b'@', b'<', ..] => {
                let name = normalize_name(name, &mut Vec::new()).to_vec();
                let known = self.syntax.modules.find(&name);
                (self.is_textual)(known.map_or(&name, |id| &self.syntax.modules[id].name))
            }
            _ => false,
        };
        let mut scanner = ProseScanner::new(&mut self.lexer, self.syntax.markup);
        let code = scanner.next_code(&is_text);
        self.citations.extend(scanner.into_citations());
        let Some(code) = code else { return self.lexer.next(Mode::Rust) };
        if code.is_indented {
            self.lexer.report(|source| {
                source
                    .warning(code.token.span, "this is indented like an example, but it is tangled")
                    .with_help(
                        "put an example between fences (```), or move real code to the margin",
                    )
            });
        }
        code.token
    }

    fn definition(&mut self, keyword: Token) -> Token {
        let start = self.syntax.tokens.len();
        let next = self.tokens_to_boundary(self.mode);
        let tokens = &self.syntax.tokens[start..];
        let (kind, head_length) = match keyword.kind {
            Kind::Boundary(Boundary::Format) => (DefinitionKind::Format, 0),
            _ => match parse_head(self.source, keyword.span, tokens) {
                Ok((definition, length)) => {
                    self.bind_parameters(&definition.form, start + length);
                    (DefinitionKind::Macro(definition), length)
                }
                Err(error) => {
                    // WEAVE asks no more of a definition than that it begin with a name.
                    let first = tokens.iter().find(|token| !token.kind.is_trivia());
                    let is_named = first.is_some_and(|it| matches!(it.kind, Kind::Identifier(_)));
                    self.lexer.report(|_| if is_named { error.only_for_tangling() } else { error });
                    (DefinitionKind::Malformed, 0)
                }
            },
        };
        let head = TokenRange::new(start, start + head_length);
        let body = TokenRange::new(start + head_length, self.syntax.tokens.len());
        self.syntax.definitions.push(Definition { kind, keyword: keyword.span, head, body });
        next
    }

    /// Marks the uses of parameters in a macro's text, which runs from `start` to the last token.
    fn bind_parameters(&mut self, form: &Form, start: usize) {
        let tokens = &mut self.syntax.tokens;
        for (at, position) in parameter_uses(form, &tokens[start..], self.syntax.language) {
            tokens.set_kind(start + at, Kind::Parameter(position), self.lexer.text);
        }
    }

    fn code_part(&mut self, opening: Token) -> (Option<CodePart>, Token) {
        let head_start = self.syntax.tokens.len();
        let is_program = opening.kind == Kind::Boundary(Boundary::Program);
        let module = if is_program { None } else { self.module(opening.span) };
        let is_whole = is_program || (self.equals_sign(opening.span) && module.is_some());
        let is_text = |id: ModuleId| {
            self.syntax.modules[id].is_file || (self.is_textual)(&self.syntax.modules[id].name)
        };
        let mode = if module.is_some_and(is_text) { Mode::Text } else { self.mode };

        let (body_start, text_start) = (self.syntax.tokens.len(), self.lexer.position);
        let next = self.code(mode);
        let code = CodePart {
            module,
            keyword: opening.span,
            head: TokenRange::new(head_start, body_start),
            body: TokenRange::new(body_start, self.syntax.tokens.len()),
            span: Span::new(text_start, next.span.start as usize),
            mode,
        };
        (is_whole.then_some(code), next)
    }

    /// Reads the `=`, `==` or `+=` after the name that begins a code part.
    fn equals_sign(&mut self, name: Span) -> bool {
        loop {
            let before = self.lexer.position;
            let token = self.lexer.next(self.mode);
            match token.kind {
                Kind::Punct(b'=') | Kind::Operator(Operator::Equivalence) => {
                    let is_pair =
                        self.mode == Mode::Rust && self.lexer.byte(self.lexer.position) == b'=';
                    self.lexer.position += usize::from(is_pair);
                    self.push(token);
                    return true;
                }
                Kind::Punct(b'+') | Kind::Comment | Kind::Hint(_) => self.push(token),
                _ => {
                    let help = "a name in prose or in a definition begins the section's code";
                    self.lexer.report(|source| {
                        source.error(name, "expected `=` after this name").with_help(help)
                    });
                    self.lexer.position = before;
                    return false;
                }
            }
        }
    }

    /// Reads code to the end of the section.
    fn code(&mut self, mode: Mode) -> Token {
        loop {
            let token = self.tokens_to_boundary(mode);
            match token.kind {
                Kind::Boundary(Boundary::Section | Boundary::End) => return token,
                // TANGLE takes a name for a use even if it looks like the head of a code part.
                Kind::Boundary(Boundary::ModuleName)
                    if mode == Mode::Pascal || !self.lexer.is_head(token.span) =>
                {
                    self.module(token.span);
                }
                _ => self.lexer.report(|source| {
                    let code = crate::diagnostic::abridge(source.bytes(token.span));
                    source
                        .error(token.span, format!("`{code}` cannot begin inside a section's code"))
                        .with_help("start a new section with `@ ` before it")
                }),
            }
        }
    }

    fn tokens_to_boundary(&mut self, mode: Mode) -> Token {
        self.lexer.read_to_boundary(mode, &mut self.syntax.tokens)
    }

    #[inline]
    fn push(&mut self, token: Token) {
        self.syntax.tokens.push(token, self.lexer.text);
    }

    /// Looks up a name and adds its token.
    fn module(&mut self, span: Span) -> Option<ModuleId> {
        let mention = self.syntax.modules.mention(self.source, span, &mut self.scratch);
        let (id, confusable) = mention.map_err(|error| self.unresolved.push(error)).ok()?;
        if let Some(other) = confusable.filter(|_| self.mode == Mode::Pascal) {
            let other = self.syntax.modules[other].first_mention;
            self.lexer.report(|source| {
                source
                    .error(span, "one module's name is the beginning of another's")
                    .with_label(source.place(other), "the other name")
                    .with_help("change one of them, or add `...` if this is an abbreviation")
            });
        }
        self.push(Token { kind: Kind::Module(id), span });
        Some(id)
    }

    fn finish(mut self) -> Syntax {
        for unresolved in &self.unresolved {
            let may_guess = self.lexer.allows_guess();
            self.lexer.report(|source| unresolved.report(source, &self.syntax.modules, may_guess));
        }
        for &span in &self.citations {
            let (text, modules) = (self.source.bytes(span), &self.syntax.modules);
            match modules.find(normalize_name(text, &mut self.scratch)) {
                Some(module) if text[1] == b'<' => self.syntax.citations.push((span, module)),
                _ => {
                    if let Some(warning) = dropped::runaway_name(self.source, span) {
                        self.lexer.report(|_| warning);
                    }
                }
            }
        }
        for &span in self.source.define_spans() {
            self.define(span);
        }
        self.syntax
    }

    /// Reads a `NAME=TEXT` given from outside the web.
    fn define(&mut self, span: Span) {
        self.lexer.text = &self.source.text()[..span.end as usize];
        self.lexer.position = span.start as usize;
        let first = self.lexer.next(self.mode);
        let (Kind::Identifier(name), b'=') = (first.kind, self.lexer.byte(self.lexer.position))
        else {
            return self
                .lexer
                .report(|source| source.error(span, "a name to define must be an identifier"));
        };
        self.lexer.position += 1;
        let alias =
            self.lexer.symbols.intern(&self.lexer.text[span.start as usize..self.lexer.position]);
        let start = self.syntax.tokens.len();
        let end = self.tokens_to_boundary(self.mode);
        if end.kind != Kind::Boundary(Boundary::End) {
            self.lexer
                .report(|source| source.error(end.span, "this cannot be part of a macro's text"));
        }
        let body = TokenRange::new(start, self.syntax.tokens.len());
        let text = &self.syntax.tokens[start..];
        for definition in &mut self.syntax.definitions {
            if let DefinitionKind::Macro(replaced) = &mut definition.kind
                && replaced.name == name
            {
                if replaced.form == Form::Numeric
                    && !text.iter().all(|token| token.kind.may_be_in_sum())
                {
                    replaced.form = Form::Simple;
                }
                let form = replaced.form.clone();
                definition.body = body;
                return self.bind_parameters(&form, start);
            }
        }
        self.syntax.defines.retain(|earlier| earlier.name != name);
        self.syntax.defines.push(Define { name, name_span: first.span, body, alias });
    }
}
