//! The programs in the manual work as it says.

use std::fs::{self, File};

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

#[test]
fn the_tutorial() {
    let block = |language| blocks("docs/tutorial.md", language);
    let project = Project::new(
        "words",
        &[
            ("src/main.rs", &block("rust")[0]),
            ("src/words.web", &block("web").join("\n")),
            ("input", "To be or not to be\n"),
        ],
    );
    let input = File::open(project.folder.join("input")).unwrap();
    assert_eq!(Run::of(project.command(&["run"]).stdin(input)).succeeds().stdout, block("text")[0]);
    assert!(project.cargo(&["test"]).succeeds().stdout.contains("2 passed"));
    assert_eq!(project.diagnostics(&["clippy", "--all-targets"]), [""; 0]);
}

#[test]
fn the_build_script() {
    let dependency = format!(
        "[build-dependencies]\ntangle-core = {{ path = {:?}, features = [\"rust\"] }}\n[workspace]",
        repository().join("tangle-core")
    );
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
