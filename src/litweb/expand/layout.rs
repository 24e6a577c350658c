//! Lines and indentation for any run of Pascal tokens.
//!
//! A module or a macro is often no whole phrase, so this follows the reserved words and parses
//! nothing. The author's own lines would not do: a macro's are made for its definition.

#[derive(Default)]
pub struct Layout {
    text: Vec<u8>,
    /// Where the last line starts.
    line_start: usize,
    /// Comments that wait for the end of the line.
    remarks: Vec<u8>,
    blocks: Vec<Block>,
    /// How many parentheses and square brackets are open.
    brackets: usize,
    /// How many meta-comments are open.
    comments: usize,
    last: Last,
    line_is_done: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    /// From `begin` or `repeat` on.
    Statements,
    /// From `case` up to its `of`.
    Selector,
    /// From `record` on. A `case` in it has no `end` of its own.
    Record,
    /// From `var` or its like up to the next such word.
    Declarations,
}

/// What the last token asks of the space after it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Last {
    /// A name, a constant or a closing bracket: an opening bracket may touch it.
    Operand,
    /// An operator or a reserved word, after which a sign is the sign of a number.
    Operator,
    /// Anything touches it.
    #[default]
    Opening,
    /// An `@&`.
    Join,
}

const WIDTH: usize = 100;
const DEEPEST: usize = 24;

impl Layout {
    pub fn word(&mut self, word: &[u8]) {
        if self.last == Last::Join {
            return self.operand(word);
        }
        let lower = word.get(..word.len().min(10)).unwrap_or(word).to_ascii_lowercase();
        match &lower[..] {
            b"label" | b"const" | b"type" | b"var" if self.brackets == 0 => {
                self.end_declarations();
                self.open(word, Block::Declarations);
            }
            b"program" | b"procedure" | b"function" if self.brackets == 0 => {
                self.end_declarations();
                self.write(word, true, Last::Operator);
            }
            b"begin" | b"repeat" => {
                self.blocks.pop_if(|block| *block == Block::Declarations);
                self.open(word, Block::Statements);
            }
            b"record" => self.open(word, Block::Record),
            b"case" => {
                self.write(word, true, Last::Operator);
                if self.blocks.last() != Some(&Block::Record) {
                    self.blocks.push(Block::Selector);
                }
            }
            b"of" if self.blocks.last() == Some(&Block::Selector) => {
                self.blocks.pop();
                self.open(word, Block::Statements);
            }
            b"end" | b"until" | b"else" => {
                self.blocks.pop_if(|_| lower != b"else");
                self.end_line();
                self.write(word, true, Last::Operator);
            }
            b"and" | b"div" | b"do" | b"downto" | b"if" | b"in" | b"mod" | b"not" | b"of"
            | b"or" | b"then" | b"to" | b"while" | b"with" => {
                self.write(word, true, Last::Operator)
            }
            _ => self.operand(word),
        }
    }

    pub fn symbol(&mut self, symbol: &[u8]) {
        let after_operand = self.last == Last::Operand;
        match symbol {
            b"(" | b"[" => {
                self.write(symbol, !after_operand, Last::Opening);
                self.brackets += 1;
            }
            b")" | b"]" => {
                self.write(symbol, false, Last::Operand);
                self.brackets = self.brackets.saturating_sub(1);
            }
            b";" => {
                self.write(symbol, false, Last::Operator);
                self.line_is_done = self.brackets == 0;
            }
            b"," | b":" => self.write(symbol, false, Last::Operator),
            b"." | b".." => self.write(symbol, false, Last::Opening),
            b"^" if after_operand => self.write(symbol, false, Last::Operand),
            b"+" | b"-" | b"^" if !after_operand => self.write(symbol, true, Last::Opening),
            b"#" => self.operand(symbol),
            _ => self.write(symbol, true, Last::Operator),
        }
    }

    pub fn operand(&mut self, text: &[u8]) {
        self.write(text, true, Last::Operand);
    }

    /// Makes the next token touch the last.
    pub fn join(&mut self) -> &mut Layout {
        self.last = Last::Join;
        self
    }

    pub fn end_line(&mut self) {
        self.line_is_done = true;
    }

    pub fn open_comment(&mut self) {
        self.write(if self.comments == 0 { b"{" } else { b"[" }, true, Last::Operator);
        self.comments += 1;
    }

    pub fn close_comment(&mut self) {
        let (last, was_done) = (self.last, std::mem::take(&mut self.line_is_done));
        self.write(if self.comments == 1 { b"}" } else { b"]" }, true, last);
        self.comments = self.comments.saturating_sub(1);
        self.line_is_done = was_done;
    }

    /// A comment on a line of its own if a line is about to begin, or else at this line's end.
    pub fn heading(&mut self, text: &[u8]) {
        if self.line_is_done || self.text.is_empty() {
            let mut comment = braced(text);
            self.nest(&mut comment);
            self.write(&comment, true, Last::Operator);
            self.end_line();
        } else {
            self.remark(text);
        }
    }

    /// A comment for the end of the line.
    pub fn remark(&mut self, text: &[u8]) {
        self.remarks.push(b' ');
        self.remarks.extend(braced(text));
    }

    pub fn size(&self) -> usize {
        self.text.len() + self.remarks.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.break_line();
        self.text
    }

    fn open(&mut self, word: &[u8], block: Block) {
        self.write(word, true, Last::Operator);
        self.blocks.push(block);
        self.end_line();
    }

    fn end_declarations(&mut self) {
        self.blocks.pop_if(|block| *block == Block::Declarations);
        self.end_line();
    }

    /// Makes comments fit to stand where the text now ends, which may be in a meta-comment.
    fn nest(&self, comments: &mut [u8]) {
        if self.comments > 0 {
            unbrace(comments);
        }
    }

    fn write(&mut self, token: &[u8], wants_space: bool, last: Last) {
        let is_spaced = wants_space && !matches!(self.last, Last::Opening | Last::Join);
        let is_too_long = is_spaced && self.text.len() - self.line_start + token.len() >= WIDTH;
        if (self.line_is_done && self.last != Last::Join) || is_too_long {
            let depth = self.blocks.len().min(DEEPEST) + if self.line_is_done { 0 } else { 2 };
            self.break_line();
            self.text.extend(std::iter::repeat_n(b' ', 2 * depth));
        } else if is_spaced {
            self.text.push(b' ');
        }
        self.text.extend(token);
        (self.last, self.line_is_done) = (last, false);
    }

    fn break_line(&mut self) {
        let mut remarks = std::mem::take(&mut self.remarks);
        self.nest(&mut remarks);
        self.text.extend(remarks);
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
