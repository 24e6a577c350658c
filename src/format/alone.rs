//! Drafts of the parts that cannot be formatted in the program: those of unused modules and of
//! `.rs` files, and all parts while the program has an error.
//!
//! A part is put inside enough brackets to be as deep as its use, and inside the first of the
//! [`CONTEXTS`] where it is Rust. A placeholder stands for each use of a module or call of a macro.

use std::collections::HashSet;
use std::path::Path;

use tangle_core::internal::{
    Boundary, DefinitionKind, Form, Kind, Mode, ModuleId, ParsedWeb, RustProgram, Span, Token,
    parsed,
};
use tangle_core::{Input, Web};

use super::align;
use super::part::{Part, indentation, moved, nesting};
use super::read::Draft;
use crate::map::{Role, Step};

/// The lines before and after items, statements, fields, arms, variants, the fields of a literal,
/// elements, parameters and types.
const CONTEXTS: [&[(&str, &str)]; 9] = [
    &[],
    &[("fn f() {", "}")],
    &[("struct S {", "}")],
    &[("fn f() {", "}"), ("match x {", "}")],
    &[("enum E {", "}")],
    &[("fn f() {", "}"), ("S {", "}")],
    &[("fn f() {", "}"), ("f(", ")")],
    &[("fn f(", ") {}")],
    &[("struct S(", ");")],
];

/// Deeper code is formatted as if it were this deep, where a line of the usual width has no room.
const DEEPEST: usize = 20;

/// Sections of one module that must be formatted together, since one closes another's bracket.
pub struct Group {
    pub sections: Vec<usize>,
    /// How many braces are around the module's use.
    depth: usize,
}

/// All the parts that are Rust, in groups.
pub fn groups(web: &ParsedWeb, parts: &[Part]) -> Vec<Group> {
    let syntax = &web.syntax;
    let files = syntax.modules.iter().map(|(_, module)| module).filter(|it| it.is_file);
    let (rust, other): (Vec<_>, Vec<_>) = files.partition(|it| it.name.ends_with(b".rs"));
    let in_other_files =
        syntax.modules_used_by(other.iter().flat_map(|it| &it.sections).copied().collect());
    let mut is_seen = vec![false; syntax.modules.count()];
    let mut pending: Vec<_> = rust.iter().map(|it| (&it.sections, 0)).collect();
    pending.push((&syntax.program, 0));
    let mut unused = syntax.modules.iter().filter(|(_, module)| !module.is_file);
    let mut groups = Vec::new();
    while let Some((sections, depth)) = pending.pop().or_else(|| {
        let (id, module) = unused.find(|(id, _)| !is_seen[id.index()])?;
        is_seen[id.index()] = true;
        Some((&module.sections, 0))
    }) {
        for sections in balanced_runs(parts, sections) {
            let code = syntax.sections[sections[0]].code.as_ref();
            let is_text = code.filter(|it| it.mode == Mode::Text).and_then(|it| it.module);
            let mut inner: usize = depth;
            for (section, token) in sections
                .iter()
                .flat_map(|&it| parts[it].tokens.iter().map(move |token| (it, token)))
            {
                inner = match token.kind {
                    Kind::Punct(b'{') => inner + 1,
                    Kind::Punct(b'}') => inner.saturating_sub(1),
                    _ => inner,
                };
                if let Some(id) = module_at(web, section, token.span)
                    && !std::mem::replace(&mut is_seen[id.index()], true)
                {
                    pending.push((&syntax.modules[id].sections, inner));
                }
            }
            if !is_text.is_some_and(|id| in_other_files[id.index()]) {
                groups.push(Group { sections, depth: depth.min(DEEPEST) });
            }
        }
    }
    groups
}

/// Splits a module's sections wherever no bracket is open. One that is never closed joins nothing.
fn balanced_runs(parts: &[Part], sections: &[u32]) -> Vec<Vec<usize>> {
    let (mut runs, mut run, mut open) = (Vec::new(), Vec::new(), 0);
    for &section in sections {
        open += parts[section as usize].depths().last().unwrap_or(0);
        run.push(section as usize);
        if open <= 0 {
            runs.push(std::mem::take(&mut run));
            open = 0;
        }
    }
    runs.into_iter().chain(run.into_iter().map(|it| vec![it])).collect()
}

/// The last sections of the modules that have a use with no `}` after it. A `,` or `;` that a
/// made-up context asks for at the end of such a section may be wrong in the real one.
pub fn continued_sections(web: &ParsedWeb, parts: &[Part]) -> HashSet<usize> {
    let mut sections = HashSet::new();
    for (section, part) in parts.iter().enumerate() {
        for (index, token) in part.tokens.iter().enumerate() {
            if let Some(id) = module_at(web, section, token.span)
                && part.tokens.get(index + 1).is_none_or(|it| it.kind != Kind::Punct(b'}'))
            {
                sections.extend(web.syntax.modules[id].sections.last().map(|&it| it as usize));
            }
        }
    }
    sections
}

