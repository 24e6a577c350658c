//! Lines and indentation for any run of Pascal tokens.
//!
//! A module or a macro is often not a whole statement or declaration, so this goes by the reserved
//! words and does not parse. The author's line breaks are not kept, since those in a macro's text
//! suit its definition and not its call.

/// The length at which a line is broken.
const WIDTH: usize = 100;

/// Deeper blocks get the same indentation, which leaves half of each line for code.
const MAX_DEPTH: usize = 24;

/// Text that is laid out a token at a time.
///
/// A block's lines are one level deeper than the line that opened it, and its `end`, `until` or
/// `else` is level with that line. A line break is only noted when it is asked for, and is made when
/// the next token comes: by then any comments for the end of the line are known. Unbalanced input
/// gives odd indentation, never an error.
#[derive(Default)]
pub struct Layout {
    text: Vec<u8>,
    /// Where the last line starts.
    line_start: usize,
    /// Comments that wait for the end of the line.
    trailing_comments: Vec<u8>,
    /// Each open block, with the depth of the line that opened it.
    blocks: Vec<(Block, usize)>,
    /// The depth of this line, or of the line that it continues.
    depth: usize,
    /// How many parentheses and square brackets are open.
    brackets: usize,
    /// For each open meta-comment, `@{ ... @}`, how many blocks are outside it. The compiler skips
    /// its words, so they close none of those.
    meta_comments: Vec<usize>,
    previous: Previous,
    /// Whether the next token starts a new line.
    line_is_done: bool,
    /// The depth of that line, if it is not simply inside the innermost block.
    next_depth: Option<usize>,
    /// Whether an `if` may stay on this line: after `else`, or at the start of a meta-comment.
    admits_if: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    /// From `begin` or `repeat` on.
    Statements,
    /// From `case` up to its `of`.
    Selector,
    /// From that `of` on.
    Cases,
    /// From `if` up to its `else`, or to the end of the statement.
    If,
    /// From `record` on. A `case` in it has no `end` of its own.
    Record,
    /// From `var` or its like up to the next such word.
    Declarations,
}

/// The kind of the previous token, which decides the space before the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Previous {
    /// A name, a constant or a closing bracket: an opening bracket may touch it.
    Operand,
    /// An operator or a reserved word, after which a sign is the sign of a number.
    Operator,
    /// An opening bracket, a `.` or a sign: no space follows it.
    #[default]
    Opening,
    /// An `@&`.
    Join,
}

impl Layout {
    pub fn word(&mut self, word: &[u8]) {
        if self.previous == Previous::Join {
            return self.operand(word);
        }
        let lower = word.to_ascii_lowercase();
        match &lower[..] {
            b"label" | b"const" | b"type" | b"var" if self.brackets == 0 => {
                self.end_declarations();
                self.open(word, Block::Declarations);
            }
            b"program" | b"procedure" | b"function" if self.brackets == 0 => {
                self.end_declarations();
                self.operator(word);
            }
            b"begin" | b"repeat" => {
                self.close(Block::Declarations);
                self.open(word, Block::Statements);
            }
            b"record" => self.open(word, Block::Record),
            b"case" => {
                self.operator(word);
                if self.innermost() != Some(Block::Record) {
                    self.blocks.push((Block::Selector, self.depth));
                }
            }
            b"of" if self.close(Block::Selector).is_some() => self.open(word, Block::Cases),
            b"if" => {
                // On a line of its own, it has a column that only its own `else` shares.
                if !self.line_is_done && !self.admits_if && !self.text.is_empty() {
                    self.start_line_at(Some(self.depth + 1));
                }
                self.operator(word);
                self.blocks.push((Block::If, self.depth));
            }
            b"else" => {
                let depth = self.close(Block::If);
                self.start_line_at(depth);
                self.operator(word);
                self.admits_if = true;
            }
            b"otherwise" if self.previous == Previous::Operand && !self.line_is_done => {
                self.end_statement();
                self.line_is_done = self.innermost() == Some(Block::Cases);
                self.operand(word);
            }
            b"end" | b"until" => {
                self.end_statement();
                let depth = self.innermost().and_then(|block| self.close(block));
                self.start_line_at(depth);
                if lower == b"end" { self.operand(word) } else { self.operator(word) }
            }
            b"and" | b"div" | b"do" | b"downto" | b"in" | b"mod" | b"not" | b"of" | b"or"
            | b"then" | b"to" | b"while" | b"with" => self.operator(word),
            _ => self.operand(word),
        }
    }

    pub fn symbol(&mut self, symbol: &[u8]) {
        let after_operand = self.previous == Previous::Operand;
        match symbol {
            b"(" | b"[" => {
                self.write(symbol, !after_operand, Previous::Opening);
                self.brackets += 1;
            }
            b")" | b"]" => {
                self.write(symbol, false, Previous::Operand);
                self.brackets = self.brackets.saturating_sub(1);
            }
            b";" => {
                self.write(symbol, false, Previous::Operator);
                if self.brackets == 0 {
                    self.end_statement();
                    self.end_line();
                }
            }
            b"," | b":" => self.write(symbol, false, Previous::Operator),
            b"." | b".." => self.write(symbol, false, Previous::Opening),
            b"^" if after_operand => self.write(symbol, false, Previous::Operand),
            b"+" | b"-" | b"^" if !after_operand => self.write(symbol, true, Previous::Opening),
            b"#" => self.operand(symbol),
            _ => self.operator(symbol),
        }
    }

