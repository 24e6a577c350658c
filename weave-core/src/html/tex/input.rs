//! Where tokens come from, and the limits that end a runaway.
//!
//! Past a limit the input simply ends. Every reader must cope with an early end anyway, so none
//! needs a second way out.

use super::Tex;
use super::lexer::{Lexer, Token};
use crate::html::limits::TEX_DEPTH;
use crate::html::markup::{Html, html, put};

/// What it costs to make an element, which is far larger than a token.
pub(super) const ELEMENT_STEPS: usize = 12;
/// How much finished HTML one step may copy.
const BYTES_PER_STEP: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::html) enum Fault {
    Runaway,
    TooDeep,
}

#[derive(Default)]
pub(super) struct Input {
    pub lexer: Lexer,
    /// Tokens to be read before the lexer's, last first.
    pending: Vec<Token>,
    /// Whether the input ends with `pending`.
    isolated: bool,
    /// For the whole web, or many fragments, each just within a limit, could add up to a hang.
    steps_left: usize,
    depth: usize,
    /// The first fault, with the lexer's offset at the time. There is no recovery from one.
    pub fault: Option<(Fault, usize)>,
}

impl Input {
    pub fn new(steps: usize) -> Input {
        Input { steps_left: steps, ..Input::default() }
    }

    /// Accounts for work, and says whether to go on with it.
    pub fn spend(&mut self, steps: usize) -> bool {
        match self.steps_left.checked_sub(steps) {
            Some(left) => self.steps_left = left,
            None => self.fail(Fault::Runaway),
        }
        self.fault.is_none()
    }

    /// Accounts for copying, and says whether to go on with it.
    pub fn spend_on(&mut self, html: &Html) -> bool {
        self.spend(html.len() / BYTES_PER_STEP)
    }

    pub fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert((fault, self.lexer.offset));
    }

    pub fn put_back(&mut self, token: Token) {
        self.insert(&[token]);
    }

    pub fn insert(&mut self, tokens: &[Token]) {
        if self.spend(tokens.len()) {
            self.pending.extend(tokens.iter().rev());
        }
    }
}

impl Tex {
    /// The next token, unexpanded.
    pub(super) fn next_raw(&mut self) -> Option<Token> {
        let input = &mut self.input;
        if input.fault.is_some() {
            return None;
        }
        match input.pending.pop() {
            None if !input.isolated => input.lexer.next(&mut self.state),
            token => token,
        }
    }

    /// Runs `read` on `tokens` as if nothing followed them.
    pub(super) fn reading<T>(&mut self, tokens: &[Token], read: impl FnOnce(&mut Tex) -> T) -> T {
        let pending = std::mem::take(&mut self.input.pending);
        let isolated = std::mem::replace(&mut self.input.isolated, true);
        self.input.insert(tokens);
        let result = read(self);
        self.input.pending = pending;
        self.input.isolated = isolated;
        result
    }

    /// Every cycle of calls passes through here, which bounds the stack.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Tex) -> T) -> T {
        self.input.depth += 1;
        if self.input.depth > TEX_DEPTH {
            self.input.fail(Fault::TooDeep);
        }
        let result = read(self);
        self.input.depth -= 1;
        result
    }

    /// Runs `read` in a group of its own.
    pub(super) fn grouped<T>(&mut self, read: impl FnOnce(&mut Tex) -> T) -> T {
        let level = self.state.level();
        self.begin_group();
        let result = self.nested(read);
        self.state.end_groups(level);
        result
    }

    pub(super) fn begin_group(&mut self) {
        if self.state.level() >= TEX_DEPTH {
            self.input.fail(Fault::TooDeep);
        }
        self.state.begin_group();
    }

    /// A copy of finished HTML, which costs by its size.
    pub(super) fn copy_code(&mut self, index: u32) -> Html {
        let code = &self.code[index as usize];
        if self.input.spend_on(code) { code.clone() } else { Html::default() }
    }

    /// Shows a command that we cannot obey as it was typed, with the groups that follow it.
    pub(super) fn show_source(&mut self, token: Token) -> Html {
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
                Token::Code(code) => source.push(&self.copy_code(code)),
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
    pub(super) fn spelling(&mut self, token: Token) -> String {
        let typed = self.state.names.show(token);
        self.input.spend(typed.len());
        typed
    }
}
