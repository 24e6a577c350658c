//! The value of a numeric macro: a sum of numbers, folded once where it is defined.

use super::Macros;
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics, abridge, nearest};
use crate::syntax::{Kind, Language, Numeral, RUN_TOGETHER, Symbol, Token, groups_digits};

/// Names searched for a mistyped numeric macro. A web may have millions, and this is only a hint.
const NAMES_SEARCHED: usize = 10_000;

/// The value or an error. Warnings go to `diagnostics`.
pub(super) fn evaluate(
    macros: &Macros<'_>,
    text: &[Token],
    diagnostics: &mut Diagnostics,
) -> Result<i128, Diagnostic> {
    let may_guess = diagnostics.allows_guess();
    let (web, source) = (macros.web, &macros.web.source);
    let is_rust = web.language() == Language::Rust;
    let is_significant = |token: &&Token| !token.kind.is_trivia() && token.kind != Kind::Stray;
    let mut tokens = text.iter().filter(is_significant).peekable();
    let (mut sum, mut negative, mut after_term) = (0_i128, false, false);
    while let Some(token) = tokens.next() {
        let bytes = source.bytes(token.span);
        let term = match token.kind {
            Kind::Punct(sign @ (b'+' | b'-')) => {
                (negative, after_term) = (negative ^ (sign == b'-'), false);
                continue;
            }
            // TANGLE adds two terms that have no sign between them. Rust need not inherit that.
            Kind::Digits | Kind::Identifier(_) if is_rust && after_term => {
                return Err(source.error(token.span, "expected `+` or `-` before this"));
            }
            Kind::Digits if is_rust => rust_integer(bytes),
            Kind::Digits | Kind::Octal | Kind::Hex => {
                let mut numeral = Numeral::new(token.kind, bytes);
                let mut last = token.span;
                while let Some(next) =
                    tokens.next_if(|next| numeral.extend(next.kind, source.bytes(next.span)))
                {
                    if !groups_digits(source.text(), last, next.span) {
                        let (message, help) = RUN_TOGETHER;
                        diagnostics.push(source.warning(next.span, message).with_help(help));
                    }
                    last = next.span;
                }
                Some(numeral.value.into())
            }
            Kind::Identifier(name) | Kind::PoolString(name) => Some(
                macros.value(name).ok_or_else(|| not_numeric(macros, name, token, may_guess))?,
            ),
            _ => return Err(not_a_term(macros, token)),
        };
        if after_term {
            let warning =
                source.warning(token.span, "this number has no sign before it, and is added");
            diagnostics.push(warning.with_help("write `+` if that is meant"));
        }
        let total = term.and_then(|term| match negative {
            true => sum.checked_sub(term),
            false => sum.checked_add(term),
        });
        sum = total.ok_or_else(|| source.error(token.span, "this number is out of range"))?;
        (negative, after_term) = (false, true);
    }
    match text.iter().rfind(is_significant) {
        Some(last) if is_rust && !after_term => {
            Err(source.error(last.span, "expected a number after this"))
        }
        _ => Ok(sum),
    }
}

fn rust_integer(literal: &[u8]) -> Option<i128> {
    let digits = String::from_utf8_lossy(literal).replace('_', "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, digits.as_str()),
    };
    i128::from_str_radix(digits, radix).ok()
}

fn not_numeric(macros: &Macros<'_>, name: Symbol, token: &Token, may_guess: bool) -> Diagnostic {
    let symbols = &macros.web.syntax.symbols;
    let message = format!("`{}` is not a numeric macro defined above", abridge(symbols.name(name)));
    let numbers = symbols.all().take(NAMES_SEARCHED).filter(|&other| macros.value(other).is_some());
    let guess = || nearest(&symbols.decoded(name), numbers.map(|it| symbols.decoded(it)));
    let help = match may_guess.then(guess).flatten() {
        Some(near) => format!("did you mean `{near}`?"),
        None => ONLY_SUMS.to_owned(),
    };
    macros.web.source.error(token.span, message).with_help(help)
}

fn not_a_term(macros: &Macros<'_>, token: &Token) -> Diagnostic {
    let source = &macros.web.source;
    let text = abridge(source.bytes(token.span));
    let help = if text == ";" { "a definition needs no `;` at its end" } else { ONLY_SUMS };
    source.error(token.span, format!("`{text}` cannot be part of a numeric macro")).with_help(help)
}

const ONLY_SUMS: &str =
    "`=` takes integers and numeric macros with `+` and `-`; `==` takes any text";
