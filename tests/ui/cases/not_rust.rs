web_macro::web_include!("not_rust.web");
