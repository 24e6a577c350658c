//! `litweb completions` and `litweb man`, both made from the commands' own definitions.

use std::path::{Path, PathBuf};

use clap::{Command, CommandFactory};
use clap_complete::{Generator, Shell};
use clap_mangen::Man;

use super::Litweb;
use crate::system::{Failure, Outputs, print};
use crate::tangle::Tangle;
use crate::weave::Weave;

/// Write the script that lets a shell complete a command's options
#[derive(clap::Args, Debug)]
pub struct Completions {
    /// The shell
    shell: Shell,

    /// The command to complete
    #[arg(default_value = "litweb", value_parser = ["litweb", "tangle", "weave"])]
    command: String,

    /// Write the scripts of all three commands into a folder, and nothing to standard output
    #[arg(long, value_name = "FOLDER", conflicts_with = "command")]
    out_dir: Option<PathBuf>,
}

/// Write a manual page
#[derive(clap::Args, Debug)]
pub struct Manual {
    /// `litweb`, `tangle`, `weave`, or a subcommand such as `check`
    #[arg(default_value = "litweb")]
    page: String,

    /// Write all the pages into a folder, and nothing to standard output
    #[arg(long, value_name = "FOLDER", conflicts_with = "page")]
    out_dir: Option<PathBuf>,
}

/// A command's completion script or manual page.
struct Document {
    command: String,
    file_name: String,
    text: Vec<u8>,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        let scripts = commands().map(|mut command| {
            let (name, mut text) = (command.get_name().to_owned(), Vec::new());
            clap_complete::generate(self.shell, &mut command, &name, &mut text);
            Document { file_name: self.shell.file_name(&name), command: name, text }
        });
        write(&scripts, &self.command, self.out_dir.as_deref())
    }
}

impl Manual {
    pub fn run(self) -> Result<(), Failure> {
        let mut pages = Vec::new();
        for command in commands() {
            let mut command = command.disable_help_subcommand(true);
            command.build();
            for command in std::iter::once(&command).chain(command.get_subcommands()) {
                let source = concat!("litweb ", env!("CARGO_PKG_VERSION"));
                let (page, mut text) = (Man::new(command.clone()).source(source), Vec::new());
                page.render(&mut text).map_err(|error| Failure::new(error.to_string()))?;
                let command = command.get_name().to_owned();
                pages.push(Document { command, file_name: page.get_filename(), text });
            }
        }
        let page = self.page.strip_prefix("litweb-").unwrap_or(&self.page);
        write(&pages, page, self.out_dir.as_deref())
    }
}

fn commands() -> [Command; 3] {
    [Litweb::command(), Tangle::command(), Weave::command()]
}

/// Writes all the documents into a folder, or with no folder prints the one that is wanted.
fn write(documents: &[Document], wanted: &str, folder: Option<&Path>) -> Result<(), Failure> {
    let Some(folder) = folder else {
        let names: Vec<_> = documents.iter().map(|it| it.command.as_str()).collect();
        let missing = || Failure::new(format!("`{wanted}` is not one of {}", names.join(", ")));
        return print(&documents.iter().find(|it| it.command == wanted).ok_or_else(missing)?.text);
    };
    let mut outputs = Outputs::protecting([]);
    for Document { file_name, text, .. } in documents {
        outputs.add_inside(folder, Path::new(file_name), text)?;
    }
    outputs.commit()
}
