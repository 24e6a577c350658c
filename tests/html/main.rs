//! `weave --to html`

#[cfg(unix)]
mod accessibility;
mod boxes;
#[cfg(unix)]
mod browser;
mod changes;
#[cfg(unix)]
mod chromium;
mod code;
mod colours;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod contents;
mod formulas;
mod github;
mod input;
mod limits;
mod links;
#[cfg(unix)]
mod live;
mod markdown;
mod names;
mod page;
mod pictures;
mod safety;
mod serve;
mod server;
mod tex;
#[cfg(unix)]
mod webassembly;
