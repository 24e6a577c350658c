//! The one pass over a web that makes a document of it.

use crate::limits;
use tangle_core::Language;
use tangle_core::internal::{
    DefinitionKind, DiagnosticExt, Diagnostics, Markup, Mode, ModuleId, ParsedWeb,
    Section as ParsedSection, Span, Token, TokenRange,
};

use super::prose::{Context, Passage};
use super::{Document, Module, Phrase, Phrases, Prose, Role, Roles, Section};

pub(super) struct Reader<'w, 'd> {
    pub web: &'w ParsedWeb,
    /// How the web's own language is lexed.
    pub mode: Mode,
    pub document: Document<'w>,
    pub diagnostics: &'d mut Diagnostics,
    /// The bytes of the modules' names, counted in full at each mention.
    pub name_bytes: usize,
    /// The elements of Markdown so far.
    pub marks: usize,
    /// A limit has been reported, so the document is not to be written.
    pub is_too_large: bool,
}

pub(super) fn read<'w>(web: &'w ParsedWeb, diagnostics: &mut Diagnostics) -> Option<Document<'w>> {
    if web.syntax.is_foreign {
        return None;
    }
    let mut reader = Reader::new(web, diagnostics);
    reader.document.limbo = reader.limbo();
    web.syntax.sections.iter().for_each(|section| reader.section(section));
    reader.module_names();
    reader.check_lengths();

    let Reader { mut document, is_too_large, .. } = reader;
    // The text of a `--define` is read in the place of the text that it replaces.
    document.comments.sort_by_key(|(start, _)| *start);
    document.trace_levels.sort_unstable();
    let is_changed = document.sections.iter().any(|section| section.changed);
    document.sections.last_mut()?.changed = is_changed;
    (!is_too_large).then_some(document)
}

impl<'w, 'd> Reader<'w, 'd> {
    fn new(web: &'w ParsedWeb, diagnostics: &'d mut Diagnostics) -> Reader<'w, 'd> {
        let mut symbols = web.syntax.symbols.clone();
        let roles = Roles::reserved(web.language(), |word| Some(symbols.intern(word)));
        let module = |_| Module { name: Phrases::default(), uses: Vec::new() };
        let text = web.source.text();
        let document = Document {
            web,
            symbols,
            limbo: Prose::Tex(Phrases::default()),
            sections: Vec::with_capacity(web.syntax.sections.len()),
            modules: web.syntax.modules.iter().map(module).collect(),
            index: Default::default(),
            trace_levels: Vec::new(),
            text,
            appendix: Vec::new(),
            tokens: Vec::with_capacity(text.len() / 32),
            phrases: Vec::with_capacity(text.len() / 32),
            comments: Vec::new(),
            roles,
        };
        let mode = if web.language() == Language::Pascal { Mode::Pascal } else { Mode::Rust };
        Reader { web, mode, document, diagnostics, name_bytes: 0, marks: 0, is_too_large: false }
    }

    fn limbo(&mut self) -> Prose {
        let limbo = self.web.syntax.limbo;
        let omitted = self.web.syntax.language_line.unwrap_or(Span { start: limbo.end, ..limbo });
        let parts = [Span { end: omitted.start, ..limbo }, Span { start: omitted.end, ..limbo }];
        match self.web.syntax.markup {
            Markup::Markdown => Prose::Markdown(Box::new(self.markdown_limbo(&parts))),
            Markup::Tex => {
                let [before, after] = parts.map(|part| self.tex_at(part, Context::Limbo));
                Prose::Tex(Phrases(before.0.start..after.0.end))
            }
        }
    }

    fn section(&mut self, section: &ParsedSection) {
        let first_token = self.document.tokens.len();
        let prose = match self.web.syntax.markup {
            Markup::Tex => Prose::Tex(self.tex_at(section.prose, Context::Prose)),
            Markup::Markdown => Prose::Markdown(Box::new(self.markdown_prose(section))),
        };
        let quoted = TokenRange::new(first_token, self.document.tokens.len());

        for definition in self.web.syntax.definitions_of(section) {
            self.code(self.web.tokens(definition.head));
            self.code(self.web.tokens(definition.body));
            if let DefinitionKind::Format = definition.kind {
                self.format_definition(definition);
            }
        }
        if let Some(code) = &section.code {
            if let (Some(module), [_name, head @ ..]) = (code.module, self.web.tokens(code.head)) {
                self.mention(module, code.keyword);
                self.code(head);
            }
            self.code(self.web.tokens(code.body));
        }
        let changed = self.web.source.is_changed(section.span);
        self.document.sections.push(Section { changed, prose, quoted });
        self.check_names(Span { end: section.prose.start, ..section.span });
    }

