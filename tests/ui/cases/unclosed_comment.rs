mod web {
    web_macro::web_include!("unclosed_comment.web");
}

fn main() {
    web::main();
}
