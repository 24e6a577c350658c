//! Between paths and the protocol's URIs.
//!
//! Editors differ in what they escape, so files are compared by their paths, never by their URIs.
//! The URI of an open file is given back as the editor spelled it.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;
use tangle_core::internal::normalize_path;
use url::Url;

/// What no URI may hold, though some editors leave it unescaped.
const INVALID: &AsciiSet =
    &CONTROLS.add(b' ').add(b'[').add(b']').add(b'^').add(b'|').add(b'{').add(b'}');

/// What is part of a file's name, though `url` would drop it or take it for a query, a fragment or
/// a `/`.
const PART_OF_NAME: &AsciiSet = match cfg!(windows) {
    true => &INVALID.add(b'?').add(b'#'),
    false => &INVALID.add(b'?').add(b'#').add(b'\\'),
};

/// What we escape. `url` follows the looser rules of browsers, which strict editors reject.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'%')
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The path of a `file:` URI. Any other, such as an unsaved buffer's, is its own name.
pub fn to_path(uri: &str) -> PathBuf {
    let url = Url::parse(&utf8_percent_encode(uri, PART_OF_NAME).to_string()).ok();
    let path = url.filter(|url| url.scheme() == "file").and_then(|url| url.to_file_path().ok());
    path.map_or_else(|| uri.into(), |path| normalize_path(&path))
}

/// `None` for a path that is not absolute.
pub fn from_path(path: &Path) -> Option<Uri> {
    utf8_percent_encode(Url::from_file_path(path).ok()?.as_str(), ESCAPED).to_string().parse().ok()
}

/// A message's parameters, with the URI of its document escaped enough to parse.
pub fn with_valid_uri(mut params: Value) -> Value {
    if let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") {
        *uri = utf8_percent_encode(uri, INVALID).to_string();
    }
    params
}

#[cfg(unix)]
#[test]
fn unescaped_characters_stay_in_a_name() {
    for path in ["/a\\b", "/a/b ", "/a\tb", "/a?b#c"] {
        assert_eq!(to_path(&format!("file://{path}")), Path::new(path));
    }
}