    pub fn operand(&mut self, text: &[u8]) {
        self.write(text, true, Previous::Operand);
    }

    /// Makes the next token touch the last.
    pub fn join(&mut self) -> &mut Layout {
        self.previous = Previous::Join;
        self
    }

    pub fn end_line(&mut self) {
        self.line_is_done = true;
    }

    pub fn open_meta_comment(&mut self) {
        self.operator(if self.meta_comments.is_empty() { b"{" } else { b"[" });
        self.meta_comments.push(self.blocks.len());
        self.admits_if = true;
    }

    pub fn close_meta_comment(&mut self) {
        let (previous, was_done) = (self.previous, std::mem::take(&mut self.line_is_done));
        self.write(if self.meta_comments.len() == 1 { b"}" } else { b"]" }, true, previous);
        if let Some(outside) = self.meta_comments.pop() {
            self.blocks.truncate(outside);
        }
        self.line_is_done = was_done;
    }

    /// A comment on a line of its own if a line is about to begin, or else at this line's end.
    pub fn heading(&mut self, text: &[u8]) {
        if self.line_is_done || self.text.is_empty() {
            let mut comment = braced(text);
            if !self.meta_comments.is_empty() {
                unbrace(&mut comment);
            }
            self.operator(&comment);
            self.end_line();
        } else {
            self.trailing_comment(text);
        }
    }

    /// A comment for the end of the line.
    pub fn trailing_comment(&mut self, text: &[u8]) {
        self.trailing_comments.push(b' ');
        self.trailing_comments.extend(braced(text));
    }

    pub fn size(&self) -> usize {
        self.text.len() + self.trailing_comments.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.break_line();
        self.text
    }

    fn operator(&mut self, text: &[u8]) {
        self.write(text, true, Previous::Operator);
    }

    fn open(&mut self, word: &[u8], block: Block) {
        self.operator(word);
        self.blocks.push((block, self.depth));
        self.end_line();
    }

    fn end_declarations(&mut self) {
        self.close(Block::Declarations);
        self.end_line();
    }

    /// No `else` can follow for the `if`s of a statement that has ended.
    fn end_statement(&mut self) {
        while self.close(Block::If).is_some() {}
    }

    fn innermost(&self) -> Option<Block> {
        let outside = self.meta_comments.last().copied().unwrap_or(0);
        self.blocks[outside..].last().map(|&(block, _)| block)
    }

    /// Closes the innermost block if it is of this kind, and gives the depth of its first line.
    fn close(&mut self, kind: Block) -> Option<usize> {
        let is_innermost = self.innermost() == Some(kind);
        self.blocks.pop_if(|_| is_innermost).map(|(_, depth)| depth)
    }

    fn start_line_at(&mut self, depth: Option<usize>) {
        (self.line_is_done, self.next_depth) = (true, depth);
    }

    fn write(&mut self, token: &[u8], wants_space: bool, previous: Previous) {
        let is_spaced = wants_space && !matches!(self.previous, Previous::Opening | Previous::Join);
        let is_too_long = is_spaced && self.text.len() - self.line_start + token.len() >= WIDTH;
        if (self.line_is_done && self.previous != Previous::Join) || is_too_long {
            if self.line_is_done {
                let inside = self.blocks.last().map_or(0, |&(_, depth)| depth + 1);
                self.depth = self.next_depth.unwrap_or(inside);
            }
            let depth = self.depth.min(MAX_DEPTH) + if self.line_is_done { 0 } else { 2 };
            self.break_line();
            self.text.extend(std::iter::repeat_n(b' ', 2 * depth));
        } else if is_spaced {
            self.text.push(b' ');
        }
        self.text.extend(token);
        (self.previous, self.line_is_done) = (previous, false);
        (self.next_depth, self.admits_if) = (None, false);
    }

    fn break_line(&mut self) {
        if !self.meta_comments.is_empty() {
            unbrace(&mut self.trailing_comments);
        }
        self.text.append(&mut self.trailing_comments);
        if self.text.len() > self.line_start {
            self.text.push(b'\n');
            self.line_start = self.text.len();
        }
    }
}

/// A text as a comment of one line.
fn braced(text: &[u8]) -> Vec<u8> {
    let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let mut inside = words.collect::<Vec<_>>().join(&b' ');
    unbrace(&mut inside);
    [b"{", &inside[..], b"}"].concat()
}

/// Pascal's comments do not nest, so braces inside one become brackets, as in TANGLE.
fn unbrace(text: &mut [u8]) {
    for brace in text.iter_mut().filter(|byte| b"{}".contains(byte)) {
        *brace = if *brace == b'{' { b'[' } else { b']' };
    }
}
