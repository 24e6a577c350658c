//! A horizontal list under construction: the text of a paragraph, a box or a cell.

use super::fonts::Font;
use super::scan::{EM, ems};
use crate::html::markup::{Html, html, put};

/// The most negative space that is kept. More would rely on TeX's own measurements, and make text
/// overlap in a browser.
const MAX_BACKSPACE: i32 = -4 * EM;

/// One line of text, of any length.
///
/// Characters gather in a run until the font changes, so that each run is one element. Nothing is
/// measured: infinite glue only records where it stood, from which the line gets its alignment.
#[derive(Default)]
pub(super) struct HorizontalList {
    html: Html,
    /// Characters in `font` that are not in `html` yet.
    run: String,
    font: Font,
    /// Whether the run's last character may join the next in a ligature.
    joinable: bool,
    /// The text so far, split at each infinite glue that has visible text on both sides.
    parts: Vec<Html>,
    has_content: bool,
    fill_before: bool,
    fill_after: bool,
}

impl HorizontalList {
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
            self.begin_content();
        }
        if font != self.font {
            self.flush();
            self.font = font;
        }
        // A browser would show two spaces as one.
        let is_second = c == ' ' && self.has_content && self.run.ends_with(' ');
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
        if self.has_content && self.run.ends_with(' ') {
            self.run.pop();
            self.run.push('\u{A0}');
        }
    }

    pub fn element(&mut self, element: &Html) {
        if !element.is_empty() {
            self.begin_content();
            self.flush();
            self.html.push(element);
        }
    }

    pub fn skip(&mut self, width: i32) {
        if width != 0 && width >= MAX_BACKSPACE {
            self.flush();
            put!(self.html, "<span style=\"margin-left:{}em\"></span>", ems(width));
        }
    }

    pub fn fill(&mut self) {
        *if self.has_content { &mut self.fill_after } else { &mut self.fill_before } = true;
    }

    pub fn new_line(&mut self) {
        self.fill_after = false;
        if self.has_content {
            self.element(&html!("<br>"));
        }
    }

    /// Whether there is anything to see.
    pub fn has_content(&self) -> bool {
        self.has_content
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

    fn begin_content(&mut self) {
        if std::mem::take(&mut self.fill_after) {
            self.flush();
            self.parts.push(std::mem::take(&mut self.html));
        }
        self.has_content = true;
    }

    fn flush(&mut self) {
        if !self.run.is_empty() {
            self.font.write(&self.run, &mut self.html);
            self.run.clear();
        }
    }
}
