mod web {
    web_macro::web_include!("rust_as_pascal.web");
}

fn main() {
    web::main();
}
