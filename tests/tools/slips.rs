//! The message for a common slip is at the slip, and none follow from it.
//!
//! In each web, `§` marks the place where the first message must point.

use std::path::Path;

use tangle_core::internal::{RustProgram, decode, parsed};
use tangle_core::{Input, Language, Web};

use crate::common::*;

const EVERYWHERE: &[&[&str]] = &[&[TANGLE], &[LITWEB, "check"], &[LITWEB, "run"]];
/// The commands that parse Pascal.
const TRANSLATING: &[&[&str]] = &[&[LITWEB, "check"], &[LITWEB, "run"]];
/// The commands that run no compiler.
const NOT_RUN: &[&[&str]] = &[&[TANGLE], &[LITWEB, "check"]];

/// What is wrong with the messages for each web. There must be `count` of them, and the first must
/// have the given words.
fn faults(commands: &[&[&str]], count: usize, cases: &[(String, &str)]) -> String {
    let mut faults = String::new();
    for (marked, words) in cases {
        let before = marked.split('§').next().unwrap();
        let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap());
        let place = format!("--> a.web:{line}:{}\n", column.chars().count() + 1);
        let folder = Folder::with(&[("a.web", &marked.replace('§', ""))]);
        for command in commands {
            let run = folder.run(command[0], &[&command[1..], &["a.web"]].concat());
            let first = run.stderr.split("\n\n").next().unwrap();
            let is_message = |line: &&str| line.starts_with("error") || line.starts_with("warning");
            let found = run.stderr.lines().filter(is_message).count();
            if !first.contains(&place) || !first.contains(words) || found != count {
                faults += &format!("=== {:?}\n{marked}\n{}", &command[1..], run.stderr);
                break;
            }
        }
        faults += &differences_in_macro(&folder.join("a.web"));
    }
    faults
}

/// The macro has no parser of Rust, yet it must report the same slips as the commands do.
fn differences_in_macro(path: &Path) -> String {
    let web = Web::read(&Input::new(path), &mut |path: &Path| std::fs::read(path)).unwrap();
    if web.language() != Language::Rust {
        return String::new();
    }
    let slips = |program: RustProgram<'_>| -> Vec<_> {
        let all = program.diagnostics.iter();
        let slips = all.filter(|it| !it.message().starts_with("this is not Rust"));
        slips
            .map(|it| (it.message().to_owned(), it.primary().map(|it| it.place.to_string())))
            .collect()
    };
    let web = parsed(&web);
    let (expected, found) = (slips(RustProgram::of(web)), slips(RustProgram::for_compiler(web)));
    match found == expected {
        true => String::new(),
        false => format!("=== the macro\n{}\n{found:?}\n{expected:?}\n", decode(web.source.text())),
    }
}

#[track_caller]
fn check(commands: &[&[&str]], cases: &[(String, &str)]) {
    let faults = faults(commands, 1, cases);
    assert!(faults.is_empty(), "{faults}");
}

fn rust(sections: &str) -> String {
    format!("@l rust\n@* Hello. A greeting.\n{sections}\n")
}

fn in_main(statements: &str) -> String {
    rust(&format!("@p\nfn main() {{\n{statements}\n}}"))
}

fn pascal(statements: &str, rest: &str) -> String {
    format!(
        "@ A program.\n@p program p(output); var n: integer;\nbegin\n{statements}\nend.\n{rest}\n"
    )
}

#[test]
fn an_indented_control_code() {
    let greets = "@p\nfn main() {\n    @<Greet@>\n}\n";
    let then = |rest: &str| rust(&format!("{greets}{rest}"));
    let words = "must start its line";
    check(
        EVERYWHERE,
        &[
            (
                then("  §@ Greeting.\n  @<Greet@>=\n  println!(\"Hello\");"),
                "`@` must start its line",
            ),
            (then("\t§@* Greeting. It's \"easy.\n@<Greet@>=\nprintln!();"), words),
            (then(" §@\n@<Gr...@>=\nprintln!();"), words),
            (then(" §@ @<Greet@>= println!();"), words),
            (then("  §@<Greet@>=\n  println!();"), "start a new section"),
            (then("§@<Greet@>=\nprintln!();"), "start a new section"),
            (then("§@<Greet@>= println!();"), "start a new section"),
            (rust("@p fn main() {}\n  §@p fn f() {}"), words),
            (rust("@p fn main() {}\n  §@d one = 1"), words),
            (rust("@p fn main() {} §@ More.\n@p fn f() {}"), words),
            (rust("@d one = 1\n  §@d two = 2\n@p fn main() { one; }"), words),
            (rust("@d one = 1\n  §@p fn main() { one; }"), words),
            (rust("@p fn main() { @<A@> }\n@ @<A@>= x\n  §@ The next one.\n@p fn f() {}"), words),
            ("@l rust\n  §@* Hello.\n  @p fn main() {}\n".to_owned(), words),
        ],
    );
    check(TRANSLATING, &[(pascal("@<Count@>", "§@<Count@>=\nn:=1"), "start a new section")]);
}

