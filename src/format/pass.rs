//! One pass over a web: from rustfmt's layouts to the edits that may be made, and the warnings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, ParsedWeb, RustProgram};

use super::align::{self, is_trailing_comma};
use super::alone::{self, Drafter};
use super::files::Quoted;
use super::part::Part;
use super::read::{Draft, Layout, layouts};
use super::rustfmt::Rustfmt;
use super::{pruned, write};
use crate::map::{Map, WebEdits, hunks, rust_tokens};
use crate::system::disk::real_path;

/// The layouts of each section: one for each time that it is used.
type BySection = BTreeMap<usize, Vec<Layout>>;

/// What one pass has found.
pub struct Pass<'w> {
    web: &'w ParsedWeb,
    parts: Vec<Part>,
    /// The real path of each of the web's files.
    paths: Vec<PathBuf>,
    /// The map of the program, and its text as rustfmt has it. `None` if it has an error.
    program: Option<(Map, String)>,
    /// Why each section that is left alone is so.
    refusals: BTreeMap<usize, String>,
    pub edits: WebEdits,
    /// The edits change only white space and commas, and only in the program.
    is_plain: bool,
}

impl<'w> Pass<'w> {
    pub fn run(web: &'w ParsedWeb, rustfmt: &Rustfmt, quoted: &Quoted) -> Result<Self, Diagnostic> {
        let (program, refusals, edits) = Default::default();
        let paths = web.source.files().iter().map(|it| real_path(&it.path)).collect();
        let mut pass =
            Pass { web, parts: Part::all(web), paths, program, refusals, edits, is_plain: true };
        let mut by_section = grouped(pass.in_program(rustfmt)?);
        let reached: BTreeSet<usize> = by_section.keys().copied().collect();
        by_section.extend(grouped(pass.alone(rustfmt, &reached)?));
        if !pass.is_valid() {
            by_section.extend(pass.in_pruned_program(rustfmt)?);
        }
        for (section, layouts) in by_section {
            match pass.edits_of(section, &layouts, quoted) {
                Ok(edits) if edits.is_empty() => {}
                Ok(edits) => {
                    pass.is_plain &= reached.contains(&section) && !layouts[0].is_reworded;
                    pass.edits.extend(edits);
                }
                Err(reason) => _ = pass.refusals.insert(section, reason),
            }
        }
        Ok(pass)
    }

    /// Whether rustfmt could read the program.
    pub fn is_valid(&self) -> bool {
        self.program.is_some()
    }

    /// Whether the edited web tangles to just what rustfmt gave, so that no more passes are needed.
    pub fn is_final(&self, edited: &ParsedWeb) -> bool {
        let tangled = || RustProgram::unchecked(edited).listing().text;
        self.is_plain && self.program.as_ref().is_some_and(|(_, formatted)| *formatted == tangled())
    }

    /// Formats the tangled program, so that each part has the depth and the context of its use.
    fn in_program(&mut self, rustfmt: &Rustfmt) -> Result<Vec<Layout>, Diagnostic> {
        let program = RustProgram::unchecked(self.web);
        if program.has_errors() {
            return Ok(Vec::new());
        }
        let Some((map, formatted, layouts)) = self.format(&program, rustfmt)? else {
            return Ok(Vec::new());
        };
        self.program = Some((map, formatted));
        Ok(layouts)
    }

    /// Formats the program without the parts that have been refused. What is missing from it could
    /// mislead rustfmt, so only layouts that change no more than white space and commas are taken.
    fn in_pruned_program(&self, rustfmt: &Rustfmt) -> Result<BySection, Diagnostic> {
        let bad: BTreeSet<usize> = self.refusals.keys().copied().collect();
        let result = self.format(&pruned::program(self.web, &bad), rustfmt)?;
        let mut by_section = grouped(result.map(|(.., layouts)| layouts).unwrap_or_default());
        by_section.retain(|&section, layouts| {
            pruned::is_whole(self.web, &self.parts, &bad, section)
                && !layouts.iter().any(|it| it.is_reworded)
        });
        Ok(by_section)
    }

    /// A program's map, its text as rustfmt has it, and the layouts of its parts.
    fn format(
        &self,
        program: &RustProgram<'_>,
        rustfmt: &Rustfmt,
    ) -> Result<Option<(Map, String, Vec<Layout>)>, Diagnostic> {
        if program.pieces.is_empty() {
            return Ok(None);
        }
        let map = Map::of_program(program);
        let Some(formatted) = rustfmt.format(&map.text)? else { return Ok(None) };
        let draft = Draft { text: map.text.clone(), steps: map.steps().collect() };
        let layouts = layouts(self.web, &self.parts, &draft, &formatted);
        Ok(Some((map, formatted, layouts)))
    }

