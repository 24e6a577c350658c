//! Shadows: copies of a web's files that the compiler can read.
//!
//! A macro cannot make a span in another file, but `include!` can. A shadow is one call of a macro
//! whose argument is the file with its prose blanked, so each token is at its own line and column.

use std::ops::Range;

use tangle_core::internal::{
    File, FileRole, Kind, PieceKind, RustProgram, Token, closing_bracket, decode, limits,
};

/// The name by which a shadow calls `__shadow!`. It is short because `W!{` takes the place of the
/// file's first three characters, which may be code.
pub const SHADOW_MACRO: &str = "W";

pub struct Shadow {
    /// An index into the source's files.
    pub file: usize,
    pub text: String,
}

/// A shadow for each file that gives code to the program.
pub fn shadows(program: &RustProgram<'_>) -> Vec<Shadow> {
    let (source, sections) = (&program.web.source, &program.web.syntax.sections);
    let mut is_used = vec![false; sections.len()];
    for piece in &program.pieces {
        if let PieceKind::Begin(section) = piece.kind {
            is_used[section as usize] = true;
        }
    }
    let used = sections.iter().zip(is_used).filter(|&(_, is_used)| is_used);
    let parts = used.filter_map(|(section, _)| section.code.as_ref());
    let mut by_file = vec![Vec::new(); source.files().len()];
    for &Token { kind, span } in parts.flat_map(|code| program.web.tokens(code.body)) {
        let (file, start) = source.locate(span.start);
        let bytes = source.bytes(span);
        // A change may fall in the middle of a string or a comment, and leave half a token here.
        let is_whole = source.files()[file].text[start..].starts_with(bytes);
        let (kind, length) = if is_whole { (kind, bytes.len()) } else { (Kind::Stray, 1) };
        by_file[file].push((kind, start..start + length));
    }
    let files = by_file.into_iter().zip(source.files()).enumerate();
    files
        .filter(|(_, (tokens, file))| !tokens.is_empty() && file.role != FileRole::Define)
        .map(|(index, (tokens, file))| Shadow { file: index, text: shadow(file, tokens) })
        .collect()
}

/// The text of a shadow, given the file's tokens. It must lex, and its brackets must balance, even
/// if the file's do not. Only positions matter, so a `|` replaces any token that would not do.
fn shadow(file: &File, mut tokens: Vec<(Kind, Range<usize>)>) -> String {
    tokens.sort_by_key(|(_, range)| range.start);
    // If the first line has no code, the call can be as long as it needs to be.
    let has_free_line = tokens[0].1.start > file.line_end(0);
    let mut call = format!("{SHADOW_MACRO}!{{");
    let covered = if has_free_line { 0 } else { call.len() };
    let (mut text, mut copied, mut open) = (String::new(), 0, Vec::new());
    for (kind, range) in tokens {
        // A file that is included twice has each token twice.
        if range.start < copied {
            continue;
        }
        blank(&decode(&file.text[copied..range.start]), &mut text);
        let token = decode(&file.text[range.clone()]);
        copied = range.end;
        match kind {
            _ if text.len() < covered && !text.contains('\n') => blank(&token, &mut text),
            Kind::Punct(byte @ (b'(' | b'[' | b'{')) if open.len() < limits::RUST_BRACKETS => {
                open.push(closing_bracket(byte));
                text += &token;
            }
            Kind::Punct(byte) if open.pop_if(|expected| *expected == byte).is_some() => {
                text += &token
            }
            // A change or an included file may close a bracket that another file opened.
            Kind::Punct(byte @ (b')' | b']' | b'}'))
                if open.is_empty() && has_free_line && call.len() < limits::RUST_BRACKETS =>
            {
                let opening = b"([{".iter().find(|&&opening| closing_bracket(opening) == byte);
                call.insert(SHADOW_MACRO.len() + 2, opening.map_or('{', |&it| it.into()));
                text += &token;
            }
            Kind::Punct(b'(' | b'[' | b'{' | b')' | b']' | b'}') | Kind::Stray => text.push('|'),
            // A module's name is kept as a comment, for those who read the compiler's excerpts.
            Kind::Module(_) if !text.ends_with('/') => {
                let name = token[2..token.len() - 2].replace(['*', '!'], "?").replace('/', "|");
                text += &format!("/*{name}*/");
            }
            Kind::Module(_) | Kind::Hint(_) | Kind::Join => blank(&token, &mut text),
            _ => text += &token,
        }
    }
    let closing: String = open.into_iter().rev().map(char::from).collect();
    let note = if has_free_line { " // A copy for the compiler. Edit the original." } else { "" };
    let text = &text[text.bytes().take(covered).take_while(|&byte| byte != b'\n').count()..];
    format!("{call}{note}{text}\n{closing}}}\n")
}

/// Appends white space that ends at the same line and column as `text` would.
fn blank(text: &str, shadow: &mut String) {
    let mut lines = text.split('\n');
    let last = lines.next_back().unwrap_or("");
    shadow.extend(lines.map(|_| '\n'));
    shadow.extend(last.chars().map(|it| if it == '\t' { it } else { ' ' }));
}
