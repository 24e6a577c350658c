//! rust-analyzer's completions, and the imports that come with them.
//!
//! A list has hundreds of items and is made at every key, so it is edited in place as JSON.

use std::collections::HashMap;

use lsp_types::{CompletionItemKind, Range, TextEdit, WorkspaceEdit};
use serde::Deserialize;
use serde_json::{Value, json};
use tangle_core::internal::{Form, decode};

use super::answers::{Context, read};
use super::commands;
use super::places::is_same_file;
use crate::analysis::index::macro_definitions;
use crate::lsp::navigate::word_at;

const FURTHER_EDITS: &str = "additionalTextEdits";
const IMPORT: &str = "Add the import";

/// The list without the items that do not fit the web, and with the web's macros.
pub fn list(mut answer: Value, context: &Context<'_>) -> Result<Value, String> {
    let theirs = if answer.is_array() { answer } else { answer["items"].take() };
    let Value::Array(mut items) = theirs else { return Ok(Value::Null) };
    // Most items have the same range.
    let mut ranges = HashMap::new();
    let mut fit_edit = |edit: &mut Value| {
        for key in ["range", "insert", "replace"] {
            if let Some(range) = edit.get_mut(key) {
                let theirs = Range::deserialize(&*range).ok()?;
                *range =
                    json!((*ranges.entry(theirs).or_insert_with(|| near_cursor(theirs, context)))?);
            }
        }
        Some(())
    };
    let mut fit = |item: &mut Value| {
        item.get_mut("textEdit").map_or(Some(()), &mut fit_edit)?;
        let further = item.get_mut(FURTHER_EDITS).and_then(Value::as_array_mut);
        further.into_iter().flatten().try_for_each(&mut fit_edit)
    };
    items.retain_mut(|item| fit(item).is_some());
    items.extend(macros(context).into_iter().flatten());
    Ok(json!({ "isIncomplete": true, "items": items }))
}

/// The item to ask about. Its edits are the web's, so rust-analyzer must not add to them.
pub fn unresolved(item: &Value) -> Option<Value> {
    let mut item = item.as_object().filter(|it| it.contains_key("data"))?.clone();
    item.remove(FURTHER_EDITS);
    Some(item.into())
}

/// The editor's item with what was left out of it. An item may edit only its own file, so a command
/// adds an import that belongs in another.
pub fn resolved(mut theirs: Value, context: &Context<'_>) -> Result<Value, String> {
    let mut item = context.request.clone();
    for key in ["documentation", "detail", "labelDetails", "filterText", "tags"] {
        if let Some(value) = theirs.get_mut(key) {
            item[key] = value.take();
        }
    }
    let edits = |item: &Value| read::<Option<Vec<TextEdit>>>(item[FURTHER_EDITS].clone());
    let (known, mut imports) =
        (edits(&item)?.unwrap_or_default(), edits(&theirs)?.unwrap_or_default());
    imports.retain(|it| {
        !known.iter().any(|known| Some(known.range) == near_cursor(it.range, context))
    });
    if !imports.is_empty() {
        match import(imports, context) {
            Ok(Ok(here)) => item[FURTHER_EDITS] = json!([known, here].concat()),
            Ok(Err(elsewhere)) => item["command"] = json!(commands::apply(IMPORT, elsewhere)),
            Err(reason) => item["command"] = json!(commands::refuse(IMPORT, &reason)),
        }
    }
    Ok(item)
}

/// The edits to the file that was asked about, or else the edit that also needs other files.
fn import(
    theirs: Vec<TextEdit>,
    context: &Context<'_>,
) -> Result<Result<Vec<TextEdit>, WorkspaceEdit>, String> {
    let overlay = context.overlay.ok_or("the list of completions is out of date")?;
    let edit = WorkspaceEdit::new([(overlay.uri.clone(), theirs)].into());
    let edit = context.checked(context.carry_back(edit)?)?;
    let files = edit.changes.iter().flatten();
    Ok(match files.clone().all(|(uri, _)| is_same_file(uri, &context.file)) {
        true => Ok(files.flat_map(|(_, edits)| edits.clone()).collect()),
        false => Err(edit),
    })
}

/// An item edits the text around the cursor, so its ranges are measured from there. That works in
/// blanks and in a macro's definition too. `None` if the web has other text there, as when `.if`
/// would wrap a macro's expansion.
fn near_cursor(theirs: Range, context: &Context<'_>) -> Option<Range> {
    let (spot, (view, cursor)) = (context.spot?, context.cursor()?);
    let theirs = spot.overlay.offsets(theirs);
    let moved = |offset: usize| (cursor.offset + offset).checked_sub(spot.offset);
    let (start, end) = (theirs.start.min(spot.offset), theirs.end.max(spot.offset));
    if cursor.file.text.get(moved(start)?..moved(end)?)? != &spot.overlay.file.text[start..end] {
        return None;
    }
    Some(view.location_in(cursor.file, moved(theirs.start)?..moved(theirs.end)?)?.range)
}

/// The web's macros, where a name is being typed that is not a field, a method or part of a path.
fn macros(context: &Context<'_>) -> Option<Vec<Value>> {
    let (view, cursor) = context.cursor()?;
    let word = word_at(&cursor.file.text, cursor.offset);
    let before = cursor.file.text[..word.start].trim_ascii_end();
    if before.ends_with(b"::") || before.ends_with(b".") && !before.ends_with(b"..") {
        return None;
    }
    let items = macro_definitions(view.web).map(|(head, _)| {
        let kind = match head.form {
            Form::Numeric | Form::Simple => CompletionItemKind::CONSTANT,
            _ => CompletionItemKind::FUNCTION,
        };
        let label = decode(view.web.syntax.symbols.name(head.name));
        json!({ "label": label, "kind": kind, "detail": "macro of the web" })
    });
    Some(items.collect())
}
