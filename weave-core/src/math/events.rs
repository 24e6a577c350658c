//! Runs pulldown-latex, and builds a tree from its events.

use std::error::Error as _;

use pulldown_latex::event::{
    self, Content, DelimiterSize, DelimiterType, Dimension, DimensionUnit, EnvironmentFlow, Event,
    Grouping, ScriptPosition, ScriptType, StateChange, Visual,
};
use pulldown_latex::{Parser, Storage};

use super::error::{Result, fail};
use super::table;
use super::tree::{
    Accent, AtomClass, Decoration, Face, Limits, Node, Row, Scripts, Style, Switch, TableRow,
};

/// The widest space, in ems. A line of a page is about as wide.
const MAX_SPACE: f32 = 50.0;

/// Reads LaTeX that has been rewritten for the crate. Its placeholders are taken from `built`.
pub(super) fn read(latex: &str, built: &mut [Option<Node>]) -> Result<Row> {
    let storage = Storage::new();
    let events: std::result::Result<Vec<_>, _> = Parser::new(latex, &storage).collect();
    // The error's own text would quote the rewritten formula, which the author has not seen.
    let events = events
        .or_else(|error| fail(error.source().map(ToString::to_string).unwrap_or_default()))?;
    TreeBuilder { events: &events, built }.row()
}

/// What a token is, if it takes no argument.
pub(super) fn symbol(token: &str) -> Option<Node> {
    read(token, &mut []).ok()?.pop()
}

/// LaTeX that stands for `built[index]`. The crate takes it for a function's name, so that scripts
/// and `\limits` may follow it.
pub(super) fn placeholder(index: usize) -> String {
    format!("\\mathop{{#{index}}}")
}

struct TreeBuilder<'e> {
    events: &'e [Event<'e>],
    built: &'e mut [Option<Node>],
}

