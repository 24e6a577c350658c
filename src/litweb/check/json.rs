//! A diagnostic as JSON. `docs/tools.md` describes the fields, and programs rely on them.

use serde::Serialize;
use tangle_core::{Diagnostic, Label};

#[derive(Serialize)]
struct Message<'a> {
    severity: &'static str,
    message: &'a str,
    #[serde(flatten)]
    primary: Location<'a>,
    labels: Vec<Location<'a>>,
    trace: Vec<Location<'a>>,
    help: &'a [String],
    rendered: String,
}

/// For a diagnostic with no place, every field is null.
#[derive(Serialize, Default)]
struct Location<'a> {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
    label: Option<&'a str>,
}

pub fn line(diagnostic: &Diagnostic) -> String {
    let message = Message {
        severity: if diagnostic.is_error() { "error" } else { "warning" },
        message: diagnostic.message(),
        primary: diagnostic.primary().map(location).unwrap_or_default(),
        labels: diagnostic.labels().iter().map(location).collect(),
        trace: diagnostic.trace().iter().map(location).collect(),
        help: diagnostic.help(),
        rendered: diagnostic.render(false),
    };
    serde_json::to_string(&message).expect("strings and numbers are JSON") + "\n"
}

fn location(Label { place, text, .. }: &Label) -> Location<'_> {
    let (end_line, end_column) = place.end();
    Location {
        file: Some(place.path().display().to_string()),
        line: Some(place.line()),
        column: Some(place.column()),
        end_line: Some(end_line),
        end_column: Some(end_column),
        label: Some(text.as_str()).filter(|text| !text.is_empty()),
    }
}
