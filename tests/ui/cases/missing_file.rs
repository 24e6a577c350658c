mod web {
    web_macro::web_include!("nowhere.web");
}

fn main() {
    web::main();
}
