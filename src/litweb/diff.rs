//! `litweb diff`.

use std::path::PathBuf;

use tangle_core::Input;
use tangle_core::internal::{Diagnostics, FileRole, Includes, load, read_source};

use super::Destination;
use super::changes::{self, Version};
use crate::system::search::Search;
use crate::system::{Failure, disk};

/// Write the change file that turns one web into another
#[derive(clap::Args, Debug)]
pub struct Diff {
    /// The web that the change file is for
    old: PathBuf,

    /// The web as it is to be
    new: PathBuf,

    #[command(flatten)]
    destination: Destination,
}

impl Diff {
    pub fn run(self) -> Result<(), Failure> {
        // Included files are read only so that no change matches in one. They need not exist.
        let input = Input::new(Search::new("tangle").find(&self.old, "web")?);
        let old =
            read_source(&input, &mut disk::read, Includes::Expand, &mut Diagnostics::default())?;
        let new = Search::new("tangle").find(&self.new, "web")?;
        let new = load(&new, FileRole::Web, &mut disk::read)?;
        let (web, included) = (&old.files()[0], &old.files()[1..]);
        let text = changes::between(&Version::of(web), &Version::of(&new), included)?;
        self.destination.write(&text, &[old.files(), &[new]].concat())
    }
}
