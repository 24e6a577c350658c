//! Breaking the program into lines.

use crate::fold::Objection;

pub(super) const WIDTH: usize = 72;

/// The text so far. A line is broken once it has grown too long, by putting a line feed into it.
pub(super) struct Lines {
    pub text: Vec<u8>,
    line_start: usize,
    /// The last place where the line may break.
    last_break: usize,
    /// The last place after a semicolon on this line, where it would rather break.
    best_break: Option<usize>,
}

impl Lines {
    pub fn with_capacity(capacity: usize) -> Lines {
        Lines { text: Vec::with_capacity(capacity), line_start: 0, last_break: 0, best_break: None }
    }

    #[inline(always)]
    pub fn allow_break(&mut self) {
        self.last_break = self.text.len();
    }

    #[inline(always)]
    pub fn favour_break(&mut self) {
        self.allow_break();
        self.best_break = Some(self.text.len());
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

    fn break_line(&mut self) -> Result<(), &'static Objection> {
        let best = self.best_break.take().filter(|&best| self.text.len() - best <= WIDTH);
        let at = best.unwrap_or(self.last_break);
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
