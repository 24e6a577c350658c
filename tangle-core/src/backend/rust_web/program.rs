//! The expanded code of a Rust web: tokens, comments and section marks, each with its origin.

use std::borrow::Cow;

use super::spacing::Spacing;
use super::{block_comment, brackets, depth, gather, identifiers, neighbours, strays};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expand::{Expander, Origin, Traces, resolve_macros};
use crate::limits;
use crate::macros::Macros;
use crate::options::TangleOptions;
use crate::source::Span;
use crate::syntax::ParsedWeb;

/// The code of a Rust web after expansion, as a flat list of pieces.
///
/// Joins have been made and numeric macros are literals, but brackets are not nested into a tree:
/// each piece keeps its own origin, so that any error can be placed in the web. The macro makes
/// tokens of it, and [`RustProgram::listing`] makes text.
pub struct RustProgram<'w> {
    /// The web that it came from.
    pub web: &'w ParsedWeb,
    /// In the order of the program.
    pub pieces: Vec<Piece<'w>>,
    /// What the pieces' origins refer to.
    pub traces: Traces,
    /// What was found wrong, the web's own diagnostics included.
    pub diagnostics: Vec<Diagnostic>,
}

/// A token, a comment, or the start or end of a section.
#[derive(Clone, Debug)]
pub struct Piece<'w> {
    /// What it is.
    pub kind: PieceKind,
    /// As it was typed, unless a join or a numeric macro made it. Empty for a section's start or
    /// end.
    pub text: Cow<'w, str>,
    /// Where it came from.
    pub origin: Origin,
    /// What separates it from the piece before.
    pub(super) spacing: Spacing,
}

/// What a [`Piece`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// An identifier or a keyword.
    Word,
    /// `'a`
    Lifetime,
    /// A number, a string or a character.
    Literal,
    /// One character of an operator.
    Punct(u8),
    /// An opening bracket.
    Open(u8),
    /// A closing bracket.
    Close(u8),
    /// A comment that Rust takes for an attribute.
    DocComment,
    /// Any other comment.
    Comment,
    /// The code of the section with this index begins.
    Begin(u32),
    /// The code of the section with this index ends.
    End(u32),
}

impl<'w> RustProgram<'w> {
    /// The program of a Rust web, checked to be Rust that the compiler can read.
    #[cfg(feature = "rust")]
    pub fn of(web: &'w ParsedWeb) -> RustProgram<'w> {
        RustProgram::checked(web, super::grammar::check)
    }

    /// The program of a Rust web, checked to be tokens that the compiler can be given. Syntax
    /// errors are left to the compiler, which finds more of them and suggests fixes, unless they
    /// come of a slip.
    pub fn for_compiler(web: &'w ParsedWeb) -> RustProgram<'w> {
        let mut program = RustProgram::checked(web, |program, _| identifiers::check(program));
        if program.has_errors() {
            return program;
        }
        let strays = strays::find(&program.pieces);
        let mut evidence = neighbours::errors(&program, &program.tokens().collect::<Vec<_>>());
        let no_item =
            |at: usize| program.error(&program.pieces[at], "this is not Rust: expected an item");
        evidence.extend(strays.iter().take(limits::DIAGNOSTICS).map(|it| no_item(it.start)));
        // An error that no slip explains is left for rustc to find.
        let mut explained = web.explain([&program.diagnostics[..], &evidence].concat());
        explained.retain(|it| !evidence.contains(it));
        if explained.iter().any(Diagnostic::is_error) {
            program.diagnostics = explained;
        } else if !strays.is_empty() {
            program.pieces = strays::enclose(&program.pieces, &strays);
        }
        program
    }

    /// `check_syntax` is called if all else is well, and is given the program's depth.
    fn checked(
        web: &'w ParsedWeb,
        check_syntax: fn(&RustProgram<'_>, usize) -> Result<(), Diagnostic>,
    ) -> RustProgram<'w> {
        let mut program = RustProgram::unchecked(web);
        if !program.has_errors() {
            program.diagnostics.extend(brackets::check(&program));
        }
        if !program.has_errors() {
            let result = depth::measure(&program).and_then(|it| check_syntax(&program, it));
            program.diagnostics.extend(result.err());
        }
        program.diagnostics = web.explain(program.diagnostics);
        program
    }

    /// The program as it expands, whether or not it is valid Rust.
    pub fn unchecked(web: &'w ParsedWeb) -> RustProgram<'w> {
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend(web.diagnostics().iter().cloned());
        let macros = resolve_macros(web, &TangleOptions::default(), &mut diagnostics);
        let program = RustProgram::expand(&macros, Expander::new(&macros, None, &mut diagnostics));
        diagnostics.extend(web.missing_program());
        RustProgram { diagnostics: diagnostics.into_vec(), ..program }
    }

    /// Any expansion, such as a module's or a macro's. Errors go where the expander's go.
    pub fn expand(macros: &Macros<'w>, mut expander: Expander<'_>) -> RustProgram<'w> {
        let pieces = gather::gather(macros, &mut expander);
        RustProgram {
            web: macros.web,
            pieces,
            traces: expander.into_traces(),
            diagnostics: Vec::new(),
        }
    }

    /// Whether any of the diagnostics is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The pieces that the compiler sees.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = &Piece<'w>> {
        self.pieces.iter().filter(|piece| piece.is_token())
    }

    /// Where the compiler should say that a piece is. What a macro's text supplies is put at the
    /// macro's use, or an expression that mixes text and arguments would stretch between the two.
    pub fn site(&self, piece: &Piece<'_>) -> Span {
        self.traces.use_site(self.web, piece.origin)
    }

    /// An error at a piece, with the modules and macros that it came through.
    pub fn error(&self, piece: &Piece<'_>, message: impl Into<String>) -> Diagnostic {
        self.traces.error(self.web, piece.origin, message)
    }
}

impl Piece<'_> {
    /// Whether the compiler sees it.
    pub fn is_token(&self) -> bool {
        !matches!(self.kind, PieceKind::Comment | PieceKind::Begin(_) | PieceKind::End(_))
    }

