//! The command `litweb`: each subcommand is a module here.

mod changes;
mod destination;
mod diff;
mod merge;

use std::process::ExitCode;

use crate::args::parse;
use crate::system::exit_code;
use destination::Destination;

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
    Diff(diff::Diff),
}

pub fn main() -> ExitCode {
    parse().map_or_else(|status| status, Litweb::run)
}

impl Litweb {
    fn run(self) -> ExitCode {
        match self.command {
            Command::Merge(merge) => exit_code(merge.run()),
            Command::Diff(diff) => exit_code(diff.run()),
        }
    }
}
