//! A plan as the compiler's tokens.
//!
//! There may be millions, so they are made with `proc_macro` itself, not through proc-macro2.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use crate::mirror::SWITCH;
use crate::plan::{Kind, Plan};
use crate::span_table::SpanTable;

pub fn of(plan: &Plan, spans: &SpanTable) -> Result<TokenStream> {
    // `outer` has, for each open bracket, the tokens before it, the bracket and its span.
    let (mut tokens, mut outer) = (Vec::<TokenTree>::new(), Vec::new());
    // The inside of the last open bracket, if that came as text.
    let mut lexed = None;
    for token in &plan.tokens {
        let span = spans.span(token);
        let malformed = |_| Error::new(span.into(), "malformed literal");
        match &token.kind {
            Kind::Word(text) => tokens.push(word(text, span)),
            Kind::Lifetime(name) => {
                tokens.extend([punct(b'\'', Spacing::Joint, span), word(name, span)]);
            }
            Kind::Literal(text) => {
                tokens.push(spanned(text.parse::<Literal>().map_err(malformed)?, span));
            }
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
            Kind::Text(text) => lexed = Some(text.parse().map_err(malformed)?),
            Kind::Close => {
                let Some((before, bracket, span)) = outer.pop() else { continue };
                let inside = std::mem::replace(&mut tokens, before);
                let inside = lexed.take().unwrap_or_else(|| inside.into_iter().collect());
                tokens.push(group(bracket, inside, span));
            }
            Kind::Group => tokens.push(spans.group(token).ok_or_else(|| misread(span))?.into()),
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

fn word(text: &str, span: Span) -> TokenTree {
    text.strip_prefix("r#")
        .map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
        .into()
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
