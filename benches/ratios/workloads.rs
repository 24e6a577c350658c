//! Our Pascal workloads, translated to Rust, beside the same compiled by `fpc -O2`.

use crate::common::{Folder, LITWEB, Run, TANGLE, repository, webs_under};
use crate::timing::{cell, medians, ratio};

pub fn beside_fpc() {
    println!("| workload | fpc -O2, ms | litweb, ms | times as fast |\n|---|--:|--:|--:|");
    for web in webs_under(&repository().join("benches/workloads")) {
        let (folder, path) = (Folder::new(), web.to_string_lossy());
        folder.run(TANGLE, &[&path, "-", "theirs.pas"]).succeeds();
        folder.run("fpc", &["-Miso", "-O2", "theirs.pas"]).succeeds();
        folder.run(LITWEB, &["build", &path, "-o", "ours"]).succeeds();
        let mut commands = ["theirs", "ours"].map(|program| {
            let mut command = folder.command(folder.join(program));
            // fpc puts a program's scratch files there.
            command.env("TMPDIR", folder.path());
            command
        });
        let [theirs, ours] = commands.each_mut().map(|command| Run::of(command).succeeds().stdout);
        assert_eq!(ours, theirs, "the two builds of {path} disagree");
        let [theirs, ours] = medians(commands);
        let name = web.file_stem().unwrap_or_default().display();
        println!("| {name} | {} | {} | {} |", cell(theirs), cell(ours), ratio(theirs, ours));
    }
}
