//! A horizontal list under construction: the text of a paragraph, a box or a cell.

use super::fonts::Font;
use super::scan::{EM, ems};
use crate::html::markup::{Html, html, put};

/// A longer one counts on TeX's measurements, and with ours would make text overlap.
const LONGEST_STEP_BACK: i32 = -4 * EM;

#[derive(Default)]
pub(super) struct Line {
    html: Html,
    /// Characters in `font` that are not in `html` yet.
    run: String,
    font: Font,
    /// Whether the run's last character may join the next in a ligature.
    joinable: bool,
    /// The parts that were followed by infinite glue and then by more to see.
    parts: Vec<Html>,
    inked: bool,
    fill_before: bool,
    fill_after: bool,
}

impl Line {
    /// Adds a character as typed, with the quotes and dashes that TeX's text fonts make of it.
    pub fn letter(&mut self, c: char, font: Font) {
        if font.is_typewriter() {
            return self.glyph(font.glyph(c as i32), font);
        }
        let previous = self.run.chars().next_back().filter(|_| self.joinable);
        let ligature = match (previous, c) {
            (Some('-'), '-') => Some('–'),
            (Some('–'), '-') => Some('—'),
            (Some('‘'), '`') => Some('“'),
            (Some('’'), '\'') => Some('”'),
            (Some('!'), '`') => Some('¡'),
            (Some('?'), '`') => Some('¿'),
            _ => None,
        };
        if ligature.is_some() {
            self.run.pop();
        }
        let single = match c {
            '`' => '‘',
            '\'' => '’',
            _ => font.glyph(c as i32),
        };
        self.glyph(ligature.unwrap_or(single), font);
        self.joinable = true;
    }

    pub fn break_ligature(&mut self) {
        self.joinable = false;
    }

    pub fn glyph(&mut self, c: char, font: Font) {
        if !c.is_whitespace() {
            self.ink();
        }
        if font != self.font {
            self.flush();
            self.font = font;
        }
        // A browser would show two spaces as one.
        let is_second = c == ' ' && self.inked && self.run.ends_with(' ');
        self.run.push(if is_second { '\u{A0}' } else { c });
        self.joinable = false;
    }

    pub fn unskip(&mut self) {
        if self.run.ends_with(' ') {
            self.run.pop();
        }
    }

    /// A browser would drop a space at the end of a cell or a box.
    pub fn keep_final_space(&mut self) {
        if self.inked && self.run.ends_with(' ') {
            self.run.pop();
            self.run.push('\u{A0}');
        }
    }

    pub fn element(&mut self, element: &Html) {
        if !element.is_empty() {
            self.ink();
            self.flush();
            self.html.push(element);
        }
    }

    pub fn skip(&mut self, width: i32) {
        if width != 0 && width >= LONGEST_STEP_BACK {
            self.flush();
            put!(self.html, "<span style=\"margin-left:{}em\"></span>", ems(width));
        }
    }

    pub fn fill(&mut self) {
        *if self.inked { &mut self.fill_after } else { &mut self.fill_before } = true;
    }

    pub fn new_line(&mut self) {
        self.fill_after = false;
        if self.inked {
            self.element(&html!("<br>"));
        }
    }

    /// Whether there is anything to see.
    pub fn is_inked(&self) -> bool {
        self.inked
    }

    /// The class that puts the text where its infinite glue pushes it; none for the left.
    pub fn alignment(&self) -> &'static str {
        match (self.fill_before, self.fill_after) {
            _ if !self.parts.is_empty() => "spread",
            (true, true) => "center",
            (true, false) => "right",
            (false, _) => "",
        }
    }

    /// The line at its natural width.
    pub fn finish(mut self) -> Html {
        self.flush();
        if self.parts.is_empty() {
            return self.html;
        }
        let mut html = Html::default();
        for part in &self.parts {
            put!(html, "{}&ensp;", part);
        }
        html.push(&self.html);
        html
    }

    /// The line as elements between which spare room can go.
    pub fn finish_in_parts(mut self) -> Html {
        self.keep_final_space();
        self.flush();
        // Room goes only between elements, so glue at an end needs an empty one beyond it.
        let end = |is_glue: bool| (is_glue && !self.parts.is_empty()).then(Html::default);
        let (first, last) = (end(self.fill_before), end(self.fill_after));
        let parts = first.iter().chain(&self.parts).chain([&self.html]).chain(&last);
        parts.map(|part| html!("<span>{}</span>", part)).collect()
    }

    fn ink(&mut self) {
        if std::mem::take(&mut self.fill_after) {
            self.flush();
            self.parts.push(std::mem::take(&mut self.html));
        }
        self.inked = true;
    }

    fn flush(&mut self) {
        if !self.run.is_empty() {
            self.font.write(&self.run, &mut self.html);
            self.run.clear();
        }
    }
}
