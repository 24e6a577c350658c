//! The head of a macro's definition, and the parameters in its text.

use std::collections::HashMap;

use super::{Form, Kind, Language, Macro, Operator, Token, closing_bracket};
use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::source::{Source, Span};

/// Reads `name =`, `name ==`, `name(#) ==` or `name(a, b) ==` from the start of the tokens after
/// an `@d`. It returns the macro and the number of tokens read.
pub(super) fn parse_head(
    source: &Source,
    keyword: Span,
    tokens: &[Token],
) -> Result<(Macro, usize), Diagnostic> {
    let mut head = Head { source, tokens, read: 0, last: keyword };
    let Some(Kind::Identifier(name)) = head.next() else {
        return Err(head.expected("a macro's name after `@d`"));
    };
    let name_span = head.last;
    let form = match head.next() {
        Some(sign) if head.is_equivalence(sign) => Form::Simple,
        Some(Kind::Punct(b'=')) => Form::Numeric,
        Some(Kind::Punct(open @ (b'(' | b'['))) => {
            let form = head.parameters(open)?;
            if !head.next().is_some_and(|sign| head.is_equivalence(sign)) {
                return Err(head.expected("`==` after the parameters"));
            }
            form
        }
        _ => {
            let error = head.expected("`=`, `==` or parameters after the macro's name");
            return Err(error.with_help("write `@d name = 3` for a number, or `@d name == text`"));
        }
    };
    Ok((Macro { name, name_span, form }, head.read))
}

struct Head<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    read: usize,
    last: Span,
}

impl Head<'_> {
    fn next(&mut self) -> Option<Kind> {
        self.read += self.tokens[self.read..].iter().position(|token| !token.kind.is_trivia())? + 1;
        let token = self.tokens[self.read - 1];
        self.last = token.span;
        Some(token.kind)
    }

    /// Whether the token just read is `==`, or is the first half of Rust's, and then reads the other.
    fn is_equivalence(&mut self, kind: Kind) -> bool {
        let touching =
            |next: &Token| next.kind == Kind::Punct(b'=') && next.span.start == self.last.end;
        let is_pair = kind == Kind::Punct(b'=') && self.tokens.get(self.read).is_some_and(touching);
        self.read += usize::from(is_pair);
        is_pair || kind == Kind::Operator(Operator::Equivalence)
    }

    fn parameters(&mut self, open: u8) -> Result<Form, Diagnostic> {
        let close = closing_bracket(open);
        let mut next = self.next();
        if next == Some(Kind::Punct(b'#')) {
            let closed = self.next() == Some(Kind::Punct(close));
            return if closed {
                Ok(Form::Parametric(open))
            } else {
                Err(self.expected(&format!("`{}`", char::from(close))))
            };
        }
        if open == b'[' {
            return Err(self.expected("`#`").with_help("named parameters go in parentheses"));
        }
        let mut names = Vec::new();
        let mut seen = HashMap::new();
        while next != Some(Kind::Punct(b')')) {
            let Some(Kind::Identifier(name)) = next else {
                return Err(self.expected("`#` or a parameter's name"));
            };
            if let Some(first) = seen.insert(name, self.last) {
                let error = self.source.error(self.last, "two parameters have this name");
                return Err(error.with_label(self.source.place(first), "the first"));
            }
            names.push(name);
            next = match self.next() {
                Some(Kind::Punct(b',')) => self.next(),
                Some(close @ Kind::Punct(b')')) => Some(close),
                _ => return Err(self.expected("`,` or `)`")),
            };
        }
        Ok(Form::Named(names.into()))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.source.error(self.last, format!("expected {what}"))
    }
}

/// Each use of a parameter in a macro's text: its place there, and the parameter's position.
pub(super) fn parameter_uses(form: &Form, body: &[Token], language: Language) -> Vec<(usize, u32)> {
    let places = 0..body.len();
    match form {
        Form::Numeric | Form::Simple => Vec::new(),
        Form::Parametric(_) => places
            .filter(|&at| body[at].kind == Kind::Punct(b'#'))
            .filter(|&at| !(language == Language::Rust && is_attribute(&body[at..])))
            .map(|at| (at, 0))
            .collect(),
        Form::Named(names) => {
            let positions: HashMap<_, _> = names.iter().zip(0..).collect();
            let position = |at: usize| match body[at].kind {
                Kind::Identifier(name) => Some((at, *positions.get(&name)?)),
                _ => None,
            };
            places.filter_map(position).collect()
        }
    }
}

/// Whether tokens that start with `#` go on as `#[name` or `#![name` does.
fn is_attribute(tokens: &[Token]) -> bool {
    let bang = usize::from(tokens.get(1).is_some_and(|token| token.kind == Kind::Punct(b'!')));
    match &tokens[1 + bang..] {
        [open, name, ..] if open.kind == Kind::Punct(b'[') => {
            matches!(name.kind, Kind::Identifier(_) | Kind::Punct(b'#'))
        }
        _ => false,
    }
}
