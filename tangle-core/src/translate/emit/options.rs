//! What a user can choose about a translation.

/// How a Pascal web is translated.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Options {
    /// Whether a value outside its subrange, an overflow and an unmatched `case` are faults.
    pub checks: bool,
    /// Whether a `real` is stored in 32 bits, not 64.
    pub real32: bool,
    /// Areas, each with a path along which a name like `area:file` is looked up.
    pub areas: Vec<(String, String)>,
}

impl Options {
    /// Turns the optional checks on or off.
    #[must_use]
    pub fn checks(mut self, checks: bool) -> Self {
        self.checks = checks;
        self
    }

    /// Chooses between reals of 32 bits and of 64.
    #[must_use]
    pub fn real32(mut self, real32: bool) -> Self {
        self.real32 = real32;
        self
    }

    /// Builds a path for an area into the program.
    #[must_use]
    pub fn area(mut self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.areas.push((name.into(), path.into()));
        self
    }
}
