//! The search along `WEBINPUTS`, without TeX Live.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::Command;

use crate::common::*;

type Variables<'a> = &'a [(&'a str, &'a str)];

/// A folder in which each web, and each change file, puts its own path into the program.
fn tree(files: &[&str]) -> Folder {
    let folder = Folder::new();
    for name in files {
        match name.contains(".ch") {
            true => folder.write(name, format!("@x\nchange\n@y\n'{name}'\n@z\n")),
            false => folder.write(name, format!("@ @p '{name}'\nchange\n")),
        }
    }
    folder
}

/// A command that finds programs only in the folder's `bin`, and whose home is its `home`.
fn command(folder: &Folder, program: &str, variables: Variables) -> Command {
    let mut command = folder.command(program);
    command.env_clear().env("PATH", folder.join("bin")).env("HOME", folder.join("home"));
    command.envs(variables.iter().copied());
    command
}

/// The files that `tangle` reads, with a blank between them, or nothing if it cannot find one.
#[track_caller]
fn found_with(folder: &Folder, variables: Variables, web: &str, change: &str) -> String {
    let run = Run::of(command(folder, TANGLE, variables).args(["--", web, change, "out.p"]));
    if run.status != Some(0) {
        run.fails_with(&["no such file"]);
        return String::new();
    }
    run.is_silent();
    folder
        .text("out.p")
        .split('\'')
        .skip(1)
        .step_by(2)
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn found(folder: &Folder, path: &str, web: &str) -> String {
    found_with(folder, &[("WEBINPUTS", path)], web, "-")
}

#[test]
fn entries_are_tried_in_order() {
    let folder = tree(&["a.web", "x/a.web", "y/a.web", "x2/a.web", "y1/a.web"]);
    for (path, expected) in [
        ("", "a.web"),
        ("none", ""),
        ("none:y:x", "y/a.web"),
        ("none;x", "x/a.web"),
        ("none,y/", "y/a.web"),
        (":x", "a.web"),
        ("none;", "a.web"),
        ("none::x", "a.web"),
        ("none::x:", "x/a.web"),
        ("{none,y,x}", "y/a.web"),
        ("{x,y}{1,2}", "y1/a.web"),
        ("{n{o,ne}:x{3,}}", "x/a.web"),
        ("{,none}", ""),
        ("x{2", "x2/a.web"),
    ] {
        assert_eq!(found(&folder, path, "a"), expected, "{path}");
    }
}

#[test]
fn a_double_slash_stands_for_any_folders_but_hidden_ones() {
    let folder = tree(&[
        "lib/.old/a.web",
        "lib/p/q/a.web",
        "lib/.old/b.web",
        "lib/c.web",
        "lib/p/q/src/c.web",
        "lib/src/deep/d.web",
    ]);
    for (path, name, expected) in [
        ("lib//", "a", "lib/p/q/a.web"),
        (".///", "q/a", "lib/p/q/a.web"),
        ("lib//", "b", ""),
        ("lib/.old//", "b", "lib/.old/b.web"),
        ("lib//.old", "b", "lib/.old/b.web"),
        ("lib//", "c", "lib/c.web"),
        ("lib//src", "c", "lib/p/q/src/c.web"),
        ("lib//src", "d", ""),
        ("lib//src//", "d", "lib/src/deep/d.web"),
        ("lib//", "./c", ""),
    ] {
        assert_eq!(found(&folder, path, name), expected, "{path} {name}");
    }
}

#[test]
fn a_tree_is_searched_depth_first_in_the_order_of_the_disk() {
    let folder = tree(&["lib/p/keep", "lib/q/keep"]);
    let listed = fs::read_dir(folder.join("lib")).unwrap().map(|it| it.unwrap().file_name());
    let listed: Vec<_> = listed.map(|name| name.into_string().unwrap()).collect();
    folder.write(&format!("lib/{}/deep/a.web", listed[0]), "@ @p 'deep'");
    folder.write(&format!("lib/{}/a.web", listed[1]), "@ @p 'shallow'");
    assert_eq!(found(&folder, "lib//", "a"), "deep");
}

#[test]
fn links_are_followed_and_cycles_end() {
    let folder = tree(&["far/a.web", "other/b.web", "lib/leaf/keep"]);
    for (target, link) in [("../far", "lib/link"), (".", "lib/one"), ("../lib", "lib/two")] {
        symlink(target, folder.join(link)).unwrap();
    }
    symlink("itself", folder.join("lib/itself")).unwrap();
    assert_eq!(found(&folder, "lib//", "a"), "far/a.web");
    assert_eq!(found(&folder, "lib//:lib//one//two//", "b"), "");

    symlink("../../other", folder.join("lib/leaf/link")).unwrap();
    let is_known_leaf = fs::metadata(folder.join("lib/leaf")).unwrap().nlink() == 2;
    assert_eq!(found(&folder, "lib//", "b"), if is_known_leaf { "" } else { "other/b.web" });
    assert_eq!(found(&folder, "lib/leaf//", "b"), "other/b.web");
}

#[test]
fn variables_and_home_folders_are_expanded() {
    let folder = tree(&["x/a.web", "xy/a.web", "home/a.web", "home/w/b.web", "$NONE/a.web"]);
    let slashed = format!("{}/", folder.join("home").display());
    let cases: &[(&str, Variables, &str, &str)] = &[
        ("$A", &[("A", "x")], "a", "x/a.web"),
        ("${A}y", &[("A", "x")], "a", "xy/a.web"),
        ("$A", &[("A", "none;{$B,x}"), ("B", "~")], "a", "home/a.web"),
        ("$A", &[("A", "x"), ("A_tangle", "xy")], "a", "xy/a.web"),
        ("$A", &[("A", "$A:x")], "a", "x/a.web"),
        ("$NONE", &[], "a", "$NONE/a.web"),
        ("${NONE}x", &[], "a", "x/a.web"),
        ("none:~//", &[], "b", "home/w/b.web"),
        ("{none,~/w}", &[], "b", "home/w/b.web"),
        ("~/", &[("HOME", &slashed)], "b", ""),
        ("none", &[], "~/a", "home/a.web"),
        (".", &[("A", "x")], "$A/a", "x/a.web"),
        (".", &[("NONE", "x")], "$NONE/a", "$NONE/a.web"),
        ("", &[("TEXMFDOTDIR", "home//")], "b", "home/w/b.web"),
        ("w", &[("KPSE_DOT", "home")], "b", "home/w/b.web"),
    ];
    for (path, variables, name, expected) in cases {
        let variables = [&[("WEBINPUTS", *path)], *variables].concat();
        assert_eq!(found_with(&folder, &variables, name, "-"), *expected, "{variables:?} {name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_user_has_a_home_folder() {
    let folder = tree(&["x/a.web"]);
    // `daemon` is on every Linux system, and its home, unlike root's, is open to all.
    let path = format!("~daemon/../../..{}", folder.join("x").display());
    assert_eq!(found(&folder, &path, "a"), "x/a.web");
    assert_eq!(found(&folder, &path.replace("~daemon", "~no-such-user"), "a"), "");
}

#[test]
fn each_program_may_have_a_path_of_its_own() {
    let folder = tree(&["all/a.web", "t/a.web", "dot/a.web", "w/a.web"]);
    let mut variables = vec![("WEBINPUTS", "all"), ("WEBINPUTS_weave", "w")];
    assert_eq!(found_with(&folder, &variables, "a", "-"), "all/a.web");
    variables.push(("WEBINPUTS_tangle", "t"));
    assert_eq!(found_with(&folder, &variables, "a", "-"), "t/a.web");
    variables.push(("WEBINPUTS.tangle", "dot"));
    assert_eq!(found_with(&folder, &variables, "a", "-"), "dot/a.web");
    Run::of(command(&folder, WEAVE, &variables).arg("a")).is_silent();
    assert!(folder.text("a.tex").contains("w/a.web"));
    let merged = Run::of(command(&folder, LITWEB, &variables).args(["merge", "a"])).succeeds();
    assert!(merged.stdout.contains("dot/a.web"));
}

#[test]
fn case_is_ignored_if_an_entry_has_no_exact_name() {
    let folder = tree(&["x/A.WEB", "x/sub/a.web", "y/a.web"]);
    for (path, name, expected) in [
        ("x:y", "a", "x/A.WEB"),
        ("x//", "a", "x/sub/a.web"),
        ("none", "./x/a", "x/A.WEB"),
        ("X", "a", ""),
        (".", "Y/a", ""),
    ] {
        assert_eq!(found(&folder, path, name), expected, "{path} {name}");
    }
    let exact = [("WEBINPUTS", "x:y"), ("texmf_casefold_search", "0")];
    assert_eq!(found_with(&folder, &exact, "a", "-"), "y/a.web");
}

#[test]
fn a_dot_need_not_begin_an_extension() {
    let folder = tree(&["a.2", "a.2.web", "a.2.ch", "b.2", ".c", "d", "e.web/keep", "x/e.web"]);
    for (name, expected) in
        [("a.2", "a.2.web"), ("b.2", "b.2"), (".c", ".c"), ("d", ""), ("e", "x/e.web")]
    {
        assert_eq!(found(&folder, ".:x", name), expected, "{name}");
    }
    assert_eq!(found_with(&folder, &[], "a.2", "a.2"), "a.2.web a.2.ch");
    assert_eq!(found_with(&folder, &[("try_std_extension_first", "f")], "a.2", "-"), "a.2");
}

#[test]
fn a_change_file_beside_the_web_comes_first() {
    let folder = tree(&["lib/a.ch", "lib/p/a.web", "lib/p/a.ch", "lib/q/b.ch"]);
    let variables = [("WEBINPUTS", "lib//")];
    assert_eq!(found_with(&folder, &variables, "a", "a"), "lib/p/a.web lib/p/a.ch");
    assert_eq!(found_with(&folder, &variables, "a", "b"), "lib/p/a.web lib/q/b.ch");
}

#[test]
fn a_file_that_is_here_but_not_on_the_path_is_explained() {
    let folder = tree(&["a.web"]);
    Run::of(command(&folder, TANGLE, &[("WEBINPUTS", "lib")]).arg("a"))
        .fails_with(&["cannot read `a.web`", "WEBINPUTS leaves out the current folder"]);
}

#[test]
fn a_file_that_may_not_be_read_is_not_passed_over() {
    let folder = tree(&["x/a.web", "y/a.web"]);
    fs::set_permissions(folder.join("x/a.web"), fs::Permissions::from_mode(0o000)).unwrap();
    // The superuser may read it all the same.
    if folder.bytes("x/a.web").is_some() {
        return assert_eq!(found(&folder, "x:y", "a"), "x/a.web");
    }
    Run::of(command(&folder, TANGLE, &[("WEBINPUTS", "x:y")]).arg("a"))
        .fails_with(&["cannot read `x/a.web`"]);
}

#[test]
fn a_path_that_explodes_is_refused() {
    let folder = tree(&["a.web"]);
    let refused = |path: &str, links: usize, value: &str, limit: &str| {
        let mut command = command(&folder, TANGLE, &[("WEBINPUTS", path)]);
        let next = |link: usize| value.replace('#', &format!("${{V{}}}", link + 1));
        command.envs((0..links).map(|link| (format!("V{link}"), next(link))));
        Run::of(command.arg("a")).fails_with(&["expanding WEBINPUTS exceeds", limit]);
    };
    refused(&"{a,b}".repeat(60), 0, "", "4 MiB");
    refused(&"{,}".repeat(60), 0, "", "4 MiB");
    refused("$V0", 60, "##", "4 MiB");
    refused("$V0", 200, "#", "100 nested variables");
    let deep = format!("{}.{}", "{".repeat(50_000), "}".repeat(50_000));
    assert_eq!(found(&folder, &deep, "a"), "a.web");
}

#[test]
fn kpsewhich_is_asked_last_and_only_about_its_own_entries() {
    let folder = tree(&["texmf/a.web", "lib/b.web"]);
    assert_eq!(found(&folder, "!!texmf", "a"), "");
    let script = "#!/bin/sh\necho \"$WEBINPUTS $*\" >asked\necho texmf/a.web\n";
    // A file that this process has had open for writing may be too busy to run.
    folder.write("bin/script", script);
    folder.run("cp", &["bin/script", "bin/kpsewhich"]).is_silent();
    fs::set_permissions(folder.join("bin/kpsewhich"), fs::Permissions::from_mode(0o755)).unwrap();

    assert_eq!(found(&folder, "!!texmf::lib", "b"), "lib/b.web");
    assert_eq!(found(&folder, "lib//", "a"), "");
    assert_eq!(found(&folder, "", "./a"), "");
    assert_eq!(folder.bytes("asked"), None);
    for (path, asked) in [("", ""), ("lib:!!texmf:", "!!texmf:"), ("${TEXMF}/w:lib", "${TEXMF}/w")]
    {
        assert_eq!(found(&folder, path, "-a"), "texmf/a.web");
        let arguments = "-progname=tangle -format=web -must-exist -- -a.web";
        assert_eq!(folder.text("asked"), format!("{asked} {arguments}\n"));
    }
}
