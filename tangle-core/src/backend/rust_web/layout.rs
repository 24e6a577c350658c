//! A program as text to read. The author's line breaks and comments are kept, each section is
//! marked, and lines are indented afresh to suit the place where they land.

use super::spacing::Spacing;
use super::{Piece, PieceKind, RustProgram};
use crate::diagnostic::abridge;
use crate::expand::Trace;
use crate::source::Span;

/// One level of indentation, as rustfmt has it.
const STEP: usize = 4;
/// Deeper code is indented no further, or blanks could outgrow the limit on output.
const DEEPEST_INDENT: usize = 100;

/// A Rust web's program as text, with the way back to its pieces.
pub struct Listing {
    /// The contents of the `.rs` file.
    pub text: String,
    /// The offset in the text of each piece.
    pub starts: Vec<u32>,
}

impl Listing {
    /// The index of the last piece that starts at or before an offset.
    pub fn piece_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).saturating_sub(1)
    }

    /// Where in the web an offset of the text came from. Inside a token that stands as it was
    /// typed, such as a format string, it is exact to the character.
    pub fn site(&self, program: &RustProgram<'_>, offset: usize) -> Span {
        let index = self.piece_at(offset);
        let (piece, within) = (&program.pieces[index], offset - self.starts[index] as usize);
        let site = program.site(piece);
        let is_as_typed = program.web.source.bytes(site) == piece.text.as_bytes();
        match piece.text.get(within..).and_then(|rest| rest.chars().next()) {
            Some(character) if is_as_typed => {
                let start = site.start as usize + within;
                Span::new(start, start + character.len_utf8())
            }
            _ => site,
        }
    }
}

impl RustProgram<'_> {
    /// Lays the program out.
    pub fn listing(&self) -> Listing {
        let mut formatter = Formatter {
            program: self,
            text: String::new(),
            starts: Vec::with_capacity(self.pieces.len()),
            indent: 0,
            brackets: Vec::new(),
            sections: Vec::new(),
            margin: Margin::default(),
            ended: Vec::new(),
            last: None,
            must_break: false,
        };
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece.kind {
                PieceKind::Begin(section) => formatter.begin(section, index),
                PieceKind::End(section) => formatter.end(section),
                _ => formatter.token(piece),
            }
        }
        formatter.new_line(0, false);
        Listing { text: formatter.text, starts: formatter.starts }
    }
}

/// Where lines start, within a pair of brackets or a section.
#[derive(Clone, Copy, Default)]
struct Margin {
    indent: usize,
    /// The author's indentation of the present statement. A line that is indented further
    /// continues the statement, and keeps the difference.
    statement: Option<(u16, Trace)>,
}

struct Bracket {
    /// The indentation of the line that it stands on.
    indent: usize,
    outside: Margin,
}

struct OpenSection {
    outside: Margin,
    /// How many brackets were open when it began.
    brackets: usize,
    has_own_lines: bool,
}

/// Writes pieces in order. The author's line breaks are kept, but indentation comes from the
/// brackets that are open, since a module does not know how deep its use will be.
struct Formatter<'p> {
    program: &'p RustProgram<'p>,
    text: String,
    starts: Vec<u32>,
    /// The indentation of the present line.
    indent: usize,
    margin: Margin,
    brackets: Vec<Bracket>,
    sections: Vec<OpenSection>,
    /// Sections whose end is to be marked once this line is over, with their indentation.
    ended: Vec<(u32, usize)>,
    last: Option<&'p Piece<'p>>,
    /// The line ends in a comment.
    must_break: bool,
}

