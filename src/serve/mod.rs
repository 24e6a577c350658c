//! The preview server: it weaves a web at each save, and has the browser reload the page.
//!
//! The calling thread watches the files and weaves. The others answer requests from memory, so no
//! request can name a file.

mod http;
mod page;
mod watch;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::thread;

use tangle_core::{Diagnostic, Input, Web};
use weave_core::{Format, Options, weave_with};

use crate::system::{Failure, disk, print, report};
use page::{LatestPage, Page};
use watch::Watcher;

/// Serves a web's page until the process is stopped.
pub fn serve(input: &Input, listener: TcpListener) -> Result<(), Failure> {
    let cannot_serve = |error: io::Error| Failure::new(format!("cannot serve the page: {error}"));
    let address = listener.local_addr().map_err(cannot_serve)?;

    let mut preview = Preview { input, watcher: Watcher::default(), last_good: None };
    // A file that cannot be read at the start is more likely a wrong name than a save in progress.
    let diagnostics = preview.weave()?;
    let latest = Arc::new(LatestPage::new(preview.show(&diagnostics)));
    let shared = Arc::clone(&latest);
    thread::Builder::new().spawn(move || http::accept(&listener, &shared)).map_err(cannot_serve)?;
    print(format!("serving http://{address}/ (Ctrl-C stops)\n").as_bytes())?;

    loop {
        let changed = preview.watcher.wait_for_change();
        print(format!("{} has changed\n", changed.display()).as_bytes())?;
        let diagnostics = preview.weave().unwrap_or_else(|error| vec![error]);
        latest.replace(preview.show(&diagnostics));
    }
}

/// What is kept from one weaving to the next.
struct Preview<'i> {
    input: &'i Input,
    /// Has the files that the last weaving asked for, found or not.
    watcher: Watcher,
    /// The last page that was woven with no error.
    last_good: Option<String>,
}

impl Preview<'_> {
    /// Fails if the web or a change file cannot be read at all.
    fn weave(&mut self) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.watcher = Watcher::default();
        let web = Web::read(self.input, &mut self.watcher.recording(disk::read))?;
        let options = Options::new().format(Format::Html);
        let woven = weave_with(&web, &options, &mut self.watcher.recording(disk::beside(&web)));
        if !woven.has_errors() {
            self.last_good = String::from_utf8(woven.text).ok().filter(|page| !page.is_empty());
        }
        Ok(woven.diagnostics)
    }

    /// Shows the diagnostics on the terminal, and makes the page that shows them too.
    fn show(&self, diagnostics: &[Diagnostic]) -> Page {
        // An error is no reason to stop: the next save may mend it.
        let _ = report(diagnostics);
        Page::new(self.last_good.as_deref(), diagnostics)
    }
}