impl TreeBuilder<'_> {
    /// Reads up to the end of a group or of a cell.
    fn row(&mut self) -> Result<Row> {
        let mut row = Row::new();
        while !matches!(self.events, [] | [Event::End | Event::EnvironmentFlow(_), ..]) {
            match (row.last_mut(), self.node()?) {
                (Some(Node::Letters(run)), Node::Letters(more)) => run.push_str(&more),
                (_, node) => row.push(node),
            }
        }
        Ok(row)
    }

    fn argument(&mut self) -> Result<Row> {
        self.node().map(Node::into_row)
    }

    fn node(&mut self) -> Result<Node> {
        Ok(match self.events.split_off_first() {
            Some(Event::Content(content)) => self.content(*content)?,
            Some(Event::Begin(grouping)) => {
                let node = match grouping {
                    Grouping::Normal => Node::Group(AtomClass::Ordinary, self.row()?),
                    Grouping::LeftRight(left, right) => Node::Fenced(*left, self.row()?, *right),
                    environment => table::table(environment, self.table_rows()?)?,
                };
                self.events.split_off_first();
                node
            }
            Some(Event::Visual(visual)) => self.visual(*visual)?,
            Some(Event::Script { ty, position }) => self.scripts(*ty, *position)?,
            Some(Event::Space { width, .. }) => Node::Space(width.map_or(Ok(0.0), ems)?),
            Some(Event::StateChange(change)) => Node::Switch(switch(*change)),
            _ => return fail("an argument is missing"),
        })
    }

    fn content(&mut self, content: Content) -> Result<Node> {
        use AtomClass::*;
        Ok(match content {
            // All other text has been replaced by placeholders.
            Content::Text(_) => Node::Space(1.0 / 3.0),
            Content::Number(digits) => Node::Number(digits.into()),
            Content::Function(name) => match name.strip_prefix('#').map(str::parse::<usize>) {
                Some(Ok(index)) => match self.built.get_mut(index).and_then(Option::take) {
                    Some(node) => node,
                    None => return fail("an argument is missing"),
                },
                _ => function(name),
            },
            Content::Ordinary { content: c, .. } => match c {
                'a'..='z' | 'A'..='Z' => Node::Letters(c.into()),
                '!' | '?' => Node::Symbol(c, Close),
                '…' | '⋯' | '⋱' => Node::Symbol(c, Inner),
                '∑' | '∏' | '∫' | '⋃' | '⋂' => Node::Symbol(c, Operator),
                // The crate has the micro sign for `\mu`.
                'µ' => Node::Symbol('μ', Ordinary),
                _ => Node::Symbol(c, Ordinary),
            },
            Content::LargeOp { content, .. } => Node::Symbol(content, Operator),
            Content::BinaryOp { content: '/', .. } => Node::Symbol('/', Ordinary),
            Content::BinaryOp { content, .. } => Node::Symbol(content, Binary),
            Content::Relation { content, .. } => {
                let mut buffer = [0; 8];
                let signs = String::from_utf8_lossy(content.encode_utf8_to_buf(&mut buffer));
                let signs: Vec<char> = signs.chars().filter(|&c| c != '\u{FE00}').collect();
                match signs[..] {
                    [sign] => Node::Symbol(sign, Relation),
                    _ => Node::Group(
                        Relation,
                        signs.iter().map(|&sign| Node::Symbol(sign, Relation)).collect(),
                    ),
                }
            }
            Content::Delimiter { content, size: Some(size), .. } => match size {
                DelimiterSize::Big => Node::Big(content, 1),
                DelimiterSize::BIG => Node::Big(content, 2),
                DelimiterSize::Bigg => Node::Big(content, 3),
                DelimiterSize::BIGG => Node::Big(content, 4),
            },
            Content::Delimiter { content, ty, .. } => match ty {
                DelimiterType::Open => Node::Symbol(content, Open),
                DelimiterType::Close => Node::Symbol(content, Close),
                DelimiterType::Fence => Node::Symbol(content, Ordinary),
            },
            Content::Punctuation('.') => Node::Symbol('.', Ordinary),
            Content::Punctuation(c) => Node::Symbol(c, Punctuation),
        })
    }

    fn visual(&mut self, visual: Visual) -> Result<Node> {
        let first = self.argument()?;
        Ok(match visual {
            Visual::SquareRoot => Node::Root { radicand: first, index: None },
            Visual::Root => Node::Root { radicand: first, index: Some(self.argument()?) },
            Visual::Fraction(rule) => Node::Fraction {
                numerator: first,
                denominator: self.argument()?,
                has_rule: rule.is_none_or(|rule| rule.value != 0.0),
            },
            Visual::Negation => match first[..] {
                [Node::Symbol('=', class)] => Node::Symbol('≠', class),
                [Node::Symbol('∈', class)] => Node::Symbol('∉', class),
                [Node::Symbol('∣', class)] => Node::Symbol('∤', class),
                [Node::Symbol('∥', class)] => Node::Symbol('∦', class),
                [Node::Symbol(c, class)] => Node::Negated(c, class),
                _ => Node::Decorated(Decoration::Cancelled, first),
            },
        })
    }

    fn scripts(&mut self, kind: ScriptType, position: ScriptPosition) -> Result<Node> {
        let mut base = self.node()?;
        // Every script has been put in braces, so a bare character is an accent.
        if let [Event::Content(Content::Ordinary { content, stretchy }), rest @ ..] = self.events {
            self.events = rest;
            let is_below = kind == ScriptType::Subscript;
            let accent = Accent { mark: *content, is_wide: *stretchy, is_below };
            return Ok(Node::Accent(accent, base.into_row()));
        }
        let below = (kind != ScriptType::Superscript).then(|| self.argument()).transpose()?;
        let above = (kind != ScriptType::Subscript).then(|| self.argument()).transpose()?;
        let limits = match position {
            ScriptPosition::AboveBelow => Limits::Always,
            ScriptPosition::Movable if base.class() == AtomClass::Operator => Limits::InDisplay,
            _ => Limits::Never,
        };
        // `\overset{!}{=}` is still a relation.
        if let (Limits::Always, Node::Group(class @ AtomClass::Ordinary, row)) = (limits, &mut base)
            && let [only] = &row[..]
            && only.class() != AtomClass::Glue
        {
            *class = only.class();
        }
        if base.class() == AtomClass::Glue {
            base = Node::Group(AtomClass::Ordinary, vec![base]);
        }
        Ok(Node::Scripts(Box::new(Scripts { base, below, above, limits })))
    }

    fn table_rows(&mut self) -> Result<Vec<TableRow>> {
        let (mut rows, mut row) = (Vec::new(), TableRow::default());
        if let [Event::EnvironmentFlow(EnvironmentFlow::StartLines { .. }), rest @ ..] = self.events
        {
            (row.has_rule_above, self.events) = (true, rest);
        }
        loop {
            row.cells.push(self.row()?);
            let [Event::EnvironmentFlow(flow), rest @ ..] = self.events else {
                rows.push(row);
                return Ok(rows);
            };
            self.events = rest;
            if let EnvironmentFlow::NewLine { spacing, horizontal_lines } = flow {
                row.space_below = spacing.map_or(Ok(0.0), ems)?;
                rows.push(std::mem::take(&mut row));
                row.has_rule_above = !horizontal_lines.is_empty();
            }
        }
    }
}

