mod web {
    web_macro::web_include!("good.web", change = "change_mismatch.ch");
}

fn main() {
    web::main();
}
