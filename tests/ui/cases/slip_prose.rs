web_macro::web_include!("slip_prose.web");
