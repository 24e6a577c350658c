mod web {
    web_macro::web_include!("rust_bad_join.web");
}

fn main() {
    web::main();
}