    fn module_names(&mut self) {
        let mut faults = 0;
        for (id, module) in self.web.syntax.modules.iter() {
            let passage = self.append(&module.name, module.first_mention);
            let name = match module.is_file {
                true => self.path(passage),
                false => self.tex(passage, 0, Context::Name),
            };
            self.check_names(module.first_mention);
            let read = &mut self.document.modules[id.index()];
            read.name = name;

            let fault = match () {
                () if module.sections.is_empty() => "defined",
                () if read.uses.is_empty() && !module.is_file => "used",
                () => continue,
            };
            faults += 1;
            if faults <= limits::DIAGNOSTICS + 1 {
                let message = format!("{} is never {fault}", module.title());
                self.diagnostics.push(self.web.source.warning(module.first_mention, message));
            }
        }
    }

    fn check_names(&mut self, place: Span) {
        if !self.is_too_large && self.document.symbols.excess().is_some() {
            self.refuse(place, &format!("{} different names", limits::NAMES));
        }
    }

    /// The grammar holds all of a piece of code at once, and makes several scraps of a keyword.
    fn check_lengths(&mut self) {
        const KEYWORD_WEIGHT: usize = 4;
        let (document, syntax) = (&self.document, &self.web.syntax);
        if syntax.tokens.len().max(document.tokens.len()) <= limits::WOVEN_TOKENS / KEYWORD_WEIGHT {
            return;
        }
        let weight = |token: &Token| match document.name_of(*token).map(|it| document.role(it)) {
            None | Some(Role::Plain) => 1,
            Some(_) => KEYWORD_WEIGHT,
        };
        let definitions = syntax.definitions.iter().map(|definition| definition.body);
        let parts = syntax.sections.iter().filter_map(|section| Some(section.code.as_ref()?.body));
        let inline = document.phrases.iter().filter_map(|phrase| match phrase {
            Phrase::Code(code) => Some(document.tokens(*code)),
            _ => None,
        });
        let mut all = definitions.chain(parts).map(|code| self.web.tokens(code)).chain(inline);
        if let Some(long) =
            all.find(|code| code.iter().map(weight).sum::<usize>() > limits::WOVEN_TOKENS)
        {
            let place = Some(long[0].span).filter(|span| span.end as usize <= document.text.len());
            let limit = format!("{} tokens in one piece of code", limits::WOVEN_TOKENS);
            self.refuse(place.unwrap_or_default(), &limit);
        }
    }

    /// Counts a name that will be written in full. A long one can be abbreviated so often that a
    /// small web makes a document without end.
    pub fn mention(&mut self, module: ModuleId, place: Span) {
        self.name_bytes += self.web.syntax.modules[module].name.len();
        if self.name_bytes > limits::INPUT_BYTES {
            let limit = limits::INPUT_BYTES >> 20;
            self.refuse(place, &format!("{limit} MiB of module names, written in full"));
        }
    }

    #[cold]
    pub fn refuse(&mut self, place: Span, limit: &str) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            let message = format!("the web exceeds the limit of {limit}");
            self.diagnostics.push(self.web.source.error(place, message));
        }
    }

    #[cold]
    pub fn error(&mut self, place: Span, message: &str, help: &str) {
        if !self.diagnostics.is_full() {
            self.diagnostics.push(self.web.source.error(place, message).with_help(help));
        }
    }

    /// Gives a text that is not in the web a place in the document.
    pub fn append<'t>(&mut self, text: &'t [u8], origin: Span) -> Passage<'t> {
        let offset = self.document.text.len() + self.document.appendix.len();
        self.document.appendix.extend_from_slice(text);
        Passage { text, offset, origin: Some(origin) }
    }
}
