//! The symbol table as text: a line for each name, with tabs between the columns.

use tangle_core::Diagnostic;
use tangle_core::internal::{ParsedWeb, Span};

use super::query;
use crate::analysis::index::{Entry, EntryKind, Index, file_and_line, module_name};

/// With `only`, the table has just that name, or the names that an abbreviation fits.
pub fn table(web: &ParsedWeb, index: Index, only: Option<&str>) -> Result<String, Diagnostic> {
    let mut entries = index.entries;
    entries.retain(|entry| entry.kind != EntryKind::MacroParameter);
    if let Some((name, _)) = only.map(module_name) {
        let prefix = name.strip_suffix("...");
        entries.retain(|it| prefix.map_or(it.name == name, |prefix| it.name.starts_with(prefix)));
        if entries.is_empty() {
            return Err(query::unknown(web, &name));
        }
    }
    entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
    let rows: String = entries.iter().map(|entry| row(web, entry)).collect();
    Ok(format!("name\tkind\tvalue\tdefined\tused\n{rows}"))
}

fn row(web: &ParsedWeb, entry: &Entry) -> String {
    let places = |spans: &[Span]| {
        let mut places: Vec<_> = spans.iter().map(|&span| file_and_line(web, span)).collect();
        places.dedup();
        places.join(" ")
    };
    let (defined, used) = (places(&entry.definitions), places(&entry.uses));
    let cells = [&entry.name, entry.kind.describe(), &entry.value, &defined, &used];
    let cells = cells.map(|cell| if cell.is_empty() { "-" } else { cell });
    cells.map(|cell| cell.replace(char::is_control, " ")).join("\t") + "\n"
}
