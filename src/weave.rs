//! The command `weave`.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use weave_core::internal::weave_into;
use weave_core::{Format, Options, Woven};

use crate::args::{FileArgs, parse_like_tex_live};
use crate::system::{Failure, Outputs, disk, exit_code, print, report};

/// Turn a web into a document
///
/// An option may have one dash or two, and may be cut to any prefix that tells it apart.
#[derive(clap::Parser, Debug)]
#[command(name = "weave", version)]
pub(crate) struct Weave {
    #[command(flatten)]
    files: FileArgs,

    /// What to write
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    to: Target,

    /// Leave out the index, the list of modules and the contents
    #[arg(short = 'x')]
    no_index: bool,

    /// Have TeX load `pwebmac`, which makes links in PDF, in place of `webmac`
    #[arg(short = 'p')]
    pdf_macros: bool,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum Target {
    /// Plain TeX
    #[default]
    Tex,
    /// One web page that needs no other file
    Html,
}

const TEX_LIVE_OPTIONS: &[&str] = &["help", "version"];

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    parse_like_tex_live(TEX_LIVE_OPTIONS)
        .map_or_else(|status| status, |it: Weave| exit_code(it.run()))
}

impl Weave {
    fn run(&self) -> Result<(), Failure> {
        let (format, extension) = match self.to {
            Target::Tex => (Format::Tex, "tex"),
            Target::Html => (Format::Html, "html"),
        };
        let options =
            Options::new().format(format).index(!self.no_index).pdf_macros(self.pdf_macros);
        let web = self.files.read("weave")?;
        let mut outputs = Outputs::protecting(web.paths());
        let (mut woven, mut has_text) = (Woven::default(), false);
        let (mut load, mut also_read) = (disk::beside(&web), Vec::new());
        let mut loader = |path: &Path| load(path).inspect(|_| also_read.push(path.to_owned()));
        let staged = outputs.add_with(&self.files.output(extension), |file| {
            let mut written = Ok(());
            woven = weave_into(&web, &options, Some(&mut loader), &mut |chunk| {
                has_text = true;
                if written.is_ok() {
                    written = file.write_all(chunk);
                }
            });
            written
        });
        // The process is about to end, so freeing the web would only take time.
        std::mem::forget(web);
        print(woven.trace.as_bytes())?;

        let reported = report(&woven.diagnostics);
        staged?;
        also_read.iter().try_for_each(|path| outputs.check_not_replaced(path))?;
        if reported.is_ok() || (self.files.keep_going && has_text) {
            outputs.commit()?;
        }
        reported
    }
}
