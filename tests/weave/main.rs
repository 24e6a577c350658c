//! `weave`, and the TeX that it writes.

mod command;
#[path = "../common/mod.rs"]
mod common;
mod departures;
mod errors;
mod formulas;
mod generator;
mod github;
mod limits;
mod oracle;
mod rust;
mod typeset;

use std::path::PathBuf;

use tangle_core::Web;
use weave_core::{Options, Woven};

fn weave(web: impl AsRef<[u8]>) -> Woven {
    weave_core::weave(&Web::from_text("a.web", web).unwrap(), &Options::new())
}

/// The TeX of a web that has no errors.
#[track_caller]
fn tex(web: impl AsRef<[u8]>) -> String {
    let woven = weave(web);
    assert!(!woven.has_errors(), "{}", woven.diagnostics[0]);
    String::from_utf8(woven.text).unwrap()
}

/// Requires some TeX, wherever its lines are broken.
#[track_caller]
fn gives(web: &str, expected: &str) {
    let tex = tex(web);
    let joined = tex.replace("%\n", "").replace('\n', " ");
    assert!(joined.contains(expected), "no `{expected}` in:\n{tex}");
}

fn webs_in(folder: &str) -> Vec<PathBuf> {
    let webs = common::webs_under(&common::repository().join(folder));
    assert!(!webs.is_empty(), "there is no web in {folder}");
    webs
}
