//! The file that holds a call, and where in that file the call stands.

use std::path::PathBuf;

use proc_macro::Span;
use tangle_core::internal::{File, FileRole};

use super::{compiler, sources};

/// The place of a call whose path the user typed in a file, and not in the body of a macro.
pub struct Caller {
    /// As the compiler names it. An `include!` that we generate looks beside this file.
    pub file: PathBuf,
    pub position: Position,
    /// For [`Position::InlineModule`]: the modules' names, from the outermost.
    pub modules: Vec<String>,
}

/// What is around a call. The compiler does not say, so we read the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Nothing: the call is among the items of its file.
    TopLevel,
    /// Only modules, as in `mod name { ... }`.
    InlineModule,
    /// A function, another macro's call, or we cannot tell.
    Other,
}

impl Caller {
    /// `path` is the span of the call's first argument.
    pub fn of(path: Span) -> Option<Caller> {
        // Only a span's `Debug` text shows its syntax context, which is 0 if no macro made the token.
        let is_typed = format!("{path:?}").starts_with("#0 ");
        let file = path.local_file().filter(|_| is_typed)?;
        let is_rust = file.extension().is_some_and(|it| it == "rs");
        let text = is_rust.then(|| sources::read(&file)).flatten();
        let position = text.and_then(|text| position(text, path.line(), path.column()));
        let (position, modules) = position.unwrap_or((Position::Other, Vec::new()));
        Some(Caller { file, position, modules })
    }

    /// Whether the call's items are those of the crate's root module.
    pub fn is_crate_root(&self) -> bool {
        self.position == Position::TopLevel && compiler::crate_root() == Some(&self.file)
    }
}

/// The position of the call of `web_include!` whose first argument is at a line and column, and
/// the modules around it.
fn position(text: Vec<u8>, line: usize, column: usize) -> Option<(Position, Vec<String>)> {
    let file = File::new(PathBuf::new(), FileRole::Web, text);
    let start = *file.line_starts().get(line.checked_sub(1)?)? as usize;
    let rest = str::from_utf8(&file.text[start..file.line_end(start)]).ok()?;
    let argument = start + rest.char_indices().nth(column.checked_sub(1)?)?.0;

    // For each open bracket, the two tokens before it: `mod` and `name` in `mod name {`.
    let (mut openers, mut recent) = (Vec::new(), [&[][..]; 2]);
    for token in sources::tokens(&file.text[..argument]) {
        match token {
            b"(" | b"[" | b"{" => openers.push(recent),
            b")" | b"]" | b"}" => _ = openers.pop(),
            _ => {}
        }
        recent = [recent[1], token];
    }
    match openers[..] {
        [[b"web_include", _]] => Some((Position::TopLevel, Vec::new())),
        [ref around @ .., [b"web_include", _]] if around.iter().all(|it| it[0] == b"mod") => {
            let names = around.iter().map(|it| String::from_utf8_lossy(it[1]).into_owned());
            Some((Position::InlineModule, names.collect()))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_is_placed_by_the_brackets_around_it() {
        for (before, expected) in [
            ("fn é() { '{'; } // {\nweb_macro::web_include!(", Some(Position::TopLevel)),
            ("pub mod a { mod b {\n web_include! /* c */ {", Some(Position::InlineModule)),
            ("mod a { fn f() { web_include!(", None),
            ("cfg_if! { web_include!(", None),
            ("wrapper!(", None),
            ("/// web_include!(", None),
        ] {
            let lines: Vec<_> = before.lines().collect();
            let (line, column) = (lines.len(), lines[lines.len() - 1].chars().count() + 1);
            let text = format!("{before}\"a.web\");\n").into_bytes();
            assert_eq!(position(text, line, column).map(|it| it.0), expected, "{before}");
        }
    }
}
