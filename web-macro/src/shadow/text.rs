//! Shadows: copies of a web's files that the compiler can read.
//!
//! A macro cannot make a span in another file, but `include!` can. A shadow is one call of a macro
//! whose argument is the file, with all but its code masked. So each token is at its own line and
//! column, and usually at its own byte offset too.

use std::ops::Range;

use tangle_core::internal::{
    File, FileRole, Kind, PieceKind, RustProgram, Token, closing_bracket, decode, limits,
};

use super::mask;

/// The shadow of one file.
pub struct Shadow {
    /// The macro that it calls.
    pub callee: &'static str,
    pub text: String,
    /// Whether each token is there, at the offset that it has in [`File::text`].
    pub keeps_offsets: bool,
    /// The offset of a parenthesis that closes at the end, and so has the span of the whole file.
    pub whole_file: Option<usize>,
    /// By the offset of a token: that of the next token that the compiler will find, if both stand
    /// as they were typed. Otherwise 0.
    successors: Vec<u32>,
}

/// The code of one file: each token's kind and offsets, in order.
pub struct Code<'w> {
    /// An index into the source's files.
    pub index: usize,
    pub file: &'w File,
    tokens: Vec<(Kind, Range<usize>)>,
}

/// The code of each file that gives some to the program.
pub fn code_by_file<'w>(program: &RustProgram<'w>) -> Vec<Code<'w>> {
    let (source, sections) = (&program.web.source, &program.web.syntax.sections);
    let mut is_used = vec![false; sections.len()];
    for piece in &program.pieces {
        if let PieceKind::Begin(section) = piece.kind {
            is_used[section as usize] = true;
        }
    }
    let files = source.files().iter().enumerate();
    let mut all: Vec<_> = files.map(|(index, file)| Code { index, file, tokens: vec![] }).collect();
    let used = sections.iter().zip(is_used).filter(|&(_, is_used)| is_used);
    for part in used.filter_map(|(section, _)| section.code.as_ref()) {
        for &Token { kind, span } in program.web.tokens(part.body) {
            let (index, start) = source.locate(span.start);
            let (code, bytes) = (&mut all[index], source.bytes(span));
            // A change may fall in the middle of a string or a comment, and leave half a token here.
            let is_whole = code.file.text[start..].starts_with(bytes);
            let (kind, length) = if is_whole { (kind, bytes.len()) } else { (Kind::Stray, 1) };
            code.tokens.push((kind, start..start + length));
        }
    }
    all.retain(|code| !code.tokens.is_empty() && code.file.role != FileRole::Define);
    // A file that is included twice has each token twice.
    for code in all.iter_mut().filter(|code| code.file.role != FileRole::Web) {
        code.tokens.sort_by_key(|(_, range)| range.start);
        code.tokens.dedup_by(|(_, next), (_, kept)| next.start < kept.end);
    }
    all
}

