mod web {
    web_macro::web_include!("include_missing.web");
}

fn main() {
    web::main();
}
