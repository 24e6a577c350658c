//! Spans that keep rust-analyzer from editing the call.
//!
//! It takes a token with the span of the call's path for text that the user typed there, so a
//! rename or a quick fix would overwrite the path. It leaves alone a token that a macro has made.

use proc_macro::{Group, Ident, Span, TokenStream, TokenTree};

/// Marks each token as made by this macro, with an empty span at the end of the path. So the path
/// stays a plain string to hover and highlighting, and survives the few edits that ignore the mark,
/// such as the forced rename of a module: a word added there is only the string's suffix.
pub fn protect(
    items: proc_macro2::TokenStream,
    path: proc_macro2::Span,
) -> proc_macro2::TokenStream {
    with_span(items.into(), path.unwrap().end().resolved_at(Span::call_site())).into()
}

fn with_span(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |token| {
        let mut token = match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), with_span(group.stream(), span)).into()
            }
            // The span has this crate's edition, which reserves two names that older ones allow.
            TokenTree::Ident(name) => match &*name.to_string() {
                reserved @ ("gen" | "try") => Ident::new_raw(reserved, span).into(),
                _ => name.into(),
            },
            other => other,
        };
        TokenTree::set_span(&mut token, span);
        token
    };
    tokens.into_iter().map(respan).collect()
}
