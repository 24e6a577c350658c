//! A macro that replaces a name which was meant as something else: a method, say, or a variable
//! that is being declared.

use super::slip::Slip;
use super::view::{Run, View};
use crate::diagnostic::abridge;
use crate::source::Span;
use crate::syntax::{DefinitionKind, Form, Kind, Token};

/// Tokens searched for the `else` of a `let`, or for the bracket that a parameter is in.
const TOKENS_SEARCHED: usize = 200;

const PATH: &str = "part of a path";

/// What a name stands for, to judge by the tokens around it.
struct Role {
    noun: &'static str,
    /// Whether a literal would be of use there, as it is in `pair.0`.
    takes_literal: bool,
}

pub(super) fn find(view: View<'_>) -> impl Iterator<Item = Slip> {
    let syntax = view.syntax;
    // For each symbol that names a macro: its definition, and whether its text is a literal.
    let mut macros = vec![None; syntax.symbols.count()].into_boxed_slice();
    for definition in &syntax.definitions {
        let DefinitionKind::Macro(head) = &definition.kind else { continue };
        let first = syntax.tokens[definition.body.range()].iter().find(|it| !it.kind.is_trivia());
        let is_literal = head.form == Form::Numeric
            || first.is_some_and(|it| matches!(it.kind, Kind::Digits | Kind::Literal));
        macros[head.name.0 as usize] = Some((definition.keyword.to(head.name_span), is_literal));
    }
    view.runs().filter(|_| !syntax.definitions.is_empty()).flat_map(move |run| {
        let uses = run.with_macro_calls(|token| match token.kind {
            Kind::Identifier(name) => Some((token.span, macros[name.0 as usize]?)),
            _ => None,
        });
        uses.into_iter().filter_map(move |((span, (definition, is_literal)), is_in_macro)| {
            let role = match view.is_rust() {
                true => rust_role(view, run, span, is_in_macro)?,
                false => pascal_role(view, run, span)?,
            };
            let name = abridge(view.source.bytes(span));
            let message = format!("`@d {name}` replaces the name of this {}", role.noun);
            let help = format!(
                "`@d {name}` replaces every `{name}` in the code; give the macro another name"
            );
            let mut slip = Slip::new(span, message, help).related(definition, "the macro");
            slip.is_certain = view.is_rust() && is_literal && !role.takes_literal;
            slip.quotes_error = true;
            slip.may_cause = match (view.is_rust(), role.noun) {
                (false, _) => is_about_pascal_name,
                // A macro may well stand for a type or a module.
                (true, PATH) if !is_literal => is_about_call,
                (true, _) => {
                    |message| message.starts_with("this is not Rust") || is_about_call(message)
                }
            };
            Some(slip)
        })
    })
}

/// Whether an error says that a macro has the wrong arguments.
fn is_about_call(message: &str) -> bool {
    message.starts_with("macro `")
}

/// Whether an error says that a name should be there. A numeric macro before `:` may be a label, and
/// the error may be that the `;` before it is missing.
fn is_about_pascal_name(message: &str) -> bool {
    let expected = ["a name,", "a statement,", "a declaration", "`end`,", "`:`,", "`:=`,", "`=`,"];
    let found = message.strip_prefix("expected ");
    is_about_call(message)
        || found.is_some_and(|it| expected.iter().any(|what| it.starts_with(what)))
}

fn rust_role(view: View<'_>, run: Run<'_>, name: Span, is_in_macro: bool) -> Option<Role> {
    let before: [_; 2] = texts(view, run.before(name.start));
    let after: [_; 2] = texts(view, run.after(name.end));
    let has_else = || {
        let statement = run.after(name.end).take_while(|it| it.kind != Kind::Punct(b';'));
        statement.take(TOKENS_SEARCHED).any(|it| view.source.bytes(it.span) == b"else")
    };
    let (noun, takes_literal) = match (before, after) {
        ([b"$" | b"@&", _], _) | (_, [b"@&", _]) | ([b".", b"."], _) => return None,
        ([b".", _], [b"(", _] | [b":", b":"]) => ("method", false),
        ([b".", _], _) => ("field", true),
        ([b":", b":"], _) | (_, [b":", b":"]) => (PATH, false),
        ([b"fn", _], _) => ("function", is_in_macro),
        ([b"struct" | b"enum" | b"trait" | b"type" | b"mod" | b"static", _], _)
        | ([b"const", _], [b":", _]) => ("item", is_in_macro),
        ([b"let", b"if" | b"while" | b"&"], _) => ("variable", true),
        ([b"let", _], _) => ("variable", is_in_macro || has_else()),
        ([b"mut", b"let" | b"(" | b","], _) | ([b"for", _], [b"in", _]) => {
            ("variable", is_in_macro)
        }
        ([b"|", b"(" | b"=" | b"move"], [b"|" | b"," | b":", _]) => ("parameter", is_in_macro),
        ([b"|" | b",", _], [b"|", _]) => ("parameter", true),
        ([b"(" | b",", _], [b":", _]) if is_in_parentheses(run, name) => ("parameter", is_in_macro),
        ([b"{" | b"," | b"pub" | b")" | b"]" | b"", _], [b":", _]) => ("field", true),
        _ => return None,
    };
    Some(Role { noun, takes_literal })
}

fn pascal_role(view: View<'_>, run: Run<'_>, name: Span) -> Option<Role> {
    let [before] = texts(view, run.before(name.start));
    let [after] = texts(view, run.after(name.end));
    let noun = match (&before.to_ascii_lowercase()[..], after) {
        (b".", _) => "field",
        (b"procedure" | b"function", _) => "routine",
        (b"const" | b"type" | b";", b"=") => "declaration",
        (b"var" | b"for", _) | (_, b":" | b":=") => "variable",
        _ => return None,
    };
    Some(Role { noun, takes_literal: true })
}

/// The texts of the first tokens. Where there are too few, the rest are empty.
fn texts<'a, 't, const N: usize>(
    view: View<'a>,
    mut tokens: impl Iterator<Item = &'t Token>,
) -> [&'a [u8]; N] {
    std::array::from_fn(|_| tokens.next().map_or(&[][..], |it| view.source.bytes(it.span)))
}

/// Whether the innermost bracket around a name is a parenthesis.
fn is_in_parentheses(run: Run<'_>, name: Span) -> bool {
    let mut depth = 0;
    let opening = run.before(name.start).take(TOKENS_SEARCHED).find(|token| {
        depth += match token.kind {
            Kind::Punct(b')' | b']' | b'}') => 1,
            Kind::Punct(b'(' | b'[' | b'{') => -1,
            _ => 0,
        };
        depth < 0
    });
    opening.is_some_and(|token| token.kind == Kind::Punct(b'('))
}
