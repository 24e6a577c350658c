//! The expanded code of a Rust web: tokens, comments and section marks, each with its origin.

use std::borrow::Cow;

use super::gap::Gap;
use super::{brackets, depth, gather, grammar};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expand::{Expander, Origin, Traces, resolve_macros};
use crate::macros::Macros;
use crate::options::TangleOptions;
use crate::source::Span;
use crate::syntax::{Kind, ParsedWeb};

pub struct RustProgram<'w> {
    pub web: &'w ParsedWeb,
    pub pieces: Vec<Piece<'w>>,
    pub traces: Traces,
    /// What was found wrong, the web's own diagnostics included.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Piece<'w> {
    pub kind: PieceKind,
    pub text: Cow<'w, str>,
    pub origin: Origin,
    /// What separates it from the piece before.
    pub(super) gap: Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// An identifier or a keyword.
    Word,
    Lifetime,
    Literal,
    /// One character of an operator.
    Punct(u8),
    Open(u8),
    Close(u8),
    DocComment,
    Comment,
    /// The code of the section with this index begins.
    Begin(u32),
    End(u32),
}

impl<'w> RustProgram<'w> {
    /// The program of a Rust web, checked to be Rust that the compiler can read.
    pub fn of(web: &'w ParsedWeb) -> RustProgram<'w> {
        let mut program = RustProgram::unchecked(web);
        if !program.has_errors() {
            program.diagnostics.extend(brackets::check(&program));
        }
        if !program.has_errors() {
            let verdict = depth::measure(&program).and_then(|it| grammar::check(&program, it));
            program.diagnostics.extend(verdict.err());
        }
        program
    }

    /// The program as it expands, be it Rust or not.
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
        let uses = self.traces.uses(self.web, piece.origin.trace).take(100);
        let outermost = uses.take_while(|it| !matches!(it.kind, Kind::Module(_))).last();
        outermost.map_or(piece.origin.span, |it| it.span)
    }

    /// An error at a piece, with the modules and macros that it came through.
    pub fn error(&self, piece: &Piece<'_>, message: impl Into<String>) -> Diagnostic {
        self.traces.error(self.web, piece.origin, message)
    }
}

impl Piece<'_> {
    pub fn is_token(&self) -> bool {
        !matches!(self.kind, PieceKind::Comment | PieceKind::Begin(_) | PieceKind::End(_))
    }

    /// Whether this character and the one before it may be one operator.
    pub fn continues_operator(&self) -> bool {
        matches!(self.kind, PieceKind::Punct(_)) && self.gap == Gap::Touching
    }

    /// Whether an operator after this would have something on its left.
    pub(super) fn ends_operand(&self) -> bool {
        match self.kind {
            PieceKind::Word => !matches!(
                &*self.text,
                "as" | "become"
                    | "box"
                    | "break"
                    | "dyn"
                    | "else"
                    | "for"
                    | "if"
                    | "impl"
                    | "in"
                    | "let"
                    | "match"
                    | "move"
                    | "mut"
                    | "return"
                    | "while"
                    | "yield"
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

    /// Whether a doc comment is about what holds it, and its text.
    pub fn documentation(&self) -> (bool, String) {
        let text = match self.text[3..].strip_suffix("*/") {
            // As rustdoc does, drop a column of stars from a block.
            Some(block) if self.text.starts_with("/*") => {
                let is_starred =
                    |line: &str| line.trim_start().chars().next().is_none_or(|it| it == '*');
                let mut lines: Vec<_> = block.split('\n').collect();
                if lines[1..].iter().all(|line| is_starred(line)) {
                    for line in &mut lines[1..] {
                        *line = line.trim_start().strip_prefix('*').unwrap_or("");
                    }
                }
                lines.join("\n")
            }
            _ => self.text[3..].to_owned(),
        };
        (self.text.as_bytes()[2] == b'!', text)
    }
}
