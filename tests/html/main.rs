//! `weave --to html`

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod code;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod limits;
mod links;
mod markdown;
mod page;
mod safety;
mod tex;
