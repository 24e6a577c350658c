mod web {
    web_macro::web_include!("slip_open_string.web");
}

fn main() {
    web::main();
}
