mod web {
    web_macro::web_include!("argument_count.web");
}

fn main() {
    web::main();
}
