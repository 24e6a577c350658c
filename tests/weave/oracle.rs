//! Comparisons with TeX Live's `weave`.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::common::{self, Folder, Run, WEAVE, assert_same, assert_snapshot, cases, oracle};
use crate::generator::Generator;
use crate::webs_in;

/// Requires the same TeX of both, if TeX Live accepts the input. Tells whether it does.
#[track_caller]
fn agrees(folder: &Folder, arguments: &[&str], context: &str) -> bool {
    let theirs = folder.run(oracle("weave"), &[arguments, &["theirs"]].concat());
    if theirs.status != Some(0) {
        return false;
    }
    let ours = folder.run(WEAVE, &[arguments, &["ours"]].concat());
    assert_eq!(ours.status, Some(0), "{context}\n{}", ours.stderr);
    let [our_tex, their_tex] = ["ours.tex", "theirs.tex"].map(|name| folder.bytes(name).unwrap());
    assert_same_tex(&our_tex, &their_tex, context);
    for (their_words, our_words) in
        [("Never used", "never used"), ("Never defined", "never defined")]
    {
        let counts = [theirs.stdout.matches(their_words), ours.stderr.matches(our_words)];
        let [theirs, ours] = counts.map(Iterator::count);
        assert_eq!(ours, theirs, "{context}\nwarnings that a module is {our_words}");
    }
    true
}

/// TeX Live 2022 may break a line between `%` and `\`, where later versions and we do not. Only a
/// paragraph in which it has done so may differ, and only in its blanks and percent signs.
#[track_caller]
fn assert_same_tex(ours: &[u8], theirs: &[u8], context: &str) {
    let has_old_break = |tex: &str| tex.contains("%%\n\\") || tex.contains("%%\n%\\");
    let [our_text, their_text] = [ours, theirs].map(String::from_utf8_lossy);
    if !has_old_break(&their_text) {
        return assert_same(ours, theirs, context);
    }
    let [ours, theirs] = [&our_text, &their_text].map(|it| it.split("\n\n").collect::<Vec<_>>());
    assert_eq!(ours.len(), theirs.len(), "{context}");
    for (ours, theirs) in ours.into_iter().zip(theirs) {
        let ignored: &[char] = if has_old_break(theirs) { &['%', ' ', '\n'] } else { &[] };
        let [ours, theirs] = [ours, theirs].map(|it| it.replace(ignored, ""));
        assert_same(ours.as_bytes(), theirs.as_bytes(), context);
    }
}

/// Weaves each web in `classic`, and compares the TeX with the file beside it.
fn check_classic_webs(weave: &Path, compare: fn(&Path, &str)) {
    let folder = Folder::new();
    for web in webs_in("tests/weave/classic") {
        let change = Some(web.with_extension("ch")).filter(|it| it.exists()).unwrap_or("-".into());
        Run::of(folder.command(weave).args([&web, &change]).arg("a")).succeeds();
        compare(&web.with_extension("tex"), &folder.text("a.tex"));
    }
}

#[test]
fn stored_tex_is_ours() {
    check_classic_webs(Path::new(WEAVE), |stored, ours| {
        assert_same(ours.as_bytes(), &fs::read(stored).unwrap(), stored.to_str().unwrap());
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn stored_tex_is_tex_lives() {
    check_classic_webs(&oracle("weave"), assert_snapshot);
}

#[test]
#[ignore = "needs TeX Live"]
fn a_web_of_many_parts() {
    let section = |n: usize| {
        let (next, name) = (n + 1, n % 97);
        format!("@ On |v{name}|.\n@<Step {n}.@>=\nif v{name}>{n} then @<Step {next}.@> {{more}}\n")
    };
    let folder = Folder::with(&[("a.web", &(0..3900).map(section).collect::<String>())]);
    assert!(agrees(&folder, &["a", "-"], "a web that two threads share"));
}

#[test]
#[ignore = "needs TeX Live"]
fn corpus() {
    let folder = Folder::new();
    let (mut alone, mut changed) = (0, 0);
    for web in common::corpus() {
        let change = web.with_extension("ch");
        let [web, change] = [&web, &change].map(|path| path.to_str().unwrap());
        for option in ["--", "-x"] {
            assert!(agrees(&folder, &[option, web, "-"], web), "TeX Live refuses {web}");
            alone += 1;
            changed += usize::from(agrees(&folder, &[option, web, change], change));
        }
    }
    println!("the same TeX for {} webs alone and {} with changes", alone / 2, changed / 2);
}

#[test]
#[ignore = "needs TeX Live"]
fn generated_webs() {
    let folder = Folder::new();
    let wanted = cases(400);
    let mut compared = 0;
    for seed in 0..2 * wanted {
        let web = Generator::web(seed);
        let change = change_for(&web, &mut Rng::with_seed(seed));
        folder.write("a.web", &web);
        folder.write("a.ch", &change);
        let option = if seed % 16 == 0 { "-x" } else { "--" };
        let context = format!("seed {seed}:\n{web}\nchanges:\n{change}");
        compared += u64::from(agrees(&folder, &[option, "a", "a"], &context));
        if compared == wanted {
            return println!(
                "the same TeX for {compared} webs; TeX Live refused {}",
                seed + 1 - wanted
            );
        }
    }
    panic!("TeX Live accepts only {compared} of the generated webs");
}

/// Changes that keep, drop, double or add to a few lines. Half of the webs get none.
fn change_for(web: &str, rng: &mut Rng) -> String {
    let mut change = String::new();
    let mut lines: &[&str] = &web.lines().collect::<Vec<_>>();
    for _ in 0..rng.usize(..6).saturating_sub(2) {
        let at = rng.usize(..=lines.len());
        let Some(first) = lines.get(at).map(|line| line.trim_end()) else { break };
        let is_unique = lines.iter().position(|line| line.trim_end() == first) == Some(at);
        if first.is_empty() || !is_unique {
            continue;
        }
        let end = lines.len().min(at + rng.usize(1..3));
        let old = lines[at..end].join("\n") + "\n";
        let new = match rng.u8(..8) {
            0 if !old.contains("@<") => String::new(),
            1 => format!("\n{old}"),
            2 if first.starts_with("@ ") => format!("@ A new section.\n{old}"),
            _ => old.clone(),
        };
        change += &format!("@x\n{old}@y\n{new}@z\n");
        lines = &lines[end..];
    }
    change
}
