//! `litweb merge`.

use std::path::PathBuf;

use tangle_core::Input;
use tangle_core::internal::{Diagnostics, Includes, Source, read_source};

use super::Destination;
use super::changes::{self, Version};
use crate::args::WebArgs;
use crate::system::{Failure, disk, report};

/// Apply change files to a web, or combine them into one
#[derive(clap::Args, Debug)]
pub struct Merge {
    /// The web
    web: PathBuf,

    /// Change files, which are applied in order
    #[arg(value_name = "CHANGE")]
    changes: Vec<PathBuf>,

    /// Apply a further change file, after those
    #[arg(long, value_name = "FILE")]
    change: Vec<PathBuf>,

    /// Write one change file that does what all of them do, and not the changed web
    #[arg(short, long)]
    combine: bool,

    #[command(flatten)]
    destination: Destination,
}

impl Merge {
    pub fn run(self) -> Result<(), Failure> {
        let change = [self.changes, self.change].concat();
        let input = WebArgs { change, ..WebArgs::default() }.input(&self.web)?;
        let mut diagnostics = Diagnostics::default();
        let merged = read_source(&input, &mut disk::read, Includes::Keep, &mut diagnostics)?;
        report(&diagnostics.into_vec())?;
        let text = if self.combine { combine(&merged)? } else { Version::merged(&merged).text() };
        self.destination.write(&text, merged.files())
    }
}

fn combine(merged: &Source) -> Result<Vec<u8>, Failure> {
    if let Some(combined) = changes::combined(merged) {
        return Ok(combined?);
    }
    // The changes reach into included files, so compare with the web that has those read in.
    let input = Input::new(&merged.files()[0].path);
    let original =
        read_source(&input, &mut disk::read, Includes::Expand, &mut Diagnostics::default())?;
    Ok(changes::between(&Version::merged(&original), &Version::merged(merged), &[])?)
}
