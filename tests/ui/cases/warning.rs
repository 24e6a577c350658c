#![deny(warnings)]

web_macro::web_include!("warning.web", emit = "pascal");

fn main() {}
