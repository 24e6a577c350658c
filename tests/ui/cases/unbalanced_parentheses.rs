mod web {
    web_macro::web_include!("unbalanced_parentheses.web");
}

fn main() {
    web::main();
}
