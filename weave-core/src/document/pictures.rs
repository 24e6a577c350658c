//! Reads the pictures that Markdown names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tangle_core::internal::{DiagnosticExt, Diagnostics, abridge, normalize_path};

use super::{Document, MarkdownItem, Picture};
use crate::files::{LocalFiles, ReadError};
use crate::limits;

/// A file that is known by its bytes to be a picture.
pub(crate) struct PictureFile {
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Document<'_> {
    /// Reads each local picture once and passes it to `found`, or else warns at each of its uses.
    pub fn read_pictures(
        &self,
        files: &mut LocalFiles,
        diagnostics: &mut Diagnostics,
        mut found: impl FnMut(&Path, PictureFile),
    ) {
        let mut faults = HashMap::new();
        for item in self.markdown_items() {
            let MarkdownItem::Picture(picture) = item else { continue };
            let Some(path) = picture.path() else { continue };
            let fault = faults.entry(path).or_insert_with_key(|path| match files.read(path) {
                Ok(bytes) => identify(bytes).map(|file| found(path, file)).err(),
                Err(ReadError::NoLoader) => None,
                Err(error) => Some(error.to_string()),
            });
            if let Some(fault) = fault {
                let address = abridge(picture.address.as_bytes());
                let message = format!("cannot show the picture `{address}`: {fault}");
                let help = "a picture is named by its path from the web's folder";
                diagnostics.push(self.web.source.warning(picture.place, message).with_help(help));
            }
        }
    }
}

impl Picture {
    /// The file that its address names, unless that has a scheme or a host, or is empty.
    pub fn path(&self) -> Option<PathBuf> {
        let path = self.address.split(['?', '#']).next()?;
        let has_scheme = path.split('/').next()?.contains(':');
        let is_local = !(has_scheme || path.starts_with("//") || path.is_empty());
        is_local.then(|| normalize_path(Path::new(&*percent_decode_str(path).decode_utf8_lossy())))
    }
}

/// Tells a picture by its bytes and not by its name, so that no other file is copied into a page.
fn identify(bytes: Vec<u8>) -> Result<PictureFile, String> {
    // A loader may stop reading just past this limit.
    if bytes.len() > limits::INPUT_BYTES {
        return Err(format!("it is larger than the limit of {} MiB", limits::INPUT_BYTES >> 20));
    }
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let media_type = match () {
        () if has(0, b"\x89PNG\r\n\x1a\n") => "image/png",
        () if has(0, b"\xff\xd8\xff") => "image/jpeg",
        () if has(0, b"GIF87a") || has(0, b"GIF89a") => "image/gif",
        () if has(0, b"RIFF") && has(8, b"WEBP") => "image/webp",
        () if has(4, b"ftypavif") || has(4, b"ftypavis") => "image/avif",
        () if is_svg(&bytes) => "image/svg+xml",
        () => return Err("it is not PNG, JPEG, GIF, WebP, AVIF or SVG".to_owned()),
    };
    Ok(PictureFile { media_type, bytes })
}

/// Whether this is XML whose first element is `svg`.
fn is_svg(bytes: &[u8]) -> bool {
    let mut rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    loop {
        rest = rest.trim_ascii_start();
        let ends: &[&[u8]] = match rest {
            [b'<', b's', b'v', b'g', next, ..] => return !next.is_ascii_alphanumeric(),
            [b'<', b'?', ..] => &[b"?>"],
            [b'<', b'!', b'-', b'-', ..] => &[b"-->"],
            // A document type may hold further declarations between `[` and `]>`.
            [b'<', b'!', ..] | [b']', ..] => &[b">", b"["],
            _ => return false,
        };
        let after = |at: usize| ends.iter().find_map(|end| rest[at..].strip_prefix(*end));
        let Some(next) = (0..rest.len()).find_map(after) else { return false };
        rest = next;
    }
}
