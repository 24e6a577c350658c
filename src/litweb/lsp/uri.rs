//! Files as the protocol names them.

use std::path::{Component, Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use serde_json::Value;

const ESCAPED_IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// What no URI may hold, though editors leave some of it in.
const NEVER_ALLOWED: &AsciiSet =
    &CONTROLS.add(b' ').add(b'[').add(b']').add(b'^').add(b'|').add(b'{').add(b'}');

/// The path of a `file:` URI. Any other, such as an unsaved buffer's, is its own name.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let path = rest
        .strip_prefix("//localhost")
        .or(rest.strip_prefix("//").filter(|it| it.starts_with('/')));
    let path = percent_decode_str(path.unwrap_or(rest)).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    tidy(Path::new(&path[usize::from(has_drive)..]))
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = path.to_str().filter(|_| path.is_absolute())?;
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let slash = if path.starts_with('/') { "" } else { "/" };
    format!("file://{slash}{}", utf8_percent_encode(&path, ESCAPED_IN_PATH)).parse().ok()
}

/// The path with no `.`, and with each `..` cancelled, so that one file has one name.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            _ => tidy.push(part),
        }
    }
    tidy
}

/// A message's parameters, with the URI of its document made one that will parse.
pub fn mended(mut params: Value) -> Value {
    if let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") {
        *uri = utf8_percent_encode(uri, NEVER_ALLOWED).to_string();
    }
    params
}
