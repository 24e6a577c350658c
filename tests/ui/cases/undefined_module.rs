mod web {
    web_macro::web_include!("undefined_module.web");
}

fn main() {
    web::main();
}
