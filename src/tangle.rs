//! The command `tangle`.

use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use tangle_core::internal::{Diagnostics, parsed};
use tangle_core::{Diagnostic, Language, Pascal, RustOptions, Web};

use crate::args::{FileArgs, PascalArgs, TranslationArgs, parse_like_tex_live};
use crate::system::{Failure, exit_code, report};
use crate::tangled::{self, Kind, Tangled};

/// Turn a web into a program
///
/// An option may have one dash or two, and may be cut to any prefix that tells it apart.
#[derive(clap::Parser, Debug)]
#[command(name = "tangle", version)]
pub(crate) struct Tangle {
    #[command(flatten)]
    files: FileArgs,

    /// The language to write [default: the web's own]
    #[arg(long, value_enum, value_name = "LANGUAGE")]
    to: Option<Target>,

    /// Write nothing, and fail if an output is missing or would change
    #[arg(long)]
    frozen: bool,

    /// Write `#line` into the C, C++ and Icon files, so that their compilers name the web
    #[arg(long)]
    line_directives: bool,

    #[command(flatten)]
    pascal: PascalArgs,

    #[command(flatten)]
    translation: TranslationArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    /// A `.p` file, and a `.pool` file if there are strings for one
    Pascal,
    /// One `.rs` file that stands alone
    Rust,
}

const TEX_LIVE_OPTIONS: &[&str] = &[
    "help",
    "version",
    "mixedcase",
    "uppercase",
    "lowercase",
    "underlines",
    "strict",
    "loose",
    "length",
];

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    parse_like_tex_live(TEX_LIVE_OPTIONS)
        .map_or_else(|status| status, |it: Tangle| exit_code(it.run()))
}

impl Tangle {
    fn run(&self) -> Result<(), Failure> {
        // The process is about to end, and that frees it sooner.
        let web = ManuallyDrop::new(self.files.read("tangle")?);
        let beside = self.files.output("p");
        let folder = beside.parent().unwrap_or(Path::new(""));
        let (mut files, diagnostics) = self.program(&web, folder)?;
        if parsed(&web).syntax.program.is_empty() && parsed(&web).has_output_files() {
            files.clear();
        }
        let further = web.output_files();
        // An error in a module that both the program and a file use is found twice.
        let mut distinct = Diagnostics::default();
        distinct.extend(diagnostics.into_iter().chain(further.diagnostics));
        let reported = report(&distinct.into_vec());
        if reported.is_err() && !self.files.keep_going {
            return reported;
        }
        if self.line_directives {
            files.extend(tangled::with_directives(parsed(&web), further.files));
        } else {
            files.extend(
                further
                    .files
                    .into_iter()
                    .map(|it| Tangled::new(it.path, it.contents, Kind::Further)),
            );
        }
        match self.frozen {
            true => tangled::check_current(folder, &files)?,
            false => tangled::write(&web, folder, &files)?,
        }
        reported
    }

    fn program(
        &self,
        web: &Web,
        folder: &Path,
    ) -> Result<(Vec<Tangled>, Vec<Diagnostic>), Failure> {
        let is_rust = web.language() == Language::Rust;
        let target = self.to.unwrap_or(if is_rust { Target::Rust } else { Target::Pascal });
        let translation = self.translation.options();
        if (is_rust || target == Target::Pascal) && translation != Default::default() {
            let message = "`--checks`, `--real32` and `--area` need a Pascal web and `--to rust`";
            return Err(Failure::new(message));
        }
        let file = |path: &Path, contents, kind| {
            Tangled::new(path.strip_prefix(folder).unwrap_or(path).to_owned(), contents, kind)
        };
        Ok(match target {
            Target::Pascal => {
                let Pascal { program, pool, diagnostics, .. } =
                    web.to_pascal(&self.pascal.options());
                let path = self.files.output("p");
                let pool = pool.map(|pool| file(&path.with_extension("pool"), pool, Kind::Pascal));
                (
                    [file(&path, program, Kind::Pascal)].into_iter().chain(pool).collect(),
                    diagnostics,
                )
            }
            Target::Rust => {
                let options = RustOptions::default().tangle(self.pascal.options());
                let rust = web.to_rust(&options.translation(translation));
                // Even with `--keep-going`, an empty file is no better than the old one.
                let is_made = !(rust.has_errors() && rust.program.is_empty());
                let made = is_made
                    .then(|| file(&self.files.output("rs"), rust.program.into_bytes(), Kind::Rust));
                (made.into_iter().collect(), rust.diagnostics)
            }
        })
    }
}