/// An operator such as `sin` or `lim sup`.
fn function(name: &str) -> Node {
    let words =
        name.split(' ').flat_map(|word| [Node::Space(1.0 / 6.0), Node::Letters(word.into())]);
    let roman = Node::Switch(Switch::Face(Face::Roman));
    Node::Group(AtomClass::Operator, [roman].into_iter().chain(words.skip(1)).collect())
}

fn switch(change: StateChange) -> Switch {
    match change {
        StateChange::Font(font) => Switch::Face(match font {
            Some(event::Font::BoldSymbol) => return Switch::Bold,
            Some(event::Font::UpRight) => Face::Roman,
            Some(event::Font::Italic) => Face::Italic,
            Some(event::Font::Bold) => Face::Bold,
            Some(event::Font::SansSerif) => Face::Sans,
            Some(event::Font::Monospace) => Face::Typewriter,
            Some(event::Font::Script) => Face::Script,
            Some(event::Font::Fraktur) => Face::Fraktur,
            Some(event::Font::DoubleStruck) => Face::Blackboard,
            // `\mathnormal`. The commands for the crate's other fonts are not passed to it.
            _ => Face::Math,
        }),
        StateChange::Color(change) => Switch::Color(change.color.into()),
        StateChange::Style(style) => Switch::Style(match style {
            event::Style::Display => Style::Display,
            event::Style::Text => Style::Text,
            event::Style::Script => Style::Script,
            event::Style::ScriptScript => Style::ScriptScript,
        }),
    }
}

/// A length in ems of 10 points.
fn ems(length: Dimension) -> Result<f32> {
    let points = match length.unit {
        DimensionUnit::Em => 10.0,
        DimensionUnit::Mu => 10.0 / 18.0,
        DimensionUnit::Ex => 4.3,
        DimensionUnit::Pt | DimensionUnit::Bp => 1.0,
        DimensionUnit::Pc => 12.0,
        DimensionUnit::In => 72.27,
        DimensionUnit::Cm => 28.45,
        DimensionUnit::Mm => 2.845,
        DimensionUnit::Dd => 1.07,
        DimensionUnit::Cc => 12.84,
        DimensionUnit::Sp => 1.0 / 65536.0,
    };
    let ems = length.value * points / 10.0;
    if ems.abs() <= MAX_SPACE { Ok(ems) } else { fail(format!("a space exceeds {MAX_SPACE}em")) }
}
