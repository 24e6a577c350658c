//! The weaver of litweb: turns a web into TeX or a web page.
//!
//! ```
//! use tangle_core::Web;
//! use weave_core::{Options, weave};
//!
//! let web = Web::from_text("count.web", "@ Add one to |n|.\n@p n:=n+1\n")?;
//! let woven = weave(&web, &Options::new());
//! assert!(woven.diagnostics.is_empty());
//! assert!(woven.text.starts_with(b"\\input webmac\n"));
//! # Ok::<(), tangle_core::Diagnostic>(())
//! ```

// The layers, from the bottom up. Each imports only those before it.
mod files;
mod limits;
mod options;

#[cfg_attr(not(feature = "html"), allow(dead_code))]
mod math;

// Some of a document, such as its anchors, is of use only to a page.
#[cfg_attr(not(feature = "html"), allow(dead_code, unused_imports))]
mod document;

mod format;

#[cfg(feature = "html")]
mod html;
mod tex;

mod api;

#[doc(hidden)]
pub mod internal;

#[cfg(test)]
#[path = "../../tests/weave/generator.rs"]
mod generator;

pub use api::{Woven, check, check_with, weave, weave_with};
pub use options::{Format, Options};
