//! A program as text to read. The author's line breaks and comments are kept, each section is
//! marked, and lines are indented to suit the place where they land.

use super::placement::{Placement, Use, continues, may_end_phrase};
use super::spacing::Spacing;
use super::{Piece, PieceKind, RustProgram};
use crate::diagnostic::abridge;
use crate::expand::{Origin, Trace};
use crate::syntax::{Mode, Token};

/// One level of indentation, as rustfmt has it by default, and the width of a tab.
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
}

impl RustProgram<'_> {
    /// Lays the program out.
    pub fn listing(&self) -> Listing {
        let mut formatter = Formatter {
            program: self,
            placement: Placement::of(self),
            uses_tabs: self.is_indented_by_tabs(),
            step: STEP,
            text: String::new(),
            starts: Vec::with_capacity(self.pieces.len()),
            line: Line::default(),
            brackets: Vec::new(),
            sections: Vec::new(),
            margin: Margin::default(),
            ended: Vec::new(),
            notes: Vec::new(),
            last: None,
            last_token: None,
            is_infix: false,
            spacing: None,
            must_break: false,
            has_trailing_comment: false,
        };
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece.kind {
                PieceKind::Begin(section) => formatter.begin(section, index),
                PieceKind::End(section) => formatter.end(section),
                _ => formatter.token(piece),
            }
        }
        formatter.new_line(Line::default(), false);
        formatter.finish()
    }

    fn is_indented_by_tabs(&self) -> bool {
        let (web, text) = (self.web, self.web.source.text());
        let parts = web.syntax.sections.iter().filter_map(|section| section.code.as_ref());
        let tokens = parts.filter(|it| it.mode == Mode::Rust).flat_map(|it| web.tokens(it.body));
        let vote = |token: &Token| match text[..token.span.start as usize] {
            [.., b'\t'] => 1,
            [.., b' ', b' '] => -1,
            _ => 0,
        };
        tokens.map(vote).sum::<isize>() > 0
    }
}

/// How far a line is indented in the web, and in which use of a module or macro.
type Typed = (u16, Trace);

/// A line's indentation, here and as it was typed.
#[derive(Clone, Copy, Default)]
struct Line {
    indent: usize,
    typed: Option<Typed>,
}

/// Where lines start, within a pair of brackets or a section.
#[derive(Clone, Copy, Default)]
struct Margin {
    indent: usize,
    /// The author's indentation of the present statement. A line that is indented further
    /// continues the statement, and keeps the difference.
    statement: Option<Typed>,
    /// The line above which a module that is used inside the present statement is named.
    note_place: NotePlace,
}

#[derive(Clone, Copy, Default)]
struct NotePlace {
    /// The offset of the line in the text.
    offset: usize,
    indent: usize,
    needs_empty_line: bool,
}

struct Bracket {
    is_brace: bool,
    /// Its lines may be no further in than its own. rustfmt has them so in a macro's call, and
    /// where the code starts on the bracket's line.
    may_be_flush: bool,
    has_arms: bool,
    /// The line that it stands on.
    line: Line,
    outside: Margin,
}

struct OpenSection {
    outside: Margin,
    /// The line of its use.
    line: Line,
    /// How many brackets were open when it began.
    brackets: usize,
    has_own_lines: bool,
}

