#![deny(warnings)]

web_macro::web_include!("dropped_code.web");
