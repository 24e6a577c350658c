//! `tangle` and `weave` beside TeX Live's, and how they grow with the web.

use std::path::Path;
use std::process::Command;

use crate::common::{self, Folder, TANGLE, WEAVE, oracle};
use crate::timing::{cell, medians, peak_memory, ratio};
use crate::webs::{self, Shape};

const COMMANDS: [(&str, &str); 2] = [("tangle", TANGLE), ("weave", WEAVE)];
const MEGABYTE: usize = 1_000_000;

pub fn generated() {
    let folder = Folder::new();
    heading();
    for (name, shape, size) in [
        ("program-1kB.web", Shape::Program, 1000),
        ("program-1MB.web", Shape::Program, MEGABYTE),
        ("program-10MB.web", Shape::Program, 10 * MEGABYTE),
        ("essay-10MB.web", Shape::Essay, 10 * MEGABYTE),
    ] {
        folder.write(name, webs::generate(shape, size));
        compare(&folder.join(name));
    }
}

pub fn corpus() {
    heading();
    common::corpus().iter().for_each(|web| compare(web));
}

fn heading() {
    println!("| web | command | TeX Live, ms | litweb, ms | times as fast | litweb, MB |");
    println!("|---|---|--:|--:|--:|--:|");
}

/// A dash in TeX Live's column means that the web is too much for it.
fn compare(web: &Path) {
    for (name, ours) in COMMANDS {
        let folders = [Folder::new(), Folder::new()];
        let (theirs, ours) =
            (on(&folders[0], &oracle(name), web), on(&folders[1], ours.as_ref(), web));
        let memory = cell(peak_memory(&ours));
        let [theirs, ours] = medians([theirs, ours]);
        let (web, speed) = (web.file_name().unwrap_or_default().display(), ratio(theirs, ours));
        println!("| {web} | {name} | {} | {} | {speed} | {memory} |", cell(theirs), cell(ours));
    }
}

pub fn growth() {
    println!("| shape | command | 1 MB, ms | 10 MB, ms | time grows | memory grows |");
    println!("|---|---|--:|--:|--:|--:|");
    for shape in [Shape::Program, Shape::ModuleNames, Shape::Macros, Shape::OneSection] {
        let folder = Folder::new();
        folder.write("small.web", webs::generate(shape, MEGABYTE));
        folder.write("large.web", webs::generate(shape, 10 * MEGABYTE));
        for (name, ours) in COMMANDS {
            let commands = ["small", "large"].map(|web| on(&folder, ours.as_ref(), web.as_ref()));
            let memory = ratio(peak_memory(&commands[1]), peak_memory(&commands[0]));
            let [small, large] = medians(commands);
            let time = ratio(large, small);
            println!(
                "| {shape:?} | {name} | {} | {} | {time} | {memory} |",
                cell(small),
                cell(large)
            );
        }
    }
}

fn on(folder: &Folder, program: &Path, web: &Path) -> Command {
    let mut command = folder.command(program);
    command.arg(web);
    command
}
