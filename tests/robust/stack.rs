//! Nothing within the limits overflows a stack of 1 MB, which is what Windows gives a program.
//!
//! An overflow in the library aborts this whole test program, with the deep web's name as the name
//! of the thread.

use std::thread;

use tangle_core::translate::Options;
use tangle_core::{Diagnostic, RustOptions, TangleOptions, Web};
use weave_core::Format;

use crate::common::*;

/// `count` lines of `text`, with each `#` replaced by the line's number.
fn lines(text: &str, count: usize) -> String {
    (1..=count).map(|number| text.replace('#', &number.to_string()) + "\n").collect()
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}\n{}", lines(open, depth), lines(close, depth))
}

fn program(declarations: &str, statements: &str) -> String {
    format!(
        "@ @d one=1\n@p program p(output); type link=^node; node=record next:link; v:integer end;\n\
         var k:integer; b:boolean; q:link; a:array[0..0] of integer;\n\
         function f(n:integer):integer; begin f:=n end;\n{declarations} begin {statements} end.\n"
    )
}

/// Pascal that nests in each way there is: to the limit, and then `beyond` levels more.
fn deep_pascal(beyond: usize) -> Vec<(&'static str, String)> {
    let statement =
        |open, middle, close, depth| program("", &nest(open, middle, close, depth + beyond));
    let value = |open, middle, close, depth| {
        program("", &format!("k:={}", nest(open, middle, close, depth + beyond)))
    };
    let variable = |open, close| {
        program(&format!("var z:{};", nest(open, "integer", close, 32 + beyond)), "z:=z")
    };
    let remainders = " mod k".repeat(31) + ")";
    let signature = nest("procedure r(", "n:integer", ")", 33 + beyond);
    vec![
        ("cases", statement("case k of 1:; 0:", "k:=1", "end", 100)),
        ("branches", statement("if b then k:=1 else if k=# then begin k:=2;", "k:=1", "end", 100)),
        ("loops", statement("repeat", "k:=1", "until b", 100)),
        ("calls", value("f(", "k", ")", 100)),
        ("indices", value("a[", "k", "]", 100)),
        ("remainders", value("(", "k", &remainders, 7)),
        ("pointers", program("", &format!("k:=q{}^.v", lines("^.next", 123 + beyond)))),
        ("records", variable("record f#:", "end")),
        ("arrays", variable("array[0..0] of", "")),
        ("signatures", program(&format!("{signature}; begin end;"), "")),
        ("everything", everything(beyond)),
    ]
}

/// The deepest expression, in the deepest statement, among jumps, in the deepest routine.
fn everything(beyond: usize) -> String {
    let expression = nest("a[", "k", " mod k]", 100 + beyond);
    let level = "if b then goto 1#00; #: k:=1; 1#00: for i#:=1 to k do begin if b then goto #;";
    let body = nest(level, &format!("k:={expression}"), "end", 99);
    let (labels, counters) = (lines("#,1#00,", 99), lines("i#,", 99));
    let routine =
        format!("procedure r; label {labels}0; var {counters}j:integer; begin 0:{body} end;");
    program(&nest("procedure r;", &routine, "begin r end;", 32), "r")
}

/// Pascal that is only long, but whose translation is deep.
fn long_pascal() -> Vec<(&'static str, String)> {
    let back: String = (1..=78).rev().map(|it| format!("if b then goto {it};\n")).collect();
    let jumps =
        program(&format!("label {}0;", lines("#,", 78)), &(lines("#:k:=1;", 78) + &back + "0:"));
    // No overflow is possible, so each term is a further `+` in one chain.
    let terms = lines(&("+one".repeat(31) + "+ord(b)"), 15) + ")";
    vec![
        ("jumps", jumps),
        ("terms", program("", &format!("k:={}", nest("(", "ord(b)", &terms, 7)))),
    ]
}

fn deep_rust_webs(scale: f64) -> Vec<(&'static str, String)> {
    let web = |(name, code)| (name, format!("@l rust\n@ @p {code}"));
    deep_rust(scale).into_iter().map(web).collect()
}

