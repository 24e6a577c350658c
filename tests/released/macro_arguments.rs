//! Every argument of `web_include!`.

mod plain {
    web_macro::web_include!("webs/options.web", checks = false, real32 = false);
}

mod all {
    web_macro::web_include!(
        concat!(env!("CARGO_MANIFEST_DIR"), "/webs/options.web"),
        change = "webs/first.ch",
        change = concat!("webs/", "second.ch"),
        define(size = 3000, limit = 5, banner = "'Hello'", debug = ""),
        checks,
        real32,
        area(Inputs = "inputs", Fonts = "fonts"),
    );
}

mod switched_on {
    web_macro::web_include!("webs/options.web", emit = "rust", checks = true, real32 = true);
}

mod text {
    web_macro::web_include!("webs/fragment.web", emit = "pascal");
}

mod rust {
    web_macro::web_include!("webs/rust.web");
}

mod rust_with_define {
    web_macro::web_include!("webs/rust.web", define(factor = 3));
}

#[test]
fn with_no_options_the_web_is_as_written() {
    let host = plain::Host::memory().with_file("fonts/roman", "");
    let mut program = plain::Program::new(host);
    program.run().unwrap();
    assert_eq!(program.host.output(), b"debug plain 256 unchanged");
    assert_eq!((plain::SIZE, plain::LIMIT, size_of_val(&program.ratio)), (10, 1, 8));
    assert_eq!((program.set_digit(10), program.has_font()), (Ok(()), Ok(false)));
}

#[test]
fn every_option_takes_effect() {
    let mut program = all::Program::new(all::Host::memory().with_file("fonts/roman", ""));
    program.run().unwrap();
    assert_eq!(program.host.output(), b"Hello 256 twice");
    assert_eq!((all::SIZE, all::LIMIT, size_of_val(&program.ratio)), (3000, 5, 4));
    assert_eq!(program.has_font(), Ok(true));
    assert!(program.set_digit(10).is_err());
}

#[test]
fn a_switch_may_be_set_to_true() {
    let mut program = switched_on::Program::new(switched_on::Host::memory());
    assert_eq!(size_of_val(&program.ratio), 4);
    assert!(program.set_digit(10).is_err());
}

#[test]
fn pascal_can_be_had_as_text() {
    const TEXTS: [&str; 2] = [text::PASCAL, text::POOL];
    assert_eq!(TEXTS[0], "{1:}var a:array[0..7]of char;s:=256{:1}\n");
    assert!(TEXTS[1].starts_with("04text\n*"));
}

#[test]
fn a_rust_web_gives_its_own_items() {
    assert_eq!((rust::scale(7), rust_with_define::scale(7)), (14, 21));
}
