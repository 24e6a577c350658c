//! TeX must accept what we write.

use std::path::Path;

use fastrand::Rng;

use crate::common::{Folder, WEAVE, cases, oracle};
use crate::webs_in;

#[track_caller]
pub fn typeset(folder: &Folder, web: &Path, context: &str) -> String {
    let woven = folder.run(WEAVE, &[web.to_str().unwrap(), "-", "a"]);
    assert_eq!(woven.status, Some(0), "{context}\n{}", woven.stderr);
    let run = folder.run(oracle("tex"), &["-interaction=nonstopmode", "-halt-on-error", "a"]);
    assert!(
        run.status == Some(0) && run.stdout.contains("Output written"),
        "{context}\n{}",
        run.stdout
    );
    folder.text("a.log")
}

#[test]
#[ignore = "needs TeX Live"]
fn examples_and_samples() {
    for web in [webs_in("examples"), webs_in("tests/weave/webs")].concat() {
        let name = web.to_str().unwrap();
        let log = typeset(&Folder::new(), &web, name);
        assert!(!log.contains("Overfull"), "{name}\n{log}");
    }
}

#[rustfmt::skip]
const TEXT: &[&str] = &[
    "word", " ", " ", ". ", ", ", "\\", "\\end", "\\par", "{", "}", "#", "%", "&", "^", "^^M", "_", "~", "'", "!",
    "<", ">", "|", "é", "≤", "漢", "\x7f", "\x1b", "@@", "0", ":", "-",
    "a-very-long-word-that-goes-on-and-on-and-on-until-it-cannot-fit-on-one-line-of-the-output",
];
#[rustfmt::skip]
const MARKUP: &[&str] = &[
    "\n", "\n\n", "*", "**", "~~", "`", "`word`", "\"", "[", "](", ")", "![", "<a>", "<http://a/%>", "&mdash;",
    "\n# ", "\n> ", "\n- ", "\n7. ", "\n    ", "\n~~~\n", "\n---\n", "  \n", " $x^2$ ", " $$y$$ ", " $\\end$ ",
    "\n\n| a | b |\n|---|--:|\n| ", "@<Part...@>", "@^entry@>",
    "[^a]", "[^b]", "\n[^a]: ", "\n[^b]: ", "\n- [x] ", "\n> [!TIP]\n", " www.a.org/", "<!--", "-->",
];

#[test]
#[ignore = "needs TeX Live"]
fn any_text_in_a_markdown_web() {
    for seed in 0..cases(12) {
        let mut rng = Rng::with_seed(seed);
        let mut text = |lists: &[&[&str]], length: usize| -> String {
            let choices = lists.concat();
            (0..rng.usize(..length)).map(|_| choices[rng.usize(..choices.len())]).collect()
        };
        let mut web = format!("@l rust\n# {}\n", text(&[TEXT, MARKUP], 10));
        web += &format!("@ @<Part {} `word`@>=\nword\n", text(&[TEXT], 9));
        for section in 0..20 {
            let opening = ["@* ", "@ "][section % 2];
            let [comment, string, file] = [(); 3].map(|()| text(&[TEXT], 9));
            let [roman, typed, custom] = [(); 3].map(|()| text(&[TEXT], 5));
            web += &format!("{opening}{}\n", text(&[TEXT, MARKUP], 40));
            web += &format!("@ @p @<Part...@> // {comment}\nr\"{string}\"\n");
            web += &format!("@^{roman}@> @.{typed}@> @:{custom}@>\n");
            web += &format!("@ @(file{section}_#@>=\nx{file}\n");
        }
        let folder = Folder::with(&[("a.web", &web)]);
        typeset(&folder, Path::new("a.web"), &format!("seed {seed}:\n{web}"));
    }
}
