//! `litweb fmt`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use similar::TextDiff;
use tangle_core::Input;
use tangle_core::internal::{Diagnostics, File, FileRole, Includes, decode, read_source};

use crate::args::WebArgs;
use crate::format::{FileEdits, Request, format};
use crate::system::disk::{self, real_path};
use crate::system::edit::{apply_edits, edited_file};
use crate::system::{Failure, Outputs, print, report};

/// Format the code of Rust webs with rustfmt
///
/// Each code part is laid out as rustfmt would have it in the tangled file, by the project's
/// rustfmt.toml and edition. Included files are formatted too, and the new lines of a change file
/// that is given. Prose and definitions stay as they are. RUSTFMT names the program to run.
#[derive(clap::Args, Debug)]
pub struct Fmt {
    /// The webs
    #[arg(required = true, value_name = "WEB")]
    webs: Vec<PathBuf>,

    /// Write nothing; show what would change, and fail if anything would
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    web_args: WebArgs,
}

impl Fmt {
    pub fn run(self) -> Result<(), Failure> {
        let inputs: Vec<_> = self.webs.iter().map(|web| self.input(web)).collect();
        // `*.web` may name a file that is no web by itself. It is formatted with its includer.
        let included: HashSet<_> = inputs.iter().flatten().flat_map(included_files).collect();
        let mut has_failed = false;
        for input in inputs {
            let result = input.and_then(|input| match included.contains(&real_path(&input.web)) {
                true => Ok(()),
                false => self.format(&input),
            });
            has_failed |= result.is_err();
            _ = report(&result.err().unwrap_or_default().0);
        }
        if has_failed { Err(Failure::default()) } else { Ok(()) }
    }

    /// `a.ch` stands for `a.web` with that change file.
    fn input(&self, name: &Path) -> Result<Input, Failure> {
        match name.extension().is_some_and(|it| it == "ch") {
            true => Ok(self.web_args.input(&name.with_extension("web"))?.change(name)),
            false => self.web_args.input(name),
        }
    }

    fn format(&self, input: &Input) -> Result<(), Failure> {
        // A change that does not match is an error, since its new lines would be left out.
        let mut errors = Diagnostics::default();
        read_source(input, &mut disk::read, Includes::Expand, &mut errors)?;
        report(&errors.into_vec())?;

        let namesake = Some(input.web.with_extension("ch")).filter(|it| it.is_file());
        let variants: Vec<_> =
            namesake.iter().map(|it| Input::new(&input.web).change(it)).collect();
        let (load, is_trial) = (&disk::read, self.check);
        let formatted =
            format(&Request { input, variants: &variants, only: None, load, is_trial })?;
        report(&formatted.warnings)?;
        if self.check {
            formatted
                .files
                .iter()
                .try_for_each(|(file, edits)| print(diff(file, edits).as_bytes()))?;
            return if formatted.files.is_empty() { Ok(()) } else { Err(Failure::default()) };
        }
        let mut outputs = Outputs::protecting([]);
        for (file, edits) in &formatted.files {
            outputs.add(&file.path, &edited_file(file, edits)?)?;
        }
        outputs.commit()
    }
}

/// The real paths of the files that a web includes. There are none if its includes are in error,
/// so that two files which include each other do not both go unread.
fn included_files(input: &Input) -> Vec<PathBuf> {
    let mut errors = Diagnostics::default();
    let source = read_source(input, &mut disk::read, Includes::Expand, &mut errors);
    let files = source.iter().filter(|_| !errors.has_errors()).flat_map(|it| it.files());
    files.filter(|it| it.role == FileRole::Included).map(|it| real_path(&it.path)).collect()
}

fn diff(file: &File, edits: &FileEdits) -> String {
    let (name, edited) = (file.path.to_string_lossy(), apply_edits(&file.text, edits));
    let (old, new) = (decode(&file.text), decode(&edited));
    TextDiff::from_lines(&*old, &*new).unified_diff().header(&name, &name).to_string()
}
