//! Whether a program is Rust at all. Types and names are left to the compiler.

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};

use super::{Listing, Piece, RustProgram, depth};
use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::stack::with_stack;

/// Stack for the parser to start with, and for each unit of a program's depth. They are about four
/// times what it takes when compiled without optimisation.
const STACK: usize = 2 << 20;
const STACK_PER_LEVEL: usize = 32 << 10;

const NO_ITEM: &str = "expected an item, such as `fn`, `struct` or `use`";

/// What is wrong, and at which offset of the text, if not at its end.
struct SyntaxError {
    message: String,
    offset: Option<usize>,
}

/// Reports the first syntax error only, since what follows one cannot be read with any trust.
pub(super) fn check(program: &RustProgram<'_>, depth: usize) -> Result<(), Diagnostic> {
    let listing = program.listing();
    let SyntaxError { message, offset } = match on_parser_stack(depth, || parse(&listing.text)) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(problem)) => problem,
        Err(error) => return Err(Diagnostic::error(format!("cannot check the code: {error}"))),
    };
    let end = offset.map_or(program.pieces.len(), |offset| listing.piece_at(offset) + 1);
    let mut tokens = program.pieces[..end].iter().rev().filter(|piece| piece.is_token());
    let message = format!("this is not Rust: {message}");
    let Some(offender) = tokens.next() else { return Err(Diagnostic::error(message)) };
    let error = program.error(offender, message);
    // What is missing is often missing from the end of the line, or the module, before.
    let place = |piece: &Piece<'_>| program.web.source.place(piece.origin.span);
    let is_elsewhere = |before: &crate::text::Place| {
        (before.path(), before.line()) != (place(offender).path(), place(offender).line())
    };
    Err(match tokens.next().map(place).filter(is_elsewhere) {
        Some(before) => error.with_label(before, "it comes after this"),
        None => error,
    })
}

impl RustProgram<'_> {
    /// Gives the listing, and what `read` makes of its tokens on a stack that is deep enough for
    /// syn. Their spans are offsets in the listing, and hold only within `read`. There is nothing
    /// if the program is not tokens, or nests deeper than the limit.
    pub fn read_syntax<T: Send>(
        &self,
        read: impl FnOnce(TokenStream) -> T + Send,
    ) -> Option<(Listing, T)> {
        let (depth, listing) = (depth::measure(self).ok()?, self.listing());
        let result = on_parser_stack(depth, || listing.text.parse().ok().map(read)).ok()??;
        Some((listing, result))
    }
}

/// The end of the thread also frees the text that proc-macro2 keeps for spans.
fn on_parser_stack<T: Send>(depth: usize, work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    let bytes = depth.saturating_mul(STACK_PER_LEVEL).saturating_add(STACK);
    with_own_tokens(|| with_stack(bytes, work))
}

/// In a procedural macro, proc-macro2 uses the compiler's tokens, which work on no other thread.
/// This makes it use its own for a while.
fn with_own_tokens<T>(work: impl FnOnce() -> T) -> T {
    extern crate proc_macro;
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    if !proc_macro::is_available() {
        return work();
    }
    proc_macro2::fallback::force();
    let _even_after_a_panic = Restore;
    work()
}

fn parse(text: &str) -> Result<(), SyntaxError> {
    let offset = |span: Span| Some(span.byte_range()).filter(|it| it.end > 0).map(|it| it.start);
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| SyntaxError {
        message: "the token is malformed".to_owned(),
        offset: Some(error.span().byte_range().start),
    })?;
    let file = |input: ParseStream<'_>| {
        input.call(syn::Attribute::parse_inner)?;
        // One item at a time, so that the whole tree is never in memory.
        while !input.is_empty() {
            if !may_begin_item(input) {
                return Err(input.error(NO_ITEM));
            }
            input.parse::<syn::Item>()?;
        }
        Ok(())
    };
    file.parse2(tokens).map_err(|error| {
        let mut message = error.to_string();
        if message.contains("`fn`, `extern`, `use`") {
            message = NO_ITEM.to_owned();
        }
        SyntaxError { message, offset: offset(error.span()) }
    })
}

/// To syn, any name may begin the call of a macro, and it would ask for a `!`.
fn may_begin_item(input: ParseStream<'_>) -> bool {
    let is_keyword =
        |word: &syn::Ident| ["union", "auto", "default", "safe"].iter().any(|it| word == it);
    input.peek2(syn::Token![!])
        || input.peek2(syn::Token![::])
        || input.fork().parse().ok().is_none_or(|word| is_keyword(&word))
}
