mod web {
    web_macro::web_include!("slip_macro_name.web");
}

fn main() {
    web::main();
}
