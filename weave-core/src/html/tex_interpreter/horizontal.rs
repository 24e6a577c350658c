//! A horizontal list under construction: the text of a paragraph, a box or a cell.

use super::fonts::Font;
use super::scan::{EM, ems};
use crate::html::markup::{Html, html, put};

/// A kern fits letters together if it brings them less than this much closer.
const MAX_KERN: i32 = EM / 2;

/// The part of a space that is kept, if it comes after blank space of width `room`.
///
/// A negative space that goes back further than a kern relies on TeX's own measurements. In a
/// browser it would print over text or off the edge, so it only takes up the room.
pub(super) fn kept_width(width: i32, room: i32) -> i32 {
    if width.saturating_add(room) > -MAX_KERN { width } else { -room.max(0) }
}

/// The two kinds of box that are laid over each other when they meet, as in `\phantom{E}\llap{e}`.
/// Next to anything else, each takes its own room, so that no text is overprinted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overlap {
    /// Room with nothing to see.
    Phantom,
    /// Text to which TeX gives no room.
    Lap,
}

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
    /// A box that comes after `html`, and waits to see what follows it.
    overlapping: Option<(Overlap, Html)>,
    /// The width of the skips since the last thing to see.
    room: i32,
    /// Whether the line began by moving left.
    backs_up: bool,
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
        if font != self.font || self.overlapping.is_some() {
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

    pub fn overlap(&mut self, kind: Overlap, element: Html) {
        if let Some((_, other)) = self.overlapping.take_if(|(other, _)| *other != kind) {
            let both = html!("<span>{}</span><span>{}</span>", other, element);
            return put!(self.html, "<span class=\"overlap\">{}</span>", both);
        }
        self.begin_content();
        self.flush();
        self.overlapping = Some((kind, element));
    }

    pub fn skip(&mut self, width: i32) {
        self.backs_up |= width < 0 && !self.has_content;
        let width = kept_width(width, self.room);
        if width != 0 {
            self.room = self.room.saturating_add(width);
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

    pub fn backs_up(&self) -> bool {
        self.backs_up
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
        self.room = 0;
    }

    fn flush(&mut self) {
        if let Some((_, element)) = self.overlapping.take() {
            self.html.push(&element);
        }
        if !self.run.is_empty() {
            self.font.write(&self.run, &mut self.html);
            self.run.clear();
        }
    }
}
