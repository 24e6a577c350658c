//! An interpreter for the TeX in a web's prose.
//!
//! It reads and expands as TeX does, so a web's own macros work, but it measures nothing:
//! paragraphs, boxes and alignments become HTML for the browser to lay out, and formulas become
//! MathML. What plain TeX and webmac add to the few primitives is in `prelude.tex`.
//!
//! ```text
//! lexer -> input -> expand, macros -+-> assign             (environment)
//!                                   +-> text, boxes, align (vertical, horizontal)
//!                                   +-> math               (formula)
//! ```

mod align;
mod assign;
mod boxes;
mod environment;
mod expand;
mod fonts;
mod formula;
mod horizontal;
mod input;
mod lexer;
mod macros;
mod math;
mod meaning;
mod scan;
pub(super) mod spacing;
mod symbols;
mod text;
mod vertical;

use super::markup::{Html, html, put};
use environment::Environment;
use input::InputStack;
use lexer::{Catcode, TexLexer, TexToken};
use meaning::Meaning;
use vertical::{ListMode, VerticalList};

pub(super) use input::Overflow;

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

/// What a fragment is typeset as.
#[derive(Clone, Copy)]
pub(super) enum FragmentKind {
    /// As paragraphs.
    Block,
    /// As paragraphs, after a title that runs to the first full stop.
    Chapter,
    /// As part of a line. Its definitions end with it.
    Inline,
}

/// A fragment as HTML, and what went wrong in it.
#[derive(Default)]
pub(super) struct TypesetFragment {
    pub title: Html,
    pub body: Html,
    /// The commands that are shown as source, with their offsets.
    pub unconverted: Vec<(String, usize)>,
    /// The limit that this fragment exceeded, and where. It and all later fragments are shown as
    /// source.
    pub overflow: Option<(Overflow, usize)>,
}

/// Turns one fragment of TeX after another into HTML.
///
/// As in TeX, tokens are read one at a time, expanded until a command is left, and executed.
/// Definitions last from one fragment to the next, but input does not: each fragment ends as a file
/// would. A command that is not understood is shown as source. All work is charged to one budget of
/// steps and all recursion to one depth, so any input ends.
pub(super) struct Interpreter {
    env: Environment,
    input: InputStack,
    /// What each `TexToken::Code` stands for.
    code: Vec<Html>,
    unconverted: Vec<(String, usize)>,
}

impl Interpreter {
    /// An interpreter that knows the prelude, and stops after this many steps.
    pub fn new(steps: usize) -> Interpreter {
        let (env, input) = (Environment::new(), InputStack::new(steps));
        let mut tex = Interpreter { env, input, code: Vec::new(), unconverted: Vec::new() };
        tex.define(include_str!("prelude.tex"));
        tex
    }

    /// Loads definitions that ship with the weaver.
    pub fn define(&mut self, definitions: &'static str) {
        let mut fragment = Fragment::default();
        fragment.push_text(definitions);
        let loaded = self.typeset(fragment, FragmentKind::Block);
        debug_assert!(loaded.body.is_empty(), "definitions set {:?}", loaded.unconverted);
    }

    pub fn typeset(&mut self, fragment: Fragment, kind: FragmentKind) -> TypesetFragment {
        let (first_code, had_failed) = (self.code.len(), self.input.overflow.is_some());
        self.input.lexer = TexLexer::new(fragment.text, first_code);
        self.code.extend(fragment.code);

        let title =
            if let FragmentKind::Chapter = kind { self.chapter_title() } else { Html::default() };
        let body = match kind {
            FragmentKind::Block | FragmentKind::Chapter => {
                self.set_all(VerticalList::new(ListMode::Page)).finish()
            }
            FragmentKind::Inline => self.grouped(|tex| {
                // A phrase is one line, so a comment in it would hide all that follows.
                tex.env.set_category('%' as i32, Catcode::Other);
                tex.set_all(VerticalList::new(ListMode::HBox)).finish()
            }),
        };
        self.env.forget_open_groups();
        let unconverted = std::mem::take(&mut self.unconverted);
        match self.input.overflow {
            None => TypesetFragment { title, body, unconverted, overflow: None },
            overflow => TypesetFragment {
                body: self.fragment_as_source(first_code),
                overflow: overflow.filter(|_| !had_failed),
                ..TypesetFragment::default()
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

    /// Returns and resets two counts: the steps by which `\1` and `\2` have indented code, and
    /// those by which `\4` has moved its line left.
    pub fn take_layout(&mut self) -> (i32, i32) {
        let mut take = |register| {
            let slot = self.env.names.slot(register);
            let steps = self.env.number(slot);
            self.env.define(slot, Meaning::Number(0), true);
            steps
        };
        (take("ind"), take("@back"))
    }

    /// Sets the title through `\N`, as TeX would: webs redefine that to take titles apart.
    fn chapter_title(&mut self) -> Html {
        let stop = TexToken::Char('.', Catcode::Other);
        let mut title = Vec::new();
        self.read_until(&[stop], &mut title);
        let start = title.iter().take_while(|token| token.is_space()).count();
        title.drain(..start);
        if title.last() != Some(&stop) {
            title.push(stop);
        }

        let mut call = vec![TexToken::Command(self.env.names.intern("N"))];
        call.extend(TexToken::spell("0. "));
        call.extend(title);
        self.line_of(&call).finish().without_final_stop()
    }
}
