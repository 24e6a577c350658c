//! Lays out each of LaTeX's environments as a table, so that a writer need know none of them.

use pulldown_latex::event::{ArrayColumn, ColumnAlignment, Grouping};

use super::error::{Result, fail};
use super::tree::{Alignment, AtomClass, Column, Node, Style, Switch, Table, TableRow};

/// Short rows are filled with empty cells. So that a small formula cannot ask for a huge table, it
/// may have only `FREE_CELLS`, and `CELLS_PER_TYPED` more for each cell that is typed.
const FREE_CELLS: usize = 100;
const CELLS_PER_TYPED: usize = 4;

/// The space at each side of a matrix, in ems.
const THIN: f32 = 1.0 / 6.0;

pub(super) fn table(environment: &Grouping, mut rows: Vec<TableRow>) -> Result<Node> {
    // A final `\\` begins no row, though `\hline` may follow it.
    let is_blank = |row: &mut TableRow| match &row.cells[..] {
        [only] => only.iter().all(|node| matches!(node, Node::Switch(_))),
        _ => false,
    };
    let last = if rows.len() > 1 { rows.pop_if(is_blank) } else { None };
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let typed: usize = rows.iter().map(|row| row.cells.len()).sum();
    if width * rows.len() > FREE_CELLS + CELLS_PER_TYPED * typed {
        return fail("most of its rows are far shorter than the longest");
    }

    // `smallmatrix` and `dcases` come as other environments, with a style in every cell.
    let style = match (environment, &rows[0].cells[0][..]) {
        (Grouping::Aligned | Grouping::Alignedat { .. } | Grouping::Gathered, _) => Style::Display,
        (Grouping::SubArray { .. }, _) => Style::Script,
        (_, &[Node::Switch(Switch::Style(style)), ..])
            if rows.iter().flat_map(|row| &row.cells).all(
                |cell| matches!(cell[..], [Node::Switch(Switch::Style(same)), ..] if same == style),
            ) =>
        {
            style
        }
        _ => Style::Text,
    };
    let mut columns: Vec<_> = (0..width).map(|index| column(environment, index, style)).collect();
    let has_rule_right = matches!(environment, Grouping::Array(all) if rule_before(all, width));
    if !matches!(environment, Grouping::Array(_)) {
        columns[0].padding.0 = 0.0;
        columns[width - 1].padding.1 = 0.0;
    }

    let is_aligned = matches!(environment, Grouping::Aligned | Grouping::Alignedat { .. });
    let mut tags = Vec::new();
    for row in &mut rows {
        row.cells.resize_with(width, Vec::new);
        let is_tag = |node: &mut Node| matches!(node, Node::Tag(_));
        tags.push(row.cells.iter_mut().flat_map(|cell| cell.extract_if(.., is_tag)).collect());
        // In `a &= b`, the sign is spaced as if the `a` were in its cell.
        for cell in row.cells.iter_mut().skip(1).step_by(2).filter(|_| is_aligned) {
            cell.insert(0, Node::Group(AtomClass::Ordinary, Vec::new()));
        }
    }
    if !tags.iter().all(Vec::is_empty) {
        let (alignment, padding) = (Alignment::Right, (0.0, 0.0));
        columns.push(Column { alignment, padding, has_rule_left: false });
        rows.iter_mut().zip(tags).for_each(|(row, tag)| row.cells.push(tag));
    }

    let has_rule_below = last.is_some_and(|row| row.has_rule_above);
    let table =
        Node::Table(Box::new(Table { columns, rows, has_rule_right, has_rule_below, style }));
    Ok(match environment {
        Grouping::Cases { left: true } => {
            Node::Fenced(Some('{'), vec![Node::Space(THIN), table], None)
        }
        Grouping::Cases { left: false } => {
            Node::Fenced(None, vec![table, Node::Space(THIN)], Some('}'))
        }
        Grouping::Matrix { .. } => {
            Node::Group(AtomClass::Ordinary, vec![Node::Space(THIN), table, Node::Space(THIN)])
        }
        _ => table,
    })
}

fn column(environment: &Grouping, index: usize, style: Style) -> Column {
    let half_gap = if style < Style::Script { 0.5 } else { 0.2 };
    let centered = Column {
        alignment: Alignment::Center,
        padding: (half_gap, half_gap),
        has_rule_left: false,
    };
    let aligned = |alignment| Column { alignment, ..centered };
    match environment {
        Grouping::Aligned | Grouping::Alignedat { .. } => {
            let pair_gap = if *environment == Grouping::Aligned { 2.0 } else { 0.0 };
            match index % 2 {
                0 => Column { padding: (pair_gap, 0.0), ..aligned(Alignment::Right) },
                _ => Column { padding: (0.0, 0.0), ..aligned(Alignment::Left) },
            }
        }
        Grouping::Cases { .. } => aligned(Alignment::Left),
        Grouping::Matrix { alignment } | Grouping::SubArray { alignment } => {
            aligned(side(*alignment))
        }
        Grouping::Array(all) => {
            let mut sides = all.iter().filter_map(|column| match column {
                ArrayColumn::Column(alignment) => Some(side(*alignment)),
                ArrayColumn::Separator(_) => None,
            });
            let column = sides.nth(index).map_or(centered, aligned);
            Column { has_rule_left: rule_before(all, index), ..column }
        }
        _ => centered,
    }
}

/// Whether a preamble such as `cc|c` has a rule before the column of this index.
fn rule_before(preamble: &[ArrayColumn], index: usize) -> bool {
    let mut gaps = preamble.split(|column| matches!(column, ArrayColumn::Column(_)));
    gaps.nth(index).is_some_and(|rules| !rules.is_empty())
}

fn side(alignment: ColumnAlignment) -> Alignment {
    match alignment {
        ColumnAlignment::Left => Alignment::Left,
        ColumnAlignment::Center => Alignment::Center,
        ColumnAlignment::Right => Alignment::Right,
    }
}
