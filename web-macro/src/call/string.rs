//! String arguments. As with `include!`, they may be built with `concat!` and `env!`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Result, Token};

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
            None => {
                let (name, body) = macro_call(input).map_err(|_| expected_string(span))?;
                evaluate(&name, body, span)?
            }
        };
        if !is_at_argument_end(input) {
            return Err(Error::new(next_span(input), "expected `,` before this"));
        }
        Ok(string)
    }
}

/// Reads `path::name!(body)`. `syn::Macro` would need a feature that doubles syn's compile time.
fn macro_call(input: ParseStream<'_>) -> Result<(Ident, TokenStream)> {
    input.parse::<Option<Token![::]>>()?;
    let mut name = input.call(Ident::parse_any)?;
    while input.parse::<Option<Token![::]>>()?.is_some() {
        name = input.call(Ident::parse_any)?;
    }
    input.parse::<Token![!]>()?;
    Ok((name, input.parse::<Group>()?.stream()))
}

fn evaluate(name: &Ident, body: TokenStream, span: Span) -> Result<StringArgument> {
    let parts = Punctuated::<StringArgument, Token![,]>::parse_terminated.parse2(body)?;
    match (&*name.to_string(), parts.first()) {
        ("concat", _) => Ok(StringArgument {
            value: parts.iter().map(|part| &*part.value).collect(),
            span,
            variables: parts.into_iter().flat_map(|part| part.variables).collect(),
        }),
        ("env", Some(StringArgument { value: name, .. })) => match std::env::var(name) {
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
