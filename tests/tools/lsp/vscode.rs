//! The extension for VS Code, whose tests are in `editors/vscode/test`.

use std::process::Command;

use crate::common::*;

#[test]
#[ignore = "needs code-server, Chromium, rust-analyzer, and `npm ci` in editors/vscode"]
fn the_extension_is_packaged_and_works_in_vs_code() {
    let mut npm = Command::new("npm");
    npm.arg("test").current_dir(repository().join("editors/vscode")).env("LITWEB", LITWEB);
    Run::of(&mut npm).succeeds();
}
