//! The source of tokens, and the limits that stop a runaway.
//!
//! Past a limit the input simply ends. Every reader must cope with an early end anyway, so none
//! needs a second way out.

use std::sync::Arc;

use tangle_core::internal::{File, decode};

use super::Interpreter;
use super::lexer::{TexLexer, TexToken};
use crate::html::markup::{Html, html, put};
use crate::limits::{TEX_DEPTH, tex_steps};

/// The steps charged for making an HTML element, which takes far more memory than a token.
pub(super) const ELEMENT_STEPS: usize = 12;
/// How much finished HTML one step may copy.
const BYTES_PER_STEP: usize = 16;

/// A limit that the TeX has exceeded: of steps, or of depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::html) enum Overflow {
    Runaway { limit: usize },
    TooDeep,
}

/// How far the input has been read.
#[derive(Clone)]
pub(in crate::html) struct Position {
    /// The offset in the fragment.
    pub offset: usize,
    /// The innermost file that `\input` has open, and the offset in that.
    pub in_file: Option<(Arc<File>, usize)>,
}

/// A file that `\input` is reading.
struct OpenFile {
    file: Arc<File>,
    lexer: TexLexer,
    /// The tokens that were pending when it was opened. They come after it.
    following: Vec<TexToken>,
}

/// Tokens that have been put back or expanded, in front of the open files, which are in front of
/// the rest of the fragment.
#[derive(Default)]
pub(super) struct InputStack {
    pub lexer: TexLexer,
    /// The innermost is last.
    files: Vec<OpenFile>,
    /// Tokens to be read before any lexer's, last first.
    pending: Vec<TexToken>,
    /// If set, the fragment and this many of the outer files are out of reach.
    isolated: Option<usize>,
    /// The size of the web and of its files. It sets one budget of steps for them all: with one
    /// for each fragment, many fragments could add up to a hang.
    bytes: usize,
    steps_left: usize,
    depth: usize,
    /// The first overflow. There is no recovery from one.
    pub overflow: Option<(Overflow, Position)>,
}

impl InputStack {
    pub fn new(bytes: usize) -> InputStack {
        InputStack { bytes, steps_left: tex_steps(bytes), ..InputStack::default() }
    }

    /// Raises the budget for so many more bytes of text.
    pub fn allow_for(&mut self, bytes: usize) {
        self.steps_left += tex_steps(self.bytes + bytes) - tex_steps(self.bytes);
        self.bytes += bytes;
    }

    pub fn position(&self) -> Position {
        let in_file = self.files.last().map(|open| (Arc::clone(&open.file), open.lexer.offset));
        Position { offset: self.lexer.offset, in_file }
    }

    pub fn open(&mut self, file: Arc<File>) {
        if self.charge(file.text.len()) {
            let lexer = TexLexer::of_file(&decode(&file.text));
            self.files.push(OpenFile { file, lexer, following: std::mem::take(&mut self.pending) });
        }
    }

    pub fn open_files(&self) -> usize {
        self.files.len()
    }

    /// `\endinput`
    pub fn end_file(&mut self) {
        if let Some(open) = self.files.last_mut() {
            open.lexer.end_after_line();
        }
    }

    /// Drops the unread text of every open file.
    pub fn abandon_files(&mut self) {
        self.files.iter_mut().for_each(|open| open.lexer.text.truncate(open.lexer.offset));
    }

    /// Charges some steps, and returns whether the limits still hold.
    pub fn charge(&mut self, steps: usize) -> bool {
        match self.steps_left.checked_sub(steps) {
            Some(left) => self.steps_left = left,
            None => self.fail(Overflow::Runaway { limit: tex_steps(self.bytes) }),
        }
        self.overflow.is_none()
    }

    /// Charges for a copy of `html`, and returns whether the limits still hold.
    pub fn charge_for_copy(&mut self, html: &Html) -> bool {
        self.charge(html.len() / BYTES_PER_STEP)
    }

