//! Builds a document in one pass over a parsed web.

use tangle_core::Language;
use tangle_core::internal::{
    DefinitionKind, DiagnosticExt, Diagnostics, Markup, Mode, ModuleId, ParsedWeb, Section, Span,
    Token, TokenRange, unused_modules,
};

use super::contents::{self, Nesting, Rank};
use super::markdown::ParsedMarkdown;
use super::prose::{Passage, TextKind};
use super::{Document, ModuleInfo, Phrase, Phrases, Prose, SectionInfo, WordClass, WordClasses};
use crate::limits;
use crate::math::FormulaReader;

/// A usual web has more text than this for each phrase and each token in prose, so lists that are
/// sized by it need not grow.
const BYTES_PER_PHRASE: usize = 32;

/// A document under construction.
///
/// It reads limbo, then each section, then the module names, and only ever appends. An error is
/// reported and reading goes on. Only a limit that is exceeded leaves no document.
pub(super) struct DocumentBuilder<'w, 'd> {
    pub web: &'w ParsedWeb,
    /// How the web's own language is lexed.
    pub mode: Mode,
    pub document: Document<'w>,
    pub diagnostics: &'d mut Diagnostics,
    /// The total length of module names so far, counted in full at each mention.
    pub name_bytes: usize,
    /// The Markdown that has not yet joined the document.
    pub markdown: ParsedMarkdown,
    pub contents: Nesting,
    pub formulas: FormulaReader,
    /// A limit has been reported, so the document is not to be written.
    pub is_too_large: bool,
}

pub(super) fn read<'w>(web: &'w ParsedWeb, diagnostics: &mut Diagnostics) -> Option<Document<'w>> {
    if web.syntax.is_foreign {
        return None;
    }
    let mut builder = DocumentBuilder::new(web, diagnostics);
    let (limbo, sections) = (limbo_parts(web), contents::ranks(web));
    if web.syntax.markup == Markup::Markdown {
        let prose = sections.iter().map(|(_, prose)| std::slice::from_ref(prose));
        builder.parse_markdown(&std::iter::once(&limbo[..]).chain(prose).collect::<Vec<_>>());
    }
    builder.document.limbo = builder.limbo(limbo);
    for (section, (rank, prose)) in web.syntax.sections.iter().zip(sections) {
        builder.section(section, rank, prose);
    }
    builder.module_names();
    builder.check_modules();
    builder.check_lengths();

    let document = &mut builder.document;
    // Comments were met out of order if a `--define` replaced a macro, since its text lies after
    // the web's.
    document.comments.sort_by_key(|(start, _)| *start);
    document.trace_levels.sort_unstable();
    let is_changed = document.sections.iter().any(|section| section.changed);
    document.sections.last_mut()?.changed = is_changed;
    if builder.is_too_large {
        return None;
    }
    builder.finish_markdown();
    Some(builder.document)
}

/// Limbo, before and after its `@l` line.
fn limbo_parts(web: &ParsedWeb) -> [Span; 2] {
    let limbo = web.syntax.limbo;
    let omitted = web.syntax.language_line.unwrap_or(Span { start: limbo.end, ..limbo });
    [Span { end: omitted.start, ..limbo }, Span { start: omitted.end, ..limbo }]
}

impl<'w, 'd> DocumentBuilder<'w, 'd> {
    fn new(web: &'w ParsedWeb, diagnostics: &'d mut Diagnostics) -> Self {
        let mut symbols = web.syntax.symbols.clone();
        let classes = WordClasses::reserved(web.language(), |word| Some(symbols.intern(word)));
        let module = |_| ModuleInfo { name: Phrases::default(), uses: Vec::new() };
        let text = web.source.text();
        let document = Document {
            web,
            symbols,
            limbo: Prose::Tex(Phrases::default()),
            sections: Vec::with_capacity(web.syntax.sections.len()),
            modules: web.syntax.modules.iter().map(module).collect(),
            index: Default::default(),
            trace_levels: Vec::new(),
            anchors: Default::default(),
            footnote_marks: Vec::new(),
            text,
            extra_text: Vec::new(),
            tokens: Vec::with_capacity(text.len() / BYTES_PER_PHRASE),
            phrases: Vec::with_capacity(text.len() / BYTES_PER_PHRASE),
            comments: Vec::new(),
            classes,
        };
        let mode = if web.language() == Language::Pascal { Mode::Pascal } else { Mode::Rust };
        let (name_bytes, markdown, contents, formulas, is_too_large) = Default::default();
        Self {
            web,
            mode,
            document,
            diagnostics,
            name_bytes,
            markdown,
            contents,
            formulas,
            is_too_large,
        }
    }