/// TeX that nests in each way there is: to the limit, and then `beyond` levels more.
fn deep_tex(beyond: usize) -> Vec<(&'static str, String)> {
    let web = |mode: &str, open: &str, close: &str, depth: usize| {
        let (open, close) = (open.repeat(depth + beyond), close.repeat(depth + beyond));
        format!("@ {mode}{open}1{close}{mode}\n{}", program("", ""))
    };
    vec![
        ("groups", web("", "{", "}", 98)),
        ("boxes", web("", r"\hbox{", "}", 49)),
        ("tables", web("", r"\halign{#\cr", r"\cr}", 32)),
        ("numbers", web("", r"\number", "", 98)),
        ("roots", web("$", r"\sqrt", "", 96)),
        ("scripts", web("$", "x^{", "}", 48)),
    ]
}

/// What may nest to any depth, or to one that no stack could follow.
fn unlimited() -> Vec<(&'static str, String)> {
    const DEPTH: usize = 5000;
    let chain = |link: fn(usize) -> String| (0..DEPTH).map(link).collect::<String>();
    let modules = chain(|it| format!("@ @<{it}.@>= @<{}.@>\n", it + 1));
    let macros = chain(|it| format!("@d m{it}(#)==m{}(#)\n", it + 1));
    let markdown = ["> ", "- ", "*a ", "![a "].map(|it| it.repeat(DEPTH) + "a* ](b)\n\n").concat();
    let comments = nest("/*", "", "*/", DEPTH);
    vec![
        ("modules", format!("{}{modules}@ @<{DEPTH}.@>= k:=1", program("", "@<0.@>"))),
        ("macros", format!("@ {macros}@d m{DEPTH}(#)==#\n{}", program("", "k:=m0(1)"))),
        ("markdown", format!("@l rust\n@ Text.\n\n{markdown}@p {comments} fn main() {{}}")),
    ]
}

/// The errors from every function of the libraries, on a thread with a stack of 1 MB.
fn library_errors(name: &str, text: &str) -> Vec<String> {
    fn used<T: Clone + std::fmt::Debug>(result: T) -> T {
        assert!(format!("{result:?}").contains("diagnostics"));
        result.clone()
    }
    let calls = || {
        let web = Web::from_text("a.web", text).unwrap();
        let woven = |format| weave_core::weave(&web, &weave_core::Options::new().format(format));
        let checks = Options::default().checks(name == "remainders");
        let mut found = [
            used(web.to_rust(&RustOptions::default().translation(checks))).diagnostics,
            used(web.output_files()).diagnostics,
            used(woven(Format::Tex)).diagnostics,
            used(woven(Format::Html)).diagnostics,
            weave_core::check(&web),
        ]
        .concat();
        if web.language() == tangle_core::Language::Pascal {
            found.extend(used(web.to_pascal(&TangleOptions::default())).diagnostics);
        }
        found.iter().filter(|it| it.is_error()).map(Diagnostic::to_string).collect()
    };
    let small = thread::Builder::new().name(name.into()).stack_size(1 << 20);
    thread::scope(|scope| small.spawn_scoped(scope, calls).unwrap().join().unwrap())
}

fn assert_accepted(webs: Vec<(&str, String)>) {
    for (name, web) in webs {
        let errors = library_errors(name, &web);
        assert!(errors.is_empty(), "{name}: {}", errors[0]);
    }
}

#[test]
fn the_libraries_take_what_is_within_the_limits() {
    assert_accepted([deep_pascal(0), long_pascal(), deep_rust_webs(1.0), deep_tex(0)].concat());
}

#[test]
fn the_libraries_take_what_nests_without_limit() {
    assert_accepted(unlimited());
}

#[test]
fn the_libraries_refuse_what_is_just_beyond() {
    for (name, web) in [deep_pascal(1), deep_tex(5)].concat() {
        let errors = library_errors(name, &web);
        let is_clear = |error: &String| error.contains("limit of") && error.contains("a.web:");
        assert!(errors.first().is_some_and(is_clear), "{name}: {errors:?}");
    }
}

/// To tell these from a block and a list takes a parser.
#[test]
fn closures_that_look_like_a_list_have_stack_enough() {
    let web = format!("@l rust\n@ @p fn f() {{ {{}} {}x }}", "|a, b|".repeat(3000));
    assert_accepted(vec![("closures", web)]);
}

#[cfg(unix)]
mod commands {
    use serde_json::json;

    use super::*;

