//! `tangle` on Pascal webs.

mod additions;
mod arithmetic;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod departures;
mod errors;
mod generator;
mod omega;
mod oracle;
#[cfg(unix)]
mod output_links;
mod output_paths;
#[cfg(unix)]
mod search;
#[cfg(unix)]
mod search_oracle;
mod stored;

use common::{Folder, Run, TANGLE};

/// The Pascal of a good web, without the marks of section 1.
#[track_caller]
fn tangled(web: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("a.web", web)]);
    folder.run(TANGLE, &[options, &["a"]].concat()).is_silent();
    folder.text("a.p").replace("{1:}", "").replace("{:1}", "").trim().to_owned()
}

/// The run on a bad web, which must leave no file behind.
#[track_caller]
fn refusal(web: &str, options: &[&str]) -> Run {
    let folder = Folder::with(&[("a.web", web)]);
    let run = folder.run(TANGLE, &[options, &["a"]].concat());
    assert_eq!(folder.names(), ["a.web"], "{web}");
    run
}