/// Writes pieces in order.
///
/// A module does not know how deep its use will be. So a line is indented from the line of the
/// bracket or the use that it is in, by as much as the author indented it from there. Code that
/// rustfmt has laid out thus comes out as it was, whatever its settings. Marks are always whole
/// lines, in places where rustfmt leaves them.
struct Formatter<'p> {
    program: &'p RustProgram<'p>,
    placement: Placement<'p>,
    uses_tabs: bool,
    /// The author's latest step into a brace. It serves for code that is not indented.
    step: usize,
    text: String,
    starts: Vec<u32>,
    line: Line,
    margin: Margin,
    brackets: Vec<Bracket>,
    sections: Vec<OpenSection>,
    /// Sections whose end is to be marked once this line is over, with their indentation.
    ended: Vec<(u32, usize)>,
    /// The marks of the modules that have no lines of their own. They are put in at the end.
    notes: Vec<(NotePlace, String)>,
    /// The last piece that was written, or the `Begin` of a mark. `None` on a line still empty.
    last: Option<&'p Piece<'p>>,
    last_token: Option<&'p Piece<'p>>,
    /// The last token follows an operand, so if it is a sign it is a binary operator.
    is_infix: bool,
    /// The spacing of a use, which stands for that of the module's first piece.
    spacing: Option<Spacing>,
    /// The line ends in a comment.
    must_break: bool,
    /// The line ends in a comment after code. rustfmt would align a mark below with that comment.
    has_trailing_comment: bool,
}

impl<'p> Formatter<'p> {
    fn token(&mut self, piece: &'p Piece<'p>) {
        if !matches!(piece.kind, PieceKind::Close(_)) {
            self.continue_list();
        }
        let closed =
            matches!(piece.kind, PieceKind::Close(_)).then(|| self.brackets.pop()).flatten();
        let is_trailing = matches!(piece.kind, PieceKind::Punct(b';' | b',') | PieceKind::Comment);
        let is_after_section = !self.ended.is_empty() && !is_trailing;
        let spacing = self.spacing.take().unwrap_or(piece.spacing);
        let starts_line = self.must_break || is_after_section || self.breaks(spacing);
        if let Some(bracket) = closed.as_ref().filter(|_| starts_line) {
            // rustfmt would move the marks up to the brace of the last arm.
            if bracket.has_arms && self.text.ends_with('}') {
                self.ended.clear();
            }
            self.new_line(bracket.line, false);
        } else if starts_line {
            self.start_line(spacing, continues(piece));
        } else if self.last.is_some_and(|last| is_spaced(last, self.is_infix, spacing, piece)) {
            self.text += self.blanks_before(piece);
        }
        let (last, is_joint) = (self.last.map(|it| &*it.text), piece.continues_operator());
        if let Some(bracket) = self.brackets.last_mut().filter(|_| closed.is_none()) {
            bracket.has_arms |= last == Some("=") && piece.text == ">" && is_joint;
            bracket.may_be_flush |= !starts_line && last == Some("(");
        }
        if !starts_line && piece.kind == PieceKind::Punct(b';') {
            // The marks come after the statement, so they are indented as it is.
            self.ended.iter_mut().for_each(|(_, indent)| *indent = self.margin.indent);
        }
        self.has_trailing_comment = piece.kind == PieceKind::Comment
            && (self.has_trailing_comment && self.line.indent > self.margin.indent || !starts_line);
        self.starts.push(self.text.len() as u32);
        self.write(piece);
        self.must_break = piece.text.starts_with("//");
        self.last = Some(piece);
        if piece.is_token() {
            self.is_infix = self.last_token.replace(piece).is_some_and(Piece::ends_operand);
        }
        if let Some(bracket) = closed {
            (self.line, self.margin) = (bracket.line, bracket.outside);
        } else if let PieceKind::Open(open) = piece.kind {
            let (line, outside) = (self.line, self.margin);
            let (is_brace, may_be_flush) = (open == b'{', last == Some("!"));
            self.brackets.push(Bracket { is_brace, may_be_flush, has_arms: false, line, outside });
            self.margin = Margin { indent: line.indent + self.step, statement: None, ..outside };
        }
    }

