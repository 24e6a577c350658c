//! The three file arguments of `tangle` and `weave`.

use std::path::{Path, PathBuf};

use tangle_core::Web;

use super::WebArgs;
use crate::system::search::{with_default_extension, with_suffix};
use crate::system::{Failure, disk};

#[derive(clap::Args, Clone, Debug)]
pub struct FileArgs {
    /// The web, which is looked for along WEBINPUTS; `.web` may be left out
    web: PathBuf,

    /// A change file, or `-` for none; `.ch` may be left out
    #[arg(value_name = "CHANGE")]
    first_change: Option<PathBuf>,

    /// The file to write [default: the web's name, in the current folder]
    out: Option<PathBuf>,

    #[command(flatten)]
    web_args: WebArgs,

    /// Write the output even if there are errors
    #[arg(long)]
    pub keep_going: bool,
}

impl FileArgs {
    /// Reads the web, along the search path of `program`.
    pub fn read(&self, program: &'static str) -> Result<Web, Failure> {
        let change = self.first_change.as_deref().filter(|&change| change != Path::new("-"));
        let input = self.web_args.input_for(program, &self.web, change)?;
        Ok(Web::read(&input, &mut disk::read)?)
    }

    /// The path of the main output, given its usual extension.
    pub fn output(&self, extension: &str) -> PathBuf {
        match &self.out {
            Some(out) => with_default_extension(out, extension),
            None => default_output(&self.web, extension),
        }
    }
}

/// The name that a web's main output has unless it is given another.
pub fn default_output(web: &Path, extension: &str) -> PathBuf {
    let web = with_default_extension(web, "web");
    let is_web = web.extension().is_some_and(|it| it == "web");
    let name = if is_web { web.file_stem() } else { web.file_name() };
    with_suffix(Path::new(name.unwrap_or_default()), extension)
}