    pub fn fail(&mut self, overflow: Overflow) {
        if self.overflow.is_none() {
            self.overflow = Some((overflow, self.position()));
        }
    }

    pub fn put_back(&mut self, token: TexToken) {
        self.insert(&[token]);
    }

    pub fn insert(&mut self, tokens: &[TexToken]) {
        if self.charge(tokens.len()) {
            self.pending.extend(tokens.iter().rev());
        }
    }
}

impl Interpreter<'_> {
    /// The next token, unexpanded.
    pub(super) fn next_raw(&mut self) -> Option<TexToken> {
        let input = &mut self.input;
        while input.overflow.is_none() {
            if let Some(token) = input.pending.pop() {
                return Some(token);
            }
            if input.files.is_empty() && input.isolated.is_none() {
                return input.lexer.next(&mut self.env);
            }
            let open = input.files[input.isolated.unwrap_or(0)..].last_mut()?;
            match open.lexer.next(&mut self.env) {
                None => input.pending = input.files.pop()?.following,
                token => return token,
            }
        }
        None
    }

    /// Runs `read` on `tokens` as if nothing followed them.
    pub(super) fn with_input<T>(
        &mut self,
        tokens: &[TexToken],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let pending = std::mem::take(&mut self.input.pending);
        let files = self.input.files.len();
        let isolated = self.input.isolated.replace(files);
        self.input.insert(tokens);
        let result = read(self);
        self.input.files.truncate(files);
        self.input.pending = pending;
        self.input.isolated = isolated;
        result
    }

    /// Runs `read` one level deeper. All recursion passes through here, which bounds the stack.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.input.depth += 1;
        if self.input.depth > TEX_DEPTH {
            self.input.fail(Overflow::TooDeep);
        }
        let result = read(self);
        self.input.depth -= 1;
        result
    }

    /// Runs `read` in a group of its own.
    pub(super) fn grouped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let level = self.env.level();
        self.begin_group();
        let result = self.nested(read);
        self.end_groups(level);
        result
    }

    /// Ends groups until only `level` of them are open.
    pub(super) fn end_groups(&mut self, level: usize) {
        let after = self.env.end_groups(level);
        self.input.insert(&after);
    }

    pub(super) fn begin_group(&mut self) {
        if self.env.level() >= TEX_DEPTH {
            self.input.fail(Overflow::TooDeep);
        }
        self.env.begin_group();
    }

    /// A copy of finished HTML, which costs by its size.
    pub(super) fn copy_code(&mut self, index: u32) -> Html {
        let code = &self.code[index as usize];
        if self.input.charge_for_copy(code) { code.clone() } else { Html::default() }
    }

    /// Shows an unsupported command as it was typed, with the groups that follow it.
    pub(super) fn show_source(&mut self, token: TexToken) -> Html {
        let position = self.input.position();
        let mut tokens = vec![token];
        let mut depth = 0;
        while let Some(next) = self.next_raw() {
            if depth == 0 && next.nesting() != 1 {
                self.input.put_back(next);
                break;
            }
            depth += next.nesting();
            tokens.push(next);
        }

        let mut source = Html::default();
        for (index, &token) in tokens.iter().enumerate() {
            let typed = self.spelling(token);
            match token {
                TexToken::Code(code) => source.push(&self.copy_code(code)),
                _ => put!(source, "{}", typed),
            }
            let is_word = typed.len() > 1 && typed.ends_with(|c: char| c.is_ascii_alphabetic());
            if is_word && tokens.get(index + 1).is_none_or(|next| next.nesting() == 0) {
                put!(source, " ");
            }
        }
        let name = self.spelling(token);
        self.unconverted.push((name, position));
        html!("<code class=\"raw\">{}</code>", source)
    }

    /// A token as it would be typed. Names can be long, so this costs by its length.
    pub(super) fn spelling(&mut self, token: TexToken) -> String {
        let typed = self.env.names.show(token);
        self.input.charge(typed.len());
        typed
    }
}
