//! Small webs, each beside what it prints (`.out`) and what it is given to read (`.in`).
//!
//! Free Pascal decides what those under `iso/` print. For those under `dialect/` the manual does.

use std::fs;
use std::path::PathBuf;

use crate::batch::{Batch, free_pascal, setting, translation};
use crate::common::{Folder, assert_same, assert_snapshot, oracle, repository, webs_under};

struct Case {
    path: PathBuf,
    name: String,
    text: String,
}

impl Case {
    fn all_in(folder: &str) -> Vec<Case> {
        let case = |path: PathBuf| Case {
            name: path.file_stem().unwrap().display().to_string(),
            text: String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned(),
            path,
        };
        webs_under(&repository().join("tests/translate").join(folder))
            .into_iter()
            .map(case)
            .collect()
    }

    fn beside(&self, extension: &str) -> Vec<u8> {
        fs::read(self.path.with_extension(extension)).unwrap_or_default()
    }

    fn check(&self, batch: &Batch, input: &[u8]) {
        let run = batch.run(&self.name, &setting(&self.text, "arguments"), input).succeeds();
        assert_same(run.stdout.as_bytes(), &self.beside("out"), &self.name);
    }
}

/// The cases as `web_include!` has them.
fn batch<'a>(cases: impl IntoIterator<Item = &'a Case>) -> Batch {
    let items = |case: &Case| translation("case.web", case.beside("web")).items();
    Batch::new(cases.into_iter().map(|case| (case.name.clone(), items(case))))
}

fn check_all_in(folder: &str) {
    let cases = Case::all_in(folder);
    let batch = batch(&cases).build();
    cases.iter().for_each(|case| case.check(&batch, &case.beside("in")));
}

#[test]
fn the_language_of_the_standard() {
    check_all_in("iso");
}

#[test]
fn knuths_dialect() {
    check_all_in("dialect");
}

#[test]
fn text_is_read_with_any_line_ends() {
    let case = Case::all_in("iso").into_iter().find(|case| case.name == "text_files").unwrap();
    let batch = batch([&case]).build();
    let input = String::from_utf8(case.beside("in")).unwrap();
    for ends in [&["\r\n"][..], &["\r"], &["\n", "\r\n", "\r"]] {
        let lines = input.lines().zip(ends.iter().cycle());
        let text: String = lines.flat_map(|(line, end)| [line, end]).collect();
        case.check(&batch, text.as_bytes());
        case.check(&batch, text.trim_end().as_bytes());
    }
}

/// Each comment `{N: message}` says what the program stops with, at that line, when N is typed.
#[test]
fn a_fault_names_its_line_and_loses_no_output() {
    let cases = Case::all_in("faults");
    let batch = batch(&cases).build();
    for case in cases {
        let faults = case.text.lines().zip(1..).filter_map(|(text, line)| {
            let (choice, message) = text.strip_suffix('}')?.rsplit_once('{')?.1.split_once(": ")?;
            Some((choice, format!("error: case.web:{line}: {message}\n")))
        });
        let faults: Vec<_> = faults.collect();
        assert!(faults.len() > 1, "{} expects no faults", case.name);
        for (choice, message) in faults {
            let run = batch.run(&case.name, &[], choice.as_bytes());
            assert_eq!((run.status, &*run.stdout, run.stderr), (Some(1), "so far", message));
        }
        assert_eq!(batch.run(&case.name, &[], b"-1").succeeds().stdout, "so far and on");
    }
}

#[test]
#[ignore = "needs clippy"]
fn clippy_has_nothing_to_say() {
    let cases = ["iso", "dialect", "faults"].map(Case::all_in);
    batch(cases.iter().flatten()).lint();
}

#[test]
#[ignore = "needs TeX Live and fpc"]
fn free_pascal_prints_what_we_expect() {
    for case in Case::all_in("iso") {
        let folder = Folder::with(&[("case.web", &case.text)]);
        folder.run(oracle("tangle"), &["case.web"]).succeeds();
        let printed = free_pascal(&folder.bytes("case.p").unwrap(), &case.beside("in"));
        assert_snapshot(&case.path.with_extension("out"), &printed);
    }
}
