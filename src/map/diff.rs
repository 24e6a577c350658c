//! Narrowing edits to the tokens that they change.
//!
//! A tool often replaces a whole function to change two words, and `stitch` has only the whole file.
//! Lines are compared first, so that a new line is found as a whole; then the tokens of the lines
//! that differ.

use std::hash::Hash;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};
use tangle_core::internal::{Boundary, Kind, Lexer, Mode, Symbols};

/// Comparing two unlike texts takes quadratic time. After this long the hunks are left coarse.
const PATIENCE: Duration = Duration::from_secs(5);

/// The operators that mean something else with a space inside. `>>` is missing, as it may be two.
const OPERATORS: &str = ":: -> => == != <= >= && || .. ..= ... += -= *= /= %= ^= &= |= << <<=";

/// New text for a range of a tangled text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// What lies between two tokens that both texts have, in each of them, white space and all.
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// A text after some edits. `None` if they overlap, or one is not a range of the text.
pub fn apply(text: &str, edits: &[Edit]) -> Option<String> {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|it| (it.range.start, it.range.end));
    let (mut edited, mut read) = (String::new(), 0);
    for edit in edits {
        text.get(edit.range.clone())?;
        edited.extend([text.get(read..edit.range.start)?, &edit.text]);
        read = edit.range.end;
    }
    Some(edited + &text[read..])
}

/// Where two texts differ, in order. `tokens` splits a text, and leaves out only white space.
pub fn hunks(old: &str, new: &str, tokens: fn(&str) -> Vec<Range<usize>>) -> Vec<Hunk> {
    let (old, new) = (Side::new(old, tokens(old)), Side::new(new, tokens(new)));
    let deadline = Instant::now() + PATIENCE;
    let (old_lines, new_lines) = (old.lines(), new.lines());
    let lines =
        common(Algorithm::Patience, &old.words_of(&old_lines), &new.words_of(&new_lines), deadline);
    let lines = lines.into_iter().map(|(a, b)| (old_lines[a].clone(), new_lines[b].clone()));

    let (old_end, new_end) = (old.words.len(), new.words.len());
    let (mut pairs, mut read) = (Vec::new(), (0, 0));
    for (a, b) in lines.chain([(old_end..old_end, new_end..new_end)]) {
        let between = (&old.words[read.0..a.start], &new.words[read.1..b.start]);
        let within = common(Algorithm::Myers, between.0, between.1, deadline);
        pairs.extend(within.into_iter().map(|(a, b)| (read.0 + a, read.1 + b)));
        read = (a.end, b.end);
        pairs.extend(a.zip(b));
    }

    let (mut hunks, mut read) = (Vec::new(), (0, 0));
    let ends = (old.text.len()..old.text.len(), new.text.len()..new.text.len());
    let pairs = pairs.into_iter().map(|(a, b)| (old.tokens[a].clone(), new.tokens[b].clone()));
    for (a, b) in pairs.chain([ends]) {
        if old.text[read.0..a.start] != new.text[read.1..b.start] {
            hunks.push(Hunk { old: read.0..a.start, new: read.1..b.start });
        }
        read = (a.end, b.end);
    }
    hunks
}

/// The tokens and comments of Rust, which need not be valid.
pub fn rust_tokens(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut symbols) = (Vec::<Range<usize>>::new(), Symbols::default());
    let mut lexer = Lexer::quiet(text.as_bytes(), &mut symbols);
    loop {
        let token = lexer.next(Mode::Rust);
        if token.kind == Kind::Boundary(Boundary::End) {
            return tokens;
        }
        let start = token.span.start as usize;
        // Tangled text has no control codes.
        if text.as_bytes()[start] == b'@' {
            lexer.position = start + 1;
        }
        let end = start + text.as_bytes()[start..lexer.position].trim_ascii_end().len();
        let is_operator = |from: usize| OPERATORS.split(' ').any(|it| it == &text[from..end]);
        match (tokens.last_mut(), token.kind) {
            (Some(last), Kind::Punct(_)) if last.end == start && is_operator(last.start) => {
                last.end = end
            }
            _ => tokens.push(start..end),
        }
    }
}

/// One of the two texts.
struct Side<'t> {
    text: &'t str,
    tokens: Vec<Range<usize>>,
    /// The text of each token.
    words: Vec<&'t str>,
}

impl<'t> Side<'t> {
    fn new(text: &'t str, tokens: Vec<Range<usize>>) -> Side<'t> {
        Side { text, words: tokens.iter().map(|it| &text[it.clone()]).collect(), tokens }
    }

    /// The indices of the tokens of each line that has any.
    fn lines(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let lines = self.tokens.chunk_by(|a, b| !self.text[a.end..b.start].contains('\n'));
        let indices = |line: &[_]| {
            end += line.len();
            end - line.len()..end
        };
        lines.map(indices).collect()
    }

    fn words_of(&self, lines: &[Range<usize>]) -> Vec<&[&'t str]> {
        lines.iter().map(|it| &self.words[it.clone()]).collect()
    }
}

/// The two indices of each item of a common subsequence.
fn common<T: Hash + Ord>(
    algorithm: Algorithm,
    old: &[T],
    new: &[T],
    deadline: Instant,
) -> Vec<(usize, usize)> {
    let steps = capture_diff_slices_deadline(algorithm, old, new, Some(deadline));
    let equal = steps.iter().filter(|it| matches!(it, DiffOp::Equal { .. }));
    equal.flat_map(|it| it.old_range().zip(it.new_range())).collect()
}
