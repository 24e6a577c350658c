// All of this library, its documentation and tests included, is in `exact_cover.web`.
#![doc = web_macro::web_doc!("exact_cover.web")]

web_macro::web_include!("exact_cover.web");
