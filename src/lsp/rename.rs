//! Renaming a module: in full and abbreviated, in the web and in what its change files quote.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lsp_types::{
    Location, PrepareRenameResponse, TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use tangle_core::internal::{Diagnostics, FileRole, PlaceExt, change_file, decode};
use tangle_core::{Language, Place};

use super::documents::identity;
use super::navigate::NameAtCursor;
use super::view::{Cursor, View};
use super::workspace::Workspace;
use crate::analysis::index::{EntryKind, mentions, module_name, names_in};

/// The name at the cursor and the name in full, if it is a module's.
pub fn prepare(view: &View<'_>, cursor: &Cursor<'_>) -> Option<PrepareRenameResponse> {
    let (Location { range, .. }, placeholder) = module_at(view, cursor)?;
    Some(PrepareRenameResponse::RangeWithPlaceholder { range, placeholder })
}

pub fn rename(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
    new_name: &str,
) -> Result<WorkspaceEdit, String> {
    // A file on the disk may have changed, and edits computed from the cached text would damage it.
    workspace.reload();
    let views = workspace.variants(&at.text_document.uri);
    let found = views.first().and_then(|own| module_at(own, &own.cursor(at)?));
    let (_, old) = found.ok_or("only a module can be renamed")?;
    let new = module_name(new_name.trim()).0;
    let modules = views.iter().flat_map(|view| view.web.syntax.modules.iter());
    let names = modules.filter(|(_, it)| !it.is_file).map(|(_, it)| decode(&it.name).into_owned());
    let mut names: BTreeSet<_> = names.filter(|name| *name != old).collect();
    check_name(&new, &names, views[0].web.language())?;
    names.insert(new.clone());

    let mut edits: BTreeMap<Uri, BTreeMap<_, _>> = BTreeMap::new();
    // A file that is not open may be reached by several paths, but must be edited only once.
    let mut closed_files = HashMap::new();
    for (view, place, name) in places(&views) {
        let (name, typed) = (if name == old { &new } else { &name }, typed_name(&place));
        let text = match typed.strip_suffix("...") {
            // The abbreviation of another module must change if the new name fits it too.
            Some(prefix) if *name == new || new.starts_with(prefix) => {
                abbreviate(name, prefix, &names)
            }
            None if *name == new => new.clone(),
            _ => continue,
        };
        if text != typed {
            let Location { uri, range } = inside(view, &place)
                .ok_or(format!("the name at {place} is partly in another file"))?;
            let uri = match view.is_open(place.file()) {
                true => uri,
                false => closed_files.entry(identity(place.path())).or_insert(uri).clone(),
            };
            edits.entry(uri).or_default().insert(range.start, TextEdit::new(range, text));
        }
    }
    let changes = edits.into_iter().map(|(uri, edits)| (uri, edits.into_values().collect()));
    Ok(WorkspaceEdit::new(changes.collect()))
}

fn module_at(view: &View<'_>, cursor: &Cursor<'_>) -> Option<(Location, String)> {
    let NameAtCursor { range, entries } = NameAtCursor::at(view, cursor)?;
    let entry = entries.first().filter(|entry| matches!(entry.kind, EntryKind::Module(_)))?;
    Some((inside(view, &Place::new(cursor.file, range))?, entry.name.clone()))
}

/// The location of what is between `@<` and `@>`.
fn inside(view: &View<'_>, name: &Place) -> Option<Location> {
    let range = name.range();
    let is_whole = range.len() >= 4 && name.file().text[range.clone()].ends_with(b"@>");
    view.location_in(name.file(), is_whole.then(|| range.start + 2..range.end - 2)?)
}

fn check_name(new: &str, others: &BTreeSet<String>, language: Language) -> Result<(), String> {
    let is_confusable = |other: &&String| other.starts_with(new) || new.starts_with(*other);
    Err(match others.iter().find(is_confusable) {
        _ if new.is_empty() => "a module's name cannot be empty".to_owned(),
        _ if new.ends_with("...") => "a name that ends with `...` is an abbreviation".to_owned(),
        _ if new.replace("@@", "").contains('@') => "write `@@` for `@` in a name".to_owned(),
        _ if others.contains(new) => format!("there is already a module `@<{new}@>`"),
        Some(other) if language == Language::Pascal => {
            format!("one name may not be the beginning of another, and there is `@<{other}@>`")
        }
        _ => return Ok(()),
    })
}

/// Each place where a module is named, with its name in full.
fn places<'v, 'a>(views: &'v [View<'a>]) -> Vec<(&'v View<'a>, Place, String)> {
    let mut places = Vec::new();
    for view in views {
        for (span, id) in mentions(view.web) {
            let module = &view.web.syntax.modules[id];
            if !module.is_file {
                places.push((view, view.web.source.place(span), decode(&module.name).into_owned()));
            }
        }
    }
    // A name in a change's old lines may be known only to the unchanged web, so ask every view.
    let meanings: HashMap<_, _> =
        places.iter().map(|(_, place, name)| (typed_name(place), name.clone())).collect();
    for view in views {
        for place in replaced_names(view) {
            let (modules, typed) = (&view.web.syntax.modules, typed_name(&place));
            let known =
                modules.find(typed.as_bytes()).map(|id| decode(&modules[id].name).into_owned());
            places.extend(meanings.get(&typed).cloned().or(known).map(|name| (view, place, name)));
        }
    }
    places
}

/// The names in lines that a change quotes or replaces. Those lines must go on matching.
fn replaced_names(view: &View<'_>) -> Vec<Place> {
    let source = &view.web.source;
    let mut places = Vec::new();
    for (index, file) in source.files().iter().enumerate() {
        let texts: Vec<_> = match file.role {
            FileRole::Change => {
                let changes = change_file::parse(file, &mut Diagnostics::default()).into_iter();
                changes.flat_map(|change| [change.old, change.new]).collect()
            }
            _ => std::iter::once(0..file.text.len()).collect(),
        };
        for text in texts {
            for name in names_in(&file.text[text.clone()]) {
                let name = text.start + name.start..text.start + name.end;
                if source.offsets_of(index, name.start).next().is_none() {
                    places.push(Place::new(file, name));
                }
            }
        }
    }
    places
}

fn typed_name(place: &Place) -> String {
    module_name(&place.text()).0
}

/// An abbreviation that fits only `name`: the old prefix if it still does, or else the fewest whole
/// words that do and are no shorter than it. Failing that, the name in full.
fn abbreviate(name: &str, old_prefix: &str, names: &BTreeSet<String>) -> String {
    let is_unambiguous = |prefix: &&str| {
        let from = names.range(prefix.to_string()..);
        from.take_while(|other| other.starts_with(prefix)).take(2).eq([name])
    };
    let whole_words = name.match_indices(' ').map(|(end, _)| &name[..end]);
    let longer = whole_words.filter(|prefix| prefix.len() >= old_prefix.len());
    let prefix = [old_prefix].into_iter().chain(longer).find(is_unambiguous);
    prefix.map_or(name.to_owned(), |prefix| format!("{prefix}..."))
}
