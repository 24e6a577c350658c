//! Our `tangle` beside TeX Live's.

use std::path::Path;

use crate::common::*;
use crate::generator;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    BothAccept,
    BothRefuse,
    /// TeX Live writes many megabytes, and we stop at our limit on work.
    PastOurLimit,
}

/// Runs both, and fails if they differ in any other way.
fn compare(files: &[(&str, &str)], arguments: &[&str], context: &str) -> Verdict {
    let (ours, theirs) = (Folder::with(files), Folder::with(files));
    let (our_run, their_run) =
        (ours.run(TANGLE, arguments), theirs.run(oracle("tangle"), arguments));
    let context =
        format!("{context}\ntangle {arguments:?}\n{}{}", our_run.stderr, their_run.stdout);
    let is_huge = |name: &String| theirs.bytes(name).unwrap().len() > 8 << 20;
    if our_run.stderr.contains("more than the limit") && theirs.names().iter().any(is_huge) {
        return Verdict::PastOurLimit;
    }
    assert_eq!(our_run.status, their_run.status, "{context}");
    if our_run.status != Some(0) {
        return Verdict::BothRefuse;
    }
    assert_eq!(ours.names(), theirs.names(), "{context}");
    for name in ours.names() {
        assert_same(&ours.bytes(&name).unwrap(), &theirs.bytes(&name).unwrap(), &context);
    }
    Verdict::BothAccept
}

/// Whether both accept a web that is within our limits.
#[must_use]
fn agree(files: &[(&str, &str)], arguments: &[&str], context: &str) -> bool {
    let verdict = compare(files, arguments, context);
    assert!(verdict != Verdict::PastOurLimit, "{context}\ntangle {arguments:?} is past a limit");
    verdict == Verdict::BothAccept
}

#[test]
#[ignore = "needs TeX Live"]
fn corpus_tangles_alike() {
    for options in ["-mixedcase", "-uppercase", "-underline", "-strict", "-length=12", "-length=40"]
    {
        let (mut alone, mut changed) = (0, 0);
        for web in corpus() {
            let (change, web) = (web.with_extension("ch"), web.to_str().unwrap());
            alone += usize::from(agree(&[], &[options, web], ""));
            if change.exists() {
                changed += usize::from(agree(&[], &[options, web, change.to_str().unwrap()], ""));
            }
        }
        println!("{options}: both accept {alone} webs alone and {changed} with their changes");
        assert!(alone > 0);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn generated_webs_tangle_alike() {
    let options = ["-loose", "-loose", "-uppercase", "-lowercase", "-underlines", "-strict"];
    let count = cases(300);
    let (mut accepted, mut refused, mut exploded) = (0, 0, 0);
    while accepted + refused < count {
        let seed = accepted + refused + exploded;
        let (web, option) = (generator::web(seed), options[seed as usize % options.len()]);
        match compare(&[("a.web", &web)], &[option, "a"], &format!("seed {seed}:\n{web}")) {
            Verdict::BothAccept => accepted += 1,
            Verdict::BothRefuse => refused += 1,
            Verdict::PastOurLimit => exploded += 1,
        }
        assert!(exploded * 100 <= count, "too many of the webs explode");
    }
    println!("both accept {accepted} and refuse {refused}; {exploded} more are past our limit");
    assert!(accepted * 4 >= count * 3, "too few of the webs reach the comparison");
}

#[test]
#[ignore = "needs TeX Live"]
fn a_large_web_tangles_alike() {
    let section = |n: usize| {
        let call = format!("step_{n}(x[i] + size_{}); ", n / 2).repeat(n % 13);
        format!(
            "@ Step {n}.\n@d size_{n} = {n}\n@d step_{n}(#) == put(\"text {}\", # - 1)\n\
             @p {call} @<Part {n} of it@>\n@ @<Part {} of...@>= y := y * {n}\n\
             @ @<Part {n} of...@>= {call}\n",
            n % 50,
            n / 3,
        )
    };
    let web: String = (0..1300).map(section).collect();
    assert!(web.len() > 500_000);
    assert!(agree(&[("a.web", &web)], &["a"], ""));
}

/// The stored results that the other tests rely on are the oracle's.
#[test]
#[ignore = "needs TeX Live"]
fn stored_results_are_tex_lives() {
    crate::stored::check_all(&oracle("tangle"), assert_snapshot);
}

#[test]
#[ignore = "needs TeX Live"]
fn command_lines_mean_the_same() {
    let web = "@ @p Long_Name(\"pool\")\n+long_nose\n";
    let change = "@x\n+long_nose\n@y\n-1\n@z\n";
    let files = [
        ("a.web", web),
        ("a.ch", change),
        ("in/b.web", web),
        ("x.y", web),
        ("v.1.web", web),
        ("out/.keep", ""),
    ];
    #[rustfmt::skip]
    let accepted = [
        "a", "a.web", "a a", "a a.ch", "a -", "a - b", "a - b.x", "a a out/c", "a a out/c.p",
        "in/b", "./in/b.web", "x.y", "v.1", "v.1.web", "-up a", "--upper a", "a -upp", "-und a",
        "-low a", "-loo a", "--length 6 -strict a", "-length=0 -strict a", "-length=x a",
        "-length=-1 a", "-m a", "-upper -lower a", "-lower -mixed a", "-upper -upper a",
        "-strict -loose -le=4 a", "-- a", "-h", "-help", "--help", "-v", "--version",
    ];
    #[rustfmt::skip]
    let refused = [
        "", "a - none/c", "a a b c", "missing", "a missing", "in", "-u a", "-l a", "-lo a",
        "-le 3 -s a", "-length=5 -strict a", "a -length", "-nonsense a", "-strict=1 a",
    ];
    let accepts = |line: &str| agree(&files, &line.split_whitespace().collect::<Vec<_>>(), "");
    for line in accepted {
        assert!(accepts(line), "both refuse `tangle {line}`");
    }
    for line in refused {
        assert!(!accepts(line), "both accept `tangle {line}`");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_search_path_means_the_same() {
    let files = [
        ("a.web", "@ @p here"),
        ("x/a.web", "@ @p x"),
        ("x/y/b.web", "@ @p y"),
        ("z/a.ch", "@x\n@ @p x\n@y\n@ @p z\n@z\n"),
    ];
    let mut found = 0;
    for path in ["", "x", "x:.", ".:x", "x:", ":x", "z", "x//", "x:z", "none:x/y"] {
        for arguments in [&["a"][..], &["b"], &["./a"], &["y/b"], &["a", "a"]] {
            let outcome = |program: &Path| {
                let folder = Folder::with(&files);
                let run = Run::of(folder.command(program).env("WEBINPUTS", path).args(arguments));
                (run.status == Some(0)).then(|| (folder.bytes("a.p"), folder.bytes("b.p")))
            };
            let theirs = outcome(&oracle("tangle"));
            assert_eq!(outcome(TANGLE.as_ref()), theirs, "{path:?} {arguments:?}");
            found += usize::from(theirs.is_some());
        }
    }
    assert!(found > 0, "TeX Live finds none of the webs");
}

#[test]
#[ignore = "needs TeX Live"]
fn the_same_webs_are_refused() {
    for web in crate::errors::CLASSIC.iter().map(|(web, _)| web) {
        assert!(!agree(&[("a.web", web)], &["a"], web));
    }
}
