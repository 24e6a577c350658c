mod web {
    web_macro::web_include!("module_cycle.web");
}

fn main() {
    web::main();
}
