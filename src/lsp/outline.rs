//! The outline of a file's sections, and the search for a name in all open webs.
#![expect(deprecated, reason = "a symbol has a deprecated field, which must be given")]

use std::sync::Arc;

use lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, Location, Range, SymbolInformation, SymbolKind, Uri,
    WorkspaceSymbolResponse,
};
use tangle_core::internal::{
    DefinitionKind, File, Form, NameKind, ParsedWeb, PlaceExt, Section, Span, abridge, decode,
};
use weave_core::internal::prose_spans;

use super::view::View;
use crate::analysis::index::EntryKind;

/// Bounds the results of a search, for each web. An empty query matches every name.
const MAX_RESULTS: usize = 500;

/// How much of a section's prose is searched for its first sentence. It is more than a title shows.
const TITLE_BYTES: usize = 400;

/// A tree: each starred section holds the sections that follow it, and each section its macros.
pub fn outline(view: &View<'_>, uri: &Uri, nested: bool) -> Option<DocumentSymbolResponse> {
    let file = &view.web.source.files()[view.file(uri)?];
    let mut symbols: Vec<DocumentSymbol> = Vec::new();
    let mut in_chapter = false;
    let sections = view.web.syntax.sections.iter().zip(prose_spans(view.web));
    for (index, (section, prose)) in sections.enumerate() {
        in_chapter &= !section.starred;
        let Some(symbol) = section_symbol(view, file, index, prose) else { continue };
        match symbols.last_mut().filter(|last| in_chapter && last.range.end <= symbol.range.start) {
            Some(chapter) => {
                chapter.range.end = symbol.range.end;
                chapter.children.get_or_insert_default().push(symbol);
            }
            None => {
                symbols.push(symbol);
                in_chapter = section.starred;
            }
        }
    }
    Some(match nested {
        true => DocumentSymbolResponse::Nested(symbols),
        false => DocumentSymbolResponse::Flat(flatten(&symbols, uri, None)),
    })
}

/// The part of a section that lies in a file, if any does.
fn section_symbol(
    view: &View<'_>,
    file: &Arc<File>,
    index: usize,
    prose: Span,
) -> Option<DocumentSymbol> {
    let section = &view.web.syntax.sections[index];
    let range_of = |span: Span| {
        let places = view.places(span).filter(|place| Arc::ptr_eq(place.file(), file));
        let whole =
            places.map(|it| it.range()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        Some(view.location_in(file, whole?)?.range)
    };
    let range = range_of(section.span)?;
    let macros = view.web.syntax.definitions_of(section).iter().filter_map(|definition| {
        let DefinitionKind::Macro(head) = &definition.kind else { return None };
        let kind =
            if head.form == Form::Numeric { SymbolKind::CONSTANT } else { SymbolKind::FUNCTION };
        let name = abridge(view.web.source.bytes(head.name_span));
        Some(symbol(name, kind, range_of(head.name_span)?))
    });
    let kind = if section.starred { SymbolKind::NAMESPACE } else { SymbolKind::MODULE };
    Some(DocumentSymbol {
        detail: Some(format!("section {}", index + 1)),
        selection_range: Range::new(range.start, range.start),
        children: Some(macros.collect::<Vec<_>>()).filter(|macros| !macros.is_empty()),
        ..symbol(title(view.web, index, section, prose), kind, range)
    })
}

/// A starred section's title; or else its module's name, its first sentence or its number.
fn title(web: &ParsedWeb, index: usize, section: &Section, prose: Span) -> String {
    let module = section.code.as_ref().and_then(|code| code.module).filter(|_| !section.starred);
    if let Some(id) = module {
        return format!("⟨{}⟩", abridge(&web.syntax.modules[id].name));
    }
    let prose = web.source.bytes(prose).trim_ascii_start();
    let prose = decode(&prose[..prose.len().min(TITLE_BYTES)]);
    let paragraph = prose.split("\n\n").next().unwrap_or_default();
    let words: Vec<_> = paragraph.trim_start_matches(['#', '*']).split_whitespace().collect();
    let last = words.iter().position(|word| word.ends_with('.'));
    let sentence = words[..last.map_or(words.len(), |last| last + 1)].join(" ");
    match sentence.trim_end_matches('.') {
        "" => format!("Section {}", index + 1),
        sentence => abridge(sentence.as_bytes()),
    }
}

fn symbol(name: String, kind: SymbolKind, range: Range) -> DocumentSymbol {
    let (detail, tags, deprecated, children) = Default::default();
    DocumentSymbol { name, detail, kind, tags, deprecated, range, selection_range: range, children }
}

fn flatten(symbols: &[DocumentSymbol], uri: &Uri, parent: Option<&str>) -> Vec<SymbolInformation> {
    let mut flat = Vec::new();
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        let location = Location::new(uri.clone(), *range);
        let container_name = parent.map(str::to_owned);
        flat.push(SymbolInformation { container_name, ..information(name, *kind, location) });
        flat.extend(flatten(children.as_deref().unwrap_or_default(), uri, Some(name)));
    }
    flat
}

fn information(name: &str, kind: SymbolKind, location: Location) -> SymbolInformation {
    let (tags, deprecated, container_name) = Default::default();
    SymbolInformation { name: name.to_owned(), kind, tags, deprecated, location, container_name }
}

/// The names that contain the query, ignoring case.
pub fn search(views: &[View<'_>], query: &str) -> WorkspaceSymbolResponse {
    let query = query.to_lowercase();
    let mut found = Vec::new();
    for view in views {
        let entries =
            view.index().entries.iter().filter(|it| it.name.to_lowercase().contains(&query));
        let symbols = entries.filter_map(|entry| {
            let location = view.location(*entry.definitions.first()?)?;
            Some(information(&entry.name, symbol_kind(entry.kind)?, location))
        });
        let new: Vec<_> = symbols.take(MAX_RESULTS).filter(|it| !found.contains(it)).collect();
        found.extend(new);
    }
    WorkspaceSymbolResponse::Flat(found)
}

fn symbol_kind(kind: EntryKind) -> Option<SymbolKind> {
    Some(match kind {
        EntryKind::Module(_) => SymbolKind::MODULE,
        EntryKind::File(_) => SymbolKind::FILE,
        EntryKind::NumericMacro(_) | EntryKind::Pascal(NameKind::Constant) => SymbolKind::CONSTANT,
        EntryKind::Macro(_) | EntryKind::Pascal(NameKind::Procedure | NameKind::Function) => {
            SymbolKind::FUNCTION
        }
        EntryKind::Pascal(NameKind::Type) => SymbolKind::STRUCT,
        EntryKind::Pascal(NameKind::Field) => SymbolKind::FIELD,
        EntryKind::Pascal(NameKind::Variable) | EntryKind::Item => SymbolKind::VARIABLE,
        EntryKind::Pascal(NameKind::Parameter)
        | EntryKind::MacroParameter
        | EntryKind::PoolString => return None,
    })
}
