mod web {
    web_macro::web_include!("include_cycle.web");
}

fn main() {
    web::main();
}
