mod web {
    web_macro::web_include!("pascal_undeclared.web");
}

fn main() {
    web::main();
}
