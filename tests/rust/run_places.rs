//! Under `litweb run`, a program names the web's lines, and is otherwise as it was written.

use crate::common::*;
use crate::compile::run;

/// Runs a program whose code starts on line 3 of `a.web`.
fn run_code(code: &str) -> Run {
    run(&Folder::with(&[("a.web", &format!("@l rust\n@ @p\n{code}\n"))]), &["run", "a.web"])
}

fn panic_at(thread: &str, place: &str) -> String {
    format!("\nthread '{thread}' panicked at {place}:\nstop\n")
}

#[test]
fn dbg_and_a_panic_follow_an_inner_attribute() {
    let web = "@l rust\n@ Where things are.\n\nMore prose.\n\n@p\nfn main() {\n    \
               #![allow(unused)]\n    dbg!(file!(), line!());\n    panic!(\"stop\");\n}\n";
    let run = run(&Folder::with(&[("anon.web", web)]), &["run", "anon"]);
    let shown = "[anon.web:9:5] file!() = \"anon.web\"\n[anon.web:9:5] line!() = 9\n";
    assert_eq!(run.stderr, shown.to_owned() + &panic_at("main", "anon.web:10:5"));
}

#[test]
fn places_follow_modules_macros_and_includes() {
    let web = r#"@l rust
@ @d size = 3
@d shout(x) == dbg!(x)
@p
//! Documentation.
@<Helpers@>
fn main() {
    //! More.
    @<Body@>
    println!("{} {}", std::line!(), ::core::column!());
}
@ @<Body@>=
println!("{} {} {}", here!(), caller(), std::panic::Location::caller());
let n = size + shout(1 + 1); dbg!(); std::dbg!(n, line!(),);
included();
@i more.web
@ @<Helpers@>=
macro_rules! here { () => { concat!(file!(), ":", line!()) } }
#[track_caller]
fn caller() -> &'static std::panic::Location<'static> { std::panic::Location::caller() }
"#;
    let more = "@ @p\nfn included() { println!(\"{} {} {}\", here!(), file!(), caller()); }\n";
    let run = run(&Folder::with(&[("a.web", web), ("more.web", more)]), &["run", "a"]).succeeds();
    let printed = "a.web:13 a.web:13:31 a.web:13:41\nmore.web:2 more.web more.web:2:56\n10 37\n";
    assert_eq!(run.stdout, printed);
    assert_eq!(
        run.stderr,
        "[a.web:14:16] 1 + 1 = 2\n[a.web:14:30]\n[a.web:14:38] n = 5\n[a.web:14:38] line!() = 14\n"
    );
}

#[test]
fn hooks_and_threads_name_the_web() {
    let run = run_code(
        r#"use std::{panic, thread};
fn hook(info: &panic::PanicHookInfo<'_>) { println!("{}", info.location().unwrap()) }
fn main() {
    let fail = || drop(thread::spawn(|| { @<Fail@> }).join());
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| { println!("{info}"); usual(info) }));
    fail();
    panic::set_hook(Box::new(hook));
    fail();
    drop(panic::take_hook());
    fail();
}
@ @<Fail@>= panic!("stop")"#,
    );
    assert_eq!(run.stdout, "panicked at a.web:15:13:\nstop\na.web:15:13\n");
    assert_eq!(run.stderr, panic_at("<unnamed>", "a.web:15:13").repeat(2));
}

#[test]
fn main_is_found_in_any_form() {
    for before in [
        "#[cfg(any())] fn main() {} fn main() -> Result<(), String> { fail() }",
        "use app::main; mod app { pub fn main() { super::fail() } }",
        "macro_rules! make { () => { fn main() { fail() } } } make!();",
        "#![no_std] extern crate std; fn main() { fail() }",
        "#![no_implicit_prelude] fn main() { fail() }",
        "mod __litweb {} mod std {} fn main() { fail() }",
    ] {
        let run = run_code(&format!("{before}\nfn fail() -> ! {{ ::std::panic!(\"stop\") }}"));
        assert_eq!(run.stderr, panic_at("main", "a.web:4:18"), "{before}");
    }
}

#[test]
fn the_webs_own_names_keep_their_meaning() {
    let run = run_code(
        r#"mod own { macro_rules! line { () => { "own" } } pub(crate) use line; }
use own::line;
macro_rules! dbg { ($x:expr) => { $x + 1 } }
struct Place; impl Place { fn location(&self) -> u8 { 5 } fn caller() -> u8 { 6 } }
fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    assert_eq!(stringify!(std::file!()), "std::file!()");
    print!("{} {} {} {} {}", line!(), dbg!(1), Place.location(), Place::caller(), std::line!());
}"#,
    );
    assert_eq!((&*run.stdout, &*run.stderr), ("own 2 5 6 10", ""));
}

#[test]
fn code_that_cannot_be_rewritten_runs_with_a_warning() {
    let run = run_code(
        "const HERE: &std::panic::Location<'_> = std::panic::Location::caller();\n\
         fn main() { print!(\"{}\", HERE.file());\npanic!(\"stop\") }",
    );
    assert_eq!(run.stdout, "<anon>");
    assert!(run.stderr.starts_with("warning: in this program, `dbg!`"), "{}", run.stderr);
    assert!(run.stderr.ends_with(&panic_at("main", "a.web:5:1")), "{}", run.stderr);
}

#[test]
fn nothing_that_is_added_draws_a_lint() {
    run_code("#![deny(unused_qualifications)]\nfn main() {}").is_silent();

    let help = Folder::new().run("rustc", &["-W", "help"]).succeeds().stdout;
    let rows = help.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let lints = rows.filter(|row| matches!(row[..], [_, "allow" | "warn" | "deny", ..]));
    let lints: Vec<_> = lints.map(|row| row[0].replace('-', "_")).collect();
    assert!(lints.len() > 200, "{help}");
    // Some lints are unstable, and so count as unknown.
    let lints = lints.iter().filter(|&lint| lint != "unknown_lints" && lint != "warnings");
    let lints = lints.cloned().collect::<Vec<_>>().join(", ");
    for level in ["warn", "deny", "forbid"] {
        let run = run_code(&format!(
            "#![allow(unknown_lints)] #![{level}({lints})] //! Strict.\n\
             fn main() {{ dbg!(); print!(\"{{}} {{}}\", line!(), std::panic::Location::caller()); }}"
        ));
        assert_eq!((&*run.stdout, &*run.stderr), ("4 a.web:4:46", "[a.web:4:13]\n"), "{level}");
    }
}
