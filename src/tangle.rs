//! The command `tangle`.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use tangle_core::internal::{Diagnostics, parsed};
use tangle_core::{Diagnostic, Language, Pascal, RustOptions, Web};

use crate::args::{FileArgs, PascalArgs, TranslationArgs, parse_like_tex_live};
use crate::system::{Failure, Outputs, exit_code, report};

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

/// Files to write.
type Contents = Vec<(PathBuf, Vec<u8>)>;

impl Tangle {
    fn run(&self) -> Result<(), Failure> {
        // The process is about to end, and that frees it sooner.
        let web = ManuallyDrop::new(self.files.read("tangle")?);
        let (mut program, diagnostics) = self.program(&web)?;
        if parsed(&web).syntax.program.is_empty() && parsed(&web).has_output_files() {
            program.clear();
        }
        let further = web.output_files();
        // An error in a module that both the program and a file use is found twice.
        let mut distinct = Diagnostics::default();
        distinct.extend(diagnostics.into_iter().chain(further.diagnostics));
        let reported = report(&distinct.into_vec());
        if reported.is_ok() || self.files.keep_going {
            let mut outputs = Outputs::protecting(web.paths());
            program.iter().try_for_each(|(path, contents)| outputs.add(path, contents))?;
            let beside = self.files.output("p");
            let folder = beside.parent().unwrap_or(Path::new(""));
            for file in &further.files {
                outputs.add_inside(folder, &file.path, &file.contents)?;
            }
            outputs.commit()?;
        }
        reported
    }

    fn program(&self, web: &Web) -> Result<(Contents, Vec<Diagnostic>), Failure> {
        let is_rust = web.language() == Language::Rust;
        let target = self.to.unwrap_or(if is_rust { Target::Rust } else { Target::Pascal });
        let translation = self.translation.options();
        if (is_rust || target == Target::Pascal) && translation != Default::default() {
            let message = "`--checks`, `--real32` and `--area` need a Pascal web and `--to rust`";
            return Err(Failure::new(message));
        }
        Ok(match target {
            Target::Pascal => {
                let Pascal { program, pool, diagnostics, .. } =
                    web.to_pascal(&self.pascal.options());
                let path = self.files.output("p");
                let pool = pool.map(|pool| (path.with_extension("pool"), pool));
                ([(path, program)].into_iter().chain(pool).collect(), diagnostics)
            }
            Target::Rust => {
                let options = RustOptions::default().tangle(self.pascal.options());
                let rust = web.to_rust(&options.translation(translation));
                // Even with `--keep-going`, an empty file is no better than the old one.
                let is_made = !(rust.has_errors() && rust.program.is_empty());
                let file = is_made.then(|| (self.files.output("rs"), rust.program.into_bytes()));
                (file.into_iter().collect(), rust.diagnostics)
            }
        })
    }
}
