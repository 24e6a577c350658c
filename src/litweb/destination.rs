//! The option `--output` of `merge` and `diff`.

use std::path::PathBuf;
use std::sync::Arc;

use tangle_core::internal::File;

use crate::system::{Failure, Outputs, print};

#[derive(clap::Args, Debug)]
pub struct Destination {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn write(&self, text: &[u8], inputs: &[Arc<File>]) -> Result<(), Failure> {
        let Some(path) = &self.output else { return print(text) };
        let mut outputs = Outputs::protecting(inputs.iter().map(|file| file.path.as_path()));
        outputs.add(path, text)?;
        outputs.commit()
    }
}
