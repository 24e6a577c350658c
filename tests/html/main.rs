//! `weave --to html`

#[cfg(unix)]
mod accessibility;
#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod code;
mod colours;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod contents;
mod github;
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
