use std::fs;

use fastrand::Rng;

use crate::common::*;
use crate::{changes, litweb};

const FILES: &[(&str, &str)] = &[
    ("a.web", "one \t\ntwo\nthree\nfour\nfive"),
    ("b.ch", "@x\ntwo\n@y\n2\n2.5  \n@z\n@x\nfive\n@y\n@z\n"),
    ("c.ch", "@x\n2.5\nthree\n@y\n3\n@z\n"),
];

#[test]
fn changes_apply_in_order() {
    assert_eq!(litweb(FILES, &["merge", "a", "b", "c"]).succeeds().stdout, "one\n2\n3\nfour\n");
    assert_eq!(litweb(FILES, &["merge", "a", "b", "--change", "c"]).stdout, "one\n2\n3\nfour\n");
    let run = litweb(FILES, &["merge", "a", "c", "b"]).fails_with(&["c.ch:2:1", "does not match"]);
    assert_eq!(run.stdout, "");
}

#[test]
fn changes_are_combined() {
    let combined = "@x\ntwo\nthree\n@y\n2\n3\n@z\n\n@x\nfive\n@y\n@z\n\n";
    assert_eq!(litweb(FILES, &["merge", "--combine", "a", "b", "c"]).succeeds().stdout, combined);
}

#[test]
fn an_output_file_is_never_an_input_or_the_result_of_an_error() {
    let folder = Folder::with(FILES);
    folder.run(LITWEB, &["merge", "a", "b", "-o", "out"]).is_silent();
    folder.run(LITWEB, &["merge", "a", "c", "-o", "out"]).fails_with(&["does not match"]);
    assert_eq!(folder.text("out"), "one\n2\n2.5\nthree\nfour\n");
    folder.run(LITWEB, &["merge", "a", "b", "-o", "./a.web"]).fails_with(&["one of the inputs"]);
    folder.write("b.web", "one\n");
    folder.run(LITWEB, &["diff", "a", "b", "-o", "a.web"]).fails_with(&["one of the inputs"]);
    assert_eq!(folder.text("a.web"), FILES[0].1);
}

#[test]
fn includes_are_read_in_only_when_a_change_reaches_them() {
    let files = [
        ("a.web", "top\n@i part.web\nend\n"),
        ("part.web", "in\nside\n"),
        ("outer.ch", "@x\nend\n@y\n@i elsewhere.web\n@z\n"),
        ("inner.ch", "@x\nside\n@y\nout\n@z\n"),
    ];
    let merged = |arguments: &[&str]| {
        litweb(&files, &[&["merge", "a"], arguments].concat()).succeeds().stdout
    };
    assert_eq!(merged(&["outer"]), "top\n@i part.web\n@i elsewhere.web\n");
    assert_eq!(merged(&["inner"]), "top\nin\nout\nend\n");
    assert_eq!(merged(&["inner", "-c"]), "@x\nside\n@y\nout\n@z\n\n");
}

#[test]
fn a_rust_web_keeps_its_blanks() {
    let web = "@l rust\n@ A break  \nhere.\n";
    assert_eq!(litweb(&[("a.web", web)], &["merge", "a"]).stdout, web);
}

/// A folder with `a.web` and a chain of change files, their names, and the web they make.
fn chain(seed: u64) -> (Folder, Vec<String>, String) {
    let (mut rng, folder) = (Rng::with_seed(seed), Folder::new());
    let count = rng.usize(1..40);
    let mut web = changes::lines(&mut rng, count);
    folder.write("a.web", changes::text(&web));
    let names: Vec<_> = (0..rng.usize(1..5)).map(|at| format!("{at}.ch")).collect();
    names.iter().for_each(|name| folder.write(name, changes::change(&mut rng, &mut web)));
    let text = web.iter().map(|line| format!("{}\n", line.trim_end())).collect();
    (folder, names, text)
}

#[test]
fn a_combined_change_does_what_its_chain_does() {
    for seed in 0..cases(60) {
        let (folder, names, expected) = chain(seed);
        Run::of(folder.command(LITWEB).args(["merge", "-c", "-o", "all.ch", "a"]).args(names))
            .is_silent();
        assert_eq!(folder.run(LITWEB, &["merge", "a", "all"]).stdout, expected, "seed {seed}");
    }
}

/// `merge` must write what `tie -m` does, and `tie -m` must make the same of the combined changes.
#[track_caller]
fn compare_with_tie(folder: &Folder, files: &[String], context: &str) {
    let tie = |files: &[String]| {
        Run::of(folder.command(oracle("tie")).args(["-m", "theirs"]).args(files)).succeeds();
        folder.bytes("theirs").unwrap()
    };
    Run::of(folder.command(LITWEB).args(["merge", "-o", "ours"]).args(files)).is_silent();
    Run::of(folder.command(LITWEB).args(["merge", "-c", "-o", "all.ch"]).args(files)).is_silent();
    let ours = folder.bytes("ours").unwrap();
    assert_same(&ours, &tie(files), context);
    assert_same(&ours, &tie(&[files[0].clone(), "all.ch".to_owned()]), context);
}

#[test]
#[ignore = "needs TeX Live"]
fn generated_chains_match_tie() {
    for seed in 0..cases(150) {
        let (folder, names, _) = chain(seed);
        compare_with_tie(
            &folder,
            &[vec!["a.web".to_owned()], names].concat(),
            &format!("seed {seed}"),
        );
    }
}

/// Each web with its own change file, if it has one that applies, and with a generated one.
#[test]
#[ignore = "needs TeX Live"]
fn the_corpus_matches_tie() {
    for web in corpus() {
        let (folder, name) = (Folder::new(), web.display().to_string());
        let text = String::from_utf8_lossy(&fs::read(&web).unwrap()).into_owned();
        let mut lines = text.lines().map(str::to_owned).collect();
        folder.write("a.web", text);
        folder.write("a.ch", changes::change(&mut Rng::with_seed(1), &mut lines));
        compare_with_tie(&folder, &["a.web".to_owned(), "a.ch".to_owned()], &name);
        let own = web.with_extension("ch").display().to_string();
        if folder.run(oracle("tie"), &["-m", "theirs", &name, &own]).status == Some(0) {
            compare_with_tie(&folder, &[name.clone(), own], &name);
        }
    }
}
