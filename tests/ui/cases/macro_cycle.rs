mod web {
    web_macro::web_include!("macro_cycle.web");
}

fn main() {
    web::main();
}