    fn limbo(&mut self, parts: [Span; 2]) -> Prose {
        match self.web.syntax.markup {
            Markup::Markdown => Prose::Markdown(Box::new(self.markdown_limbo())),
            Markup::Tex => {
                let [before, after] = parts.map(|part| self.tex_at(part, TextKind::Limbo));
                Prose::Tex(Phrases(before.0.start..after.0.end))
            }
        }
    }

    fn section(&mut self, section: &Section, rank: Option<Rank>, prose: Span) {
        let nesting = rank.map_or(0, |rank| self.contents.add(rank));
        let depth_mark = Span { end: prose.start, ..section.prose };
        let first_token = self.document.tokens.len();
        let prose = match self.web.syntax.markup {
            Markup::Tex => Prose::Tex(self.tex_at(prose, TextKind::Prose)),
            Markup::Markdown => Prose::Markdown(Box::new(self.markdown_prose(section.starred))),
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
        self.document.sections.push(SectionInfo { changed, nesting, depth_mark, prose, quoted });
        self.check_names(Span { end: section.prose.start, ..section.span });
    }

    fn module_names(&mut self) {
        for (id, module) in self.web.syntax.modules.iter() {
            let passage = self.append(&module.name, module.first_mention);
            let name = match module.is_file {
                true => self.path(passage),
                false => self.tex(passage, 0, TextKind::Name),
            };
            self.check_names(module.first_mention);
            self.document.modules[id.index()].name = name;
        }
    }

    /// Warns of modules that are never defined or never used, as WEAVE does.
    fn check_modules(&mut self) {
        let ParsedWeb { source, syntax, .. } = self.web;
        let undefined = syntax.modules.iter().filter(|(_, module)| module.sections.is_empty());
        for (_, module) in undefined.take(limits::DIAGNOSTICS + 1) {
            let message = format!("{} is never defined", module.title());
            self.diagnostics.push(source.warning(module.first_mention, message));
        }
        // A Rust web has had these warnings already.
        if self.mode == Mode::Pascal && self.document.modules.iter().any(|it| it.uses.is_empty()) {
            let unnamed = unused_modules(syntax).into_iter().filter(|unused| !unused.is_named);
            self.diagnostics.extend(unnamed.map(|unused| unused.warning(source, syntax)));
        }
    }

    fn check_names(&mut self, place: Span) {
        if !self.is_too_large && self.document.symbols.excess().is_some() {
            self.report_limit(place, &format!("{} different names", limits::NAMES));
        }
    }

    /// Checks each piece of code against [`limits::WOVEN_TOKENS`].
    fn check_lengths(&mut self) {
        const KEYWORD_WEIGHT: usize = 4;
        let (document, syntax) = (&self.document, &self.web.syntax);
        if syntax.tokens.len().max(document.tokens.len()) <= limits::WOVEN_TOKENS / KEYWORD_WEIGHT {
            return;
        }
        let weight = |token: &Token| match document.name_of(*token) {
            Some(name) if document.word_class(name) != WordClass::Plain => KEYWORD_WEIGHT,
            _ => 1,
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
            self.report_limit(place.unwrap_or_default(), &limit);
        }
    }

    /// Counts a mention of a module. Its name is written in full each time, so without a limit a
    /// small web could make a huge document by abbreviating a long name often.
    pub fn mention(&mut self, module: ModuleId, place: Span) {
        self.name_bytes += self.web.syntax.modules[module].name.len();
        if self.name_bytes > limits::INPUT_BYTES {
            let limit = limits::INPUT_BYTES >> 20;
            self.report_limit(place, &format!("{limit} MiB of module names, written in full"));
        }
    }

    #[cold]
    pub fn report_limit(&mut self, place: Span, limit: &str) {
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

    /// Adds to the document's extra text. Errors in it are reported at `origin`.
    pub fn append<'t>(&mut self, text: &'t [u8], origin: Span) -> Passage<'t> {
        let offset = self.document.text.len() + self.document.extra_text.len();
        self.document.extra_text.extend_from_slice(text);
        Passage { text, offset, origin: Some(origin) }
    }
}
