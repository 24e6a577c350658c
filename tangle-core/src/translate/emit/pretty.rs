//! Formatting the translation for people to read.
//!
//! prettyplease drops comments, so each note passes through it as a placeholder that is valid Rust:
//! a macro call, an attribute on a field, or a numeral's suffix as wide as the comment will be.

use super::notes::{MARK, Note, Position};
use super::{Emitted, macros};
use crate::text::decode;

/// This cannot occur otherwise: no generated name has two underscores in a row, and strings escape
/// it.
const PLACEHOLDER: &str = "__note";
const LINE_WIDTH: usize = 100;
/// The most characters of a comment that stands inside an expression.
const INLINE_WIDTH: usize = 60;

pub(crate) fn file(emitted: &Emitted) -> String {
    let code = with_placeholders(emitted);
    let parsed = syn::parse_file(&code).expect("the translation is Rust");
    let mut printer =
        CommentPrinter { notes: &emitted.notes, text: String::new(), trailing: Vec::new() };
    prettyplease::unparse(&parsed).lines().for_each(|line| printer.line(line));
    let module = emitted.in_module(&printer.text);
    // Named imports win over globs, such as a `use super::*` beside an `include!` of this file.
    format!(
        "// Translated from a web by litweb. Edit the web, not this file.\n\n\
         #[allow(unused_imports)]\npub use self::translated::{{Fault, Host, Program, main}};\n{module}"
    )
}

fn with_placeholders(emitted: &Emitted) -> String {
    let mut code = String::with_capacity(emitted.text.len());
    for (position, piece) in emitted.text.split(MARK).enumerate() {
        // Code and the numbers of notes alternate.
        if position % 2 == 0 {
            code += piece;
            continue;
        }
        let note = &emitted.notes[piece.parse::<usize>().expect("a note has a number")];
        let name = format!("{PLACEHOLDER}{piece}");
        code += &match note.position {
            Position::Inline => format!("{name:_<0$}", inline(note).chars().count()),
            _ if note.is_on_field => format!("#[{name}] "),
            _ => format!("{name}!();"),
        };
    }
    code.replace(macros::MARK, "")
}

/// Copies prettyplease's output line by line, and replaces each placeholder by its comment.
struct CommentPrinter<'a> {
    notes: &'a [Note],
    text: String,
    /// The trailing comments of the next field or expression, whose placeholders come before it.
    trailing: Vec<&'a Note>,
}

impl<'a> CommentPrinter<'a> {
    fn line(&mut self, line: &str) {
        let code = line.trim_start();
        let indent = &line[..line.len() - code.len()];
        let placeholder = code.strip_prefix("#[").unwrap_or(code).strip_prefix(PLACEHOLDER);
        match placeholder.map(|rest| self.note(rest).0) {
            Some(note) if note.position == Position::OwnLine => self.own_line(indent, &words(note)),
            Some(note) if note.is_on_field || note.position == Position::Ahead => {
                self.trailing.push(note)
            }
            Some(note) => self.trail(indent, note),
            None => {
                self.code(line);
                if code.ends_with(',') || self.trailing.iter().any(|note| !note.is_on_field) {
                    for note in std::mem::take(&mut self.trailing) {
                        self.trail(indent, note);
                    }
                }
            }
        }
    }

    /// The note whose number begins a text, and what follows its placeholder.
    fn note<'t>(&self, text: &'t str) -> (&'a Note, &'t str) {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let number: usize = text[..digits].parse().expect("a placeholder has a number");
        (&self.notes[number], text[digits..].trim_start_matches('_'))
    }

    fn code(&mut self, line: &str) {
        if line.trim_start().starts_with('}') && self.text.ends_with("\n\n") {
            self.text.pop();
        }
        let mut pieces = line.split(PLACEHOLDER);
        self.text.extend(pieces.next());
        for piece in pieces {
            let (note, rest) = self.note(piece);
            self.text += &inline(note);
            self.text += rest;
        }
        self.text.push('\n');
    }

    fn trail(&mut self, indent: &str, note: &Note) {
        let (comment, last) = (words(note), self.text.lines().next_back().unwrap_or_default());
        let fits = last.len() + " // ".len() + comment.len() <= LINE_WIDTH;
        if !fits || last.trim().is_empty() || last.contains("//") {
            return self.own_line(indent, &comment);
        }
        self.text.pop();
        self.text += &format!(" // {comment}\n");
    }

    fn own_line(&mut self, indent: &str, comment: &str) {
        if comment.is_empty() && !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
        let mut line = String::new();
        for word in comment.split_whitespace() {
            if !line.is_empty() && indent.len() + line.len() + word.len() + 3 > LINE_WIDTH {
                self.text += &format!("{indent}//{}\n", std::mem::take(&mut line));
            }
            line.extend([" ", word]);
        }
        if !line.is_empty() {
            self.text += &format!("{indent}//{line}\n");
        }
    }
}

/// A note on one line, without the characters that could end a comment or disguise code.
fn words(note: &Note) -> String {
    let is_unsafe = |it: char| {
        it.is_control() || matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let text = decode(&note.text).replace(is_unsafe, " ");
    match note.position {
        Position::Inline => text.trim().to_owned(),
        _ => text.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

fn inline(note: &Note) -> String {
    let mut text = words(note);
    if let Some((cut, _)) = text.char_indices().nth(INLINE_WIDTH) {
        text.replace_range(cut.., "…");
    }
    format!(" /* {} */", text.replace("*/", "* /").replace("/*", "/ *"))
}