    /// Formats the parts that the program did not reach, all in one run if rustfmt can read them all.
    fn alone(
        &mut self,
        rustfmt: &Rustfmt,
        reached: &BTreeSet<usize>,
    ) -> Result<Vec<Layout>, Diagnostic> {
        let mut groups = alone::groups(self.web, &self.parts);
        let is_wanted = |it: &usize| !reached.contains(it) && !self.parts[*it].tokens.is_empty();
        groups.retain(|group| group.sections.iter().any(is_wanted));
        if groups.is_empty() {
            return Ok(Vec::new());
        }
        let drafter = Drafter::new(self.web, &self.parts, rustfmt.step()?);
        let drafts: Vec<Draft> = groups.iter().filter_map(|it| drafter.draft(it)).collect();
        let (mut found, mut batches) = (Vec::new(), vec![&drafts[..]]);
        while let Some(batch) = batches.pop_if(|it| !it.is_empty()) {
            let draft = Draft::joined(batch);
            match rustfmt.format(&draft.text)? {
                Some(formatted) => found.extend(layouts(self.web, &self.parts, &draft, &formatted)),
                None if batch.len() > 1 => batches.extend(batch.chunks(batch.len().div_ceil(2))),
                None => {}
            }
        }
        let continued = alone::continued_sections(self.web, &self.parts);
        for layout in found.iter_mut().filter(|it| continued.contains(&it.section)) {
            layout.tail = layout.tail.trim_end_matches([',', ';']).to_owned();
        }
        let formatted: BTreeSet<usize> = found.iter().map(|it| it.section).collect();
        for &section in groups.iter().flat_map(|it| &it.sections) {
            if is_wanted(&section) && !formatted.contains(&section) {
                self.refusals.insert(section, "rustfmt cannot read it".to_owned());
            }
        }
        Ok(found)
    }

    /// The edits of a part, or why it is left alone. Of several uses, the deepest decides.
    fn edits_of(
        &self,
        section: usize,
        layouts: &[Layout],
        quoted: &Quoted,
    ) -> Result<WebEdits, String> {
        let (source, part) = (&self.web.source, &self.parts[section]);
        if layouts.iter().any(|it| it.is_torn) {
            return Err("rustfmt would move code across the edge of a module or a macro".to_owned());
        }
        if layouts.iter().any(|it| it.loses_comment) {
            return Err("rustfmt would drop a comment".to_owned());
        }
        let Some(layout) = layouts.iter().rev().max_by_key(|it| it.margin.len()) else {
            return Ok(Vec::new());
        };
        let tokens = |layout: &Layout| essence(&write::code(self.web, part, layout));
        if layouts.len() > 1 && layouts.iter().map(tokens).collect::<BTreeSet<_>>().len() > 1 {
            return Err("rustfmt would change its tokens differently in different uses".to_owned());
        }
        let edits = write::edits(self.web, part, layout);
        let places: Vec<_> =
            edits.iter().map(|(span, _)| (source.locate(span.start), span)).collect();
        for &((file, offset), span) in &places {
            let path = &source.files()[file].path;
            if let Some(change) = quoted.by(&self.paths[file], offset..offset + span.range().len())
            {
                return Err(format!("`{}` would no longer match it", change.display()));
            }
            if source.offsets_of(file, offset).count() > 1 {
                return Err(format!("`{}` is included more than once", path.display()));
            }
        }
        // Each file must also make sense without the other, as a web does without its change.
        if layout.is_reworded && places.windows(2).any(|it| it[0].0.0 != it[1].0.0) {
            return Err("it lies in two files, and rustfmt would change its tokens".to_owned());
        }
        Ok(edits)
    }

    /// The parts that are left alone. With `is_settled`, that is once the web has had all its
    /// edits, also the parts where rustfmt would still change the tangled file.
    pub fn warnings(&self, is_settled: bool) -> Vec<Diagnostic> {
        let (source, syntax) = (&self.web.source, &self.web.syntax);
        let mut warnings = BTreeMap::new();
        for (&section, reason) in &self.refusals {
            let Some(code) = &syntax.sections[section].code else { continue };
            let name = code.module.map_or("`@p`".to_owned(), |id| syntax.modules[id].title());
            let message = format!("{name} in section {} is not formatted: {reason}", section + 1);
            warnings.insert(section, source.warning(code.keyword, message));
        }
        if let Some((map, formatted)) = self.program.as_ref().filter(|_| is_settled) {
            for hunk in hunks(&map.text, formatted, rust_tokens) {
                let place = map.to_web(hunk.old.end..hunk.old.end + 1);
                let section = syntax.section_at(place.start).unwrap_or(0);
                let near = map.to_web(hunk.old.start.saturating_sub(1)..hunk.old.start);
                if syntax.section_at(near.start).is_some_and(|it| self.refusals.contains_key(&it)) {
                    continue;
                }
                warnings.entry(section).or_insert_with(|| {
                    source.warning(place, "rustfmt would still change the tangled file here").with_help(
                        "fmt cannot break a macro's text or join lines of two files, and gives a \
                         module one layout for all its uses",
                    )
                });
            }
        }
        let mut warnings: Vec<_> = warnings.into_values().collect();
        if warnings.is_empty() && !self.is_valid() && !syntax.program.is_empty() {
            let keyword =
                syntax.sections[syntax.program[0] as usize].code.iter().map(|it| it.keyword);
            let message = "the program has an error, so its layout may change once that is mended";
            warnings.extend(
                keyword.map(|it| {
                    source.warning(it, message).with_help("`litweb check` shows the error")
                }),
            );
        }
        warnings
    }
}

fn grouped(layouts: Vec<Layout>) -> BySection {
    let mut by_section = BySection::new();
    layouts.into_iter().for_each(|it| by_section.entry(it.section).or_default().push(it));
    by_section
}

/// The tokens of some code, without what depends on where its lines break.
fn essence(code: &str) -> Vec<String> {
    let tokens: Vec<&str> = align::tokens(code).into_iter().map(|it| &code[it]).collect();
    let kept = (0..tokens.len()).filter(|&it| !is_trailing_comma(&tokens, it));
    kept.map(|it| tokens[it].split_whitespace().collect()).collect()
}
