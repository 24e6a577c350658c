//! `litweb merge`.

use std::path::PathBuf;

use tangle_core::diagnostic::Diagnostics;
use tangle_core::source::Source;

use crate::args::WebArgs;
use crate::system::{Failure, disk, print, report};

/// Apply change files to a web, in order
#[derive(clap::Args, Debug)]
pub struct Merge {
    /// The web
    web: PathBuf,

    /// Change files
    changes: Vec<PathBuf>,
}

impl Merge {
    pub fn run(self) -> Result<(), Failure> {
        let input = WebArgs { change: self.changes, define: Vec::new() }.input(&self.web, None);
        let mut diagnostics = Diagnostics::default();
        let source = Source::read(&input, &mut disk::read, &mut diagnostics)?;
        report(&diagnostics.into_vec())?;
        print(source.text())
    }
}
