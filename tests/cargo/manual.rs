//! The programs and recipes in the manual work as it says.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use crate::common::*;
use crate::project::*;

/// The fenced blocks of a page that are in one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(repository().join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(String::from)
        .collect()
}

fn tutorial(name: &str) -> Project {
    let block = |language| blocks("docs/tutorial.md", language);
    Project::new(
        name,
        &[
            ("src/main.rs", &block("rust")[0]),
            ("src/words.web", &block("web").join("\n")),
            ("input", "To be or not to be\n"),
        ],
    )
}

#[test]
fn the_tutorial() {
    let (project, printed) = (tutorial("words"), &blocks("docs/tutorial.md", "text")[0]);
    let input = File::open(project.folder.join("input")).unwrap();
    assert_eq!(Run::of(project.command(&["run"]).stdin(input)).succeeds().stdout, *printed);
    assert!(project.cargo(&["test"]).succeeds().stdout.contains("2 passed"));
}

#[test]
#[ignore = "needs clippy"]
fn the_tutorial_passes_clippy() {
    assert_eq!(tutorial("linted-words").diagnostics(&["clippy", "--all-targets"]), [""; 0]);
}

#[test]
fn the_build_script() {
    let clone = repository().display().to_string().replace('\\', "/");
    let dependency = blocks("docs/macro.md", "toml")[0].replace("../litweb", &clone);
    // The page says that this smaller feature is enough for a Rust web.
    let dependency = dependency.replace("pretty", "rust") + "[workspace]";
    let project = Project::new(
        "",
        &[
            ("Cargo.toml", &manifest("scripted", &dependency)),
            ("build.rs", blocks("docs/macro.md", "rust").last().unwrap()),
            ("src/main.rs", r#"include!(concat!(env!("OUT_DIR"), "/foo.rs"));"#),
        ],
    );
    for n in ["1", "2"] {
        let web = format!("@l rust\n@ @d n = {n}\n@p fn main() {{ print!(\"{{}}\", n) }}");
        project.folder.write("src/foo.web", web);
        assert_eq!(project.cargo(&["run"]).succeeds().stdout, n);
    }
}

#[test]
#[ignore = "needs sh, tar and sed"]
fn unpacked_crates_find_each_other_by_path() {
    let folder = Folder::new();
    let cargo = |arguments: &[&str], manifest: &Path| {
        let mut cargo = folder.command(env!("CARGO"));
        cargo.args(arguments).arg("--offline").arg("--manifest-path").arg(manifest);
        Run::of(cargo.env("CARGO_TARGET_DIR", folder.path())).succeeds().stdout
    };
    let package = ["package", "--workspace", "--no-verify", "--allow-dirty"];
    cargo(&package, &repository().join("Cargo.toml"));

    let packages = fs::canonicalize(folder.join("package")).unwrap();
    let scripts = blocks("docs/install.md", "sh");
    let unpack = scripts.iter().find(|script| script.contains("tar ")).unwrap();
    Run::of(Command::new("sh").args(["-ec", unpack]).current_dir(&packages)).succeeds();

    // `litweb` depends on all three libraries, so its tree has every edge between our crates.
    let tree = cargo(&["tree", "--prefix=none"], &packages.join("litweb/Cargo.toml"));
    for name in ["tangle-core", "weave-core", "web-macro"] {
        let path = format!("({})", packages.join(name).display());
        let uses: Vec<_> = tree.lines().filter(|line| line.starts_with(name)).collect();
        assert!(!uses.is_empty() && uses.iter().all(|line| line.contains(&path)), "{tree}");
    }
}
