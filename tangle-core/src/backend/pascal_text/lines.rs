//! Breaking the program into lines.

use std::hint::select_unpredictable;

use crate::fold::{Glyph, GlyphRun, SinkError};

/// The longest line that TANGLE writes.
pub(super) const WIDTH: usize = 72;

/// The program so far, broken into lines as TANGLE breaks it.
///
/// Text is appended first. If the line has then grown too long, a line feed is put in after its
/// last semicolon, or failing that at the last place where a break was allowed. Every offset lies
/// within the unfinished line.
pub(super) struct Lines {
    pub text: Vec<u8>,
    line_start: usize,
    /// The last place where the line may break.
    last_break: usize,
    /// The offset after the line's last semicolon, or zero if it has none.
    best_break: usize,
}

impl Lines {
    pub fn with_capacity(bytes: usize) -> Lines {
        Lines { text: Vec::with_capacity(bytes), line_start: 0, last_break: 0, best_break: 0 }
    }

    #[inline(always)]
    pub fn allow_break(&mut self) {
        self.last_break = self.text.len();
    }

    #[inline(always)]
    pub fn prefer_break(&mut self) {
        self.allow_break();
        self.best_break = self.text.len();
    }

    /// Adds glyphs, before each of which the line may break.
    #[inline(never)]
    pub fn glyphs(&mut self, run: &mut GlyphRun<'_>) {
        // A copy can stay in registers.
        let mut rest = run.clone();
        while self.glyphs_on_line(&mut rest) {}
        *run = rest;
    }

    /// Adds glyphs until the line is broken, and says whether it was.
    #[inline(always)]
    fn glyphs_on_line(&mut self, run: &mut GlyphRun<'_>) -> bool {
        const SPARE: usize = WIDTH + 1 + Glyph::COPIED;
        let start = self.text.len();
        let columns_left = WIDTH.saturating_sub(start - self.line_start);
        self.text.extend_from_slice(&[0; SPARE]);
        let line = &mut self.text[start..][..SPARE];
        let (mut end, mut after_semicolon) = (0, false);
        let (mut last_break, mut best_break) = (self.last_break, self.best_break);
        while end <= columns_left.min(WIDTH)
            && let Some((lead, glyph)) = run.next()
        {
            last_break = start + end;
            best_break = select_unpredictable(after_semicolon, last_break, best_break);
            line[end] = lead;
            end += usize::from(lead != 0);
            end += glyph.copy_to(&mut line[end..]);
            after_semicolon = glyph.is_semicolon();
        }
        self.text.truncate(start + end);
        (self.last_break, self.best_break) = (last_break, best_break);
        // This cannot fail: a glyph is shorter than a line, and a break is allowed before each.
        let _ = self.fit();
        if after_semicolon {
            self.prefer_break();
        }
        end > columns_left
    }

    /// Breaks the line if it is too long.
    #[inline(always)]
    pub fn fit(&mut self) -> Result<(), &'static SinkError> {
        if self.text.len() - self.line_start > WIDTH { self.break_line() } else { Ok(()) }
    }

    /// Ends the line. As in TANGLE, what follows its last semicolon goes on a line of its own.
    pub fn force_break(&mut self) -> Result<(), &'static SinkError> {
        while self.text.len() > self.line_start {
            self.allow_break();
            self.break_line()?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.text.push(b'\n');
        self.text
    }

    #[inline(never)]
    fn break_line(&mut self) -> Result<(), &'static SinkError> {
        let best = std::mem::take(&mut self.best_break);
        let is_good = best > 0 && self.text.len() - best <= WIDTH;
        let at = if is_good { best } else { self.last_break };
        if self.text.get(at) == Some(&b' ') {
            self.text[at] = b'\n';
        } else {
            self.text.insert(at, b'\n');
            self.last_break += 1;
        }
        self.line_start = at + 1;
        self.last_break = self.last_break.max(self.line_start);
        if self.text.len() - self.line_start <= WIDTH {
            return Ok(());
        }
        self.text.push(b'\n');
        (self.line_start, self.last_break) = (self.text.len(), self.text.len());
        Err(&SinkError {
            message: "this is too long for a line of 72 characters",
            help: "a line cannot break inside a string or a number, or at `@&`",
        })
    }
}
