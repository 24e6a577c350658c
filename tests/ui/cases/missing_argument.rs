mod web {
    web_macro::web_include!("missing_argument.web");
}

fn main() {
    web::main();
}
