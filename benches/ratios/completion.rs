//! Completion in semver as a web, beside rust-analyzer's in semver itself.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::{Value, json};

use crate::client::range;
use crate::common::{Folder, LITWEB, Run};
use crate::compiling::{CALL, cargo, copy_files, macro_dependency, project};
use crate::rust_webs;
use crate::server::Server;
use crate::timing::{cell, median, ratio};

/// The places are found by the text of this version.
const SEMVER: &str = "[dependencies]\nsemver = \"=1.0.28\"";

const WARM_UPS: usize = 5;
const ROUNDS: usize = 41;

/// A wait before each key, so that what one server does after an edit is not charged to the other.
const PAUSE: Duration = Duration::from_millis(100);

/// Where a key is typed: at the end of `let _ = {typed}`, in a new line below the line `after`.
struct Place {
    kind: &'static str,
    file: &'static str,
    after: &'static str,
    typed: &'static str,
    key: &'static str,
    expected: &'static str,
}

#[rustfmt::skip]
const PLACES: [Place; 5] = [
    Place { kind: "a method of `str`", file: "src/parse.rs", after: "let mut pos = Position::Major;", typed: "text", key: ".", expected: "strip_prefix" },
    Place { kind: "a field", file: "src/eval.rs", after: "for cmp in &req.comparators {", typed: "cmp", key: ".", expected: "minor" },
    Place { kind: "a local", file: "src/parse.rs", after: "let mut value = 0u64;", typed: "va", key: "l", expected: "value" },
    Place { kind: "a name to import", file: "src/parse.rs", after: "let mut comparators = Vec::new();", typed: "BTreeM", key: "a", expected: "BTreeMap" },
    Place { kind: "a path", file: "src/parse.rs", after: "pos = Position::Minor;", typed: "ErrorKind:", key: ":", expected: "Empty" },
];

pub fn beside_rust_analyzer() {
    let (plain, literate) = projects(&fetch_semver());
    let analyzer = env::var_os("LITWEB_RUST_ANALYZER").unwrap_or("rust-analyzer".into());
    let settings = json!({"checkOnSave": false});
    let mut litweb = literate.command(LITWEB);
    litweb.arg("lsp");
    let mut theirs = Server::start(plain.command(analyzer), &plain, settings.clone());
    let mut ours = Server::start(litweb, &literate, json!({"rust-analyzer": settings}));
    ours.open("src/lib.web");
    theirs.open("src/parse.rs");
    theirs.open("src/eval.rs");
    theirs.wait_until_idle();
    ours.wait_until_idle();

    println!("| completion of | rust-analyzer, ms | litweb, ms | ratio |\n|---|--:|--:|--:|");
    let mut totals = [0.0; 2];
    for place in &PLACES {
        let medians = time(place, [(&mut theirs, place.file), (&mut ours, "src/lib.web")]);
        row(&format!("{}, `{}{}`", place.kind, place.typed, place.key), medians);
        totals = [totals[0] + medians[0], totals[1] + medians[1]];
    }
    row("all together", totals);
}

fn row(title: &str, medians: [f64; 2]) {
    let [theirs, ours] = medians.map(Some);
    println!("| {title} | {} | {} | {} |", cell(theirs), cell(ours), ratio(ours, theirs));
}

/// The median milliseconds from the key to the list, for each server with its file.
fn time(place: &Place, mut sides: [(&mut Server<'_>, &str); 2]) -> [f64; 2] {
    let statement = format!("let _ = {}", place.typed);
    let lines = sides.each_mut().map(|(server, file)| {
        let text = server.folder.text(file);
        let line = 1 + text.lines().position(|it| it.trim() == place.after).expect(place.after);
        server.edit(file, range((line, 0), (line, 0)), &format!("{statement};\n"));
        line
    });
    let mut times = [Vec::new(), Vec::new()];
    for round in 0..WARM_UPS + ROUNDS {
        for (((server, file), line), times) in sides.iter_mut().zip(lines).zip(&mut times) {
            let (before, after) = ((line, statement.len()), (line, statement.len() + 1));
            thread::sleep(PAUSE);
            let start = Instant::now();
            server.edit(file, range(before, before), place.key);
            let list = server.complete(file, after);
            times.extend((round >= WARM_UPS).then_some(start.elapsed().as_secs_f64() * 1000.0));
            assert!(has_item(&list, place.expected), "no `{}` in {file}: {list}", place.expected);
            // Asking again makes rust-analyzer see the text without the key, or it would find that
            // nothing has changed since the last round.
            server.edit(file, range(before, after), "");
            server.complete(file, before);
        }
    }
    for ((server, file), line) in sides.iter_mut().zip(lines) {
        server.edit(file, range((line, 0), (line + 1, 0)), "");
    }
    times.map(median)
}

fn has_item(list: &Value, name: &str) -> bool {
    list["items"].as_array().into_iter().flatten().any(|item| item["filterText"] == name)
}

/// The folder in which cargo keeps semver.
fn fetch_semver() -> PathBuf {
    let user = project(SEMVER);
    let run = Run::of(&mut cargo(&user, &["metadata", "--format-version=1"])).succeeds();
    let metadata: Value = serde_json::from_str(&run.stdout).expect("cargo writes JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest =
        packages.find(|it| it["name"] == "semver").and_then(|it| it["manifest_path"].as_str());
    Path::new(manifest.expect("semver is a dependency")).with_file_name("")
}

/// semver's library as it is, and as a web. Neither has its tests or their dependencies.
fn projects(semver: &Path) -> (Folder, Folder) {
    let [plain, literate] = ["", &macro_dependency()].map(|dependency| {
        let folder = project(&format!("[features]\ndefault = [\"std\"]\nstd = []\n{dependency}"));
        folder.write("Cargo.toml", folder.text("Cargo.toml").replace("\"2024\"", "\"2021\""));
        folder
    });
    copy_files(semver, &plain, Path::new("src"));
    let (header, web) = rust_webs::wrap(&semver.join("src"));
    literate.write("src/lib.rs", header + CALL);
    literate.write("src/lib.web", rust_webs::split_functions(&web));
    for folder in [&plain, &literate] {
        Run::of(&mut cargo(folder, &["check"])).succeeds();
    }
    (plain, literate)
}
