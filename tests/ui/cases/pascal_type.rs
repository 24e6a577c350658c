mod web {
    web_macro::web_include!("pascal_type.web");
}

fn main() {
    web::main();
}
