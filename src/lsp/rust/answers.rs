//! rust-analyzer's answers, with their places moved to the user's files.

use lsp_types::request::{self, Request as _};
use lsp_types::{
    DocumentHighlight, GotoDefinitionResponse, Hover, InlayHint, InlayHintLabel, Location,
    Position, PrepareRenameResponse, Range, Uri, WorkspaceEdit,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::edits::Carried;
use super::overlay::{Origin, Overlay};
use super::places::{Places, Spot};
use super::{actions, completion, edits, variants};
use crate::lsp::capabilities::Capabilities;
use crate::lsp::navigate::word_at;
use crate::lsp::view::{Cursor, View};

/// What an answer is an answer to.
pub struct Context<'a> {
    pub places: &'a Places<'a>,
    pub capabilities: Capabilities,
    /// The parameters of the editor's request, and the file that it is about.
    pub request: &'a Value,
    pub file: Uri,
    /// The cursor or the start of the selection, and where that is for rust-analyzer.
    pub position: Position,
    pub spot: Option<Spot<'a>>,
    /// The overlay that our question was about. The compiler's fixes are asked of none.
    pub overlay: Option<&'a Overlay>,
}

/// The answer for the editor, or the reason why there is none.
pub fn translate(method: &str, answer: Value, context: &Context<'_>) -> Result<Value, String> {
    match method {
        _ if answer.is_null() => Ok(answer),
        request::SignatureHelpRequest::METHOD => Ok(answer),
        request::HoverRequest::METHOD => typed(answer, |it: Hover| {
            Ok(Hover { range: it.range.and_then(|range| context.typed_range(range)), ..it })
        }),
        request::DocumentHighlightRequest::METHOD => {
            typed(answer, |it| Ok(highlights(it, context)))
        }
        request::InlayHintRequest::METHOD => typed(answer, |it| Ok(hints(it, context))),
        request::Completion::METHOD => completion::list(answer, context),
        request::ResolveCompletionItem::METHOD => completion::resolved(answer, context),
        request::CodeActionRequest::METHOD => typed(answer, |it| Ok(actions::carry(it, context))),
        request::PrepareRenameRequest::METHOD => typed(answer, |it| renamable(it, context)),
        request::Rename::METHOD => typed(answer, |it| rename(it, context)),
        _ => typed(answer, |it| Ok(locations(it, context.places))),
    }
}

impl<'a> Context<'a> {
    /// A range of the overlay in the file that was asked about, if the user typed it there.
    pub fn typed_range(&self, range: Range) -> Option<Range> {
        self.places.typed_in(&self.file, self.overlay?, range)
    }

    /// The web that the cursor is in, and the cursor there.
    pub fn cursor(&self) -> Option<(&View<'a>, Cursor<'a>)> {
        let Origin::Web(tangled, _) = &self.spot?.part.origin else { return None };
        let view = self.places.view(tangled);
        Some((view, view.cursor_at(&self.file, self.position)?))
    }

    pub fn carry_back(&self, edit: WorkspaceEdit) -> Result<Carried, String> {
        edits::carry_back(edit, self.spot.map(|it| it.part), self.places)
    }

    /// The edit for the editor, once it has been tried on the webs and their change files.
    pub fn checked(&self, mut carried: Carried) -> Result<WorkspaceEdit, String> {
        if carried.moves_files() && !self.capabilities.moves_files {
            return Err("this would make or move a file, which the editor cannot do".to_owned());
        }
        carried.verify(self.places.plan)?;
        variants::keep_changes_matching(&mut carried, self.places)?;
        carried.into_edit(&self.places.workspace.documents)
    }
}

pub fn read<T: DeserializeOwned>(answer: Value) -> Result<T, String> {
    serde_json::from_value(answer)
        .map_err(|it| format!("rust-analyzer's answer is not valid: {it}"))
}

fn typed<T: DeserializeOwned, U: Serialize>(
    answer: Value,
    translate: impl FnOnce(T) -> Result<U, String>,
) -> Result<Value, String> {
    Ok(json!(translate(read(answer)?)?))
}

/// A module that is used twice gives each of its places twice.
fn locations(answer: GotoDefinitionResponse, places: &Places<'_>) -> Vec<Location> {
    let theirs = match answer {
        GotoDefinitionResponse::Scalar(location) => vec![location],
        GotoDefinitionResponse::Array(locations) => locations,
        GotoDefinitionResponse::Link(links) => links
            .into_iter()
            .map(|it| Location::new(it.target_uri, it.target_selection_range))
            .collect(),
    };
    let mut ours: Vec<_> = theirs.iter().filter_map(|it| places.to_editor(it)).collect();
    ours.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    ours.dedup();
    ours
}

fn highlights(theirs: Vec<DocumentHighlight>, context: &Context<'_>) -> Vec<DocumentHighlight> {
    let moved = |it: DocumentHighlight| {
        Some(DocumentHighlight { range: context.typed_range(it.range)?, ..it })
    };
    let mut ours: Vec<_> = theirs.into_iter().filter_map(moved).collect();
    ours.sort_by_key(|it| it.range.start);
    ours.dedup_by_key(|it| it.range);
    ours
}

/// In a module that is used twice, the hints are those of the first use.
fn hints(theirs: Vec<InlayHint>, context: &Context<'_>) -> Vec<InlayHint> {
    let wanted: Range = read(context.request["range"].clone()).unwrap_or_default();
    let moved = |mut hint: InlayHint| {
        let (overlay, theirs) = (context.overlay?, hint.position);
        hint.position = context.typed_range(Range::new(theirs, theirs))?.start;
        let first = context.places.to_overlay(&context.file, hint.position)?;
        if !(std::ptr::eq(first.overlay, overlay) && first.position() == theirs) {
            return None;
        }
        if let InlayHintLabel::LabelParts(parts) = &mut hint.label {
            for part in parts {
                part.location = part.location.take().and_then(|it| context.places.to_editor(&it));
            }
        }
        hint.text_edits = hint.text_edits.and_then(|mut edits| {
            for edit in &mut edits {
                edit.range = context.typed_range(edit.range)?;
            }
            Some(edits)
        });
        (wanted.start..=wanted.end).contains(&hint.position).then_some(hint)
    };
    theirs.into_iter().filter_map(moved).collect()
}

fn renamable(answer: PrepareRenameResponse, context: &Context<'_>) -> Result<Range, String> {
    let (PrepareRenameResponse::Range(range)
    | PrepareRenameResponse::RangeWithPlaceholder { range, .. }) = answer
    else {
        return Err("there is no name here".to_owned());
    };
    context.typed_range(range).ok_or("this name is supplied by a macro of the web".to_owned())
}

fn rename(edit: WorkspaceEdit, context: &Context<'_>) -> Result<WorkspaceEdit, String> {
    let mut carried = context.carry_back(edit)?;
    if let Some((spot, new)) = context.spot.zip(context.request["newName"].as_str()) {
        let text = &spot.overlay.file.text;
        variants::rename_unseen(
            &mut carried,
            &text[word_at(text, spot.offset)],
            new,
            context.places,
        )?;
    }
    context.checked(carried)
}
