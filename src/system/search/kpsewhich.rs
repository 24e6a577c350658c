//! Asking TeX Live for a file, along the entries that need its `texmf.cnf` or its database.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::bytes::path_of;
use super::expand::{CONFIGURED_PATH, SEPARATOR};

/// How long to wait for an answer. `kpsewhich` may never leave a tree whose links form cycles.
const TIMEOUT: Duration = Duration::from_secs(20);

/// `None` also if `kpsewhich` is not installed. It is given only the entries that we could not
/// search in full, and is not run if there are none.
pub fn find(program: &str, entries: &[Vec<u8>], name: &Path) -> Option<PathBuf> {
    let entries = entries.iter().filter(|entry| needs_tex_live(entry));
    let entries: Vec<&[u8]> =
        entries.map(|entry| if entry == CONFIGURED_PATH { &[] } else { &entry[..] }).collect();
    if entries.is_empty() {
        return None;
    }
    let mut command = Command::new("kpsewhich");
    command.arg(format!("-progname={program}")).args(["-format=web", "-must-exist"]);
    // After `--`, a name that begins with a dash is not an option.
    command.arg("--").arg(name);
    command.env("WEBINPUTS", path_of(&entries.join(&SEPARATOR)));
    command.env_remove(format!("WEBINPUTS.{program}")).env_remove(format!("WEBINPUTS_{program}"));
    let output = output_of(&mut command)?;
    let line = output.strip_suffix(b"\n").unwrap_or(&output);
    Some(path_of(line.strip_suffix(b"\r").unwrap_or(line))).filter(|path| path.is_file())
}

/// Whether an entry is for the database, or has a variable or a user that we do not know.
fn needs_tex_live(entry: &[u8]) -> bool {
    entry.starts_with(b"!!") || entry.starts_with(b"~") || entry.contains(&b'$')
}

fn output_of(command: &mut Command) -> Option<Vec<u8>> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().ok()?;
    let mut stdout = child.stdout.take()?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut output = Vec::new();
        let _ = sender.send(stdout.read_to_end(&mut output).map(|_| output));
    });
    let output = receiver.recv_timeout(TIMEOUT);
    if output.is_err() {
        let _ = child.kill();
    }
    child.wait().ok().filter(|status| status.success())?;
    output.ok()?.ok()
}