    /// The blanks before a piece in mid-line. They may align a comment or a table.
    fn blanks_before(&self, piece: &Piece<'_>) -> &'p str {
        let before = &self.program.web.source.text()[..piece.origin.span.start as usize];
        let count = before.iter().rev().take(DEEPEST_INDENT).take_while(|&&it| it == b' ').count();
        let (before, blanks) = before.split_at(before.len() - count);
        let is_next = self.last.is_some_and(|it| it.origin.span.end as usize == before.len());
        let is_typed = count > 0 && (is_next || piece.kind == PieceKind::Comment);
        str::from_utf8(blanks).ok().filter(|_| is_typed).unwrap_or(" ")
    }

    /// The later lines of a block comment move with its first.
    fn write(&mut self, piece: &Piece<'_>) {
        if !piece.text.starts_with("/*") {
            let is_comment = piece.kind == PieceKind::Comment;
            return self.text += if is_comment { piece.text.trim_end() } else { &piece.text };
        }
        let typed = self.line.typed.map_or(self.line.indent, |(indent, _)| indent.into());
        let blanks = self.blanks(self.line.indent.saturating_sub(typed));
        for (index, line) in piece.text.trim_end().split_inclusive('\n').enumerate() {
            self.text += if index == 0 || line == "\n" { "" } else { &blanks };
            self.text += line;
        }
    }

    fn begin(&mut self, section: u32, index: usize) {
        let (piece, web) = (&self.program.pieces[index], self.program.web);
        let code = web.syntax.sections[section as usize].code.as_ref();
        let module = code.and_then(|code| code.module).map(|id| &web.syntax.modules[id]);
        let is_first = module.is_some_and(|module| module.sections[0] == section);
        self.continue_list();
        let spacing = self.spacing.take().unwrap_or(piece.spacing);
        let starts_line = self.must_break || !self.ended.is_empty() || self.breaks(spacing);
        let used = Use { before: self.last_token, is_in_braces: self.is_in_braces(), starts_line };
        let has_own_lines = module.is_none_or(|module| module.sections.len() > 1)
            || self.placement.has_own_lines(index, &used);
        let name = module.map(|module| format!(" {}", comment_text(&module.name)));
        let mark = format!("§{}{}", section + 1, name.unwrap_or_default());
        if has_own_lines {
            let opens_bracket = self.last.is_some_and(|it| matches!(it.kind, PieceKind::Open(_)));
            let follows_phrase = opens_bracket || self.last_token.is_none_or(may_end_phrase);
            let line = match () {
                () if is_first && starts_line => self.line_for(spacing),
                () if is_first && !follows_phrase => {
                    Line { indent: self.margin.indent + self.step, typed: None }
                }
                () => Line { indent: self.margin.indent, typed: None },
            };
            if !is_first {
                self.ended.pop_if(|_| module.is_some());
            }
            let follows_block = !self.ended.is_empty() && self.text.ends_with('}');
            // rustfmt keeps no empty line between the elements of a list.
            let is_apart = self.has_trailing_comment
                || !self.ends_element()
                    && (!is_first || follows_block || self.wants_empty_line(spacing));
            if self.joins_row(index, &mark) {
                self.text.push(' ');
                self.line = line;
            } else if self.last.is_some() {
                // Otherwise the module around this one has started the line.
                self.new_line(line, is_apart);
            }
            self.starts.push(self.text.len() as u32);
            self.text += &format!("// {mark}");
            (self.must_break, self.has_trailing_comment, self.last) = (true, false, Some(piece));
        } else {
            if starts_line {
                let first = self.program.pieces.get(index + 1);
                self.start_line(spacing, first.is_some_and(continues));
                (self.must_break, self.last) = (false, None);
            }
            self.starts.push(self.text.len() as u32);
            self.notes.push((self.margin.note_place, format!("// with {mark}")));
            let is_spaced = spacing == Spacing::Space;
            self.spacing = Some(if is_spaced { Spacing::Space } else { Spacing::Tight });
        }
        let (outside, line, brackets) = (self.margin, self.line, self.brackets.len());
        self.sections.push(OpenSection { outside, line, brackets, has_own_lines });
        let first = code.and_then(|code| web.tokens(code.body).first());
        let first = first.map(|it| Origin { span: it.span, trace: piece.origin.trace });
        let typed = match first.map(|it| Spacing::before(web.source.text(), it)) {
            Some(Spacing::Line { indent, .. }) => (indent, piece.origin.trace),
            _ => (0, piece.origin.trace),
        };
        self.line.typed = Some(typed);
        self.margin = Margin { indent: line.indent, statement: Some(typed), ..outside };
    }

    fn end(&mut self, section: u32) {
        self.starts.push(self.text.len() as u32);
        self.spacing = None;
        let Some(ended) = self.sections.pop() else { return };
        if ended.has_own_lines && !self.sections.is_empty() {
            self.ended.push((section, self.margin.indent));
        }
        // One section of a module may open a bracket that the next one closes.
        if ended.brackets == self.brackets.len() {
            (self.line, self.margin) = (ended.line, ended.outside);
        }
    }

    /// The line break between a module's `=` and its code is not one of the program's.
    fn breaks(&self, spacing: Spacing) -> bool {
        matches!(spacing, Spacing::Line { .. }) && !self.follows_mark()
    }

    fn follows_mark(&self) -> bool {
        self.last.is_some_and(|last| matches!(last.kind, PieceKind::Begin(_)))
    }

    fn is_in_braces(&self) -> bool {
        self.brackets.last().is_none_or(|bracket| bracket.is_brace)
    }

    fn ends_element(&self) -> bool {
        !self.is_in_braces() && self.last.is_some_and(|it| it.kind == PieceKind::Punct(b','))
    }

    /// No end is marked between two elements, which rustfmt may put on one line.
    fn continue_list(&mut self) {
        if self.ends_element() {
            self.ended.clear();
        }
    }

    /// rustfmt fills lines with short elements, and puts a comment among them at the end of a line.
    fn joins_row(&self, begin: usize, mark: &str) -> bool {
        /// rustfmt's defaults for the width of a short element and of a line.
        const SHORT: usize = 10;
        const WIDTH: usize = 100;
        let is_short = matches!(&self.program.pieces[begin + 1..], [element, comma, ..]
            if element.text.len() <= SHORT && comma.kind == PieceKind::Punct(b','));
        let line = || self.text.bytes().rev().take(WIDTH).take_while(|&it| it != b'\n').count();
        self.ends_element() && is_short && line() + " // ".len() + mark.len() <= WIDTH
    }

    /// Starts a line of code, which may be the first of a statement.
    fn start_line(&mut self, spacing: Spacing, continues: bool) {
        let line = if self.follows_mark() { self.line } else { self.line_for(spacing) };
        let after_empty = self.wants_empty_line(spacing);
        self.new_line(line, after_empty);
        let follows_phrase = self.last_token.is_none_or(|it| may_end_phrase(it) || it.text == "{");
        if follows_phrase && !continues && self.is_in_braces() && line.indent == self.margin.indent
        {
            self.margin.note_place = NotePlace {
                offset: self.text.len() - self.blanks(line.indent).len(),
                indent: line.indent,
                needs_empty_line: self.has_trailing_comment && !after_empty,
            };
        }
    }

    fn line_for(&mut self, spacing: Spacing) -> Line {
        let Spacing::Line { indent, trace, .. } = spacing else {
            return Line { indent: self.margin.indent, typed: None };
        };
        let beyond = |typed: Option<Typed>| {
            let (start, _) = typed.filter(|&(_, text)| text == trace)?;
            indent.checked_sub(start).map(usize::from)
        };
        let typed = Some((indent, trace));
        let follows_statement = self.last.is_some_and(|it| it.kind == PieceKind::Punct(b';'));
        if let Some(further) = beyond(self.margin.statement).filter(|_| !follows_statement) {
            return Line { indent: self.margin.indent + further, typed };
        }
        let opened_here = self.sections.last().map_or(0, |section| section.brackets);
        if let Some(bracket) = self.brackets.get(opened_here..).and_then(<[_]>::last)
            && let Some(step) = beyond(bracket.line.typed)
            && (step > 0 || bracket.may_be_flush)
        {
            self.margin.indent = bracket.line.indent + step;
            self.step = if bracket.is_brace && !bracket.may_be_flush { step } else { self.step };
        }
        self.margin.statement = typed;
        Line { indent: self.margin.indent, typed }
    }

    fn wants_empty_line(&self, spacing: Spacing) -> bool {
        let opens =
            |last: &Piece<'_>| matches!(last.kind, PieceKind::Open(_) | PieceKind::Begin(_));
        matches!(spacing, Spacing::Line { after_empty: true, .. }) && !self.last.is_some_and(opens)
    }

    fn new_line(&mut self, line: Line, after_empty: bool) {
        if self.has_trailing_comment {
            self.ended.clear();
        }
        for (section, indent) in std::mem::take(&mut self.ended) {
            self.text += &format!("\n{}// end of §{}", self.blanks(indent), section + 1);
        }
        if !self.text.is_empty() {
            self.text += if after_empty { "\n\n" } else { "\n" };
        }
        self.text += &self.blanks(line.indent);
        self.line = line;
    }

    fn blanks(&self, indent: usize) -> String {
        let indent = indent.min(DEEPEST_INDENT);
        let tabs = if self.uses_tabs { indent / STEP } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(indent - tabs * STEP)
    }

    /// Puts the notes into the text.
    fn finish(mut self) -> Listing {
        let (mut notes, mut starts) = (std::mem::take(&mut self.notes), self.starts.split_off(0));
        notes.sort_by_key(|(place, _)| place.offset);
        let (mut text, mut copied) = (String::with_capacity(self.text.len()), 0);
        let mut unmoved = starts.iter_mut().peekable();
        let mut copy_to = |offset: usize, text: &mut String| {
            // A section that ends the text starts at its very end.
            let is_copied = |start: usize| start < offset || offset == self.text.len();
            while let Some(start) = unmoved.next_if(|it| is_copied(**it as usize)) {
                *start += (text.len() - copied) as u32;
            }
            *text += &self.text[std::mem::replace(&mut copied, offset)..offset];
        };
        for above_line in notes.chunk_by(|a, b| a.0.offset == b.0.offset) {
            let place = above_line[0].0;
            copy_to(place.offset, &mut text);
            text += if place.needs_empty_line { "\n" } else { "" };
            for (_, note) in above_line {
                text += &format!("{}{note}\n", self.blanks(place.indent));
            }
        }
        copy_to(self.text.len(), &mut text);
        Listing { text, starts }
    }
}

/// Two words that touch in the web are on either side of a module's edge, and must stay two.
fn is_spaced(left: &Piece<'_>, is_infix: bool, spacing: Spacing, right: &Piece<'_>) -> bool {
    let is_word = |piece: &Piece<'_>| matches!(piece.kind, PieceKind::Word | PieceKind::Literal);
    let is_edge = is_word(left) && is_word(right) && left.origin.trace != right.origin.trace;
    // These signs begin an operand, and make no operator with the sign before: `&*p`, `Vec<&str>`.
    let is_prefix = match (&*left.text, &*right.text) {
        ("&" | "*" | "!" | "-", "*" | "!" | "-") | ("*", "&") => !is_infix,
        pair => pair == ("<", "&"),
    };
    is_edge || separates(left, spacing, right) && !(is_prefix && spacing == Spacing::Tight)
}

pub(super) fn needs_space(left: &Piece<'_>, right: &Piece<'_>) -> bool {
    separates(left, right.spacing, right)
}

fn separates(left: &Piece<'_>, spacing: Spacing, right: &Piece<'_>) -> bool {
    use PieceKind::*;
    let is_number = |piece: &Piece<'_>| piece.text.starts_with(|it: char| it.is_ascii_digit());
    match (spacing, left.kind, right.kind) {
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
