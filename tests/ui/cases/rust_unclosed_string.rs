mod web {
    web_macro::web_include!("rust_unclosed_string.web");
}

fn main() {
    web::main();
}
