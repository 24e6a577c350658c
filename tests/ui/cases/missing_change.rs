mod web {
    web_macro::web_include!("good.web", change = "nowhere.ch");
}

fn main() {
    web::main();
}
