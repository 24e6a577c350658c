//! Prose that follows code or a definition without the `@ ` of a new section.

use std::collections::HashSet;

use super::slip::Slip;
use super::view::{Run, View};
use crate::source::Span;
use crate::syntax::{DefinitionKind, Kind};
use crate::text::decode;

/// The words that may stand next to another word in code.
const RUST_WORDS: &str = "as async auto await box break const continue crate default dyn else enum \
    extern fn for gen if impl in let loop match mod move mut pub raw ref return safe static struct \
    trait type union unsafe use where while yield";
const PASCAL_WORDS: &str = "and array begin case const div do downto else end file for function \
    goto if in label mod not of or otherwise packed procedure program record repeat set then to \
    type until var while with";

/// Words side by side that make a line prose, however it begins and ends. A misspelt keyword
/// makes two such pairs.
const PAIRS_IN_PROSE: usize = 3;

pub(super) fn find(view: View<'_>) -> impl Iterator<Item = Slip> {
    let keywords = if view.is_rust() { RUST_WORDS } else { PASCAL_WORDS };
    let macros = view.syntax.definitions.iter().filter_map(|definition| match &definition.kind {
        DefinitionKind::Macro(head) => Some(view.syntax.symbols.decoded(head.name).into_owned()),
        _ => None,
    });
    let joiners: HashSet<_> = keywords.split(' ').map(str::to_owned).chain(macros).collect();
    view.runs().filter_map(move |run| {
        let mut in_macro_calls = run.with_macro_calls(Some).into_iter().peekable();
        let line = view.code_lines(run).find(|&line| {
            let mut is_in_macro = false;
            while let Some(it) = in_macro_calls.next_if(|it| it.0.span.start < line.start) {
                is_in_macro = it.1;
            }
            let is_own_line = view.indent(line.start).is_some();
            is_own_line && !is_in_macro && reads_as_prose(view, run, line, &joiners)
        })?;
        let slip = if view.source.bytes(line).starts_with(b"```") {
            let help = "remove the fence: code runs to the next `@ ` at the start of a line";
            Slip::new(line, "a fence of Markdown is read as code", help)
        } else {
            let what = if run.is_definition { "the definition" } else { "the code" };
            let message = format!("this prose is read as part of {what} before it");
            Slip::new(line, message, "start a new section with `@ ` before it")
        };
        // A name that is unknown there says nothing about the text around it.
        let may_cause = |it: &str| !it.contains("is never defined") && !it.contains("matches no");
        Some(Slip { may_cause, quotes_error: true, ..slip.up_to(run.span.end) })
    })
}

fn reads_as_prose(view: View<'_>, run: Run<'_>, line: Span, joiners: &HashSet<String>) -> bool {
    let text = without_phrases(view, run, line);
    let text = text.trim();
    if text.starts_with("```")
        || (text.starts_with('#') && text.trim_start_matches('#').starts_with(' '))
    {
        return view.is_rust();
    }
    let is_free = |word: &str| {
        let is_joiner = joiners.contains(word)
            || (!view.is_rust() && joiners.contains(&word.to_ascii_lowercase()));
        !is_joiner
    };
    let words = words(text, if view.is_rust() { '`' } else { '|' });
    let pairs =
        words.windows(2).filter(|pair| pair.iter().all(|it| it.is_some_and(is_free))).count();
    let is_capitalised = text
        .trim_start_matches(['*', '_', '"', '(', '-', '>', ' '])
        .starts_with(char::is_uppercase)
        || text.starts_with(['`', '|']);
    let ends_sentence = text.trim_end_matches([')', '"', '*', '_']).ends_with(['.', '!', '?', ':'])
        && !text.to_ascii_lowercase().ends_with("end.");
    let ends_as_code = text.ends_with([';', '{', '}', '(', '[']) || text.contains(":=");
    let before = view.text()[..line.start as usize].iter().rev();
    let blanks = before.take_while(|byte| byte.is_ascii_whitespace());
    let starts_paragraph = blanks.filter(|&&byte| byte == b'\n').count() > 1;
    let is_all_words = words.iter().all(Option::is_some);
    match pairs {
        _ if ends_as_code => pairs >= PAIRS_IN_PROSE && is_capitalised,
        0 => {
            starts_paragraph
                && is_capitalised
                && ends_sentence
                && (is_all_words || text.ends_with('.'))
        }
        1..PAIRS_IN_PROSE => {
            (is_capitalised && ends_sentence)
                || (starts_paragraph && (ends_sentence || (is_capitalised && view.is_rust())))
        }
        _ => true,
    }
}

/// A line without the phrases that are at home in code: strings, comments, names and index entries.
fn without_phrases(view: View<'_>, run: Run<'_>, line: Span) -> String {
    let mut text = view.source.bytes(line).to_vec();
    let first = run.tokens.partition_point(|token| token.span.start < line.start);
    for token in run.tokens[first..].iter().take_while(|token| token.span.start < line.end) {
        let start = (token.span.start - line.start) as usize;
        let end = (token.span.end.min(line.end) - line.start) as usize;
        let is_quote = b"'\"".contains(&text[start]);
        let is_apostrophe = is_quote && start > 0 && text[start - 1].is_ascii_alphanumeric();
        match token.kind {
            _ if is_apostrophe => {}
            Kind::Comment | Kind::DocComment if !is_quote => text[start..end].fill(b' '),
            Kind::Comment | Kind::Literal | Kind::String | Kind::PoolString(_) => {
                text[start..end].fill(b'0')
            }
            _ => {}
        }
    }
    // A name that is in error has no token.
    let text = decode(&text);
    let outside = text.split("@>").map(|part| part.split_once('@').map_or(part, |it| it.0));
    outside.collect::<Vec<_>>().join(" @ ")
}

/// For each stretch of a line between blanks: the word, if it is one. Code between two of `mark`
/// counts as a word. A comma or the like parts a word from the next, so it is an entry of its own.
fn words(line: &str, mark: char) -> Vec<Option<&str>> {
    let mut words = Vec::new();
    for stretch in line.split_whitespace() {
        let word = stretch.trim_end_matches(['.', ',', ':', ';', '!', '?']);
        let is_letter = |it: char| it.is_alphabetic() || "'’-".contains(it);
        let is_plain = word.starts_with(char::is_alphabetic) && word.chars().all(is_letter);
        let is_code = word.len() > 2 && word.starts_with(mark) && word.ends_with(mark);
        words.push((is_plain || is_code).then_some(word));
        if word.len() < stretch.len() && !stretch.ends_with('.') {
            words.push(None);
        }
    }
    words
}