impl<'p> Formatter<'p> {
    fn token(&mut self, piece: &'p Piece<'p>) {
        let closed =
            matches!(piece.kind, PieceKind::Close(_)).then(|| self.brackets.pop()).flatten();
        let is_trailing = matches!(piece.kind, PieceKind::Punct(_) | PieceKind::Comment);
        let is_after_section = !self.ended.is_empty() && !is_trailing;
        if self.must_break || is_after_section || self.starts_line(piece) {
            let indent = closed.as_ref().map_or_else(|| self.indent_for(piece), |it| it.indent);
            self.new_line(indent, closed.is_none() && self.wants_empty_line(piece));
        } else if self.last.is_some_and(|last| needs_space(last, piece)) {
            self.text.push(' ');
        }
        self.starts.push(self.text.len() as u32);
        self.text +=
            if piece.kind == PieceKind::Comment { piece.text.trim_end() } else { &piece.text };
        self.must_break = piece.text.starts_with("//");
        self.last = Some(piece);
        if let Some(bracket) = closed {
            (self.indent, self.margin) = (bracket.indent, bracket.outside);
        } else if let PieceKind::Open(_) = piece.kind {
            self.brackets.push(Bracket { indent: self.indent, outside: self.margin });
            self.margin = Margin { indent: self.indent + STEP, statement: None };
        }
    }

    fn begin(&mut self, section: u32, index: usize) {
        let piece = &self.program.pieces[index];
        let syntax = &self.program.web.syntax;
        let module = syntax.sections[section as usize].code.as_ref().and_then(|code| code.module);
        let module = module.map(|id| &syntax.modules[id]);
        let is_first = module.is_some_and(|module| module.sections[0] == section);
        let starts_line = !is_first || self.must_break || self.starts_line(piece);
        let length = self.short_length(index);
        let after = length.map(|length| &self.program.pieces[index + length..]);
        let is_inline = after.is_some_and(|after| !starts_line || continues_line(after));
        let name = module.map(|module| format!(" {}", comment_text(&module.name)));
        let mark = format!("§{}{}", section + 1, name.unwrap_or_default());
        let (mut outside, has_own_lines) = (self.margin, !is_inline);
        if has_own_lines {
            let opens_bracket = self.last.is_some_and(|it| matches!(it.kind, PieceKind::Open(_)));
            let indent = match () {
                () if !is_first => self.margin.indent,
                () if starts_line => self.indent_for(piece),
                () => self.margin.indent + if opens_bracket { 0 } else { STEP },
            };
            if !is_first {
                self.ended.pop_if(|_| module.is_some());
            }
            let follows_block = !self.ended.is_empty() && self.text.ends_with('}');
            self.new_line(indent, !is_first || follows_block || self.wants_empty_line(piece));
            outside = std::mem::replace(&mut self.margin, Margin { indent, statement: None });
        } else if starts_line {
            let indent = self.indent_for(piece);
            self.new_line(indent, self.wants_empty_line(piece));
        } else if self.last.is_some_and(|it| !matches!(it.kind, PieceKind::Open(b'(' | b'['))) {
            self.text.push(' ');
        }
        self.starts.push(self.text.len() as u32);
        self.text += &if has_own_lines { format!("// {mark}") } else { format!("/* {mark} */") };
        self.sections.push(OpenSection { outside, brackets: self.brackets.len(), has_own_lines });
        (self.must_break, self.last) = (has_own_lines, Some(piece));
    }

    fn end(&mut self, section: u32) {
        self.starts.push(self.text.len() as u32);
        let Some(ended) = self.sections.pop() else { return };
        if ended.has_own_lines && !self.sections.is_empty() {
            self.ended.push((section, self.margin.indent));
        }
        // One section of a module may open a bracket that the next one closes.
        if ended.has_own_lines && ended.brackets == self.brackets.len() {
            self.margin = ended.outside;
        }
    }

    /// The line break between a module's `=` and its code is not one of the program's.
    fn starts_line(&self, piece: &Piece<'_>) -> bool {
        matches!(piece.spacing, Spacing::Line { .. })
            && !self.last.is_some_and(|last| matches!(last.kind, PieceKind::Begin(_)))
    }