    /// A token to put before this one. It has this one's place, and no space before it.
    pub fn inserted(&self, kind: PieceKind, text: &str) -> Self {
        let text = text.to_owned().into();
        Piece { kind, text, origin: self.origin, spacing: Spacing::Touching }
    }

    /// Whether this character and the one before it may be one operator.
    pub fn continues_operator(&self) -> bool {
        matches!((self.kind, self.spacing), (PieceKind::Punct(_), Spacing::Touching))
    }

    /// Whether white space separates it from the token before, in the tangled text.
    pub fn is_spaced_from(&self, before: &Piece<'_>) -> bool {
        matches!(self.spacing, Spacing::Line { .. }) || super::layout::needs_space(before, self)
    }

    /// Whether an operator after this would have something on its left.
    pub(super) fn ends_operand(&self) -> bool {
        match self.kind {
            PieceKind::Word => !matches!(
                self.text.as_bytes(),
                b"as"
                    | b"become"
                    | b"box"
                    | b"break"
                    | b"dyn"
                    | b"else"
                    | b"for"
                    | b"if"
                    | b"impl"
                    | b"in"
                    | b"let"
                    | b"match"
                    | b"move"
                    | b"mut"
                    | b"return"
                    | b"while"
                    | b"yield"
            ),
            PieceKind::Literal | PieceKind::Close(_) | PieceKind::Punct(b'?') => true,
            _ => false,
        }
    }

    /// Whether a statement or an item surely ends between this token and the next.
    pub fn ends_statement(&self, next: &Piece<'_>) -> bool {
        match (self.kind, next.kind) {
            (PieceKind::Punct(b';'), _) => true,
            (PieceKind::Close(b'}'), PieceKind::Word) => {
                !matches!(&*next.text, "else" | "as" | "in")
            }
            (PieceKind::Close(b'}'), PieceKind::DocComment | PieceKind::Punct(b'#')) => true,
            _ => false,
        }
    }

    /// For a doc comment: whether it is an inner one, such as `//!`, and its text.
    pub fn documentation(&self) -> (bool, String) {
        let text = match self.text[3..].strip_suffix("*/") {
            Some(block) if self.text.starts_with("/*") => block_comment::text(block),
            _ => self.text[3..].to_owned(),
        };
        (self.text.as_bytes()[2] == b'!', text)
    }
}
