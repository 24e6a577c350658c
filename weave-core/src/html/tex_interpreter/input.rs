//! The source of tokens, and the limits that stop a runaway.
//!
//! Past a limit the input simply ends. Every reader must cope with an early end anyway, so none
//! needs a second way out.

use super::Interpreter;
use super::lexer::{TexLexer, TexToken};
use crate::html::markup::{Html, html, put};
use crate::limits::TEX_DEPTH;

/// The steps charged for making an HTML element, which takes far more memory than a token.
pub(super) const ELEMENT_STEPS: usize = 12;
/// How much finished HTML one step may copy.
const BYTES_PER_STEP: usize = 16;

/// A limit that the TeX has exceeded: of steps, or of depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::html) enum Overflow {
    Runaway,
    TooDeep,
}

/// Tokens that have been put back or expanded, in front of the text that is still to be lexed.
#[derive(Default)]
pub(super) struct InputStack {
    pub lexer: TexLexer,
    /// Tokens to be read before the lexer's, last first.
    pending: Vec<TexToken>,
    /// Whether the input ends with `pending`.
    isolated: bool,
    /// One budget for the whole web. With one for each fragment, many fragments could add up to a
    /// hang.
    steps_left: usize,
    depth: usize,
    /// The first overflow, with the lexer's offset at the time. There is no recovery from one.
    pub overflow: Option<(Overflow, usize)>,
}

impl InputStack {
    pub fn new(steps: usize) -> InputStack {
        InputStack { steps_left: steps, ..InputStack::default() }
    }

    /// Charges some steps, and returns whether the limits still hold.
    pub fn charge(&mut self, steps: usize) -> bool {
        match self.steps_left.checked_sub(steps) {
            Some(left) => self.steps_left = left,
            None => self.fail(Overflow::Runaway),
        }
        self.overflow.is_none()
    }

    /// Charges for a copy of `html`, and returns whether the limits still hold.
    pub fn charge_for_copy(&mut self, html: &Html) -> bool {
        self.charge(html.len() / BYTES_PER_STEP)
    }

    pub fn fail(&mut self, overflow: Overflow) {
        self.overflow.get_or_insert((overflow, self.lexer.offset));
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

impl Interpreter {
    /// The next token, unexpanded.
    pub(super) fn next_raw(&mut self) -> Option<TexToken> {
        let input = &mut self.input;
        if input.overflow.is_some() {
            return None;
        }
        match input.pending.pop() {
            None if !input.isolated => input.lexer.next(&mut self.env),
            token => token,
        }
    }

    /// Runs `read` on `tokens` as if nothing followed them.
    pub(super) fn with_input<T>(
        &mut self,
        tokens: &[TexToken],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let pending = std::mem::take(&mut self.input.pending);
        let isolated = std::mem::replace(&mut self.input.isolated, true);
        self.input.insert(tokens);
        let result = read(self);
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
        self.env.end_groups(level);
        result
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
        self.unconverted.push((name, self.input.lexer.offset));
        html!("<code class=\"raw\">{}</code>", source)
    }

    /// A token as it would be typed. Names can be long, so this costs by its length.
    pub(super) fn spelling(&mut self, token: TexToken) -> String {
        let typed = self.env.names.show(token);
        self.input.charge(typed.len());
        typed
    }
}
