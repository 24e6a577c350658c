//! What rust-analyzer is asked, for each request of the editor.

use lsp_server::Request;
use lsp_types::request::{self, Request as _};
use lsp_types::{Position, Range, Uri};
use serde::Deserialize;
use serde_json::{Value, json};
use tangle_core::Place;
use tangle_core::internal::decode;

use super::overlay::{Origin, Overlay};
use super::places::Places;
use crate::analysis::index::find_macro;
use crate::lsp::complete::name_being_typed;
use crate::lsp::documents::identity;
use crate::lsp::navigate::word_at;
use crate::lsp::uri;
use crate::lsp::view::View;

/// The requests that are answered in a `.rs` file. The user's own rust-analyzer gives all else
/// there, but cannot lead into a web.
const ACROSS_FILES: &[&str] = &[
    request::GotoDefinition::METHOD,
    request::GotoDeclaration::METHOD,
    request::GotoTypeDefinition::METHOD,
    request::GotoImplementation::METHOD,
    request::References::METHOD,
    request::PrepareRenameRequest::METHOD,
    request::Rename::METHOD,
];

/// The other requests that are about the name at the cursor.
const ABOUT_A_NAME: &[&str] =
    &[request::HoverRequest::METHOD, request::DocumentHighlightRequest::METHOD];

/// The requests that are about what is being typed at the cursor.
const ABOUT_TYPING: &[&str] = &[request::Completion::METHOD, request::SignatureHelpRequest::METHOD];

/// Whether any request of this kind is for rust-analyzer.
pub fn is_asked(method: &str) -> bool {
    let of_ranges = [request::InlayHintRequest::METHOD, request::CodeActionRequest::METHOD];
    [ACROSS_FILES, ABOUT_A_NAME, ABOUT_TYPING, &of_ranges].iter().any(|it| it.contains(&method))
}

/// The parameters of each request to make, under the same method. There are none if this is not
/// about Rust code.
pub fn of(request: &Request, places: &Places<'_>) -> Option<Vec<Value>> {
    let (method, params) = (request.method.as_str(), &request.params);
    let file = Uri::deserialize(&params["textDocument"]["uri"]).ok()?;
    let moved = |overlay: &Overlay, key: &str, place: Value| {
        let mut params = params.clone();
        (params["textDocument"], params[key]) = (json!({ "uri": overlay.uri }), place);
        // Partial results would reach the editor as they are.
        params.as_object_mut().map(|it| it.remove("partialResultToken"));
        params
    };
    if let Ok(range) = Range::deserialize(&params["range"]) {
        let stretches = match method {
            request::InlayHintRequest::METHOD => code_in(places, &file, range),
            _ => selection(places, &file, range).into_iter().collect(),
        };
        let ask =
            |(overlay, range): (&Overlay, _)| moved(overlay, "range", json!(overlay.range(range)));
        return Some(stretches.into_iter().map(ask).collect());
    }
    let position = Position::deserialize(&params["position"]).ok()?;
    // `<` is a trigger for a module's name. In Rust it is too often a comparison.
    if method == request::Completion::METHOD && params["context"]["triggerCharacter"] == "<" {
        return None;
    }
    let spot = places.to_overlay(&file, position)?;
    let is_for_rust = match &spot.part.origin {
        Origin::Web(tangled, _) => !is_ours(method, places.view(tangled), &file, position)?,
        _ => ACROSS_FILES.contains(&method),
    };
    is_for_rust.then(|| vec![moved(spot.overlay, "position", json!(spot.position()))])
}

/// Whether the cursor is on one of the web's own names, which rust-analyzer never sees.
fn is_ours(method: &str, view: &View<'_>, file: &Uri, position: Position) -> Option<bool> {
    let cursor = view.cursor_at(file, position)?;
    let word = decode(&cursor.file.text[word_at(&cursor.file.text, cursor.offset)]);
    let symbol = view.web.syntax.symbols.find(word.as_bytes());
    let is_macro = symbol.is_some_and(|it| find_macro(view.web, it).is_some());
    Some(name_being_typed(&cursor).is_some() || is_macro && !ABOUT_TYPING.contains(&method))
}

type Stretch<'a> = (&'a Overlay, std::ops::Range<usize>);

/// A selection in a web, if both its ends are in code.
pub fn selection<'a>(places: &Places<'a>, file: &Uri, range: Range) -> Option<Stretch<'a>> {
    let (start, end) = (places.to_overlay(file, range.start)?, places.to_overlay(file, range.end)?);
    let is_whole = std::ptr::eq(start.part, end.part) && start.offset <= end.offset;
    let is_web = matches!(start.part.origin, Origin::Web(..));
    (is_whole && is_web).then_some((start.overlay, start.offset..end.offset))
}

/// Stretches that hold all the code parts in a range of a web's file.
fn code_in<'a>(places: &Places<'a>, file: &Uri, range: Range) -> Vec<Stretch<'a>> {
    let mut stretches = Vec::new();
    for tangled in places.plan.webs_with(&identity(&uri::to_path(file.as_str()))) {
        let view = places.view(tangled);
        let is_shown = |place: Place| {
            let shown = view.location_of(&place).filter(|it| it.uri == *file);
            shown.is_some_and(|it| it.range.start <= range.end && range.start <= it.range.end)
        };
        let parts = view.web.syntax.sections.iter().filter_map(|it| it.code.as_ref());
        let parts = parts.filter(|code| view.places(code.span).any(is_shown));
        let ends: Vec<_> = parts.flat_map(|code| [code.span.start, code.span.end - 1]).collect();
        for text in tangled.texts() {
            let ends = ends.iter().filter_map(|&end| tangled.map(text).to_tangled(view.web, end));
            let ends: Vec<_> = ends.collect();
            if let Some((&first, &last)) = ends.iter().min().zip(ends.iter().max()) {
                let copies = places.plan.copies(tangled, text, first..last).into_iter();
                stretches.extend(copies.map(|(overlay, _, range)| (overlay, range)));
            }
        }
    }
    stretches
}
