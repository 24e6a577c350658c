use web_macro::web_include;

web_include!();
web_include!(good);
web_include!("good.web" checks);
web_include!("good.web", chnage = "local.ch");
web_include!("good.web", optimise);
web_include!("good.web", change);
web_include!("good.web", define(size));
web_include!("good.web", emit = "c");
web_include!("good.web", checks = 1);
web_include!("good.web", area(Fonts = 3));
web_include!("good.web", emit = "pascal", real32);
web_include!("good_rust.web", checks);
web_include!("good_rust.web", emit = "pascal");
web_include!("good.web", 3);
web_include!("good.web", change =);
web_include!("good.web", change = "a" "b");
web_include!("good.web", define(size = 1) checks);
web_include!("good.web", checks real32);
web_include!("good.web", area(Fonts =));
web_include!(concat!("good", 1));
web_include!(format!("good.web"));
web_include!(env!("A_VARIABLE_THAT_IS_NOT_SET"));

fn main() {}
