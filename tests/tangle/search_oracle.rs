//! The search along `WEBINPUTS`, compared with TeX Live's.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use fastrand::Rng;

use crate::common::*;

/// None is a folder of the root, which a path such as `{,aa}/src//` would search.
const FOLDERS: &[&str] = &["aa", "bb", "src", "Src", ".old"];
const FILES: &[&str] = &["p.web", "P.web", "p.WEB", "q.web", "p.2", "p.2.web", "p.ch", "P.CH"];
const NAMES: &[&str] =
    &["p", "p", "p", "P", "q.web", "p.2", "src/p", "./aa/P", "~/p", "$ONE/q", "aa/../bb/p"];

/// How many paths are tried in each tree, since making a tree takes longer than a search.
const PATHS_PER_TREE: u64 = 20;

#[test]
#[ignore = "needs TeX Live"]
fn random_paths_find_what_kpsewhich_and_tangle_find() {
    let (mut folder, mut hits, total) = (Folder::new(), 0, cases(400));
    for seed in 0..total {
        let mut rng = Rng::with_seed(seed);
        if seed % PATHS_PER_TREE == 0 {
            folder = random_tree(&mut rng);
        }
        let variables = random_variables(&mut rng, &folder);
        let (web, change) = (pick(&mut rng, NAMES), pick(&mut rng, &["-", "-", "p"]));
        let context = format!("seed {seed}: {web} {change} with {variables:?}");
        // With no PATH, our `tangle` cannot ask `kpsewhich`.
        let run = |program: &Path, arguments: &[&str]| {
            let mut command = folder.command(program);
            Run::of(command.env_clear().env("PATH", "").envs(variables.clone()).args(arguments))
        };
        let tangle = |program: &Path, change: &str| {
            let run = run(program, &[web, change, "out.p"]);
            (run.status == Some(0)).then(|| folder.text("out.p"))
        };
        let ours = tangle(TANGLE.as_ref(), change);
        assert_eq!(ours, tangle(&oracle("tangle"), change), "{context}");

        // `tangle` adds the extension itself, before it searches.
        let has_dot = web.rsplit('/').next().unwrap().contains('.');
        let name = if has_dot { web.to_owned() } else { format!("{web}.web") };
        let answer = run(&oracle("kpsewhich"), &["-progname=tangle", "-format=web", &name]).stdout;
        let theirs = (!answer.is_empty()).then(|| folder.text(answer.trim_end()));
        let ours = tangle(TANGLE.as_ref(), "-");
        let label = |text: String| text.split('\'').nth(1).unwrap().to_owned();
        hits += u64::from(theirs.is_some());
        assert_eq!(ours.map(label), theirs.map(label), "{context}");
    }
    assert!((total / 4..total).contains(&hits), "{hits} of {total} searches found a file");
}

