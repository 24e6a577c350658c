//! `litweb lsp`.

use crate::args::CheckArgs;
use crate::system::Failure;

/// Serve an editor by the Language Server Protocol, on standard input and output
#[derive(clap::Args, Debug)]
pub struct Lsp {
    /// Some editors pass this to every server
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    check_args: CheckArgs,
}

impl Lsp {
    pub fn run(self) -> Result<(), Failure> {
        crate::lsp::serve(self.check_args.checker())
    }
}
