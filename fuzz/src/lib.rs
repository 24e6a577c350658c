//! What the fuzz targets share.

use std::path::Path;

use tangle_core::internal::{Boundary, Kind, Lexer, Mode, Symbols};
use tangle_core::{Diagnostic, Input, Web};

/// Reads bytes as a web. A line `=====` starts a change file, the next the file that every `@i`
/// finds, and the next a definition.
pub fn read(bytes: &[u8]) -> Option<Web> {
    let lines: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
    let parts: Vec<Vec<u8>> = lines.split(|&line| line == b"=====\n").map(<[_]>::concat).collect();
    let mut input = Input::new("a.web");
    if parts.len() > 1 {
        input = input.change("a.ch");
    }
    let define = parts.get(3).map(|part| String::from_utf8_lossy(part));
    if let Some((name, text)) = define.as_ref().and_then(|define| define.split_once('=')) {
        input = input.define(name, text);
    }
    let mut loader = |path: &Path| {
        let index = ["a.web", "a.ch"].iter().position(|name| path == *name).unwrap_or(2);
        parts.get(index).cloned().ok_or(std::io::ErrorKind::NotFound.into())
    };
    Web::read(&input, &mut loader).map_err(|error| show(&[error])).ok()
}

/// Renders the first and last of the diagnostics, for that too can fail.
pub fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics.first().into_iter().chain(diagnostics.last()) {
        assert!(diagnostic.to_string().contains(": "));
    }
}

/// Requires the tokens of a text to be in order, not empty, and inside it.
pub fn lex(bytes: &[u8], mode: Mode) {
    let text = [bytes, b"\n"].concat();
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::quiet(&text, &mut symbols);
    let mut read = 0;
    loop {
        let token = lexer.next(mode);
        if token.kind == Kind::Boundary(Boundary::End) {
            return;
        }
        let range = token.span.range();
        assert!(read <= range.start && range.start < range.end && range.end <= text.len());
        read = range.end;
    }
}
