mod web {
    web_macro::web_include!("pascal_syntax.web");
}

fn main() {
    web::main();
}
