//! An interpreter for the TeX in a web's prose.
//!
//! It reads and expands as TeX does, so a web's own macros work, but it measures nothing:
//! paragraphs, boxes and alignments become HTML for the browser to lay out, and formulas become
//! MathML. What plain TeX and webmac add to the few primitives is in `prelude.tex`.
//!
//! ```text
//! lexer -> input -> expand, macros -+-> assign, files      (environment)
//!                                   +-> text, boxes, align (vertical, horizontal)
//!                                   +-> math               (formula)
//! ```

mod align;
mod assign;
mod boxes;
mod environment;
mod expand;
mod files;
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

use std::path::Path;
use std::rc::Rc;

use super::markup::{Html, html, put};
use environment::{Environment, Namespace};
use files::{ReadFile, TexFiles};
use input::InputStack;
use lexer::{Catcode, TexLexer, TexToken};
use macros::TexMacro;
use meaning::Meaning;
use vertical::{ListMode, VerticalList};

pub(super) use input::{Overflow, Position};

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
    /// The commands that are shown as source, with their places.
    pub unconverted: Vec<(String, Position)>,
    /// The files that `\input` did not read, each with the reason.
    pub unread: Vec<(String, String)>,
    /// The limit that this fragment exceeded, and where. It and all later fragments are shown as
    /// source.
    pub overflow: Option<(Overflow, Position)>,
}

/// Turns one fragment of TeX after another into HTML.
///
/// As in TeX, tokens are read one at a time, expanded until a command is left, and executed.
/// Definitions last from one fragment to the next, but input does not: each fragment ends as a file
/// would. A command that is not understood is shown as source. All work is charged to one budget of
/// steps and all recursion to one depth, so any input ends.
pub(super) struct Interpreter<'f> {
    env: Environment,
    input: InputStack,
    files: TexFiles<'f>,
    /// What each `TexToken::Code` stands for.
    code: Vec<Html>,
    /// What `\afterassignment` has saved.
    after_assignment: Option<TexToken>,
    /// While the test of a conditional is being read, how many conditionals are open inside it.
    open_in_test: Option<usize>,
    /// Whether the body of an `\edef` is being expanded.
    in_edef: bool,
    unconverted: Vec<(String, Position)>,
    unread: Vec<(String, String)>,
}

impl<'f> Interpreter<'f> {
    /// An interpreter that knows the prelude, for the web with this path and size.
    pub fn new(web: &Path, bytes: usize, read: ReadFile<'f>) -> Interpreter<'f> {
        let mut tex = Interpreter {
            env: Environment::new(),
            input: InputStack::new(bytes),
            files: TexFiles::new(web.parent().unwrap_or(Path::new("")), read),
            code: Vec::new(),
            after_assignment: None,
            open_in_test: None,
            in_edef: false,
            unconverted: Vec::new(),
            unread: Vec::new(),
        };
        tex.define(include_str!("prelude.tex"));
        tex.define_text("jobname", &web.file_stem().unwrap_or_default().to_string_lossy());
        tex
    }

    /// Loads definitions that ship with the weaver. The head of `prelude.tex` says how they are
    /// kept apart from the web's.
    pub fn define(&mut self, definitions: &'static str) {
        self.input.lexer = TexLexer::of_file(definitions);
        self.input.lexer.namespace = Namespace::Prelude;
        let set = self.set_all(VerticalList::new(ListMode::Page)).finish();
        debug_assert!(set.is_empty(), "definitions set {set:?}");
        self.env.export_prelude();
    }

    /// Tells the web's macros the number of the section, as webmac does.
    pub fn begin_section(&mut self, number: u32) {
        for name in ["modno", "modstar"] {
            self.define_text(name, &number.to_string());
        }
    }

    fn define_text(&mut self, name: &str, text: &str) {
        let name = self.env.names.intern(name);
        let definition = TexMacro::constant(TexToken::spell(text).collect());
        self.env.define(name, Meaning::Macro(Rc::new(definition)), true);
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
        let unread = std::mem::take(&mut self.unread);
        match self.input.overflow.clone() {
            None => TypesetFragment { title, body, unconverted, unread, overflow: None },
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

        let mut call =
            ["N", "modno"].map(|it| TexToken::Command(self.env.names.intern(it))).to_vec();
        call.extend(TexToken::spell(". "));
        call.extend(title);
        self.line_of(&call).finish().without_final_stop()
    }
}
