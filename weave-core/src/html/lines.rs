//! Lines of Pascal under construction.
//!
//! A line that may break between statements is a row of runs. Each run is an inline block, so the
//! browser moves it whole to the next line before it breaks inside it.

use super::markup::{Html, html, put};
use super::tex_interpreter::spacing::{self, AtomClass};
use crate::format::Break;

/// Indentation stops growing at this many steps, so that deeply nested code stays in view.
const MAX_INDENT: i32 = 24;

/// Collects formatted Pascal as lines of HTML.
///
/// Atoms gather in a formula until it ends, because the space around each depends on its
/// neighbours. A finished formula joins the current run, a soft break ends that run, and any other
/// break ends the line.
#[derive(Default)]
pub(super) struct CodeLines {
    finished: Vec<CodeLine>,
    line: CodeLine,
    /// The atoms of the open formula.
    formula: Vec<(AtomClass, Html)>,
    in_math: bool,
    /// The markup that ends each open group. All that they hold joins the formula's last atom.
    groups: Vec<&'static str>,
    /// The indentation of lines that have not begun.
    level: i32,
}

#[derive(Default)]
struct CodeLine {
    level: i32,
    has_gap: bool,
    /// The runs before the last break, as elements.
    runs: Html,
    /// The indentation at the first place where the line may break between statements.
    wrap_level: Option<i32>,
    run: Html,
}

impl CodeLines {
    pub fn atom(&mut self, class: AtomClass, atom: Html) {
        match self.formula.last_mut() {
            Some((_, group)) if !self.groups.is_empty() => group.push(&atom),
            _ if self.in_math => self.formula.push((class, atom)),
            _ => self.line.run.push(&atom),
        }
    }

    pub fn space(&mut self) {
        if !self.in_math && !self.line.run.is_empty() {
            self.atom(AtomClass::Glue, html!(" "));
        }
    }

    pub fn set_math(&mut self, in_math: bool) {
        self.end_formula();
        self.in_math = in_math;
    }

    pub fn begin_group(&mut self, class: AtomClass) {
        if self.groups.is_empty() {
            self.formula.push((class, Html::default()));
        }
        self.groups.push("");
    }

    pub fn begin_exponent(&mut self) {
        self.begin_group(AtomClass::Ordinary);
        self.atom(AtomClass::Ordinary, html!("&thinsp;⋅&thinsp;10<sup>"));
        self.groups.pop();
        self.groups.push("</sup>");
    }

    pub fn end_group(&mut self) {
        if let (Some(closing), Some((_, group))) = (self.groups.pop(), self.formula.last_mut()) {
            group.push(&Html::literal(closing));
        }
        if self.groups.is_empty() && !self.in_math {
            self.end_formula();
        }
    }

    pub fn comment(&mut self, text: &Html) {
        self.end_formula();
        let comment = html!("<span class=\"comment\">{{&#8239;{}&#8239;}}</span>", text);
        if self.line.wrap_level.is_some() {
            self.line.end_run();
            put!(self.line.runs, "{} ", comment);
        } else {
            put!(self.line.run, " {} ", comment);
        }
    }

    pub fn indent(&mut self, steps: i32) {
        self.level = self.level.saturating_add(steps);
    }

    /// Moves the line to the left, if it has not begun.
    pub fn back_up(&mut self, steps: i32) {
        if self.line.is_empty() && self.formula.iter().all(|(_, atom)| atom.is_empty()) {
            self.line.level = self.line.level.saturating_sub(steps);
        }
    }

    pub fn end(&mut self, strength: Break) {
        self.end_formula();
        if strength == Break::Soft {
            if !self.line.is_empty() {
                self.line.wrap_level.get_or_insert(self.level);
                self.line.end_run();
            }
            return;
        }
        let next = CodeLine {
            level: self.level,
            has_gap: strength == Break::Paragraph,
            ..CodeLine::default()
        };
        let line = std::mem::replace(&mut self.line, next);
        if line.is_empty() {
            self.line.has_gap |= line.has_gap;
        } else {
            self.finished.push(line);
        }
    }

    /// Code in prose, which has no breaks.
    pub fn into_phrase(mut self) -> Html {
        self.end(Break::Line);
        self.finished.into_iter().map(CodeLine::into_html).collect()
    }

    /// Code as a block of lines. A heading goes one step left of the leftmost line after it.
    pub fn into_block(mut self, has_heading: bool) -> Html {
        self.end(Break::Line);
        if let (true, [heading, body @ ..]) = (has_heading, &mut self.finished[..]) {
            heading.level = body.iter().map(|line| line.level.saturating_sub(1)).min().unwrap_or(0);
        }
        let margin = self.finished.iter().map(|line| line.level).min().unwrap_or(0);
        let mut block = Html::default();
        for (place, line) in self.finished.into_iter().enumerate() {
            let gap = if line.has_gap && place > 0 { " gap" } else { "" };
            let wrap = match line.wrap_level {
                Some(level) if level > line.level => " deeper",
                Some(_) => " level",
                None => "",
            };
            put!(block, "<div class=\"l{}{}\"", gap, wrap);
            if line.level > margin {
                put!(block, " style=\"--i:{}\"", line.level.saturating_sub(margin).min(MAX_INDENT));
            }
            put!(block, ">{}</div>\n", line.into_html());
        }
        block
    }

    fn end_formula(&mut self) {
        if let Some((_, group)) = self.formula.last_mut() {
            self.groups.drain(..).rev().for_each(|closing| group.push(&Html::literal(closing)));
        }
        let gaps = spacing::gaps(self.formula.iter().map(|(class, _)| *class), false);
        let mut depth = 0;
        for ((class, atom), gap) in self.formula.drain(..).zip(gaps) {
            depth += i32::from(class == AtomClass::Open) - i32::from(class == AtomClass::Close);
            // A long condition breaks between its comparisons, not inside one.
            let may_break = class.may_end_line() && (class != AtomClass::Relation || depth <= 0);
            let space = if may_break { " " } else { "\u{A0}" };
            put!(self.line.run, "{}{}", atom, if gap > 0 { space } else { "" });
        }
    }
}

impl CodeLine {
    fn is_empty(&self) -> bool {
        self.runs.is_empty() && self.run.is_empty()
    }

    fn end_run(&mut self) {
        if !self.run.is_empty() {
            put!(self.runs, "<span class=\"run\">{}</span> ", std::mem::take(&mut self.run));
        }
    }

    fn into_html(mut self) -> Html {
        if self.wrap_level.is_none() {
            return self.run;
        }
        self.end_run();
        self.runs
    }
}
