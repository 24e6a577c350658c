//! The macro's `dialect`, and its numbers.

use crate::project::*;

#[test]
fn a_dialect_applies_to_both_outputs_and_sums_are_right() {
    let web = "@ @p program p(output);\nbegin write_ln(\"pool\":1, 1+8 Div 2:2, 10 20:5) end.\n";
    let main = r#"
        mod translated { web_macro::web_include!("a.web", dialect = "omega"); }
        mod text { web_macro::web_include!("a.web", dialect = "1983", emit = "pascal"); }
        fn main() -> std::process::ExitCode {
            assert!(text::PASCAL.contains("WRITELN(128:1,1+8 DIV 2:2"));
            translated::main()
        }"#;
    let project = Project::new("dialects", &[("src/a.web", web), ("src/main.rs", main)]);
    let run = project.cargo(&["run"]).succeeds();
    assert_eq!(run.stdout, "65536 5 1020\n");
    assert!(
        run.stderr.contains("run together") && !run.stderr.contains("folded"),
        "{}",
        run.stderr
    );

    project.folder.write("src/a.web", "@l rust\n@ @p fn main() {}\n");
    project.folder.write("src/main.rs", main.replace("1983", "1984"));
    let run = project.cargo(&["check"]);
    for words in ["`dialect` is for a Pascal web", "expected \"texlive\", \"1983\" or \"omega\""] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}
