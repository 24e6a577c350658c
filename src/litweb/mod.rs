//! The command `litweb`: each subcommand is a file here.

mod merge;

use std::process::ExitCode;

use crate::args::parse;
use crate::system::exit_code;

/// Work with literate programs in Knuth's WEB
#[derive(clap::Parser, Debug)]
#[command(name = "litweb", version)]
pub struct Litweb {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand, Debug)]
enum Command {
    Merge(merge::Merge),
}

pub fn main() -> ExitCode {
    parse().map_or_else(|status| status, Litweb::run)
}

impl Litweb {
    fn run(self) -> ExitCode {
        match self.command {
            Command::Merge(merge) => exit_code(merge.run()),
        }
    }
}
