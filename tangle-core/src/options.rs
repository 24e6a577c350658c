//! The choices that shape a Pascal program.

/// Whose rules a Pascal web is held to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Those of TeX Live's `tangle`.
    #[default]
    TexLive,
    /// Those of Knuth's report of 1983.
    Report1983,
    /// Those of `otangle`, with which TeX Live builds XeTeX and Aleph. Its pool strings are
    /// numbered from 65536.
    Omega,
}

/// The case of identifiers in the Pascal that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// As typed.
    Mixed,
    /// Capitals only.
    Upper,
    /// Small letters only.
    Lower,
}

/// How a Pascal web is tangled. The default is what TeX Live's `tangle` does with no option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TangleOptions {
    /// Whose rules apply.
    pub dialect: Dialect,
    /// The case of identifiers.
    pub case: Case,
    /// Whether identifiers keep their underscores.
    pub underlines: bool,
    /// Whether identifiers must differ in more than case and underscores.
    pub strict: bool,
    /// Identifiers must differ within this many characters.
    pub unique_length: usize,
}

impl TangleOptions {
    /// The options that go with a dialect.
    pub fn new(dialect: Dialect) -> TangleOptions {
        let (case, strict, unique_length) = match dialect {
            Dialect::TexLive => (Case::Mixed, false, 32),
            Dialect::Report1983 => (Case::Upper, true, 7),
            Dialect::Omega => (Case::Mixed, false, 25),
        };
        TangleOptions { dialect, case, underlines: false, strict, unique_length }
    }
}

impl Default for TangleOptions {
    fn default() -> TangleOptions {
        TangleOptions::new(Dialect::default())
    }
}

impl Case {
    pub(crate) fn apply(self, letter: u8) -> u8 {
        match self {
            Case::Mixed => letter,
            Case::Upper => letter.to_ascii_uppercase(),
            Case::Lower => letter.to_ascii_lowercase(),
        }
    }
}

/// All that sets one dialect apart from the others, beyond its default options.
pub(crate) struct Rules {
    /// Identifiers are chopped to this length.
    pub identifier_length: usize,
    pub first_pool_string: i32,
    /// A numeric macro's magnitude is below two to this power.
    pub numeric_bits: u32,
    /// Whether a translation is free of that limit, and takes any integer.
    pub translates_wide_macros: bool,
    /// An octal constant takes no further digit once it has reached this.
    pub octal_ceiling: u64,
    pub hex_ceiling: u64,
    /// Whether every macro must be defined before it appears, and not just the numeric ones.
    pub definitions_first: bool,
    /// Whether parentheses must pair up in every text, and not just in a parametric macro's.
    pub always_balanced: bool,
    /// The case of the words that Stanford's characters stand for.
    pub operator_case: Case,
    /// Whether a macro may take its argument in square brackets.
    pub bracket_macros: bool,
    /// Whether a line may break inside a section's mark, such as `{12:}`.
    pub splits_section_marks: bool,
}

impl Dialect {
    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Dialect::TexLive => &Rules {
                identifier_length: 50,
                first_pool_string: 256,
                numeric_bits: 30,
                translates_wide_macros: true,
                octal_ceiling: 1 << 30,
                hex_ceiling: 1 << 30,
                definitions_first: false,
                always_balanced: false,
                operator_case: Case::Lower,
                bracket_macros: true,
                splits_section_marks: false,
            },
            Dialect::Report1983 => &Rules {
                identifier_length: 12,
                first_pool_string: 128,
                numeric_bits: 15,
                translates_wide_macros: false,
                octal_ceiling: 1 << 28,
                hex_ceiling: 1 << 27,
                definitions_first: true,
                always_balanced: true,
                operator_case: Case::Upper,
                bracket_macros: true,
                splits_section_marks: false,
            },
            Dialect::Omega => &Rules {
                identifier_length: 50,
                first_pool_string: 65536,
                numeric_bits: 30,
                translates_wide_macros: true,
                octal_ceiling: 1 << 28,
                hex_ceiling: 1 << 27,
                definitions_first: false,
                always_balanced: true,
                operator_case: Case::Lower,
                bracket_macros: false,
                splits_section_marks: true,
            },
        }
    }
}