    /// Runs a line of the shell, in which `$0` is the program, with a stack of 1 MB.
    fn run(folder: &Folder, program: &str, line: &str) -> Run {
        let script = format!("ulimit -s 1024 && exec \"$0\" {line}");
        let mut shell = folder.command("sh");
        Run::of(shell.args(["-c", &script, program]).env("XDG_CACHE_HOME", folder.join("cache")))
    }

    fn one_of(webs: Vec<(&str, String)>, name: &str) -> String {
        webs.into_iter().find(|web| web.0 == name).unwrap().1
    }

    #[test]
    fn each_takes_the_deepest_web_of_each_kind() {
        let rust = one_of(deep_rust_webs(1.0), "blocks");
        for web in [everything(0), rust, one_of(deep_tex(0), "roots")] {
            let folder = Folder::with(&[("a.web", &web), ("b.web", &format!("{web}\n@ More.\n"))]);
            for (program, line) in [
                (TANGLE, "a"),
                (TANGLE, "--to rust a"),
                (WEAVE, "a"),
                (WEAVE, "--to html a"),
                (LITWEB, "check a"),
                (LITWEB, "expand a --trace"),
                (LITWEB, "merge a"),
                (LITWEB, "diff a b"),
            ] {
                run(&folder, program, line).succeeds();
            }
        }
    }

    #[test]
    fn deep_indices_in_deep_cases_translate_and_run() {
        let assignment = format!("k:=7+{}", nest("a[", "k", "]", 95));
        let statements = nest("case k of 1:; 0:", &assignment, "end", 95) + "; write(k:1)";
        let folder = Folder::with(&[("a.web", &program("", &statements))]);
        run(&folder, TANGLE, "--to rust a").succeeds();
        run(&folder, LITWEB, "build a -o a.out").succeeds();
        assert_eq!(run(&folder, "./a.out", "").succeeds().stdout, "7");
    }

    #[test]
    fn includes_nest_to_their_limit() {
        let folder = Folder::with(&[("64.web", &everything(0))]);
        for it in 1..64 {
            folder.write(&format!("{it}.web"), format!("@i {}.web\n", it + 1));
        }
        run(&folder, LITWEB, "check 1").succeeds();
    }

    #[test]
    fn the_server_takes_a_deep_web_and_deep_json() {
        let folder = Folder::with(&[("a.web", &everything(0))]);
        let uri = format!("file://{}", folder.join("a.web").display());
        let document =
            json!({"uri": uri, "languageId": "web", "version": 0, "text": everything(0)});
        let request = |id: u8, method: &str, params: String| {
            format!(r#"{{"jsonrpc": "2.0", "id": {id}, "method": "{method}", "params": {params}}}"#)
        };
        let deep = |depth| {
            format!(r#"{{"capabilities": {{"experimental": {}}}}}"#, nest("[", "", "]", depth))
        };
        let opened = json!({"textDocument": document});
        let messages = [
            // serde_json reads at most 128 levels.
            request(1, "initialize", deep(120)),
            json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": opened})
                .to_string(),
            request(2, "workspace/symbol", deep(100_000)),
            request(3, "workspace/symbol", json!({"query": "i99"}).to_string()),
        ];
        let frame = |text: String| format!("Content-Length: {}\r\n\r\n{text}", text.len());
        folder.write("messages", messages.map(frame).concat());
        let answers = run(&folder, LITWEB, "lsp < messages").succeeds().stdout;
        assert!(answers.contains(r#""name":"i99""#), "{answers}");
    }

    /// A limit can fail where a lower one works, if a thread is started whenever it can be.
    #[test]
    #[cfg(target_os = "linux")]
    fn a_translation_needs_no_room_for_a_thread() {
        let folder = Folder::with(&[("a.web", &program("", &lines("k:=f(k)+#;", 200)))]);
        folder.run(TANGLE, &["--to", "rust", "a"]).succeeds();
        let expected = folder.bytes("a.rs");
        for megabytes in [40, 56, 72, 104, 168, 400] {
            folder.write("a.rs", "");
            let script = format!("ulimit -v {}; exec \"$0\" --to rust a", megabytes * 1024);
            folder.run("sh", &["-c", &script, TANGLE]).succeeds();
            assert!(folder.bytes("a.rs") == expected, "{script}");
        }
    }
}
