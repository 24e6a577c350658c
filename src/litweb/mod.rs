//! The command `litweb` and its subcommands.

mod build;
mod changes;
mod check;
mod destination;
mod diff;
mod expand;
mod fmt;
mod manuals;
mod merge;
mod run;
mod serve;
mod stitch;

use std::process::ExitCode;

use crate::args::{CheckArgs, parse};
use crate::lsp;
use crate::system::exit_code;
use destination::Destination;

/// Work with literate programs in Knuth's WEB
#[derive(clap::Parser, Debug)]
#[command(name = "litweb", version)]
struct Litweb {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand, Debug)]
enum Command {
    Check(check::Check),
    Expand(expand::Expand),
    Run(run::Run),
    Build(build::Build),
    Serve(serve::Serve),
    Stitch(stitch::Stitch),
    Fmt(fmt::Fmt),
    Merge(merge::Merge),
    Diff(diff::Diff),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp {
        /// Some editors pass this to every server
        #[arg(long, hide = true)]
        stdio: bool,

        #[command(flatten)]
        check_args: CheckArgs,
    },
    Completions(manuals::Completions),
    Man(manuals::Manual),
}

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    parse().map_or_else(|status| status, Litweb::run)
}

impl Litweb {
    fn run(self) -> ExitCode {
        match self.command {
            Command::Check(check) => exit_code(check.run()),
            Command::Expand(expand) => exit_code(expand.run()),
            Command::Run(run) => run.run().unwrap_or_else(|failure| exit_code(Err(failure))),
            Command::Build(build) => exit_code(build.run()),
            Command::Serve(serve) => exit_code(serve.run()),
            Command::Stitch(stitch) => exit_code(stitch.run()),
            Command::Fmt(fmt) => exit_code(fmt.run()),
            Command::Merge(merge) => exit_code(merge.run()),
            Command::Diff(diff) => exit_code(diff.run()),
            Command::Lsp { check_args, .. } => exit_code(lsp::serve(check_args.checker())),
            Command::Completions(completions) => exit_code(completions.run()),
            Command::Man(manual) => exit_code(manual.run()),
        }
    }
}
