//! The parts of a parsed web: sections, definitions and code parts.

use super::language::{Language, Markup};
use super::lex::Mode;
use super::list::TokenList;
use super::names::Modules;
use super::symbol::{Symbol, Symbols};
use super::token::{Kind, ModuleId, TokenRange};
use crate::source::Span;

/// A whole web, parsed.
///
/// It is flat: all tokens lie in one list, in the order of the text, and definitions and code parts
/// hold ranges of it. Sections and modules refer to one another by index. Code is not parsed beyond
/// tokens, since a module need not be a whole phrase of its language.
pub struct Syntax {
    /// The language of the code.
    pub language: Language,
    /// The language of the prose.
    pub markup: Markup,
    /// The text before the first section.
    pub limbo: Span,
    /// The `@l` line with its line feed, which is part of limbo.
    pub language_line: Option<Span>,
    /// Section `n` is at index `n - 1`.
    pub sections: Vec<Section>,
    /// The definitions of all sections, in order.
    pub definitions: Vec<Definition>,
    /// The tokens of all definitions and code parts, in the order of the text.
    pub tokens: TokenList,
    /// Identifiers and pool strings.
    pub symbols: Symbols,
    /// Named modules and output files.
    pub modules: Modules,
    /// The indices of the sections that have `@p`.
    pub program: Vec<u32>,
    /// Modules named in the prose of a Rust web.
    pub citations: Vec<(Span, ModuleId)>,
    /// Definitions from outside that name no macro of the web. Those that do name one have taken
    /// the place of its body.
    pub defines: Vec<Define>,
    /// The file is not a web that we can read. That has been reported, and any more would be noise.
    pub is_foreign: bool,
}

impl Syntax {
    /// An empty Pascal web, with capacity for a typical text of this many bytes. Capacity that is
    /// never used costs nothing, but growing a list copies it and touches new pages.
    pub(super) fn sized_for(bytes: usize) -> Syntax {
        Syntax {
            language: Language::Pascal,
            markup: Markup::Tex,
            limbo: Span::default(),
            language_line: None,
            sections: Vec::with_capacity(bytes / 512),
            definitions: Vec::with_capacity(bytes / 512),
            tokens: TokenList::with_capacity(bytes / 8),
            symbols: Symbols::default(),
            modules: Modules::with_capacity(bytes / 512),
            program: Vec::new(),
            citations: Vec::new(),
            defines: Vec::new(),
            is_foreign: false,
        }
    }

    pub(super) fn add_section(&mut self, section: Section) {
        match section.code.as_ref().map(|code| code.module) {
            Some(Some(module)) => self.modules.add_section(module, self.sections.len()),
            Some(None) => self.program.push(self.sections.len() as u32),
            None => {}
        }
        self.sections.push(section);
    }

    /// The `@d` and `@f` of a section.
    pub fn definitions_of(&self, section: &Section) -> &[Definition] {
        &self.definitions[section.definitions.start as usize..section.definitions.end as usize]
    }

    /// For each module, whether the code of some sections uses it, directly or not.
    pub fn modules_used_by(&self, mut sections: Vec<u32>) -> Vec<bool> {
        let mut used = vec![false; self.modules.count()];
        while let Some(section) = sections.pop() {
            let code = self.sections[section as usize].code.iter();
            for token in code.flat_map(|code| &self.tokens[code.body.range()]) {
                if let Kind::Module(id) = token.kind
                    && !std::mem::replace(&mut used[id.index()], true)
                {
                    sections.extend(&self.modules[id].sections);
                }
            }
        }
        used
    }

    /// Whether the code has the word `begin`, as every Pascal program does.
    pub(super) fn has_begin(&self) -> bool {
        let is_begin = |symbol| self.symbols.name(symbol).eq_ignore_ascii_case(b"begin");
        self.symbols.find(b"begin").is_some() || self.symbols.all().any(is_begin)
    }

    /// The index of the section that holds an offset of the text.
    pub fn section_at(&self, offset: u32) -> Option<usize> {
        self.sections.partition_point(|section| section.span.start <= offset).checked_sub(1)
    }
}

/// One numbered section: prose, then definitions, then code. Any of them may be missing.
#[derive(Debug)]
pub struct Section {
    /// From the section's `@` to the next section's.
    pub span: Span,
    /// Whether it begins with `@*`, and so has a title.
    pub starred: bool,
    /// What follows `@ ` or `@*`. After an `@` that ends its line, it starts at the line feed.
    pub prose: Span,
    /// A range of [`Syntax::definitions`].
    pub definitions: std::ops::Range<u32>,
    /// The code that ends the section.
    pub code: Option<CodePart>,
}

/// An `@d` or an `@f`.
#[derive(Debug)]
pub struct Definition {
    /// What it defines.
    pub kind: DefinitionKind,
    /// The `@d` or `@f` itself.
    pub keyword: Span,
    /// The tokens up to and including `=` or `==`. Empty but for a macro.
    pub head: TokenRange,
    /// The tokens after the head.
    pub body: TokenRange,
}

/// Which of the two keywords began a definition.
#[derive(Debug)]
pub enum DefinitionKind {
    /// `@d`
    Macro(Macro),
    /// `@f`
    Format,
    /// An `@d` whose head has been reported as an error.
    Malformed,
}

/// The head of an `@d`.
#[derive(Clone, Debug)]
pub struct Macro {
    /// The macro's name.
    pub name: Symbol,
    /// Where the name stands.
    pub name_span: Span,
    /// How it is defined and used.
    pub form: Form,
}

/// The kinds of macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// `name = 1 + 2`
    Numeric,
    /// `name == text`
    Simple,
    /// `name(#) == text` or `name[#] == text`, with the opening bracket.
    Parametric(u8),
    /// `name(a, b) == text`
    Named(Box<[Symbol]>),
}

/// The last part of a section, from `@p` or `@<name@>=` on.
#[derive(Debug)]
pub struct CodePart {
    /// The module or file that this adds to, or `None` after `@p`.
    pub module: Option<ModuleId>,
    /// The `@p`, or the name.
    pub keyword: Span,
    /// The name, and the tokens up to and including `=`. Empty after `@p`.
    pub head: TokenRange,
    /// The tokens of the code.
    pub body: TokenRange,
    /// The text from the end of the head to the end of the section.
    pub span: Span,
    /// How the body was read. What only output files use is [`Mode::Text`].
    pub mode: Mode,
}

/// A `NAME=TEXT` given from outside the web.
pub struct Define {
    /// The name before `=`.
    pub name: Symbol,
    /// Where the name stands.
    pub name_span: Span,
    /// The tokens after `=`.
    pub body: TokenRange,
    /// A name for the text that no code can spell. If `name` is a Pascal constant, the alias takes
    /// the place of its value, and `name` itself stays a plain identifier.
    pub alias: Symbol,
}
