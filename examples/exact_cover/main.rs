//! Runs `exact_cover.web`, a literate program in Rust.

web_macro::web_include!("exact_cover.web");
