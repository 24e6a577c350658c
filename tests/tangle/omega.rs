//! `--dialect omega` beside TeX Live's `otangle`.

use std::path::Path;

use crate::common::*;
use crate::{generator, refusal, tangled};

const OMEGA: [&str; 2] = ["--dialect", "omega"];

/// Webs that `tangle` takes and `otangle` refuses, each with words of our message.
const REFUSED: &[(&str, &str)] = &[
    ("@ @p abcdefghijklmnopqrstuvwxy1 abcdefghijklmnopqrstuvwxy2", "first 25 characters"),
    ("@ @p (x", "never closed"),
    ("@ @d cell[#]==# @p cell[1]", "square brackets"),
    ("@ @p @\"80000000", "too big"),
    ("@ @p @'20000000000", "too big"),
];

/// Runs a tangler on the stored web, whose lines break at each place in a section's mark.
fn check_stored(tangle: &Path, options: &[&str], compare: fn(&Path, &str)) {
    let (folder, web) = (Folder::new(), repository().join("tests/tangle/omega/marks.web"));
    folder.run(tangle, &[options, &[web.to_str().unwrap()]].concat()).succeeds();
    compare(&web.with_extension("p"), &folder.text("marks.p"));
    compare(&web.with_extension("pool"), &folder.text("marks.pool"));
}

#[test]
fn the_stored_results_are_ours() {
    check_stored(TANGLE.as_ref(), &OMEGA, |path, ours| {
        assert_same(ours.as_bytes(), &std::fs::read(path).unwrap(), &path.display().to_string());
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn the_stored_results_are_otangles() {
    check_stored(&oracle("otangle"), &[], assert_snapshot);
}

#[test]
fn its_rules_apply() {
    assert_eq!(tangled("@ @p \"one\",\"two\",\"a\"", &OMEGA), "65536,65537,97");
    for (web, words) in REFUSED {
        refusal(web, &OMEGA).fails_with(&[words]);
        Folder::with(&[("a.web", web)]).run(TANGLE, &["a"]).succeeds();
    }
}

/// `otangle` takes it for the end of the section.
#[test]
fn a_comment_may_hold_at_z() {
    assert_eq!(tangled("@ @p x {@z}", &OMEGA), "x");
}

/// Runs both, requires the same status and files, and says whether they accept the web.
fn agree(files: &[(&str, &str)], arguments: &[&str], context: &str) -> bool {
    let (ours, theirs) = (Folder::with(files), Folder::with(files));
    let their_run = theirs.run(oracle("otangle"), arguments);
    if their_run.stderr.contains("capacity exceeded") {
        return false;
    }
    let our_run = ours.run(TANGLE, &[&OMEGA, arguments].concat());
    let is_huge = |name: &String| theirs.bytes(name).unwrap().len() > 8 << 20;
    if our_run.stderr.contains("more than the limit") && theirs.names().iter().any(is_huge) {
        return false;
    }
    assert_eq!(
        our_run.status, their_run.status,
        "{context}\n{}{}",
        our_run.stderr, their_run.stdout
    );
    if our_run.status == Some(0) {
        assert_eq!(ours.names(), theirs.names(), "{context}");
        for name in ours.names() {
            assert_same(&ours.bytes(&name).unwrap(), &theirs.bytes(&name).unwrap(), context);
        }
    }
    our_run.status == Some(0)
}

#[test]
#[ignore = "needs TeX Live"]
fn generated_webs_tangle_alike() {
    let count = cases(300);
    // Square brackets come only from macros that `otangle` cannot define.
    let webs = (0..count).map(|seed| {
        generator::web(seed).replace('[', "( ").replace(']', " )").replace("( # )==", "(#)==")
    });
    let accepted = webs.filter(|web| agree(&[("a.web", web)], &["a"], web)).count() as u64;
    println!("both accept {accepted} of {count}");
    assert!(accepted * 4 >= count * 3, "too few of the webs reach the comparison");
    assert!(REFUSED.iter().all(|(web, _)| !agree(&[("a.web", web)], &["a"], web)));
}

#[test]
#[ignore = "needs TeX Live"]
fn corpus_tangles_alike() {
    let mut accepted = 0;
    for web in corpus() {
        let (change, web) = (web.with_extension("ch"), web.to_str().unwrap());
        accepted += usize::from(agree(&[], &[web], web));
        if change.exists() {
            accepted += usize::from(agree(&[], &[web, change.to_str().unwrap()], web));
        }
    }
    println!("both accept {accepted} webs, alone or with their changes");
    assert!(accepted > 0);
}