#[test]
fn a_language_line_that_does_not_count() {
    let web =
        |before: &str, after: &str| format!("{before}\n@ Hello.\n{after}\n@p fn main() {{}}\n");
    check(
        EVERYWHERE,
        &[
            (web("  §@l rust", ""), "`@l` must start its line"),
            (web("", "§@l rust"), "before the first section"),
            (web("§@language rust", ""), "write `@l rust`"),
        ],
    );
}

#[test]
fn nowebs_spelling() {
    check(
        EVERYWHERE,
        &[
            (in_main("    §<<Greet>>"), "write `@<Greet@>`"),
            (in_main("let x = §<< The user's `name` >>;"), "write `@<The user's `name`@>`"),
            (rust("@p fn main() { @<Greet@> }\n@ Hi.\n§<<Greet>>=\nprintln!();"), "`@<Greet@>=`"),
            (rust("@p fn main() {}\n§<<More>>=\nfn f() {}"), "`@<More@>=`"),
            (pascal("@<Count@>", "@ One.\n§<<Count>>=\nn:=1"), "`@<Count@>=`"),
            ("Text.\n§<<*>>=\nfn main() {}\n".to_owned(), "write `@p`"),
        ],
    );
    check(TRANSLATING, &[(pascal("§<<Count>>", ""), "write `@<Count@>`")]);
    check(&[&[LITWEB, "check"]], &[(pascal("", "@ One.\n§<<Count>>=\nn:=1"), "warning")]);
    check(NOT_RUN, &[(rust("§<<*>>=\nfn main() {}\n@"), "write `@p`")]);
    let both =
        rust("@p\nfn main() {\n    §<<Greet>>\n}\n@ Greeting\n<<Greet>>=\nprintln!(\"Hello\");");
    assert_eq!(faults(EVERYWHERE, 2, &[(both, "write `@<Greet@>`")]), "");
}

#[test]
fn cwebs_spelling() {
    check(
        NOT_RUN,
        &[
            (rust("§@c\nfn main() { println!(\"hi\"); }"), "write `@p`"),
            (rust("@p fn main() {}\n@ §@c fn f() {}"), "write `@p`"),
            (rust("@p fn main() {}\n@ More. §@c\nfn f() {}"), "write `@p`"),
            (rust("@d one = 1\n§@c\nfn main() { one; }"), "write `@p`"),
            (rust("§@s Word int\n@p fn main() {}"), "write `@f`"),
            (rust("@p\n§@h\nfn main() {}"), "leave it out"),
            ("@ A program.\n§@c\nprogram p; begin end.\n".to_owned(), "write `@p`"),
        ],
    );
}

#[test]
fn prose_after_code() {
    let words = "start a new section with `@ `";
    let mut cases = Vec::new();
    for prose in [
        "Now we explain the helper, which isn't hard.",
        "The `helper` does nothing",
        "`helper` is next.",
        "A 3\" nail (and more.",
        "It says \"hello\", as it's told to.",
        "and then there is the helper",
        "Finally.",
        "## The helper",
    ] {
        cases.push((
            rust(&format!("@p\nfn main() {{}}\n\n§{prose}\n\n@p\nfn helper() {{}}")),
            words,
        ));
        cases.push((
            rust(&format!("@p fn main() {{ @<A@> }}\n\n§{prose}\n@<A@>=\nlet x = \"\";")),
            words,
        ));
        cases.push((rust(&format!("@d one = 1\n\n§{prose}\n@p fn main() {{ one; }}")), words));
    }
    cases.push((rust("@d one == 1\n§This is one.\n@p fn main() { let x = one; }"), words));
    cases.push((rust("@p\n§```rust\nfn main() {}\n```"), "remove the fence"));
    cases.push((pascal("", "\n§That's all there is."), words));
    check(EVERYWHERE, &cases);
    check(TRANSLATING, &[(pascal("@<A@>", "@ @<A@>= n:=1\n\n§This sets |n| to one."), words)]);
}

