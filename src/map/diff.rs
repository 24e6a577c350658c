//! Narrowing edits to the tokens that they change.
//!
//! A tool often replaces a whole function to change two words, and `stitch` has only the whole file.
//! The texts are compared at three [levels](Level), each within what the one before left unmatched.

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

#[derive(Clone, Copy)]
enum Level {
    /// Code that is moved past a mark must not be taken for a mark that is moved past the code.
    Marks,
    /// A new line is found as a whole, though it may begin as its neighbour does.
    Lines,
    Tokens,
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
    let mut matcher =
        Matcher { old: &old, new: &new, deadline: Instant::now() + PATIENCE, pairs: Vec::new() };
    matcher.compare(
        0..old.words.len(),
        0..new.words.len(),
        &[Level::Marks, Level::Lines, Level::Tokens],
    );
    let pairs = matcher.pairs;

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

/// Splits a hunk at its line breaks, if both texts have the same ones. Edits to two neighbouring
/// lines may then go to two code parts.
pub fn by_lines(old: &str, new: &str, hunk: Hunk) -> Vec<Hunk> {
    let breaks = |text: &str, within: &Range<usize>| {
        let tokens = text_tokens(&text[within.clone()]);
        let gaps = tokens.windows(2).map(|it| within.start + it[0].end..within.start + it[1].start);
        gaps.filter(|it| text[it.clone()].contains('\n')).collect::<Vec<_>>()
    };
    let (in_old, in_new) = (breaks(old, &hunk.old), breaks(new, &hunk.new));
    if !in_old.iter().map(|it| &old[it.clone()]).eq(in_new.iter().map(|it| &new[it.clone()])) {
        return vec![hunk];
    }
    let (mut hunks, mut rest) = (Vec::new(), hunk);
    for (a, b) in in_old.into_iter().zip(in_new) {
        hunks.push(Hunk { old: rest.old.start..a.start, new: rest.new.start..b.start });
        (rest.old.start, rest.new.start) = (a.end, b.end);
    }
    hunks.push(rest);
    hunks
}

/// Whether a comment is of the form that tangling gives to a section mark.
pub fn is_mark(comment: &str) -> bool {
    ["// §", "// end of §", "// with §"].iter().any(|it| comment.starts_with(it))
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

/// The words of a text in any language, and each other character that is not white space.
pub fn text_tokens(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut in_word) = (Vec::<Range<usize>>::new(), false);
    for (start, character) in text.char_indices() {
        let (end, is_letter) =
            (start + character.len_utf8(), character.is_alphanumeric() || character == '_');
        match tokens.last_mut() {
            Some(word) if in_word && is_letter => word.end = end,
            _ if character.is_ascii_whitespace() => {}
            _ => tokens.push(start..end),
        }
        in_word = is_letter;
    }
    tokens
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

    /// What a level compares among some tokens, each as a range of tokens.
    fn units(&self, tokens: Range<usize>, level: Level) -> Vec<Range<usize>> {
        let mut units: Vec<Range<usize>> = Vec::new();
        let gap_before = |at: usize| &self.text[self.tokens[at - 1].end..self.tokens[at].start];
        for at in tokens {
            match (level, units.last_mut()) {
                (Level::Marks, _) if !is_mark(self.words[at]) => {}
                (Level::Lines, Some(line)) if !gap_before(at).contains('\n') => line.end = at + 1,
                _ => units.push(at..at + 1),
            }
        }
        units
    }

    fn words_of(&self, units: &[Range<usize>]) -> Vec<&[&'t str]> {
        units.iter().map(|it| &self.words[it.clone()]).collect()
    }
}

/// Finds the tokens that two texts have in common.
struct Matcher<'s> {
    old: &'s Side<'s>,
    new: &'s Side<'s>,
    deadline: Instant,
    /// The two indices of each, in order.
    pairs: Vec<(usize, usize)>,
}

impl Matcher<'_> {
    fn compare(&mut self, mut old: Range<usize>, mut new: Range<usize>, levels: &[Level]) {
        if self.old.words[old.clone()] == self.new.words[new.clone()] {
            return self.pairs.extend(old.zip(new));
        }
        let [level, finer @ ..] = levels else { return };
        let (old_units, new_units) =
            (self.old.units(old.clone(), *level), self.new.units(new.clone(), *level));
        let (old_words, new_words) = (self.old.words_of(&old_units), self.new.words_of(&new_units));
        let algorithm =
            if let Level::Lines = level { Algorithm::Patience } else { Algorithm::Myers };
        for (a, b) in common(algorithm, &old_words, &new_words, self.deadline) {
            let (a, b) = (old_units[a].clone(), new_units[b].clone());
            self.compare(old.start..a.start, new.start..b.start, finer);
            (old.start, new.start) = (a.end, b.end);
            self.pairs.extend(a.zip(b));
        }
        self.compare(old, new, finer);
    }
}

/// The two indices of each item that two lists share, in order.
pub fn common_items<T: Hash + Ord>(old: &[T], new: &[T]) -> Vec<(usize, usize)> {
    common(Algorithm::Myers, old, new, Instant::now() + PATIENCE)
}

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
