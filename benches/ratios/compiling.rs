//! How long a user of `web_include!` waits for cargo.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::common::{Folder, Run, TANGLE, repository};
use crate::rust_webs;
use crate::timing::{cell, prepared_medians, ratio};

const COLD_ROUNDS: usize = 3;
const EDITS: usize = 21;
const MODULES: usize = 300;

pub const CALL: &str = "web_macro::web_include!(\"lib.web\");\n";

pub fn waits() {
    println!("| wait | peer | peer, ms | litweb, ms | ratio |\n|---|---|--:|--:|--:|");
    generated_web_after_edit();
    if let Some(folder) = env::var_os("LITWEB_CRATE") {
        crate_after_edit(folder.as_ref());
    }
    cold_check();
    first_command();
}

fn row(wait: &str, peer: &str, [theirs, ours]: [Option<f64>; 2]) {
    println!("| {wait} | {peer} | {} | {} | {} |", cell(theirs), cell(ours), ratio(ours, theirs));
}

fn generated_web_after_edit() {
    let (plain, literate) = (project(""), project(&macro_dependency()));
    literate.write("src/lib.rs", CALL);
    literate.write("src/lib.web", rust_webs::generate(MODULES));
    let tangled = plain.join("src/lib.rs");
    literate.run(TANGLE, &["src/lib.web", "-", &tangled.to_string_lossy()]).succeeds();
    after_edit(&format!("{MODULES} modules"), &plain, &literate);
}

fn crate_after_edit(original: &Path) {
    let [plain, literate] = ["", &macro_dependency()].map(|dependency| {
        let copy = Folder::new();
        copy_files(original, &copy, Path::new(""));
        append(&copy, "Cargo.toml", &format!("\n{dependency}\n[workspace]\n"));
        copy
    });
    let (header, web) = rust_webs::wrap(&original.join("src"));
    literate.write("src/lib.rs", header + CALL);
    literate.write("src/lib.web", web);
    after_edit(&original.file_name().unwrap_or_default().to_string_lossy(), &plain, &literate);
}

/// Each edit changes the body of one function, which is the last in both projects.
fn after_edit(name: &str, plain: &Folder, literate: &Folder) {
    append(literate, "src/lib.web", "\n@ The function to edit.\n@p\n");
    let [plain, literate] =
        [(plain, "src/lib.rs"), (literate, "src/lib.web")].map(|(folder, file)| {
            let text = fs::read_to_string(folder.join(file)).expect("the file has been written");
            let edit = move |round: usize| {
                folder.write(
                    file,
                    format!("{text}/// Edited.\npub fn edited() -> usize {{ {round} }}\n"),
                );
                cargo(folder, &["check"])
            };
            Run::of(&mut edit(EDITS)).succeeds();
            edit
        });
    let times = prepared_medians(EDITS, [&plain, &literate]);
    row(&format!("check after an edit, {name}"), "the same in `.rs` files", times);
}

/// Cargo compiles a dependency incrementally, which is slower, only if it is given by path.
fn cold_check() {
    let (theirs, ours) =
        (project("[dependencies]\nthiserror = \"2\""), project(&macro_dependency()));
    theirs
        .write("src/lib.rs", "#[derive(Debug, thiserror::Error)] #[error(\"no\")] pub struct No;");
    ours.write("src/lib.rs", CALL);
    ours.write("src/lib.web", rust_webs::generate(3));
    for folder in [&theirs, &ours] {
        Run::of(&mut cargo(folder, &["fetch"])).succeeds();
    }
    let [theirs, by_path, by_git] = prepared_medians(
        COLD_ROUNDS,
        [&|_| cold(&theirs, &["check"]), &|_| cold(&ours, &["check"]), &|_| {
            cold(&ours, &["check", "--config=build.incremental=false"])
        }],
    );
    row("cold check, macro by path", "a crate that uses thiserror", [theirs, by_path]);
    row("cold check, not incremental", "a crate that uses thiserror", [theirs, by_git]);
}

fn first_command() {
    let folder = Folder::new();
    let in_repository = |arguments: &[&str]| {
        let mut command = cold(&folder, arguments);
        command.current_dir(repository());
        command
    };
    let with_commands = |_| in_repository(&["build", "--example", "primes", "--lib"]);
    let alone = |_| in_repository(&["run", "--example", "primes"]);
    let times = prepared_medians(COLD_ROUNDS, [&with_commands, &alone]);
    row("cold `cargo run --example primes`", "building it and the commands' library", times);
}

/// A library with no source yet. `dependencies` is part of its manifest.
pub fn project(dependencies: &str) -> Folder {
    let package = "[package]\nname = \"timed\"\nedition = \"2024\"";
    let manifest = format!("{package}\n{dependencies}\n[workspace]\n");
    let folder = Folder::with(&[("Cargo.toml", &manifest), ("src/lib.rs", "")]);
    folder.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).expect("a lock file"));
    folder
}

pub fn macro_dependency() -> String {
    format!("[dependencies.web-macro]\npath = {:?}", repository().join("web-macro"))
}

/// Empties the folder's build directory, and gives a command that fills it.
fn cold(folder: &Folder, arguments: &[&str]) -> Command {
    if folder.join("target").exists() {
        fs::remove_dir_all(folder.join("target")).expect("the build directory can be removed");
    }
    cargo(folder, arguments)
}

pub fn cargo(folder: &Folder, arguments: &[&str]) -> Command {
    let mut cargo = folder.command(env!("CARGO"));
    cargo.args(arguments).env("CARGO_TARGET_DIR", folder.join("target"));
    cargo.env_remove("CARGO_INCREMENTAL").env_remove("RUSTFLAGS");
    cargo
}

fn append(folder: &Folder, file: &str, text: &str) {
    folder.write(file, fs::read_to_string(folder.join(file)).expect(file) + text);
}

/// Copies what lies under `path` in a crate, except its build directory and its history.
pub fn copy_files(original: &Path, copy: &Folder, path: &Path) {
    for entry in fs::read_dir(original.join(path)).expect("LITWEB_CRATE is a folder").flatten() {
        let path = path.join(entry.file_name());
        if entry.path().is_file() {
            copy.write(&path.to_string_lossy(), fs::read(entry.path()).expect("a readable file"));
        } else if path != Path::new("target") && path != Path::new(".git") {
            copy_files(original, copy, &path);
        }
    }
}
