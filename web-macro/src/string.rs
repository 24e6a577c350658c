//! String arguments. As with `include!`, they may be built with `concat!` and `env!`.

use proc_macro2::{Delimiter, Span};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Macro, Result, Token};

/// A string argument, evaluated. The compiler does not expand `concat!` or `env!` for us.
pub struct StringArgument {
    pub value: String,
    /// The span of its first token.
    pub span: Span,
    /// The environment variables that it read.
    pub variables: Vec<String>,
}

impl Parse for StringArgument {
    fn parse(input: ParseStream<'_>) -> Result<StringArgument> {
        let span = next_span(input);
        let string = match input.parse::<Option<LitStr>>()? {
            Some(literal) => StringArgument { value: literal.value(), span, variables: Vec::new() },
            None => evaluate(&input.parse().map_err(|_| expected_string(span))?, span)?,
        };
        if !is_at_argument_end(input) {
            return Err(Error::new(next_span(input), "expected `,` before this"));
        }
        Ok(string)
    }
}

fn evaluate(call: &Macro, span: Span) -> Result<StringArgument> {
    let parts = call.parse_body_with(Punctuated::<StringArgument, Token![,]>::parse_terminated)?;
    let name = call.path.segments.last().map(|segment| segment.ident.to_string());
    match (name.as_deref(), parts.first()) {
        (Some("concat"), _) => Ok(StringArgument {
            value: parts.iter().map(|part| &*part.value).collect(),
            span,
            variables: parts.into_iter().flat_map(|part| part.variables).collect(),
        }),
        (Some("env"), Some(StringArgument { value: name, .. })) => match std::env::var(name) {
            Ok(value) => Ok(StringArgument { value, span, variables: vec![name.clone()] }),
            Err(_) => Err(Error::new(span, format!("the variable `{name}` is not set"))),
        },
        _ => Err(expected_string(span)),
    }
}

pub fn expected_string(span: Span) -> Error {
    Error::new(span, "expected a string")
}

pub fn is_at_argument_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

/// The span of the next token, inside any invisible group that `macro_rules!` has put round it.
/// The group's own span is in the macro's definition, which may be in another folder or crate.
pub fn next_span(input: ParseStream<'_>) -> Span {
    let mut cursor = input.cursor();
    while let Some((inside, ..)) = cursor.group(Delimiter::None) {
        cursor = inside;
    }
    cursor.span()
}
