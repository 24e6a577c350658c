//! `litweb serve`.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use crate::args::WebArgs;
use crate::serve::serve;
use crate::system::Failure;

/// The same port each time lets an open page outlive a restart.
const USUAL_PORT: u16 = 4984;

/// Show a web's page in a browser, and reload it at each save
///
/// Only this computer can reach the page. No file is written.
#[derive(clap::Args, Debug)]
pub struct Serve {
    /// The web
    web: PathBuf,

    #[command(flatten)]
    web_args: WebArgs,

    /// The port to listen on, or 0 for any [default: 4984, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Serve {
    pub fn run(self) -> Result<(), Failure> {
        let input = self.web_args.input(&self.web)?;
        let listener = match self.port {
            Some(port) => listen(port),
            None => listen(USUAL_PORT).or_else(|_| listen(0)),
        };
        let listener = listener.map_err(|error| {
            Failure::new(format!("cannot listen on port {}: {error}", self.port.unwrap_or(0)))
        })?;
        serve(&input, listener)
    }
}

fn listen(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
}
