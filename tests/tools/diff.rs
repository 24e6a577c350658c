use fastrand::Rng;

use crate::common::*;
use crate::{changes, litweb};

fn diff(old: &str, new: &str) -> Run {
    litweb(&[("old.web", old), ("new.web", new), ("part.web", "b\n")], &["diff", "old", "new"])
}

#[test]
fn a_change_starts_at_a_line_that_is_unique() {
    for (old, new, expected) in [
        ("a\nb\nc\n", "a\nb\nc\n", ""),
        ("a\nb \nc\n", "a\nb\nc\t", ""),
        ("a\nb\nc\n", "a\nB\nc\n", "@x\nb\n@y\nB\n@z\n\n"),
        ("a\nb\nc\n", "a\nc\n", "@x\nb\n@y\n@z\n\n"),
        ("a\nb\n", "new\na\nb\n", "@x\na\n@y\nnew\na\n@z\n\n"),
        ("a\nb\n", "a\nb\nnew\n", "@x\nb\n@y\nb\nnew\n@z\n\n"),
        ("x\na\n\nx\n", "x\na\n\ny\n", "@x\na\n\nx\n@y\na\n\ny\n@z\n\n"),
        ("a\nx\nb\nx\n", "a\ny\nb\nx\n", "@x\na\nx\n@y\na\ny\n@z\n\n"),
        ("@i part.web\na\nb\n", "@i part.web\na\nB\n", "@x\na\nb\n@y\na\nB\n@z\n\n"),
        ("x\n@y\nb\nb\n", "x\n@y\nb\nc\n", "@x\nb\nb\n@y\nb\nc\n@z\n\n"),
        ("a\nb\nc\nd\n", "b\nc\nd\na\n", "@x\na\n@y\n@z\n\n@x\nd\n@y\nd\na\n@z\n\n"),
        ("@l rust\na\n", "@l rust\na  \n", "@x\na\n@y\na  \n@z\n\n"),
    ] {
        assert_eq!(diff(old, new).succeeds().stdout, expected, "{old:?} to {new:?}");
    }
}

#[test]
fn what_no_change_file_can_say_is_an_error() {
    for (old, new, words) in [
        ("a\n", "a\n@z b\n", ["cannot hold this line", "new.web:2:1"]),
        ("a\n@X\n", "a\n", ["cannot hold this line", "old.web:2:1"]),
        ("a\n@x\na\n", "a\n@x\nb\n", ["no change can be made to start", "old.web:3:1"]),
        ("\na\n", "b\n\na\n", ["before any text", "old.web:1:1"]),
        ("", "a\n", ["before any text", "old.web"]),
    ] {
        assert_eq!(diff(old, new).fails_with(&words).stdout, "");
    }
}

#[test]
fn a_diff_merges_to_the_new_web() {
    for seed in 0..cases(200) {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(..60);
        let blanks = vec![String::new(); rng.usize(..2)];
        let old =
            [blanks.clone(), vec!["begin".to_owned()], changes::lines(&mut rng, count)].concat();
        let mut new = old.clone();
        for _ in 0..rng.usize(..8) {
            let (start, count) = (rng.usize(blanks.len()..=new.len()), rng.usize(..5));
            let end = new.len().min(start + rng.usize(..5));
            new.splice(start..end, changes::lines(&mut rng, count));
        }
        let folder =
            Folder::with(&[("old.web", &changes::text(&old)), ("new.web", &changes::text(&new))]);
        folder.run(LITWEB, &["diff", "old", "new", "-o", "a.ch"]).is_silent();
        let expected: String = new.iter().map(|line| format!("{}\n", line.trim_end())).collect();
        assert_eq!(folder.run(LITWEB, &["merge", "old", "a"]).stdout, expected, "seed {seed}");
    }
}
