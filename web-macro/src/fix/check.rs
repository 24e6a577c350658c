//! Whether a suggestion of the compiler's means in a web what it would mean in the tangled program.

use std::collections::HashSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use tangle_core::Web;
use tangle_core::internal::{
    DefinitionKind, Kind, ParsedWeb, PieceKind, RustProgram, Span, Token, parsed,
};

use super::json::{self, Edit};
use crate::call::Call;
use crate::shadow::location::Location;
use crate::system::disk;

/// Judges suggestions for one call. It has no opinion on other files than that call's.
pub struct Checker<'a> {
    pub call: &'a Call,
    pub program: &'a RustProgram<'a>,
    /// By the index of a file.
    pub shadows: &'a [Option<Location>],
    /// By the index of a file: whether an earlier call has it too, whose program may differ.
    pub is_shared: Vec<bool>,
    /// The tokens of the statements that go on across the edge of a module or a file.
    pub split_tokens: Vec<Span>,
}

impl Checker<'_> {
    /// Whether the edits that a diagnostic suggests may be made.
    pub fn allows(&self, diagnostic: &str) -> bool {
        let Some(edits) = json::edits(diagnostic) else { return false };
        if edits.iter().any(|edit| self.is_at_call(edit) || self.is_in_shadow(edit)) {
            return false;
        }
        let real = |path: &Path| fs::canonicalize(path).ok();
        let edited: Vec<_> = edits.iter().filter_map(|edit| real(edit.file.as_ref())).collect();
        let mut files = self.program.web.source.files().iter();
        files.position(|file| real(&file.path).is_some_and(|it| edited.contains(&it))).is_none_or(
            |file| !self.is_shared[file] && self.try_edits(file, edits, diagnostic).is_some(),
        )
    }

    /// A token with no span of its own has that of the web's path.
    fn is_at_call(&self, edit: &Edit) -> bool {
        let path = self.call.span().unwrap();
        path.local_file().is_some_and(|it| it == Path::new(&edit.file))
            && (edit.first_line..=edit.last_line).contains(&path.line())
    }

    fn is_in_shadow(&self, edit: &Edit) -> bool {
        self.shadows.iter().flatten().any(|it| !it.is_real && it.name == Path::new(&edit.file))
    }

    /// Makes the edits in memory. Each must be in plain code, and the web must keep its outline.
    fn try_edits(&self, file: usize, mut edits: Vec<Edit>, diagnostic: &str) -> Option<()> {
        let (web, shadow) = (self.program.web, self.shadows.get(file)?.as_ref()?);
        // Under a second name, cargo would edit the file twice, the second time at stale offsets.
        if !shadow.keeps_offsets || edits.iter().any(|it| shadow.name != Path::new(&it.file)) {
            return None;
        }
        let path = &web.source.files()[file].path;
        let (saved, mut text, mut copied) = (fs::read_to_string(path).ok()?, String::new(), 0);
        let plain_span = |bytes: Range<usize>| {
            let range = normal_offset(&saved, bytes.start)?..normal_offset(&saved, bytes.end)?;
            self.merged_span(file, range).filter(|&span| self.is_plain_code(span))
        };
        let subject = json::subject(diagnostic, &edits[0].file).and_then(plain_span);
        let mut sections = HashSet::new();
        edits.sort_by_key(|edit| (edit.bytes.start, edit.bytes.end));
        for Edit { bytes, replacement, .. } in &edits {
            let span =
                plain_span(bytes.clone()).filter(|&it| self.is_rightly_placed(it, subject))?;
            sections.insert(web.syntax.section_at(span.start));
            text = text + saved.get(copied..bytes.start)? + replacement;
            copied = bytes.end;
        }
        // Clippy looks for the `;` of a last `return` at the block's end, and may find none there.
        if sections.len() > 1 {
            return None;
        }
        text += &saved[copied..];
        let mut load =
            |it: &Path| if it == path { Ok(text.clone().into()) } else { disk::read(it) };
        let edited = Web::read(&self.call.input, &mut load).ok()?;
        let is_sound = !RustProgram::for_compiler(parsed(&edited)).has_errors();
        (is_sound && outline(parsed(&edited)) == outline(web)).then_some(())
    }

    /// Where a stretch of a file is in the merged text, if it is there once, and in one piece.
    fn merged_span(&self, file: usize, range: Range<usize>) -> Option<Span> {
        let source = &self.program.web.source;
        let [start] = source.offsets_of(file, range.start).collect::<Vec<_>>()[..] else {
            return None;
        };
        let span = Span::new(start as usize, start as usize + range.len());
        let is_whole = source.text().get(span.range()) == source.files()[file].text.get(range);
        is_whole.then_some(span)
    }

    /// Whether text is within a code part that is tangled once, and clear of any macro's call. What
    /// suits one use of a module may not suit another, and a macro's tokens all have its name's span.
    fn is_plain_code(&self, span: Span) -> bool {
        let web = self.program.web;
        let Some(section) = web.syntax.section_at(span.start) else { return false };
        let Some(code) = &web.syntax.sections[section].code else { return false };
        let uses =
            self.program.pieces.iter().filter(|it| it.kind == PieceKind::Begin(section as u32));
        (code.span.start <= span.start && span.end <= code.span.end)
            && uses.count() == 1
            && !macro_calls(web, web.tokens(code.body)).iter().any(|&call| touch(call, span))
    }

    /// In a split statement, an edit must replace text within its diagnostic's subject, and that
    /// must be plain code. A span that does not cross an edge has its ends in the right order.
    fn is_rightly_placed(&self, edit: Span, subject: Option<Span>) -> bool {
        let is_within = |it: Span| it.start <= edit.start && edit.end <= it.end;
        edit.start < edit.end && subject.is_some_and(is_within)
            || !self.split_tokens.iter().any(|&token| touch(token, edit))
    }
}

