//! How long the language server takes to answer a key, beside TeX Live's reading of the same web.

use std::time::Instant;
use std::{env, fs};

use serde_json::json;

use crate::client::{Editor, range};
use crate::common::{self, Folder, oracle};
use crate::timing::{cell, median, medians, ratio};
use crate::webs::{self, Shape};

const WEBS: usize = 5;
const EDITS: usize = 40;

/// Times the largest webs under `LITWEB_CORPUS`, or else a generated one.
pub fn edit_to_diagnostics() {
    println!(
        "| web | MB | edit to diagnostics, ms | slowest, ms | TeX Live's tangle, ms | ratio |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    if env::var_os("LITWEB_CORPUS").is_none() {
        return time("program-1MB.web", &webs::generate(Shape::Program, 1_000_000));
    }
    let mut webs = common::corpus();
    webs.sort_by_key(|web| std::cmp::Reverse(web.metadata().map_or(0, |it| it.len())));
    for web in webs.iter().take(WEBS) {
        let name = web.file_name().unwrap_or_default().to_string_lossy();
        time(&name, &String::from_utf8_lossy(&fs::read(web).expect("the web can be read")));
    }
}

/// Adds a macro and takes it away again, so that a warning comes and goes. An error would spare
/// the server some of its checks.
fn time(name: &str, text: &str) {
    let mut editor = Editor::start(Folder::with(&[(name, text)]), &[], json!({}));
    editor.open(name);
    let before = editor.diagnostics(name);
    let last = text.lines().count();
    let edit = |round: usize| {
        let adds = round.is_multiple_of(2);
        let (end, new) = if adds { (last, "@ @d unheard_of==0\n") } else { (last + 1, "") };
        let start = Instant::now();
        editor.edit(name, range((last, 0), (end, 0)), new);
        let diagnostics = editor.diagnostics(name);
        let elapsed = start.elapsed();
        assert_eq!(diagnostics != before, adds, "the diagnostics must follow the edit");
        elapsed.as_secs_f64() * 1000.0
    };
    let times: Vec<f64> = (0..EDITS).map(edit).collect();
    let (slowest, ours) = (times.iter().copied().reduce(f64::max), Some(median(times)));

    let mut tangle = editor.folder.command(oracle("tangle"));
    tangle.arg(name);
    let [theirs] = medians([tangle]);
    let cells = [Some(text.len() as f64 / 1e6), ours, slowest, theirs].map(cell).join(" | ");
    println!("| {name} | {cells} | {} |", ratio(ours, theirs));
}
