//! A small TeX, for the prose of webs.
//!
//! It reads and expands as TeX does, so a web's own macros work, but it measures nothing:
//! paragraphs, boxes and alignments become HTML for the browser to lay out, and formulas become
//! MathML. What plain TeX and webmac add to the few primitives is in `prelude.tex`.
//!
//! ```text
//! lexer -> input -> expand, macros -+-> assign             (state)
//!                                   +-> text, boxes, align (galley, line)
//!                                   +-> math               (formula)
//! ```

mod align;
mod assign;
mod boxes;
mod expand;
mod fonts;
mod formula;
mod galley;
mod input;
mod lexer;
mod line;
mod macros;
mod math;
mod meaning;
mod scan;
mod state;
mod symbols;
mod text;

use super::markup::{Html, html, put};
use galley::{Galley, Mode};
use input::Input;
use lexer::{Category, Lexer, Token};
use meaning::Meaning;
use state::State;

pub(super) use input::Fault;

/// TeX source, in which finished HTML stands for the code between bars.
#[derive(Default)]
pub(super) struct Fragment {
    text: String,
    code: Vec<Html>,
}

impl Fragment {
    pub fn push_text(&mut self, text: &str) {
        let harmless = |c| if c == lexer::CODE { char::REPLACEMENT_CHARACTER } else { c };
        self.text.extend(text.chars().map(harmless));
    }

    pub fn push_code(&mut self, code: Html) {
        self.text.push(lexer::CODE);
        self.code.push(code);
    }

    /// Removes the last line if it is blank so far, and says whether it was.
    pub fn drop_blank_line(&mut self) -> bool {
        let before = self.text.trim_end_matches([' ', '\t']);
        let is_blank = before.ends_with('\n');
        if is_blank {
            self.text.truncate(before.len());
        }
        is_blank
    }

    /// The offset at which further text would stand. Reports give their places in such offsets.
    pub fn end(&self) -> usize {
        self.text.len()
    }
}

/// How a fragment is set.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    /// As paragraphs.
    Text,
    /// As paragraphs, after a title that runs to the first full stop.
    Chapter,
    /// As part of a line. Its definitions end with it.
    Phrase,
}

/// A fragment as HTML, and what went wrong in it.
#[derive(Default)]
pub(super) struct Typeset {
    pub title: Html,
    pub body: Html,
    /// The commands that are shown as source, with their offsets.
    pub unconverted: Vec<(String, usize)>,
    /// Why and where TeX was given up. This fragment and all later ones are shown as source.
    pub fault: Option<(Fault, usize)>,
}

/// The interpreter. Definitions last from one fragment to the next.
pub(super) struct Tex {
    state: State,
    input: Input,
    /// What each `Token::Code` stands for.
    code: Vec<Html>,
    unconverted: Vec<(String, usize)>,
}

impl Tex {
    /// An interpreter that gives up after so many steps.
    pub fn new(steps: usize) -> Tex {
        let (state, input) = (State::new(), Input::new(steps));
        let mut tex = Tex { state, input, code: Vec::new(), unconverted: Vec::new() };
        tex.define(include_str!("prelude.tex"));
        tex
    }

    /// Obeys definitions of our own.
    pub fn define(&mut self, definitions: &'static str) {
        let mut fragment = Fragment::default();
        fragment.push_text(definitions);
        let loaded = self.typeset(fragment, Setting::Text);
        debug_assert!(loaded.body.is_empty(), "definitions set {:?}", loaded.unconverted);
    }

    pub fn typeset(&mut self, fragment: Fragment, setting: Setting) -> Typeset {
        let (first_code, had_failed) = (self.code.len(), self.input.fault.is_some());
        self.input.lexer = Lexer::new(fragment.text, first_code);
        self.code.extend(fragment.code);

        let title =
            if let Setting::Chapter = setting { self.chapter_title() } else { Html::default() };
        let body = match setting {
            Setting::Text | Setting::Chapter => self.set_all(Galley::new(Mode::Page)).finish(),
            Setting::Phrase => self.grouped(|tex| {
                // A phrase is one line, so a comment in it would hide all that follows.
                tex.state.set_category('%' as i32, Category::Other);
                tex.set_all(Galley::new(Mode::Line)).finish()
            }),
        };
        self.state.forget_lost_groups();
        let unconverted = std::mem::take(&mut self.unconverted);
        match self.input.fault {
            None => Typeset { title, body, unconverted, fault: None },
            fault => Typeset {
                body: self.fragment_as_source(first_code),
                fault: fault.filter(|_| !had_failed),
                ..Typeset::default()
            },
        }
    }

    fn fragment_as_source(&self, first_code: usize) -> Html {
        let mut source = Html::default();
        let mut code = self.code[first_code..].iter();
        for text in self.input.lexer.text.split(lexer::CODE) {
            put!(source, "{}{}", text, code.next().unwrap_or(&Html::default()));
        }
        if source.is_blank() {
            Html::default()
        } else {
            html!("<code class=\"raw\">{}</code>", source)
        }
    }

    /// By how many steps `\1` and `\2` have indented code since the last call, and by how many `\4`
    /// has moved its line back.
    pub fn take_layout(&mut self) -> (i32, i32) {
        let mut take = |register| {
            let slot = self.state.names.slot(register);
            let steps = self.state.number(slot);
            self.state.define(slot, Meaning::Number(0), true);
            steps
        };
        (take("ind"), take("@back"))
    }

    /// Sets the title through `\N`, as TeX would: webs redefine that to take titles apart.
    fn chapter_title(&mut self) -> Html {
        let stop = Token::Char('.', Category::Other);
        let mut title = Vec::new();
        self.read_until(&[stop], &mut title);
        let start = title.iter().take_while(|token| token.is_space()).count();
        title.drain(..start);
        if title.last() != Some(&stop) {
            title.push(stop);
        }

        let mut call = vec![Token::Command(self.state.names.intern("N"))];
        call.extend(Token::spell("0. "));
        call.extend(title);
        self.line_of(&call).finish().without_final_stop()
    }
}
