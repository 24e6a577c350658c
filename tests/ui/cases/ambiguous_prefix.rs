mod web {
    web_macro::web_include!("ambiguous_prefix.web");
}

fn main() {
    web::main();
}
