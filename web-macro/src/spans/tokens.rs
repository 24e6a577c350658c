//! A plan as the compiler's tokens.
//!
//! There may be millions, so they are made with `proc_macro` itself, not through proc-macro2.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};
use tangle_core::internal::abridge;

use super::plan::{Kind, Plan};
use super::table::SpanTable;
use crate::system::mirror::SWITCH;

pub fn of(plan: &Plan, spans: &SpanTable) -> Result<TokenStream> {
    // `outer` has, for each open bracket, the tokens before it, the bracket and its span.
    let (mut tokens, mut outer) = (Vec::<TokenTree>::new(), Vec::new());
    // The inside of the last open bracket, if that came as text.
    let mut lexed = None;
    for token in &plan.tokens {
        let span = spans.span(token);
        match &token.kind {
            Kind::Word(text) => tokens.push(word(text, span)),
            Kind::Lifetime(name) => {
                tokens.extend([punct(b'\'', Spacing::Joint, span), word(name, span)]);
            }
            Kind::Literal(text) => tokens.push(literal(text, spans.original(token), span)?),
            &Kind::Punct { byte, is_joint } => {
                let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                tokens.push(punct(byte, spacing, span));
            }
            Kind::Documentation { is_inner, text } => {
                let text = spanned(Literal::string(text), span);
                let attribute = [word("doc", span), punct(b'=', Spacing::Alone, span), text];
                tokens.push(punct(b'#', Spacing::Alone, span));
                tokens.extend(is_inner.then(|| punct(b'!', Spacing::Alone, span)));
                tokens.push(group(b'[', attribute.into_iter().collect(), span));
            }
            &Kind::Open(bracket) => outer.push((std::mem::take(&mut tokens), bracket, span)),
            Kind::Text(text) => lexed = Some(lex(text, span)?),
            Kind::Close => {
                let Some((before, bracket, span)) = outer.pop() else { continue };
                let inside = std::mem::replace(&mut tokens, before);
                let inside = lexed.take().unwrap_or_else(|| inside.into_iter().collect());
                tokens.push(group(bracket, inside, span));
            }
            Kind::Group => match spans.original(token) {
                Some(group @ TokenTree::Group(_)) => tokens.push(group.clone()),
                _ => return Err(misread(span)),
            },
        }
    }
    Ok(tokens.into_iter().collect())
}

fn misread(span: Span) -> Error {
    let message = format!(
        "the compiler did not read this web's shadow; build again, with `{SWITCH}=1` if need be"
    );
    Error::new(span.into(), message)
}

/// The engine has refused the words for which these would panic, such as `r#self`.
fn word(text: &str, span: Span) -> TokenTree {
    text.strip_prefix("r#")
        .map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
        .into()
}

/// If the compiler has read this literal in a shadow, it has also reported any fault in it.
fn literal(text: &str, original: Option<&TokenTree>, span: Span) -> Result<TokenTree> {
    let literal = match original {
        Some(TokenTree::Literal(it)) if it.to_string() == text => Some(it.clone().into()),
        _ => lex(text, span)?.into_iter().next(),
    };
    Ok(spanned(literal.expect("a literal is a token"), span))
}

/// proc-macro2 checks the text first. The compiler would report a fault with no place.
fn lex(text: &str, span: Span) -> Result<TokenStream> {
    let malformed =
        |_| Error::new(span.into(), format!("`{}` is malformed", abridge(text.as_bytes())));
    text.parse::<proc_macro2::TokenStream>().map(Into::into).map_err(malformed)
}

fn punct(byte: u8, spacing: Spacing, span: Span) -> TokenTree {
    spanned(Punct::new(byte.into(), spacing), span)
}

fn group(bracket: u8, inside: TokenStream, span: Span) -> TokenTree {
    let delimiter = match bracket {
        b'(' => Delimiter::Parenthesis,
        b'[' => Delimiter::Bracket,
        _ => Delimiter::Brace,
    };
    spanned(Group::new(delimiter, inside), span)
}

fn spanned(token: impl Into<TokenTree>, span: Span) -> TokenTree {
    let mut token = token.into();
    token.set_span(span);
    token
}
