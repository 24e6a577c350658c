mod web {
    web_macro::web_include!("rust_unclosed_bracket.web");
}

fn main() {
    web::main();
}