#[test]
fn a_macro_that_replaces_another_name() {
    let with =
        |definition: &str, code: &str| (rust(&format!("@d {definition}\n@p\n{code}")), "`@d len`");
    check(
        NOT_RUN,
        &[
            with("len = 3", "fn main() { let v = vec![0; len]; println!(\"{}\", v.§len()); }"),
            with("len = 3", "struct Row { §len: usize }"),
            with("len = 3", "fn f(§len: usize) {}"),
            with("len = 3", "fn §len() {}"),
            with("len = 3", "fn f() { Vec::§len(&v); }"),
            with("len = 3", "fn f() { let §len = 1; }"),
            with("len = 3", "fn f() { let mut §len = 1; }"),
            with("len = 3", "fn f() { for §len in 0..2 {} }"),
            with("len = 3", "fn f() { g(|§len| 1); }"),
            with("len == a + b", "fn f() { let §len = 1; }"),
            with("len(a, b) == a - b", "fn f() { v.§len(); }"),
        ],
    );
    let variable = "@ @d len = 3\n@p program p; var §len: integer; begin end.\n";
    check(TRANSLATING, &[(variable.to_owned(), "`@d len`")]);
    // Only the compiler knows that this field is not a tuple's.
    check(&[&[LITWEB, "run"]], &[(rust("@d end = 3\n@p fn main() { (0..1).§end; }"), "`@d end`")]);
}

#[test]
fn a_quote_that_is_left_open() {
    let (string, character) = ("this string is never closed", "this character is never closed");
    let steps =
        |code: &str, rest: &str| rust(&format!("@p\nfn main() {{ {code} @<Steps@> }}\n@ {rest}"));
    check(
        EVERYWHERE,
        &[
            (steps("let s = §\"abc;", "One.\n@<Steps@>=\nprintln!(\"1\");"), string),
            (steps("let s = §\"abc;", "Say \"one\".\n@<Steps@>=\nf();"), string),
            (steps("let s = §\"abc;", "A 3\" nail.\n@<Steps@>=\nf();"), string),
            (steps("let s = §\"abc;", "@<Steps@>=\nf('\"');"), string),
            (steps("@<Steps@> let s = §b\"abc;", "@<Steps@>=\nf();"), string),
            (steps("@<Steps@> let s = §r#\"abc\";", "@<Steps@>=\nf(r#\"x\"#);"), string),
            (steps("@<Steps@> §/* note", "@<Steps@>=\nf(\"a*/b\");"), "this comment is never"),
            (steps("@<Steps@> §/* note", "@<Steps@>=\nf(); /* other */"), "this comment is never"),
            (in_main("let a = \"fine\nstill\";\nlet s = §\"abc;\nprintln!(\"{s}\");"), string),
            (in_main("f(§\"a, \"b\");\ng(\"\");"), string),
            (in_main("let c = §'a;\nlet d = 'b';"), character),
            (in_main("let c = [§'a, 'b'];"), character),
            (in_main("let c = §'\";\nprintln!(\"x\");"), character),
            (in_main("let c = §'hello there';"), "write a string between"),
            (pascal("write(§'abc, 'x')", ""), string),
            (pascal("write('a', §'it's')", ""), "write `''`"),
        ],
    );
}

#[test]
fn a_mistyped_control_code_or_name() {
    let plan = |opening: &str, name: &str, head: &str| {
        rust(&format!(
            "{opening}\nfn main() {{\n    {name}\n    @<Stop@>\n}}\n@ @<Stop@>= g();\n@ One.\n{head}\nf();"
        ))
    };
    let (name, head) = ("@<Count the words of a text@>", "@<Count the...@>=");
    check(
        NOT_RUN,
        &[
            (plan("§@code", name, head), "code begins with `@p`"),
            (plan("§@p:", name, head), "code begins with `@p`"),
            (plan("", &format!("§{name}"), head), "begin it with `@p`"),
            (plan("@p", "<Count the words§@>", head), "closes no name"),
            (rust("@p fn main() {}\n§@More of it.\n@p fn f() {}"), "`@` and a blank"),
            (rust("@p fn main() { @<A@> }\n@ @p\n§@<A@>=\nf();"), "remove the `@p`"),
            (rust("§@define one = 1\n@p fn main() {}"), "begins with `@d`"),
            (rust("@p fn main() {}\n@ <More§@>=\nfn f() {}"), "closes no name"),
            (
                format!("@l rust\n§@p fn main() {{ {name} }}\n@ {head} f();\n"),
                "before the first section",
            ),
            (in_main("f(§“one\");\nf(\"two\");"), "write `\"`"),
        ],
    );
    // Each of these also leaves a module unused or undefined, which is true, and is said.
    let both = [
        (plan("@p", "§@<Count the words>", head), "end it with `@>`"),
        (plan("@p", name, "§@<Count the…@>="), "is never used"),
    ];
    assert_eq!(faults(NOT_RUN, 2, &both), "");
    let folder = Folder::with(&[("a.web", &both[1].0.replace('§', ""))]);
    folder.run(TANGLE, &["a"]).fails_with(&["end that name with `...`"]);
}

#[test]
fn a_misspelt_pascal_word() {
    let web = "@ One word is misspelt.\n@p program typo(output);\n§procedur greet;\n\
               begin write_ln('hi') end;\nbegin greet end.\n";
    check(TRANSLATING, &[(web.to_owned(), "did you mean `procedure`?")]);
}

