mod web {
    web_macro::web_include!("slip_misspelt_word.web");
}

fn main() {
    web::main();
}
