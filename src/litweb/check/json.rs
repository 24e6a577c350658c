//! A diagnostic as JSON. `docs/tools.md` describes the fields, and programs rely on them.

use serde::Serialize;
use tangle_core::{Diagnostic, Label};

#[derive(Serialize)]
struct Message<'a> {
    severity: &'static str,
    message: &'a str,
    #[serde(flatten)]
    primary: Site<'a>,
    labels: Vec<Site<'a>>,
    trace: Vec<Site<'a>>,
    help: &'a [String],
    rendered: String,
}

/// A diagnostic with no place has all of these null.
#[derive(Serialize, Default)]
struct Site<'a> {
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
        primary: diagnostic.primary().map(site).unwrap_or_default(),
        labels: diagnostic.labels().iter().map(site).collect(),
        trace: diagnostic.trace().iter().map(site).collect(),
        help: diagnostic.help(),
        rendered: diagnostic.render(false),
    };
    serde_json::to_string(&message).expect("strings and numbers are JSON") + "\n"
}

fn site(Label { place, text, .. }: &Label) -> Site<'_> {
    let (end_line, end_column) = place.end();
    Site {
        file: Some(place.path().display().to_string()),
        line: Some(place.line()),
        column: Some(place.column()),
        end_line: Some(end_line),
        end_column: Some(end_column),
        label: Some(text.as_str()).filter(|text| !text.is_empty()),
    }
}
