//! Each web in `cases/` beside what TeX Live's `tangle` makes of it, with any change file.

use std::path::Path;

use crate::common::*;

pub fn check_all(tangle: &Path, compare: fn(&Path, &str)) {
    for web in webs_under(&repository().join("tests/tangle/cases")) {
        let (folder, change) = (Folder::new(), web.with_extension("ch"));
        let change = if change.exists() { change.to_str().unwrap() } else { "-" };
        folder.run(tangle, &[web.to_str().unwrap(), change, "out"]).succeeds();
        compare(&web.with_extension("p"), &folder.text("out.p"));
        if folder.bytes("out.pool").is_some() || web.with_extension("pool").exists() {
            compare(&web.with_extension("pool"), &folder.text("out.pool"));
        }
    }
}

#[test]
fn cases_give_the_stored_results() {
    check_all(TANGLE.as_ref(), |path, ours| {
        assert_same(ours.as_bytes(), &std::fs::read(path).unwrap(), &path.display().to_string());
    });
}
