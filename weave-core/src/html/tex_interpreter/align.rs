//! `\halign` as a table.

use super::Interpreter;
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::macros::TexMacro;
use super::meaning::{Assign, ListCommand, Meaning};
use super::vertical::ListMode;
use crate::html::markup::{Html, html, put};

/// The most columns that browsers let a cell span.
const MAX_COLSPAN: i32 = 1000;

/// A span that covers any real table, for the material of `\noalign`.
const ALL_COLUMNS: i32 = 99;

/// What a column puts before and after each of its cells.
#[derive(Default)]
struct Template {
    before: Vec<TexToken>,
    after: Vec<TexToken>,
    /// The `\tabskip` between this column and the next.
    gap: i32,
}

#[derive(Default)]
struct Preamble {
    templates: Vec<Template>,
    /// The first of the templates that repeat, after `&&`.
    repeat: Option<usize>,
}

impl Preamble {
    fn template(&self, column: usize) -> Option<&Template> {
        self.templates.get(column).or_else(|| {
            let cycle = &self.templates[self.repeat?..];
            cycle.get((column - self.templates.len()).checked_rem(cycle.len())?)
        })
    }
}

/// What ends a cell.
#[derive(Clone, Copy, PartialEq)]
enum CellEnd {
    Tab,
    Span,
    Row,
}

impl Interpreter<'_> {
    /// Reads an alignment whose `{` has been read.
    pub(super) fn alignment(&mut self) -> Html {
        self.env.local.in_math = false;
        let preamble = self.preamble();
        let mut rows = Html::default();
        while let Some((token, meaning)) = self.next_non_blank() {
            match meaning {
                Meaning::Char(_, Catcode::Close) => break,
                // The `\crcr` that macros put after a table that may have ended its last row.
                Meaning::List(ListCommand::Cr) if self.spelling(token) == "\\crcr" => {}
                Meaning::List(ListCommand::Par) => {}
                // A file may hold whole rows.
                Meaning::Assign(Assign::Input) if self.assign(&meaning, false) => {}
                Meaning::List(ListCommand::NoAlign) if self.open_brace() => {
                    let between = self.set_box(ListMode::VBox).finish();
                    let cell = html!("<td colspan=\"{}\">{}</td>", ALL_COLUMNS, between);
                    put!(rows, "<tr class=\"between\">{}</tr>", cell);
                }
                _ => {
                    self.input.put_back(token);
                    put!(rows, "<tr>{}</tr>", self.row(&preamble));
                }
            }
        }
        html!("<table class=\"halign\">{}</table>", rows)
    }

    fn preamble(&mut self) -> Preamble {
        let mut preamble = Preamble::default();
        loop {
            let (mut tokens, mut end) = self.cell_tokens();
            // In a preamble, `\span` expands the next token. That happens anyway when the template
            // is used.
            while end == CellEnd::Span {
                let (more, next_end) = self.cell_tokens();
                tokens.extend(more);
                end = next_end;
            }
            let tokens = self.with_input(&tokens, Interpreter::without_tabskips);
            let mut halves =
                tokens.splitn(2, |token| matches!(token, TexToken::Char(_, Catcode::Parameter)));
            match (halves.next(), halves.next()) {
                (Some(before), Some(after)) => {
                    let blanks = before.iter().take_while(|token| token.is_space()).count();
                    let (before, after) = (before[blanks..].to_vec(), after.to_vec());
                    let gap = self.env.parameter("tabskip");
                    preamble.templates.push(Template { before, after, gap });
                }
                _ => preamble.repeat = Some(preamble.templates.len()),
            }
            if end == CellEnd::Row {
                return preamble;
            }
        }
    }

    /// The rest of the input, less the assignments to `\tabskip`, which are not part of a template.
    fn without_tabskips(&mut self) -> Vec<TexToken> {
        let tabskip = TexToken::Command(self.env.names.intern("tabskip"));
        let mut tokens = Vec::new();
        while let Some(token) = self.next_raw() {
            if token == tabskip {
                self.assign(&self.env.meaning_of(token), false);
            } else {
                tokens.push(token);
            }
        }
        tokens
    }

    fn row(&mut self, preamble: &Preamble) -> Html {
        let mut cells = Html::default();
        let (mut tokens, mut first_column) = (Vec::new(), 0);
        for column in 0_usize.. {
            self.skip_spaces();
            let omitted = self.next_if(|meaning| *meaning == Meaning::List(ListCommand::Omit));
            let (text, end) = self.cell_tokens();
            match preamble.template(column).filter(|_| !omitted) {
                Some(template)
                    if self.input.charge(template.before.len() + template.after.len()) =>
                {
                    tokens.extend([&template.before, &text, &template.after].into_iter().flatten());
                }
                _ => tokens.extend(text),
            }
            if end == CellEnd::Span {
                continue;
            }

            let mut line = self.line_of(&std::mem::take(&mut tokens));
            line.keep_final_space();
            let template = preamble.template(column).filter(|_| end != CellEnd::Row);
            line.skip(template.map_or(0, |it| it.gap));
            put!(cells, "<td");
            if column > first_column {
                put!(cells, " colspan=\"{}\"", column - first_column + 1);
            }
            if !line.alignment().is_empty() {
                put!(cells, " class=\"{}\"", line.alignment());
            }
            put!(cells, ">{}</td>", line.finish());
            self.input.charge(ELEMENT_STEPS);
            first_column = column + 1;
            if end == CellEnd::Row {
                break;
            }
        }
        cells
    }

    /// `\multispan`
    pub(super) fn span_columns(&mut self) {
        let count = self.argument();
        let count = self.with_input(&count, Interpreter::number);
        let [omit, span] =
            ["omit", "span"].map(|name| TexToken::Command(self.env.names.intern(name)));
        for _ in 1..count.min(MAX_COLSPAN) {
            self.input.insert(&[span, omit]);
        }
        self.input.put_back(omit);
    }

    /// Whether a macro's body holds `&` or `\cr`, so that it must be expanded to find where the
    /// cell ends.
    fn ends_cell(&mut self, definition: &TexMacro) -> bool {
        self.input.charge(definition.size());
        let mut depth = 0;
        definition.body.iter().any(|&token| {
            depth += token.nesting();
            depth == 0
                && matches!(
                    self.env.meaning_of(token),
                    Meaning::Char(_, Catcode::Tab) | Meaning::List(ListCommand::Cr)
                )
        })
    }

    fn cell_tokens(&mut self) -> (Vec<TexToken>, CellEnd) {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.next_raw() {
            depth += token.nesting();
            match self.env.meaning_of(token) {
                _ if depth < 0 => {
                    self.input.put_back(token);
                    break;
                }
                Meaning::Char(_, Catcode::Tab) if depth == 0 => return (tokens, CellEnd::Tab),
                Meaning::List(ListCommand::Span) if depth == 0 => {
                    return (tokens, CellEnd::Span);
                }
                Meaning::List(ListCommand::Cr) if depth == 0 => break,
                Meaning::Macro(definition)
                    if depth == 0 && self.ends_cell(&definition) && self.call(&definition) => {}
                _ => tokens.push(token),
            }
        }
        (tokens, CellEnd::Row)
    }
}