impl Code<'_> {
    /// Whether a line before the code is long enough for `name!{(`. If not, `name!{` covers the
    /// start of the file.
    pub fn has_room_for(&self, name: &str) -> bool {
        self.free_line().len() >= name.len() + "!{(".len()
    }

    /// The longest line before the code.
    fn free_line(&self) -> Range<usize> {
        let starts = self.file.line_starts().windows(2);
        let lines = starts.map(|pair| pair[0] as usize..pair[1] as usize - 1);
        let free = lines.take_while(|line| line.end < self.tokens[0].1.start);
        free.max_by_key(Range::len).unwrap_or_default()
    }

    /// The shadow that calls the macro `name`. It must lex, and its brackets must balance, even if
    /// the file's do not. So a `|` replaces any token that would not do.
    pub fn shadow(&self, name: &'static str) -> Shadow {
        let (source, has_room) = (&self.file.text, self.has_room_for(name));
        let (mut call, end) =
            if has_room { (format!("{name}!{{("), ")}") } else { (format!("{name}!{{"), "}") };
        let line =
            if has_room { self.free_line() } else { 0..call.len().min(self.file.line_end(0)) };
        let (mut text, mut open) =
            (Rewrite { source, done: line.end, ..Rewrite::default() }, Vec::new());
        let inside = call.len();
        let (mut successors, mut previous) = (vec![0; source.len()], None);
        for (kind, range) in self.tokens.iter().cloned() {
            if range.start < line.end {
                continue;
            }
            text.mask_to(range.start);
            let is_kept = match kind {
                Kind::Punct(byte @ (b'(' | b'[' | b'{')) if open.len() < limits::RUST_BRACKETS => {
                    open.push(closing_bracket(byte));
                    true
                }
                Kind::Punct(byte @ (b')' | b']' | b'}')) if open.last() == Some(&byte) => {
                    open.pop();
                    true
                }
                // A change or an included file may close a bracket that another file opened.
                Kind::Punct(byte @ (b')' | b']' | b'}'))
                    if open.is_empty() && call.len() < line.len().min(limits::RUST_BRACKETS) =>
                {
                    let opening = b"([{".iter().find(|&&opening| closing_bracket(opening) == byte);
                    call.insert(inside, opening.map_or('{', |&it| it.into()));
                    true
                }
                Kind::Punct(b'(' | b'[' | b'{' | b')' | b']' | b'}') | Kind::Stray => {
                    text.replace(range.clone(), |_, text| text.push('|'));
                    false
                }
                Kind::Module(_) => {
                    text.replace(range.clone(), mask::module_name);
                    false
                }
                Kind::Join => false,
                // `@@` is two tokens to the compiler.
                Kind::Punct(_) => range.len() == 1,
                Kind::Hint(_) => {
                    text.replace(range, mask::prose);
                    continue;
                }
                Kind::Comment => {
                    text.keep_to(range.end);
                    continue;
                }
                _ => true,
            };
            text.keep_to(range.end);
            if let (true, Some(previous)) = (is_kept, previous) {
                successors[previous] = range.start as u32;
            }
            previous = if is_kept { Some(range.start) } else { None };
        }
        text.mask_to(source.len());

        let mut shadow = String::new();
        mask::prose(&decode(&source[..line.start]), &mut shadow);
        shadow += &call;
        shadow.extend((call.len()..line.len()).map(|_| ' '));
        shadow += &text.finish();
        let mut covered = self.tokens.iter().take_while(|it| it.1.start < line.end);
        let keeps_offsets = shadow.len() == source.len() && covered.all(|it| it.0 == Kind::Comment);
        shadow.extend(open.into_iter().rev().map(char::from));
        shadow = shadow + end + " // A copy for the compiler. Edit the original.\n";
        let whole_file = has_room.then_some(line.start + inside - 1);
        Shadow { callee: name, text: shadow, keeps_offsets, whole_file, successors }
    }
}

impl Shadow {
    /// Whether the compiler will find the file's token at `second` directly after that at `first`.
    pub fn are_neighbours(&self, first: usize, second: usize) -> bool {
        second != 0 && self.successors[first] as usize == second
    }
}

/// A copy of a text, made from left to right, with some stretches replaced.
#[derive(Default)]
struct Rewrite<'a> {
    source: &'a [u8],
    text: String,
    /// The offset up to which the source has been dealt with.
    done: usize,
    /// How many bytes before that are kept, but not yet in `text`.
    kept: usize,
}

impl Rewrite<'_> {
    fn keep_to(&mut self, end: usize) {
        (self.kept, self.done) = (self.kept + (end - self.done), end);
    }

    /// Passes over what lies between two tokens. Mostly that is white space.
    fn mask_to(&mut self, end: usize) {
        match end == self.done || self.source[self.done..end].trim_ascii_start().is_empty() {
            true => self.keep_to(end),
            false => self.replace(self.done..end, mask::prose),
        }
    }

    /// `range` starts at `done`.
    fn replace(&mut self, range: Range<usize>, mask: fn(&str, &mut String)) {
        self.text += &decode(&self.source[self.done - self.kept..self.done]);
        (self.kept, self.done) = (0, range.end);
        mask(&decode(&self.source[range]), &mut self.text);
    }

    fn finish(self) -> String {
        self.text + &decode(&self.source[self.done - self.kept..self.done])
    }
}
