mod web {
    web_macro::web_include!("numeric_range.web");
}

fn main() {
    web::main();
}
