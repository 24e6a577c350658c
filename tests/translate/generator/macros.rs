//! A program as a web in which random pieces of text have become macros.
//!
//! The pieces pay no heed to Pascal's grammar, so some are whole expressions and some are not.

use std::ops::Range;

use fastrand::Rng;

/// A piece with one of these in it could never be an expression.
const STATEMENT_TOKENS: &str = "; : := = begin end if then else do of to downto until goto";
const MAX_PIECE: usize = 14;

/// The definitions and the code part. Pieces with the same text share a macro.
pub fn with_macros(program: &str, seed: u64) -> String {
    let (mut rng, mut tokens, mut texts) = (Rng::with_seed(seed), tokens(program), Vec::new());
    for _ in 0..3 * tokens.len() {
        let Some(piece) = piece(&mut rng, &tokens) else { continue };
        let mut text = tokens[piece.clone()].to_vec();
        let argument = self::piece(&mut rng, &text).filter(|it| it.len() < text.len());
        let argument =
            argument.map(|it| text.splice(it, ["#".into()]).collect::<Vec<_>>().join(" "));
        let text = format!("{}== {}", if argument.is_some() { "(#)" } else { "" }, text.join(" "));
        let number = texts.iter().position(|it| *it == text).unwrap_or_else(|| {
            texts.push(text);
            texts.len() - 1
        });
        let argument = argument.map_or(String::new(), |it| format!("(\n{it} )"));
        tokens.splice(piece, [format!("m{number}m{argument}")]);
    }
    let definitions =
        texts.iter().enumerate().map(|(number, text)| format!("@d m{number}m{text}\n"));
    format!("@ {}@p {}", definitions.collect::<String>(), tokens.join("\n"))
}

/// Some tokens in a row whose brackets match.
fn piece(rng: &mut Rng, tokens: &[String]) -> Option<Range<usize>> {
    let start = rng.usize(..tokens.len());
    let piece = start..tokens.len().min(start + rng.usize(1..=MAX_PIECE));
    let mut depth = 0_u32;
    for token in &tokens[piece.clone()] {
        match token.as_str() {
            "(" | "[" => depth += 1,
            ")" | "]" => depth = depth.checked_sub(1)?,
            _ if STATEMENT_TOKENS.split(' ').any(|it| it == token) => return None,
            _ => {}
        }
    }
    let begins_operand = tokens[start].starts_with(|it: char| it.is_alphanumeric() || it == '(');
    let ends_operand =
        tokens[piece.end - 1].ends_with(|it: char| it.is_alphanumeric() || ")]^".contains(it));
    (depth == 0 && (begins_operand && ends_operand || rng.u8(..20) == 0)).then_some(piece)
}

fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match text.get(..2) {
            Some(":=" | ".." | "<=" | ">=" | "<>") => 2,
            _ if first == '\'' => text[1..].find('\'').unwrap() + 2,
            _ if text.starts_with("0.5") => 3,
            _ => text.find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len()).max(1),
        };
        tokens.extend((!first.is_whitespace()).then(|| text[..length].to_owned()));
        text = &text[length..];
    }
    tokens
}
