//! Finds the comments whose code is not in the translation.
//!
//! WEB's comments follow what they describe. In `stat incr(n) tats; {keep count}`, with `stat` and
//! `tats` defined as `@{` and `@}`, that is a meta-comment. In `do_nothing; {as promised}` it is an
//! empty statement.

use crate::source::Span;
use crate::translate::ir::Ir;
use crate::translate::tokens::{Token, TokenId, Tokens, TriviaKind};

/// By index of trivia: whether it is such a comment, or begins a section that has no code.
pub(super) fn stray_comments(tokens: &Tokens, ir: &Ir) -> Vec<bool> {
    let mut is_stray = vec![false; tokens.trivia.len()];
    for range in &ir.dropped_notes {
        is_stray[range.start as usize..range.end as usize].fill(true);
    }
    let mut open_sections = Vec::new();
    // The last token that is not a semicolon, and the last that is not `begin` or `end` either.
    let (mut last_code, mut last_action) = (None, None);
    // Whether code is missing after `last_code`.
    let mut follows_gap = false;
    let mut next = 0;
    for (position, trivia) in tokens.trivia.iter().enumerate() {
        for at in next..trivia.before {
            match tokens.token(at) {
                Token::Semicolon => follows_gap |= at > next && last_code != Some(at - 1),
                Token::Begin | Token::End => (last_code, follows_gap) = (Some(at), false),
                _ => (last_code, last_action, follows_gap) = (Some(at), Some(at), false),
            }
        }
        next = trivia.before;
        match trivia.kind {
            TriviaKind::MetaComment => follows_gap = true,
            TriviaKind::Begin(_) => {
                open_sections.push((position, trivia.before));
                follows_gap = false;
            }
            TriviaKind::End(_) => {
                let Some((begin, first)) = open_sections.pop() else { continue };
                follows_gap = last_action < Some(first);
                if follows_gap {
                    is_stray[begin..position].fill(true);
                }
            }
            TriviaKind::Comment(span) => {
                is_stray[position] |=
                    follows_gap && !may_mean_other_code(tokens, span, last_code, next);
            }
        }
    }
    is_stray
}

/// A comment after a gap may be about code earlier on its line. If it begins its line, it may be
/// about the code below, which begins with the token `next`.
fn may_mean_other_code(
    tokens: &Tokens,
    comment: Span,
    last_code: Option<TokenId>,
    next: TokenId,
) -> bool {
    let source = &tokens.web.source;
    let (file, offset) = source.locate(comment.start);
    let line = (file, source.files()[file].line_at(offset).0 + 1);
    let earlier = &source.text()[..comment.start as usize];
    let begins_line = earlier.iter().rfind(|byte| !b" \t".contains(byte)) == Some(&b'\n');
    last_code.is_some_and(|at| tokens.line_of(at) == line)
        || begins_line && tokens.token(next) != Token::End
}