/// Valid Rust that resembles each slip.
const LOOK_ALIKES: &str = r##"```
<<shown>>=
@c
```
- ~~~
  @c
  ~~~

Doxygen's @c word, and `@c`.

    <<indented>>=
@d first = 0
@d size == len
@d limit = 9
@p
macro_rules! rules { (
    @ $x:tt) => {}; (
    @p $x:tt) => {
    plain words are fine in here
} }
fn f(pair: (u8, u8), v: Vec<u8>) {
    match 1 { x
        @ 1..=limit => {}, y
        @ Some(_) => {}, 1 | limit | 4 => {} }
    let shifted = a << b >> c + a
        << b >> c;
    let _: <<T as A>::B as C>::D = <<T as A<U>>::B as C>::new();
    let text = "one
@ two
<<three>>=
@c
";
    /* old
@ section */
    let limit = v.size() else { return };
    if let limit = pair.first { Pair { first: 0..limit } }
    'outer: loop { break 'outer; }
    @<Do one thing after another thing@>
    @<Place@> = g::<'a, 'b>(|x: &'a u8| 'x');
    ERROR
}
@ @<Do one...@>= f();
@ @<Place@>= v[0]"##;

#[test]
fn what_only_resembles_a_slip_is_left_alone() {
    let valid = rust(&LOOK_ALIKES.replace("ERROR", ""));
    let folder = Folder::with(&[("a.web", &valid)]);
    folder.run(TANGLE, &["a"]).is_silent();
    let with = |error: &str| rust(&LOOK_ALIKES.replace("ERROR", error));
    check(
        &[&[TANGLE]],
        &[(with("let §= 1;"), "this is not Rust"), (with("§@<Lost@>"), "is never defined")],
    );
}

#[test]
fn an_error_near_a_label_a_string_or_an_alias_is_shown_as_it_is() {
    let web = "@ @d done = 9\n@d help(#) == n := abs(#)\n@p program p; label done; var n: integer;\nbegin\n\n\
               help\n(\"Such words as these, in a string, are no prose.\")\n§done: end.\n";
    check(TRANSLATING, &[(web.to_owned(), "error: expected `;` or `end`")]);
    let alias = rust("@d List == §Vec\n@p fn f() { let x = 1\nList::new(); }");
    check(NOT_RUN, &[(alias, "error: this is not Rust: expected `;`")]);
}

#[test]
fn an_error_that_does_not_follow_from_a_slip_is_kept() {
    let web = rust("@p fn main() { @<Lost@> @<A@> }\n@ @p fn f() {}\n §@ One.\n @<A@>= f();");
    assert_eq!(faults(NOT_RUN, 2, &[(web, "must start its line")]), "");
}

#[test]
fn a_change_that_fails_is_reported_before_any_slip() {
    let web = rust("@p fn main() {}\n\nThis prose has no section.\n@p fn f() {}");
    let folder = Folder::with(&[("a.web", &web), ("a.ch", "@x\nabsent\n@y\n@z\n")]);
    let run = folder.run(TANGLE, &["a", "a.ch"]).fails_with(&["this prose"]);
    assert!(run.stderr.starts_with("error: this change does not match"), "{}", run.stderr);
}

#[test]
fn pascal_that_resembles_another_language_is_pascal() {
    let web = "@ Not CWEB's @@c, or #include.\n@p program p(output); var trait,x:integer;\n\
               begin trait:=1; if true then begin x:=trait end {copy it}; writeln(x) end.\n";
    let folder = Folder::with(&[("a.web", web), ("b.w", web)]);
    for command in [&[TANGLE][..], &[WEAVE], &[LITWEB, "check"]] {
        for file in ["a.web", "b.w"] {
            folder.run(command[0], &[&command[1..], &[file]].concat()).is_silent();
        }
    }
    assert!(folder.text("a.p").contains("x:=trait end;"));

    let web = "@ @p program sizes(output);\nconst\n#include \"sizes.inc\"\nbegin write_ln('me@home') end.\n";
    folder.write("c.web", web);
    for command in TRANSLATING {
        let run = folder.run(command[0], &[command[1], "c"]);
        let run = run.fails_with(&["c.web:3:1", "found `#`", "c.web:4:19", "a single `@`"]);
        assert_eq!((run.stderr.matches("error").count(), run.stderr.contains("CWEB")), (2, false));
    }
}

#[test]
fn a_guess_at_the_language_leaves_the_real_errors() {
    let web = "@ @p\nfn main() {}\n@ @p const A: char = '@';\n@ @p @<Lost@>\n";
    let run = Folder::with(&[("a.web", web)]).run(TANGLE, &["a"]).fails_with(&["is never defined"]);
    let first = run.stderr.split("\n\n").next().unwrap();
    assert!(first.starts_with("error: a single `@`") && first.contains("`@l rust`"), "{first}");
}
