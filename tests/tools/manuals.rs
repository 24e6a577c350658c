use crate::common::*;
use crate::litweb;

#[test]
fn every_shell_completes_every_command() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let folder = Folder::new();
        folder.run(LITWEB, &["completions", shell, "--out-dir", "new"]).is_silent();
        let names = folder.names();
        assert_eq!(names.len(), 3);
        for (name, option) in names.iter().zip(["no-pascal-check", "underlines", "keep-going"]) {
            assert!(folder.text(name).contains(option), "{name}");
        }
        assert_eq!(
            folder.run(LITWEB, &["completions", shell, "tangle"]).stdout,
            folder.text(&names[1])
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs bash"]
fn bash_offers_the_options() {
    let script = r#"eval "$("$0" completions bash)"
        COMP_WORDS=(litweb expand --tr); COMP_CWORD=2; _litweb litweb --tr expand; echo "${COMPREPLY[@]}""#;
    assert_eq!(Folder::new().run("bash", &["-c", script, LITWEB]).succeeds().stdout, "--trace\n");
}

#[test]
fn every_command_and_subcommand_has_a_page() {
    let folder = Folder::new();
    folder.run(LITWEB, &["man", "--out-dir", "."]).is_silent();
    for (page, file, option) in [
        ("litweb", "litweb.1", r"litweb\-expand(1)"),
        ("tangle", "tangle.1", r"\-\-uppercase"),
        ("weave", "weave.1", r"\-\-change"),
        ("check", "litweb-check.1", r"\-\-message\-format"),
        ("litweb-merge", "litweb-merge.1", r"\-\-combine"),
    ] {
        let text = folder.run(LITWEB, &["man", page]).succeeds().stdout;
        assert!(text.contains(".TH ") && text.contains(option), "{text}");
        assert_eq!(text, folder.text(file));
    }
    litweb(&[], &["man", "tie"]).fails_with(&["`tie` is not one of litweb, "]);
}
