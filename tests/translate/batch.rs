//! Many translated programs in one executable, and the same programs under Free Pascal.

use std::fmt::Write;
use std::fs::File;
use std::path::Path;
use std::process::Command;

use tangle_core::internal::{Tokens, Translation, parsed, translate};
use tangle_core::translate::Options;
use tangle_core::{Diagnostic, TangleOptions, Web};

use crate::common::{Folder, Run};

/// The words after `% KEY:` in a web's limbo.
pub fn setting<'a>(web: &'a str, key: &str) -> Vec<&'a str> {
    let words = web.lines().find_map(|line| line.strip_prefix(&format!("% {key}:")));
    words.unwrap_or_default().split_whitespace().collect()
}

/// Translates a web with the options that its limbo asks for.
pub fn try_translation(name: &str, text: &[u8]) -> Result<Translation, Vec<Diagnostic>> {
    let asks = |option| setting(&String::from_utf8_lossy(text), "options").contains(&option);
    let options = Options::default().checks(asks("--checks")).real32(asks("--real32"));
    let web = Web::from_text(name, text).map_err(|error| vec![error])?;
    translate(&Tokens::of(parsed(&web), &TangleOptions::default())?, &options)
}

pub fn translation(name: &str, text: impl AsRef<[u8]>) -> Translation {
    try_translation(name, text.as_ref()).unwrap_or_else(|errors| panic!("{}", render(&errors)))
}

pub fn render(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(false) + "\n").collect()
}

/// A crate with a module for each program. Its `main` runs the one that `PROGRAM` names.
pub struct Batch {
    folder: Folder,
}

impl Batch {
    /// The runtime is most of a small program, so a copy of it that an earlier program has too is
    /// compiled only once.
    pub fn new(programs: impl IntoIterator<Item = (String, String)>) -> Batch {
        let folder = Folder::new();
        let (mut modules, mut arms) = (String::new(), String::new());
        let mut runtimes: Vec<String> = Vec::new();
        for (name, mut source) in programs {
            if let Some(runtime) = runtime_in(&source).map(str::to_owned) {
                let known = runtimes.iter().position(|known| *known == runtime);
                let number = known.unwrap_or_else(|| {
                    let number = runtimes.len();
                    let public = runtime.replacen("mod runtime", "pub mod runtime", 1);
                    // It keeps the lints that the module around it allows, and no others.
                    let allowed = allowed_lints(&source);
                    writeln!(modules, "{allowed} mod shared_{number} {{ {public} }}").unwrap();
                    runtimes.push(runtime.clone());
                    number
                });
                source = source.replace(&runtime, &format!("use crate::shared_{number}::runtime;"));
            }
            folder.write(&format!("web_{name}.rs"), source);
            writeln!(modules, "mod web_{name};").unwrap();
            writeln!(arms, "{name:?} => web_{name}::main(),").unwrap();
        }
        let main = format!(
            "#![forbid(unsafe_code)]\n#![deny(warnings)]\n{modules}\
             fn main() -> std::process::ExitCode {{\n\
             match std::env::var(\"PROGRAM\").unwrap().as_str() {{\n{arms}_ => unreachable!(),\n}}\n}}\n"
        );
        folder.write("main.rs", main);
        Batch { folder }
    }

    /// Requires a compiler to accept the crate without a word.
    #[track_caller]
    fn compile(self, compiler: &str, flags: &[&str]) -> Batch {
        let mut command = Command::new(compiler);
        command.arg(self.folder.join("main.rs")).arg("--out-dir").arg(self.folder.path());
        let run = Run::of(command.args(flags));
        assert!(run.status == Some(0) && run.stderr.is_empty(), "{}", run.stderr);
        self
    }

    /// A debug build: Rust's own overflow checks are on, and nothing is kept off the stack by luck.
    #[track_caller]
    pub fn build(self) -> Batch {
        self.compile("rustc", &["--edition=2024", "-Ccodegen-units=4"])
    }

    /// In the older of the two editions that a user's crate may have.
    #[track_caller]
    pub fn lint(self) {
        self.compile("clippy-driver", &["--edition=2021", "--emit=metadata"]);
    }

    pub fn run(&self, name: &str, arguments: &[&str], input: &[u8]) -> Run {
        run_with_input(&self.folder.join("main"), input, |command| {
            command.env("PROGRAM", name).args(arguments);
        })
    }
}

/// The item `mod runtime`, which is the last in the module of [`Translation::items`].
fn runtime_in(source: &str) -> Option<&str> {
    let items = source.split_once("\nmod translated {\n")?.1.strip_suffix("}\n")?;
    Some(&items[items.find("\nmod runtime {\n")?..])
}

/// The attributes of the module of [`Translation::items`].
fn allowed_lints(source: &str) -> &str {
    let (before, _) = source.split_once("\nmod translated {\n").unwrap();
    before.rsplit_once(';').unwrap().1
}

/// What a Pascal program prints when Free Pascal compiles it.
#[track_caller]
pub fn free_pascal(program: &[u8], input: &[u8]) -> String {
    let folder = Folder::new();
    folder.write("oracle.p", program);
    folder.run("fpc", &["-Miso", "oracle.p"]).succeeds();
    run_with_input(&folder.join("oracle"), input, |_| {}).succeeds().stdout
}

/// Runs a program in a folder of its own.
fn run_with_input(program: &Path, input: &[u8], prepare: impl FnOnce(&mut Command)) -> Run {
    let folder = Folder::new();
    folder.write("typed", input);
    let mut command = folder.command(program);
    prepare(command.stdin(File::open(folder.join("typed")).unwrap()));
    Run::of(&mut command)
}