/// The module that a token of a section uses, if it is a use and the name is known.
pub fn module_at(web: &ParsedWeb, section: usize, span: Span) -> Option<ModuleId> {
    if !web.source.bytes(span).starts_with(b"@<") {
        return None;
    }
    let tokens = web.tokens(web.syntax.sections[section].code.as_ref()?.body);
    match tokens.get(tokens.partition_point(|it| it.span.start < span.start))?.kind {
        Kind::Module(id) => Some(id),
        _ => None,
    }
}

/// Makes drafts of one web's parts.
pub struct Drafter<'a> {
    web: &'a ParsedWeb,
    parts: &'a [Part],
    /// One level of indentation. rustfmt leaves some lines as they are, so it must be the right one.
    step: &'a str,
    /// The names of the macros that stand for text.
    macros: HashSet<&'a [u8]>,
}

impl<'a> Drafter<'a> {
    pub fn new(web: &'a ParsedWeb, parts: &'a [Part], step: &'a str) -> Drafter<'a> {
        let macros = web.syntax.definitions.iter().filter_map(|it| match &it.kind {
            DefinitionKind::Macro(it) if it.form != Form::Numeric => Some(it.name_span),
            _ => None,
        });
        Drafter { web, parts, step, macros: macros.map(|it| web.source.bytes(it)).collect() }
    }

    /// A group as a whole file of Rust, if it is Rust in any context.
    pub fn draft(&self, group: &Group) -> Option<Draft> {
        // A name and `=` start a code part that lacks its `@ `, though they read as an assignment.
        let text = self.web.source.text();
        let is_head = |it: &Token| {
            it.kind == Kind::Boundary(Boundary::ModuleName)
                && matches!(
                    text[it.span.end as usize..],
                    [b'=', b'\n', ..] | [b'+', b'=', b'\n', ..]
                )
        };
        if group.sections.iter().any(|&it| self.parts[it].tokens.iter().any(is_head)) {
            return None;
        }
        // Items are laid out in a function as they are in a module, but statements are not.
        let contexts = CONTEXTS.iter().filter(|it| group.depth == 0 || !it.is_empty());
        contexts.map(|context| self.in_context(group, context)).find(|it| is_rust(&it.text))
    }

    fn in_context(&self, group: &Group, context: &[(&str, &str)]) -> Draft {
        let mut lines = vec![("mod m {", "}"); group.depth.saturating_sub(context.len())];
        lines.extend(context);
        let mut draft = Draft::default();
        for (depth, (open, _)) in lines.iter().enumerate() {
            draft.add_marks(&format!("{}{open}\n", self.step.repeat(depth)));
        }
        let margin = self.step.repeat(lines.len());
        for &section in &group.sections {
            draft.text += &margin;
            draft.add(Role::Begin, &format!("// §{section}"), Span::default(), section);
            self.add_part(&mut draft, section, &margin);
            draft.add(Role::End, "", Span::default(), section);
            draft.text += "\n\n";
        }
        for (depth, (_, close)) in lines.iter().enumerate().rev() {
            draft.add_marks(&format!("{}{close}\n", self.step.repeat(depth)));
        }
        draft
    }

    fn add_part(&self, draft: &mut Draft, section: usize, margin: &str) {
        let (source, part) = (&self.web.source, &self.parts[section]);
        let head = source.decoded(part.gap(0));
        let is_closing = part.depths().any(|depth| depth < 0);
        let typed_margin = indentation(&head).filter(|_| !is_closing).unwrap_or("");
        let (mut index, mut gap) = (0, Some(format!("\n{margin}")));
        while let Some(token) = part.tokens.get(index) {
            if matches!(token.kind, Kind::Hint(_)) {
                index += 1;
                continue;
            }
            let typed = || moved(&source.decoded(part.gap(index)), typed_margin, margin);
            draft.text += &gap.take().unwrap_or_else(typed);
            let text = source.decoded(token.span);
            let text = text.strip_prefix("@!").unwrap_or(&text);
            let end = self.end_of_call(part, index, text);
            let width = source.decoded(token.span.to(part.tokens[end - 1].span)).chars().count();
            let name = "_".repeat(width.clamp(2, PLACEHOLDER_WIDTH));
            if token.kind == Kind::Boundary(Boundary::ModuleName) || self.is_macro(text) {
                // A comment may stand among any phrases, and keeps the braces around it.
                if self.is_whole_phrase(section, index..end) {
                    if !draft.text.trim_end_matches([' ', '\t']).ends_with('\n') {
                        draft.text += &format!("\n{margin}");
                    }
                    draft.add(
                        Role::Supplied,
                        &format!("// {}", token.span.start),
                        token.span,
                        section,
                    );
                    // rustfmt gives up on a `match` that has only comments.
                    if self.used_parts(section, token.span).any(Part::has_arms) {
                        draft.text += "\n";
                        for word in ["_", "=", ">", "0", ","] {
                            draft.add(Role::Supplied, word, token.span, section);
                        }
                    }
                    let after = source.decoded(part.gap(end));
                    gap = (!after.contains('\n')).then(|| format!("\n{margin}"));
                } else {
                    draft.add(Role::Supplied, &name, token.span, section);
                }
            } else if end > index + 1 {
                draft.add(Role::Computed, &name, token.span, section);
            } else {
                let text = if text == "@@" { "@" } else { text };
                draft.add(Role::Typed, &moved(text, typed_margin, margin), token.span, section);
            }
            index = end;
        }
    }

    /// The parts of the module that a token uses, if it is a use.
    fn used_parts(&self, section: usize, token: Span) -> impl DoubleEndedIterator<Item = &Part> {
        let module = module_at(self.web, section, token).map(|id| &self.web.syntax.modules[id]);
        module.into_iter().flat_map(|it| &it.sections).map(|&it| &self.parts[it as usize])
    }

    fn is_macro(&self, name: &str) -> bool {
        self.macros.contains(name.as_bytes())
    }

    /// The index after a token, its arguments if it is a macro's name, and what `@&` joins to it.
    fn end_of_call(&self, part: &Part, index: usize, name: &str) -> usize {
        let text = |index: usize| part.tokens.get(index).map(|it| self.web.source.bytes(it.span));
        let mut end = index + 1;
        if self.is_macro(name) && matches!(text(end), Some(b"(" | b"[")) {
            let mut depth = 0;
            while let Some(token) = text(end).filter(|_| depth > 0 || end == index + 1) {
                (depth, end) = (depth + nesting(token), end + 1);
            }
        }
        while text(end) == Some(b"@&") {
            end = part.tokens.len().min(end + 2);
        }
        end
    }

    /// Whether a use or a call stands where whole statements, items, fields, arms or elements do.
    fn is_whole_phrase(&self, section: usize, tokens: std::ops::Range<usize>) -> bool {
        let (source, part) = (&self.web.source, &self.parts[section]);
        let mut before = part.tokens[..tokens.start].iter().filter(|it| !it.kind.is_trivia());
        let mut after = part.tokens[tokens.end..].iter().filter(|it| !it.kind.is_trivia());
        let (before, after) = (before.next_back(), after.next());
        let is_use = |kind: Kind| kind == Kind::Boundary(Boundary::ModuleName);
        let used = self.used_parts(section, part.tokens[tokens.start].span);
        let last = used.flat_map(|it| &it.tokens).rfind(|it| !it.kind.is_trivia());
        if last.is_some_and(|it| matches!(it.kind, Kind::Punct(b';' | b','))) {
            return true;
        }
        let starts = before.is_none_or(|it| {
            matches!(it.kind, Kind::Punct(b'{' | b'}' | b';' | b',' | b']') | Kind::DocComment)
                || is_use(it.kind)
        });
        let ends = after.is_none_or(|it| match it.kind {
            Kind::Punct(b'}') => true,
            Kind::Punct(b'#' | b'*' | b'(' | b'[') | Kind::Identifier(_) | Kind::DocComment => {
                let end = part.tokens[tokens.end - 1].span.end;
                source.bytes(Span { start: end, end: it.span.start }).contains(&b'\n')
            }
            kind => is_use(kind),
        });
        starts && ends
    }
}

/// A long name would make rustfmt break a line that the module's code may well fit in.
const PLACEHOLDER_WIDTH: usize = 20;

impl Draft {
    fn add(&mut self, role: Role, text: &str, site: Span, section: usize) {
        let range = self.text.len()..self.text.len() + text.len();
        self.steps.push(Step { role, range, site, section });
        self.text += text;
    }

    /// Adds code that stands for nothing in the web.
    fn add_marks(&mut self, code: &str) {
        let (start, site) = (self.text.len(), Span::default());
        let ranges = align::tokens(code).into_iter().map(|it| start + it.start..start + it.end);
        self.steps.extend(ranges.map(|range| Step { role: Role::Note, range, site, section: 0 }));
        self.text += code;
    }

    /// Several drafts as one, for one run of rustfmt.
    pub fn joined(drafts: &[Draft]) -> Draft {
        let mut all = Draft::default();
        for draft in drafts {
            let start = all.text.len();
            let shifted =
                |it: &Step| Step { range: start + it.range.start..start + it.range.end, ..*it };
            all.steps.extend(draft.steps.iter().map(shifted));
            all.text += &draft.text;
        }
        all
    }
}

/// Asks the engine, whose parser is safe from code that nests too deep.
fn is_rust(text: &str) -> bool {
    let web = format!("@l rust\n@ @p {}", text.replace("\n@", "\n @"));
    let web = Web::read(&Input::new("part"), &mut |_: &Path| Ok(web.clone().into_bytes()));
    web.is_ok_and(|web| !RustProgram::of(parsed(&web)).has_errors())
}
