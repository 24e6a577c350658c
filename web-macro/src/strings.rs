//! Strings among a macro's arguments. As with `include!`, they may use `concat!` and `env!`.

use proc_macro::{Delimiter, Literal, Span, TokenTree};

use crate::arguments::split_at_commas;
use crate::report::Error;

pub struct Text {
    pub value: String,
    pub span: Span,
    /// The environment variables that went into it.
    pub variables: Vec<String>,
}

/// `near` is where to complain if there are no tokens.
pub fn evaluate(tokens: &[TokenTree], near: Span) -> Result<Text, Error> {
    let span = tokens.first().map_or(near, TokenTree::span);
    let no_string = || Error::new(span, "expected a string");
    match tokens {
        [TokenTree::Literal(literal)] => Ok(Text {
            value: value_of(literal).ok_or_else(no_string)?,
            span,
            variables: Vec::new(),
        }),
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            evaluate(&group.stream().into_iter().collect::<Vec<_>>(), span)
        }
        [.., TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(list)]
            if *bang == '!' =>
        {
            let parts = split_at_commas(list.stream());
            let parts = parts.iter().map(|part| evaluate(part, span));
            match (&*name.to_string(), parts.collect::<Result<Vec<_>, _>>()?.as_slice()) {
                ("concat", parts) => Ok(Text {
                    value: parts.iter().map(|part| &*part.value).collect(),
                    span,
                    variables: parts.iter().flat_map(|part| part.variables.clone()).collect(),
                }),
                ("env", [Text { value: name, .. }, ..]) => match std::env::var(name) {
                    Ok(value) => Ok(Text { value, span, variables: vec![name.clone()] }),
                    Err(_) => Err(Error::new(span, format!("the variable `{name}` is not set"))),
                },
                _ => Err(no_string()),
            }
        }
        [TokenTree::Literal(_), next, ..] => {
            Err(Error::new(next.span(), "expected `,` before this"))
        }
        _ => Err(no_string()),
    }
}

/// What a literal stands for, if it is a string.
fn value_of(literal: &Literal) -> Option<String> {
    tangle_core::internal::string_value(&literal.to_string())
}

/// A string as Rust source.
pub fn quoted(text: &str) -> String {
    format!("{text:?}")
}
