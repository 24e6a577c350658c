mod web {
    web_macro::web_include!("crate_attribute.web");
}

fn main() {
    web::main();
}
