mod web {
    web_macro::web_include!("rust_extra_bracket.web");
}

fn main() {
    web::main();
}
