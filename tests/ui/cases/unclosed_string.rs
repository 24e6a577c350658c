mod web {
    web_macro::web_include!("unclosed_string.web");
}

fn main() {
    web::main();
}
