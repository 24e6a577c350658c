//! What one line of Markdown can begin with.

/// Indentation of this many columns makes code, so no other block can begin after it.
pub const CODE_INDENT: usize = 4;

const TAB_STOP: usize = 4;
const SHORTEST_FENCE: usize = 3;

/// The unread part of a line.
///
/// A list item or a quotation may take only some columns of a tab. The tab then stays in `rest`,
/// and `column` lies between two tab stops.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    rest: &'t [u8],
    column: usize,
}

/// The run of backticks or tildes that opens a block of code.
#[derive(Clone, Copy)]
pub struct Fence {
    mark: u8,
    length: usize,
    /// So many columns of indentation are taken from each line of the block.
    pub indent: usize,
}

impl<'t> Line<'t> {
    pub fn new(text: &'t [u8]) -> Line<'t> {
        Line { rest: text, column: 0 }
    }

    /// What follows the indentation.
    pub fn content(self) -> &'t [u8] {
        let mut content = self.rest;
        while let [b' ' | b'\t', rest @ ..] = content {
            content = rest;
        }
        content
    }

    /// All that is unread. What is left of a tab becomes spaces.
    pub fn to_vec(self) -> Vec<u8> {
        match self.rest {
            [b'\t', rest @ ..] if !self.column.is_multiple_of(TAB_STOP) => {
                [&b" ".repeat(column_after(self.column, b'\t') - self.column), rest].concat()
            }
            rest => rest.to_vec(),
        }
    }

    pub fn is_blank(self) -> bool {
        self.content().is_empty()
    }

    /// The width of the indentation, in columns.
    pub fn indent(self) -> usize {
        let (mut column, mut unread) = (self.column, self.rest);
        while let [blank @ (b' ' | b'\t'), rest @ ..] = unread {
            (column, unread) = (column_after(column, *blank), rest);
        }
        column - self.column
    }

    /// Moves on by some columns.
    pub fn advance(&mut self, columns: usize) {
        let goal = self.column + columns;
        while let [byte, rest @ ..] = self.rest
            && column_after(self.column, *byte) <= goal
        {
            (self.column, self.rest) = (column_after(self.column, *byte), rest);
        }
        self.column = goal;
    }

    /// Reads the `>` of a quotation, and one blank column after it.
    pub fn take_quotation_mark(&mut self) -> bool {
        let found = self.block_start().starts_with(b">");
        if found {
            self.advance(self.indent() + 1);
            self.advance(self.indent().min(1));
        }
        found
    }

    /// The same, for a quotation that is open. pulldown-cmark then takes a `>` after a tab that
    /// reaches too far, which CommonMark does not. We do likewise, so that `weave` agrees with us.
    pub fn continue_quotation(&mut self) -> bool {
        let mut line = *self;
        line.advance(self.indent().min(CODE_INDENT - 2));
        if line.rest.starts_with(b"\t>") {
            self.advance(self.indent());
        }
        self.take_quotation_mark()
    }

    /// Reads a bullet or an item's number. Returns how far the item's other lines are indented.
    pub fn take_list_marker(&mut self, interrupts_paragraph: bool) -> Option<usize> {
        let start = self.block_start();
        let digits = start.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_first = match (digits, start.get(digits)?) {
            (0, b'-' | b'+' | b'*') if !self.is_thematic_break() => true,
            (1..=9, b'.' | b')') => {
                start[digits - 1] == b'1' && start[..digits - 1].iter().all(|&digit| digit == b'0')
            }
            _ => return None,
        };
        let mut item = *self;
        item.advance(self.indent() + digits + 1);
        let gap = match item.indent() {
            _ if interrupts_paragraph && (item.is_blank() || !is_first) => return None,
            _ if item.is_blank() => 1,
            0 => return None,
            gap @ 1..=CODE_INDENT => gap,
            // The item begins with indented code.
            _ => 1,
        };
        item.advance(gap);
        Some(item.column - std::mem::replace(self, item).column)
    }

    pub fn opening_fence(self) -> Option<Fence> {
        let (mark, length, info) = self.leading_run()?;
        let can_open = mark == b'~' || (mark == b'`' && !info.contains(&b'`'));
        (can_open && length >= SHORTEST_FENCE).then(|| Fence {
            mark,
            length,
            indent: self.indent(),
        })
    }

    pub fn closes(self, fence: Fence) -> bool {
        self.leading_run().is_some_and(|(mark, length, after)| {
            mark == fence.mark && length >= fence.length && Line::new(after).is_blank()
        })
    }

    /// `## A heading`
    pub fn is_heading(self) -> bool {
        matches!(self.leading_run(), Some((b'#', 1..=6, [] | [b' ' | b'\t', ..])))
    }

    /// `===` or `---`, which makes a heading of the paragraph above it.
    pub fn is_underline(self) -> bool {
        matches!(self.leading_run(), Some((b'=' | b'-', _, after)) if Line::new(after).is_blank())
    }

    /// `* * *`
    pub fn is_thematic_break(self) -> bool {
        let start = self.block_start();
        let [mark @ (b'*' | b'-' | b'_'), ..] = start else { return false };
        start.iter().all(|byte| byte == mark || is_blank(*byte))
            && start.iter().filter(|&byte| byte == mark).count() >= 3
    }

    /// The content, or nothing if it is indented too far to begin a block.
    fn block_start(self) -> &'t [u8] {
        if self.indent() < CODE_INDENT { self.content() } else { &[] }
    }

    /// The first byte of a block, how many times it occurs in a row, and what follows.
    fn leading_run(self) -> Option<(u8, usize, &'t [u8])> {
        let start = self.block_start();
        let mark = *start.first()?;
        let length = start.iter().take_while(|&&byte| byte == mark).count();
        Some((mark, length, &start[length..]))
    }
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

fn column_after(column: usize, byte: u8) -> usize {
    if byte == b'\t' { (column + 1).next_multiple_of(TAB_STOP) } else { column + 1 }
}