    /// The number of pieces in the section that begins at `start`, if it is a whole module of a few
    /// words on one line, and so are the modules that it uses.
    fn short_length(&self, start: usize) -> Option<usize> {
        /// More pieces than this do not make a short line.
        const LONGEST: usize = 100;
        let (syntax, pieces) = (&self.program.web.syntax, &self.program.pieces[start..]);
        let mut depth = 0;
        for (index, piece) in pieces.iter().enumerate().take(LONGEST) {
            let is_first = index == 0 || matches!(pieces[index - 1].kind, PieceKind::Begin(_));
            if piece.text.starts_with("//")
                || !is_first && matches!(piece.spacing, Spacing::Line { .. })
            {
                return None;
            }
            match piece.kind {
                PieceKind::Begin(section) => {
                    let module = syntax.sections[section as usize].code.as_ref()?.module?;
                    if syntax.modules[module].sections.len() > 1 {
                        return None;
                    }
                    depth += 1;
                }
                PieceKind::End(_) if depth == 1 => return Some(index + 1),
                PieceKind::End(_) => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn indent_for(&mut self, piece: &Piece<'_>) -> usize {
        let Spacing::Line { indent, trace, .. } = piece.spacing else {
            self.margin.statement.get_or_insert((0, piece.origin.trace));
            return self.margin.indent;
        };
        let is_statement = self.last.is_some_and(|last| last.ends_statement(piece));
        match self.margin.statement {
            Some((start, text)) if text == trace && indent >= start && !is_statement => {
                self.margin.indent + usize::from(indent - start)
            }
            _ => {
                self.margin.statement = Some((indent, trace));
                self.margin.indent
            }
        }
    }

    fn wants_empty_line(&self, piece: &Piece<'_>) -> bool {
        let opens =
            |last: &Piece<'_>| matches!(last.kind, PieceKind::Open(_) | PieceKind::Begin(_));
        matches!(piece.spacing, Spacing::Line { after_empty: true, .. })
            && !self.last.is_some_and(opens)
    }

    fn new_line(&mut self, indent: usize, after_empty: bool) {
        let blanks = |indent: usize| " ".repeat(indent.min(DEEPEST_INDENT));
        for (section, indent) in self.ended.drain(..) {
            self.text += &format!("\n{}// end of §{}", blanks(indent), section + 1);
        }
        if !self.text.is_empty() {
            self.text += if after_empty { "\n\n" } else { "\n" };
        }
        self.text += &blanks(indent);
        self.indent = indent;
    }
}

/// Whether the pieces after a module go on with its line. A comment or a final `;` or `,` does not
/// count, since the mark of the module's end can wait for those.
fn continues_line(after: &[Piece<'_>]) -> bool {
    let mut line = after.iter().take_while(|it| {
        !matches!(it.spacing, Spacing::Line { .. }) && !matches!(it.kind, PieceKind::End(_))
    });
    line.any(|it| !matches!(it.kind, PieceKind::Punct(b';' | b',') | PieceKind::Comment))
}

pub(super) fn needs_space(left: &Piece<'_>, right: &Piece<'_>) -> bool {
    use PieceKind::*;
    let is_number = |piece: &Piece<'_>| piece.text.starts_with(|it: char| it.is_ascii_digit());
    match (right.spacing, left.kind, right.kind) {
        (Spacing::Space, ..) | (_, Begin(_), _) => true,
        (Spacing::Touching, ..) => false,
        (_, Open(_) | Close(_), _) | (_, _, Open(_) | Close(_) | Punct(b',' | b';')) => false,
        (_, Literal, Punct(b'.')) => is_number(left),
        (_, Punct(b'#'), _) | (_, _, Punct(b'#')) | (_, Punct(_), Punct(_)) => true,
        (_, Punct(_), Word | Literal | Lifetime) | (_, Word | Literal | Lifetime, Punct(_)) => {
            false
        }
        _ => true,
    }
}

/// A name that can neither end a comment nor begin one.
fn comment_text(name: &[u8]) -> String {
    let is_harmless = |it: &char| {
        !it.is_control() && !matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let name: String = abridge(name).chars().filter(is_harmless).collect();
    name.replace("@@", "@").replace("*/", "* /").replace("/*", "/ *")
}