fn touch(a: Span, b: Span) -> bool {
    a.start <= b.end && b.start <= a.end
}

/// An offset in a file as it was saved, as an offset in the text that the engine reads.
fn normal_offset(saved: &str, offset: usize) -> Option<usize> {
    let before = saved.get(..offset)?;
    let before = before.strip_prefix('\u{feff}').unwrap_or(before);
    Some(before.len() - before.matches("\r\n").count())
}

/// All of a web that no fix may change, in order: prose, definitions, heads, and in the code the
/// comments, the uses of modules and macros, and other control codes.
fn outline(web: &ParsedWeb) -> Vec<&[u8]> {
    let mut spans = vec![web.syntax.limbo];
    for section in &web.syntax.sections {
        let Some(code) = section.code.as_ref() else {
            spans.push(section.span);
            continue;
        };
        spans.push(Span { start: section.span.start, end: code.span.start });
        let tokens = web.tokens(code.body);
        let is_fixed = |token: &&Token| {
            matches!(token.kind, Kind::Module(_) | Kind::Comment | Kind::Hint(_) | Kind::Join)
        };
        spans.extend(tokens.iter().filter(is_fixed).map(|token| token.span));
        spans.extend(macro_calls(web, tokens));
    }
    spans.into_iter().map(|span| web.source.bytes(span).trim_ascii_end()).collect()
}

/// Each macro's name among the tokens, with any brackets after it, which may hold arguments. A
/// macro without parameters can end in one that has them.
fn macro_calls(web: &ParsedWeb, tokens: &[Token]) -> Vec<Span> {
    let defined = web.syntax.definitions.iter().filter_map(|definition| match &definition.kind {
        DefinitionKind::Macro(head) => Some(head.name),
        _ => None,
    });
    let names: HashSet<_> = defined.chain(web.syntax.defines.iter().map(|it| it.name)).collect();
    let mut calls = Vec::new();
    for (index, name) in tokens.iter().enumerate() {
        if !matches!(name.kind, Kind::Identifier(symbol) if names.contains(&symbol)) {
            continue;
        }
        let mut depth = 0;
        let arguments = tokens[index + 1..].iter().take_while(|token| {
            let is_inside = depth > 0;
            depth += i32::from(matches!(token.kind, Kind::Punct(b'(' | b'[')));
            depth -= i32::from(matches!(token.kind, Kind::Punct(b')' | b']')));
            is_inside || depth > 0 || token.kind.is_trivia()
        });
        calls.push(name.span.to(arguments.last().unwrap_or(name).span));
    }
    calls
}
