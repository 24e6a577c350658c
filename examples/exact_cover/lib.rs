//! Exact cover by dancing links. All of this library, tests included, is in `exact_cover.web`.

web_macro::web_include!("exact_cover.web");
