//! Arguments that several commands take.

mod files;
mod spelling;

use std::path::{Path, PathBuf};

pub use files::{FileArgs, default_output};
pub use spelling::{parse, parse_like_tex_live};
use tangle_core::{Case, Dialect, Input, TangleOptions, Web, translate};

use crate::analysis::check::Checker;
use crate::system::search::Search;
use crate::system::{Failure, disk};

/// What to do to a web as it is read.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct WebArgs {
    /// Apply a change file; several are applied in order
    #[arg(long, value_name = "FILE")]
    pub change: Vec<PathBuf>,

    /// Replace a macro's text or a Pascal constant's value, or add a macro
    #[arg(long, value_name = "NAME=TEXT", value_parser = name_and_text)]
    pub define: Vec<(String, String)>,
}

impl WebArgs {
    /// The files to read for `litweb`, which finds them as `tangle` does.
    pub fn input(&self, web: &Path) -> Result<Input, Failure> {
        self.input_for("tangle", web, None)
    }

    /// The files to read, with default extensions supplied and the path of `program` searched.
    fn input_for(
        &self,
        program: &'static str,
        web: &Path,
        first_change: Option<&Path>,
    ) -> Result<Input, Failure> {
        let mut search = Search::new(program);
        let mut input = Input::new(search.find(web, "web")?);
        for change in first_change.into_iter().chain(self.change.iter().map(PathBuf::as_path)) {
            input.changes.push(search.find(change, "ch")?);
        }
        input.defines = self.define.clone();
        Ok(input)
    }

    pub fn read(&self, web: &Path) -> Result<Web, Failure> {
        Ok(Web::read(&self.input(web)?, &mut disk::read)?)
    }
}

/// The rules for a Pascal web's identifiers and numbers. Of two that disagree, the last counts.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Pascal")]
pub struct PascalArgs {
    /// Whose rules to follow
    #[arg(long, value_enum, default_value_t)]
    dialect: DialectName,

    /// Keep the case of identifiers (the default)
    #[arg(long, overrides_with_all = ["uppercase", "lowercase"])]
    mixedcase: bool,

    /// Write identifiers in upper case
    #[arg(long, overrides_with_all = ["mixedcase", "lowercase"])]
    uppercase: bool,

    /// Write identifiers in lower case
    #[arg(long, overrides_with_all = ["mixedcase", "uppercase"])]
    lowercase: bool,

    /// Keep the underscores in identifiers
    #[arg(long)]
    underlines: bool,

    /// Require identifiers to differ in more than case and underscores
    #[arg(long, overrides_with = "loose")]
    strict: bool,

    /// Compare identifiers as they are written out (the default)
    #[arg(long, overrides_with = "strict")]
    loose: bool,

    /// Require identifiers to differ in their first N characters [default: 32]
    #[arg(long, value_name = "N")]
    length: Option<String>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum DialectName {
    /// TeX Live's tangle
    #[default]
    Texlive,
    /// Knuth's report of 1983
    #[value(name = "1983")]
    Report,
    /// TeX Live's otangle, for XeTeX and Aleph
    Omega,
}

impl PascalArgs {
    pub fn options(&self) -> TangleOptions {
        let mut options = TangleOptions::new(match self.dialect {
            DialectName::Texlive => Dialect::TexLive,
            DialectName::Report => Dialect::Report1983,
            DialectName::Omega => Dialect::Omega,
        });
        options.case = match self {
            PascalArgs { mixedcase: true, .. } => Case::Mixed,
            PascalArgs { uppercase: true, .. } => Case::Upper,
            PascalArgs { lowercase: true, .. } => Case::Lower,
            _ => options.case,
        };
        options.underlines = self.underlines;
        options.strict = (options.strict || self.strict) && !self.loose;
        if let Some(length) = &self.length {
            // As in TeX Live, what does not start with a positive number means "all of them".
            let digits = length.trim_start().trim_start_matches('+');
            let digits = digits.split(|it: char| !it.is_ascii_digit()).next().unwrap_or("");
            options.unique_length = digits.parse().ok().filter(|&it| it > 0).unwrap_or(usize::MAX);
        }
        options
    }
}

/// The rules by which `check` and `lsp` check a web.
#[derive(clap::Args, Clone, Debug)]
pub struct CheckArgs {
    /// Do not check the Pascal's syntax, names and types, as for a dialect that litweb lacks
    #[arg(long)]
    no_pascal_check: bool,

    #[command(flatten)]
    pascal: PascalArgs,
}

impl CheckArgs {
    pub fn checker(&self) -> Checker {
        Checker { options: self.pascal.options(), checks_pascal: !self.no_pascal_check }
    }
}

/// How a Pascal web is translated to Rust.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Pascal as Rust")]
pub struct TranslationArgs {
    /// Stop at a value outside its subrange, an overflow, or a `case` that nothing matches
    #[arg(long)]
    checks: bool,

    /// Store a real in 32 bits, not 64
    #[arg(long)]
    real32: bool,

    /// Have the program look along PATH for a file named like `NAME:file`
    #[arg(long, value_name = "NAME=PATH", value_parser = name_and_text)]
    area: Vec<(String, String)>,
}

impl TranslationArgs {
    pub fn options(&self) -> translate::Options {
        let options = translate::Options::default().checks(self.checks).real32(self.real32);
        self.area.iter().fold(options, |options, (name, path)| options.area(name, path))
    }
}

fn name_and_text(argument: &str) -> Result<(String, String), &'static str> {
    let (name, text) = argument.split_once('=').ok_or("expected a name, `=` and a text")?;
    Ok((name.trim().to_owned(), text.to_owned()))
}
