//! A Rust web's pieces as the compiler's tokens.

use std::path::Path;

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use tangle_core::Diagnostic;
use tangle_core::rust::{Piece, PieceKind, Program};

use crate::spans::Spans;
use crate::{paths, strings};

/// Macros that look for a file beside the one that calls them, which would be the shadow.
const READERS: [&str; 4] = ["include", "include_str", "include_bytes", "web_include"];

pub fn of(program: &Program<'_>, spans: &Spans<'_>) -> Result<TokenStream, Diagnostic> {
    let pieces = program.items()?;
    let (mut tokens, mut outer) = (Vec::<TokenTree>::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        let span = spans.at(program.site(piece));
        match piece.kind {
            PieceKind::Word => tokens.push(word(&piece.text, span)),
            PieceKind::Lifetime => {
                tokens.extend([punct(b'\'', Spacing::Joint, span), word(&piece.text[1..], span)]);
            }
            PieceKind::Literal => {
                let literal = match anchored_path(program, &pieces[..=index]) {
                    Some(path) => Ok(Literal::string(&path)),
                    None => piece.text.parse(),
                };
                tokens.push(at(
                    literal.map_err(|_| program.error(piece, "malformed literal"))?,
                    span,
                ));
            }
            PieceKind::Punct(byte) => {
                let is_joint = pieces.get(index + 1).is_some_and(Piece::continues_operator);
                tokens.push(punct(
                    byte,
                    if is_joint { Spacing::Joint } else { Spacing::Alone },
                    span,
                ));
            }
            PieceKind::Open(bracket) => outer.push((std::mem::take(&mut tokens), bracket, span)),
            PieceKind::Close(_) => {
                let Some((before, bracket, span)) = outer.pop() else { continue };
                let inside = std::mem::replace(&mut tokens, before);
                tokens.push(group(bracket, inside, span));
            }
            PieceKind::DocComment => {
                let (is_inner, text) = piece.documentation();
                let text = at(Literal::string(&text), span);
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

/// If the pieces end in something like `include_str!("name"`, the file that it means.
fn anchored_path(program: &Program<'_>, pieces: &[Piece<'_>]) -> Option<String> {
    let [.., reader, bang, open, name] = pieces else { return None };
    if bang.text != "!"
        || !matches!(open.kind, PieceKind::Open(_))
        || !READERS.contains(&&*reader.text)
    {
        return None;
    }
    let place = program.web.source.place(program.site(reader));
    let path = place.path().parent().unwrap_or(Path::new("")).join(strings::parse(&name.text)?);
    // `web_include!` has a second place to look.
    paths::absolute(&path).filter(|_| reader.text != "web_include" || path.exists())
}

fn word(text: &str, span: Span) -> TokenTree {
    text.strip_prefix("r#")
        .map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
        .into()
}

fn punct(byte: u8, spacing: Spacing, span: Span) -> TokenTree {
    at(Punct::new(byte.into(), spacing), span)
}

fn group(bracket: u8, inside: Vec<TokenTree>, span: Span) -> TokenTree {
    let delimiter = match bracket {
        b'(' => Delimiter::Parenthesis,
        b'[' => Delimiter::Bracket,
        _ => Delimiter::Brace,
    };
    at(Group::new(delimiter, inside.into_iter().collect()), span)
}

fn at(token: impl Into<TokenTree>, span: Span) -> TokenTree {
    let mut token = token.into();
    token.set_span(span);
    token
}
