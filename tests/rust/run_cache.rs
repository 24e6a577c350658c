//! `litweb run` never serves a stale program.

use std::process::Stdio;

use crate::common::*;
use crate::compile::litweb;
#[cfg(unix)]
use crate::compile::run;

fn printing(expression: &str) -> String {
    format!("@l rust\n@ @p fn main() {{ print!(\"{{}}\", {expression}); }}\n")
}

#[test]
fn any_value_of_a_variable_is_seen() {
    let web = printing(r#"option_env!("SETTING").unwrap_or("unset")"#);
    let folder = Folder::with(&[("a.web", &web)]);
    for value in ["unset", "/a:", "/b", "x:\n", "\\", "a=b: ", "", "unset"] {
        let mut command = litweb(&folder, &["run", "a"]);
        match value {
            "unset" => command.env_remove("SETTING"),
            _ => command.env("SETTING", value),
        };
        assert_eq!(Run::of(&mut command).succeeds().stdout, value);
    }
}

#[test]
fn runs_at_the_same_time_each_get_their_own_program() {
    let folder = Folder::with(&[("a.web", &printing(r#"env!("SETTING")"#))]);
    let children = ["/a:", "/b:", "/c"].map(|value| {
        let mut command = litweb(&folder, &["run", "a"]);
        (value, command.env("SETTING", value).stdout(Stdio::piped()).spawn().unwrap())
    });
    for (value, child) in children {
        assert_eq!(child.wait_with_output().unwrap().stdout, value.as_bytes());
    }
}

#[cfg(unix)]
#[test]
fn a_file_of_any_name_is_read_again() {
    for name in ["a b:", "# $x", "c:\n\\"] {
        let web = printing("side::N") + &format!("#[path = {name:?}] mod side;\n");
        let folder = Folder::with(&[("a.web", &web)]);
        for value in ["1", "2"] {
            folder.write(name, format!("pub const N: u8 = {value};"));
            assert_eq!(run(&folder, &["run", "a"]).succeeds().stdout, value, "{name}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_changed_compiler_of_the_same_version_compiles_again() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&[("a.web", &printing("cfg!(unix) && cfg!(debug_assertions)"))]);
    for (flag, expected) in [("", "false"), ("-Cdebug-assertions", "true")] {
        folder.write("wrapper", format!("#!/bin/sh\nexec rustc \"$@\" {flag}\n"));
        std::fs::set_permissions(folder.join("wrapper"), PermissionsExt::from_mode(0o755)).unwrap();
        let run = Run::of(litweb(&folder, &["run", "a"]).env("RUSTC", "./wrapper"));
        assert_eq!(run.succeeds().stdout, expected);
    }
}

#[test]
fn a_program_that_reads_only_our_own_files_is_cached() {
    let web = printing("std::panic::Location::caller()") + "fn idle() {}\n";
    let folder = Folder::with(&[("a.web", &web)]);
    let run = || {
        let mut command = litweb(&folder, &["run", "a"]);
        Run::of(command.env("XDG_CACHE_HOME", folder.join("my #1 $cache"))).succeeds()
    };
    assert!(run().stderr.contains("never used"));
    let second = run();
    assert_eq!((&*second.stdout, &*second.stderr), ("a.web:2:31", ""));
}