#[test]
#[ignore = "needs TeX Live"]
fn texmf_cnf_and_the_database_are_reached_through_kpsewhich() {
    let folder = Folder::with(&[
        ("texmf/web/deep/-a.web", "@ @p configured"),
        ("later/listed.web", "@ @p later"),
    ]);
    // TeX Live ignores a database under a name that begins with a dot, as a `Folder`'s does.
    let tree = tempfile::Builder::new().prefix("texmf").tempdir().unwrap();
    for (name, text) in
        [("listed.web", "@ @p listed"), ("unlisted.web", "@ @p x"), ("ls-R", "./:\nlisted.web\n")]
    {
        fs::write(tree.path().join(name), text).unwrap();
    }
    let database = format!("!!{}//", tree.path().display());
    for (path, name, expected) in [
        ("", "-a", Some("configured")),
        ("none:${TEXMFHOME}/web//", "-a", Some("configured")),
        ("none", "-a", None),
        (&database, "listed", Some("listed")),
        (&database, "unlisted", None),
        // Our own search comes first, so the later entry wins.
        (&format!("{database}:later"), "listed", Some("later")),
    ] {
        let mut command = folder.command(TANGLE);
        command.env("HOME", folder.path()).env("TEXMFDBS", tree.path());
        let run = Run::of(command.env("WEBINPUTS", path).args(["--", name, "-", "out.p"]));
        let program = (run.status == Some(0)).then(|| folder.text("out.p"));
        assert_eq!(program, expected.map(|it| format!("{{1:}}{it}{{:1}}\n")), "{path} {name}");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_current_folder_comes_before_the_path_in_texmf_cnf() {
    let folder = Folder::with(&[
        ("texmf.cnf", "WEBINPUTS = lib\n"),
        ("a.web", "@ @p here"),
        ("lib/a.web", "@ @p there"),
        ("lib/b.web", "@ @p there"),
    ]);
    for (program, name, expected) in [
        (oracle("tangle"), "a", "there"),
        (TANGLE.into(), "a", "here"),
        (TANGLE.into(), "b", "there"),
    ] {
        let mut command = folder.command(program);
        Run::of(command.env("TEXMFCNF", folder.path()).args([name, "-", "out.p"])).succeeds();
        assert_eq!(folder.text("out.p"), format!("{{1:}}{expected}{{:1}}\n"));
    }
}

/// Each file puts its own number into the program. Links lead only into `far`, which has none, since
/// TeX Live may never leave a cycle.
fn random_tree(rng: &mut Rng) -> Folder {
    let folder = Folder::new();
    let mut folders = [".", "aa", "bb", "home", "far", "far/src"].map(str::to_owned).to_vec();
    for _ in 0..25 {
        folders.push(format!("{}/{}", folders[rng.usize(..folders.len())], pick(rng, FOLDERS)));
    }
    folders.iter().for_each(|it| fs::create_dir_all(folder.join(it)).unwrap());
    for number in 0..70 {
        let name = format!("{}/{}", folders[rng.usize(..folders.len())], pick(rng, FILES));
        match name.to_lowercase().ends_with(".ch") {
            true => folder.write(&name, format!("@x\nchange\n@y\nchange{number}\n@z\n")),
            false => folder.write(&name, format!("@ @p '{number}'\nchange\n")),
        }
    }
    let (far, near): (Vec<_>, Vec<_>) = folders.iter().partition(|it| it.starts_with("far"));
    for _ in 0..8 {
        let link = folder.join(near[rng.usize(..near.len())]).join(pick(rng, FOLDERS));
        if !link.exists() {
            symlink(folder.join(far[rng.usize(..far.len())]), link).unwrap();
        }
    }
    folder
}

fn random_variables(rng: &mut Rng, folder: &Folder) -> Vec<(&'static str, String)> {
    let home = folder.join(pick(rng, &["home", "home/"])).display().to_string();
    let mut variables = vec![
        ("HOME", home),
        ("ROOT", folder.path().display().to_string()),
        ("ONE", pick(rng, &["aa", "bb", "~", "$ROOT/far", "aa/"]).to_owned()),
        ("MANY", pick(rng, &["aa:bb", "bb;$ONE", "{bb,aa}", "{aa;far}", "far:", "~//"]).to_owned()),
    ];
    for (name, odds) in [("WEBINPUTS", 1), ("WEBINPUTS_tangle", 8), ("WEBINPUTS.tangle", 12)] {
        if rng.u8(..odds) == 0 {
            let mut path = random_entry(rng);
            for _ in 0..rng.u8(..4) {
                path = path + pick(rng, &[":", ":", ";", ","]) + &random_entry(rng);
            }
            variables.push((name, path));
        }
    }
    let rare = [
        ("WEBINPUTS_weave", "far"),
        ("ONE_tangle", "far"),
        ("texmf_casefold_search", "0"),
        ("try_std_extension_first", "f"),
        ("TEXMFDOTDIR", "aa//"),
    ];
    variables.extend(rare.iter().filter(|_| rng.u8(..10) == 0).map(|it| (it.0, it.1.to_owned())));
    variables
}

fn random_entry(rng: &mut Rng) -> String {
    if rng.u8(..8) == 0 {
        return String::new();
    }
    let starts = [
        ".",
        "aa",
        "bb",
        "far",
        "none",
        "~",
        "$ROOT",
        "/$ROOT",
        "$ONE",
        "${ONE}",
        "$MANY",
        "$UNSET",
        "${UNSET}aa",
        "{aa,bb}",
        "{~,{none,$ONE}}",
        "{b,a}{a,b}",
        "{,bb:.}",
    ];
    let mut entry = pick(rng, &starts).to_owned();
    for _ in 0..rng.u8(..3).min(rng.u8(..3)) {
        entry += pick(rng, &["/", "//", "//", "///"]);
        entry += if rng.u8(..4) == 0 { "{src,bb,aa}" } else { pick(rng, FOLDERS) };
    }
    entry + pick(rng, &["", "/", "//", "//"])
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
