//! Breaking the program into lines.

use std::hint::select_unpredictable;

use crate::fold::{Glyph, Objection, Run};

pub(super) const WIDTH: usize = 72;

/// The text so far. A line is broken once it has grown too long, by putting a line feed into it.
pub(super) struct Lines {
    pub text: Vec<u8>,
    line_start: usize,
    /// The last place where the line may break.
    last_break: usize,
    /// The last place after a semicolon. Zero if this line has none. A line would rather break there.
    best_break: usize,
}

/// The unfinished line at some moment.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    line_start: usize,
    /// Its length, and its last and best places to break.
    shape: (usize, usize, Option<usize>),
}

impl Lines {
    /// Lines that begin at the end of some other text.
    pub fn after(text: Vec<u8>) -> Lines {
        Lines { line_start: text.len(), last_break: text.len(), best_break: 0, text }
    }

    pub fn mark(&self) -> Mark {
        let column = |offset: usize| offset - self.line_start;
        let best = (self.best_break > 0).then(|| column(self.best_break));
        let shape = (column(self.text.len()), column(self.last_break), best);
        Mark { line_start: self.line_start, shape }
    }

    /// Whether it will break as another text did, which had these last items when it made the mark.
    pub fn is_at(&self, mark: Mark) -> bool {
        self.mark().shape == mark.shape
    }

    #[inline(always)]
    pub fn allow_break(&mut self) {
        self.last_break = self.text.len();
    }

    #[inline(always)]
    pub fn favour_break(&mut self) {
        self.allow_break();
        self.best_break = self.text.len();
    }

    /// Adds glyphs, before each of which the line may break.
    #[inline(never)]
    pub fn glyphs(&mut self, run: &mut Run<'_>) {
        // A copy can stay in registers.
        let mut rest = run.clone();
        while self.glyphs_on_line(&mut rest) {}
        *run = rest;
    }

    /// Adds glyphs until the line is broken, and says whether it was.
    #[inline(always)]
    fn glyphs_on_line(&mut self, run: &mut Run<'_>) -> bool {
        const SPARE: usize = WIDTH + 1 + Glyph::COPIED;
        let start = self.text.len();
        let room = WIDTH.saturating_sub(start - self.line_start);
        self.text.extend_from_slice(&[0; SPARE]);
        let line = &mut self.text[start..][..SPARE];
        let (mut end, mut after_semicolon) = (0, false);
        let (mut last_break, mut best_break) = (self.last_break, self.best_break);
        while end <= room.min(WIDTH)
            && let Some((lead, glyph)) = run.next()
        {
            last_break = start + end;
            best_break = select_unpredictable(after_semicolon, last_break, best_break);
            line[end] = lead;
            end += usize::from(lead != 0);
            end += glyph.copy_to(&mut line[end..]);
            after_semicolon = glyph.is_semicolon;
        }
        self.text.truncate(start + end);
        (self.last_break, self.best_break) = (last_break, best_break);
        // A glyph is too short to be too long.
        let _ = self.fit();
        if after_semicolon {
            self.favour_break();
        }
        end > room
    }

    /// Breaks the line if it is too long.
    #[inline(always)]
    pub fn fit(&mut self) -> Result<(), &'static Objection> {
        if self.text.len() - self.line_start > WIDTH { self.break_line() } else { Ok(()) }
    }

    /// Ends the line. As in TANGLE, what follows its last semicolon goes on a line of its own.
    pub fn force_break(&mut self) -> Result<(), &'static Objection> {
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

    /// Puts what another text has between two marks in place of the unfinished line.
    pub fn adopt(&mut self, text: &[u8], from: Mark, to: Mark) {
        let (length, last_break, best_break) = to.shape;
        self.text.truncate(self.line_start);
        self.text.extend(&text[from.line_start..to.line_start + length]);
        self.line_start = self.text.len() - length;
        self.last_break = self.line_start + last_break;
        self.best_break = best_break.map_or(0, |column| self.line_start + column);
    }

    #[inline(never)]
    fn break_line(&mut self) -> Result<(), &'static Objection> {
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
        Err(&Objection {
            message: "this is too long for a line of 72 characters",
            help: "a line cannot break inside a string or a number, or at `@&`",
        })
    }
}
