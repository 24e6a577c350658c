//! A Rust web's pieces as the compiler's tokens.
//!
//! There may be millions, so they are made with `proc_macro` itself, not through proc-macro2.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use tangle_core::Diagnostic;
use tangle_core::internal::{Piece, PieceKind, RustProgram, anchor_paths};

use crate::span_table::SpanTable;
use crate::{items, paths};

pub fn of(program: &RustProgram<'_>, spans: &SpanTable<'_>) -> Result<TokenStream, Diagnostic> {
    let mut pieces = items::of(program)?;
    anchor_paths(program.web, &mut pieces, |_, path| paths::absolute(path));
    // `outer` has, for each open bracket, the tokens before it, the bracket and its span.
    let (mut tokens, mut outer) = (Vec::<TokenTree>::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        let span = spans.get(program.site(piece));
        match piece.kind {
            PieceKind::Word => tokens.push(word(&piece.text, span)),
            PieceKind::Lifetime => {
                tokens.extend([punct(b'\'', Spacing::Joint, span), word(&piece.text[1..], span)]);
            }
            PieceKind::Literal => {
                let literal = piece.text.parse::<Literal>();
                let literal = literal.map_err(|_| program.error(piece, "malformed literal"))?;
                tokens.push(spanned(literal, span));
            }
            PieceKind::Punct(byte) => {
                let is_joint = pieces.get(index + 1).is_some_and(Piece::continues_operator);
                let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                tokens.push(punct(byte, spacing, span));
            }
            PieceKind::Open(bracket) => outer.push((std::mem::take(&mut tokens), bracket, span)),
            PieceKind::Close(_) => {
                let Some((before, bracket, span)) = outer.pop() else { continue };
                let inside = std::mem::replace(&mut tokens, before);
                tokens.push(group(bracket, inside, span));
            }
            PieceKind::DocComment => {
                let (is_inner, text) = piece.documentation();
                let text = spanned(Literal::string(&text), span);
                let attribute = vec![word("doc", span), punct(b'=', Spacing::Alone, span), text];
                tokens.push(punct(b'#', Spacing::Alone, span));
                tokens.extend(is_inner.then(|| punct(b'!', Spacing::Alone, span)));
                tokens.push(group(b'[', attribute, span));
            }
            PieceKind::Comment | PieceKind::Begin(_) | PieceKind::End(_) => {}
        }
    }
    Ok(tokens.into_iter().collect())
}

fn word(text: &str, span: Span) -> TokenTree {
    text.strip_prefix("r#")
        .map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
        .into()
}

fn punct(byte: u8, spacing: Spacing, span: Span) -> TokenTree {
    spanned(Punct::new(byte.into(), spacing), span)
}

fn group(bracket: u8, inside: Vec<TokenTree>, span: Span) -> TokenTree {
    let delimiter = match bracket {
        b'(' => Delimiter::Parenthesis,
        b'[' => Delimiter::Bracket,
        _ => Delimiter::Brace,
    };
    spanned(Group::new(delimiter, inside.into_iter().collect()), span)
}

fn spanned(token: impl Into<TokenTree>, span: Span) -> TokenTree {
    let mut token = token.into();
    token.set_span(span);
    token
}
