//! A cargo project in a temporary folder, which depends on our macro.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::common::*;

pub struct Project {
    pub folder: Folder,
}

/// All projects share this, so that the macro is compiled once. trybuild uses it for `tests/ui` too.
pub fn target_dir() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild")
}

/// The name must be one that no other test uses. `more` is appended to the dependencies.
pub fn manifest(name: &str, more: &str) -> String {
    let web_macro = repository().join("web-macro");
    format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nweb-macro.path = {web_macro:?}\n{more}\n"
    )
}

impl Project {
    pub fn new(name: &str, files: &[(&str, &str)]) -> Project {
        let folder = Folder::with(&[("Cargo.toml", &manifest(name, "[workspace]"))]);
        folder.write("Cargo.lock", std::fs::read(repository().join("Cargo.lock")).unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        Project { folder }
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut cargo = self.folder.command(env!("CARGO"));
        cargo.args(arguments).env("CARGO_TARGET_DIR", target_dir()).env_remove("RUSTFLAGS");
        cargo.env_remove("LITWEB_SHADOWS");
        cargo.envs([
            ("CARGO_NET_OFFLINE", "true"),
            ("CARGO_INCREMENTAL", "0"),
            ("CARGO_PROFILE_DEV_DEBUG", "false"),
            ("CARGO_TERM_COLOR", "never"),
            ("RUST_BACKTRACE", "0"),
        ]);
        cargo
    }

    pub fn cargo(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Runs `cargo fix` or `cargo clippy --fix`, which must not find its own fixes faulty.
    #[track_caller]
    pub fn fix(&self, arguments: &[&str]) {
        let report = self.cargo(&[arguments, &["--allow-no-vcs"]].concat()).succeeds().stderr;
        assert!(!report.contains("failed to automatically apply fixes"), "{report}");
        assert!(!report.contains("error applying suggestions"), "{report}");
    }

    /// The compiler's diagnostics, each as `code file:line:column`, sorted.
    pub fn diagnostics(&self, arguments: &[&str]) -> Vec<String> {
        let run = self.cargo(&[arguments, &["--message-format=json"]].concat());
        assert!(run.stdout.contains("build-finished"), "{}", run.stderr);
        let ours = self.folder.path().file_name().unwrap().to_str().unwrap();
        let summary = |line: &str| {
            let line: Value = serde_json::from_str(line).ok()?;
            let message =
                line.get("message").filter(|_| line["manifest_path"].to_string().contains(ours))?;
            let span =
                message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
            let code = message["code"]["code"].as_str().or(message["message"].as_str())?;
            let file = in_project(span["file_name"].as_str()?);
            Some(format!("{code} {file}:{}:{}", span["line_start"], span["column_start"]))
        };
        let mut all: Vec<_> = run.stdout.lines().filter_map(summary).collect();
        all.sort();
        all
    }
}

/// A path with `/` between its parts, and with `SHADOWS` for a shadow's folder in a build directory.
pub fn in_project(path: &str) -> String {
    let path = path.replace('\\', "/");
    let tail = path.split_once("/deps/webs/").and_then(|(_, rest)| rest.split_once('/'));
    tail.map_or(path.clone(), |(_, tail)| format!("SHADOWS/{tail}"))
}
