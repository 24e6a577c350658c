//! Every flag and subcommand of the first release, commit a56e4e1, in every spelling that it took.
//!
//! Never edit this file: see `released.rs`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

const TANGLE: &str = env!("CARGO_BIN_EXE_tangle");
const WEAVE: &str = env!("CARGO_BIN_EXE_weave");
const LITWEB: &str = env!("CARGO_BIN_EXE_litweb");

/// The files that each run starts with.
const INPUTS: [(&str, &str); 9] = [
    (
        "a.web",
        "@ @d size==1\n@p program p(output); var My_ratio:real; d:0..9;\n@<Body@>\n@i b.web\n",
    ),
    ("b.web", "@ @<Body@>=\nbegin My_ratio:=1.1; d:=size; write(d:1,\"pooled\":4) end.\n"),
    ("c.ch", "@x\n@ @d size==1\n@y\n@ @d size==2\n@z\n"),
    ("d.ch", "@x\n@ @d size==2\n@y\n@ @d size==3\n@z\n"),
    ("cases.web", "@ @p name:=Name\n"),
    ("long.web", "@ @p name_one:=name_two\n"),
    ("wrong.web", "@ @p kept; 'open\n"),
    ("rust.web", "@l rust\n@ @p\nfn main() { print!(\"{:?}\", std::env::args().nth(1)) }\n"),
    (
        "flags.web",
        "@ @d size==1\n@p program p(output); var r:real; d:0..9; f:text; n:integer;\n\
         begin r:=1.1; reset(f,'Here:a.web','/O'); writeln(size:1,r:11:8,erstat(f):2,extra:2);\n\
         n:=10; d:=n end.\n",
    ),
];

/// What a command did. Standard error is left out, since the wording of messages may change.
#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    stdout: String,
    written: BTreeMap<String, String>,
}

impl Outcome {
    /// Whether the command succeeded and `file` has `part` in it. `-` is standard output.
    fn wrote(&self, file: &str, part: &str) -> bool {
        let text = if file == "-" { Some(&self.stdout) } else { self.written.get(file) };
        self.status == 0 && text.is_some_and(|text| text.contains(part))
    }
}

fn run(program: &str, line: &str) -> Outcome {
    run_in(folder().path(), program, line, "")
}

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in INPUTS {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn run_in(folder: &Path, program: &str, line: &str, input: &str) -> Outcome {
    let mut command = Command::new(program);
    command.args(line.split_whitespace()).current_dir(folder);
    command.env("WEBINPUTS", env::join_paths([".", "shelf"]).unwrap());
    command.env("XDG_CACHE_HOME", folder.join("cache"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    eprint!("{}", String::from_utf8_lossy(&output.stderr));

    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut written = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_file() && !INPUTS.iter().any(|&(input, _)| input == name) {
            written.insert(name, text(&fs::read(entry.path()).unwrap()));
        }
    }
    Outcome { status: output.status.code().unwrap(), stdout: text(&output.stdout), written }
}

/// Checks that an option changes what `program rest` does, and alike in every spelling: with one
/// dash or two, with `=` or a blank before its value, and cut anywhere after the `|`.
fn option(program: &str, rest: &str, option: &str) -> Outcome {
    let (name, value) = option.split_once('=').map_or((option, None), |(a, b)| (a, Some(b)));
    let (shortest, name) = (name.find('|').unwrap(), name.replace('|', ""));
    let values = value.map_or(vec![String::new()], |it| vec![format!("={it}"), format!(" {it}")]);
    let expected = run(program, &format!("{rest} --{name}{}", values[0]));
    assert_ne!(run(program, rest), expected, "--{name} has no effect");
    for length in shortest..=name.len() {
        for dashes in ["-", "--"] {
            for value in &values {
                let line = format!("{rest} {dashes}{}{value}", &name[..length]);
                assert_eq!(run(program, &line), expected, "{line}");
            }
        }
    }
    expected
}

#[test]
fn tangle_and_weave_take_a_web_a_change_file_and_an_output() {
    assert!(run(TANGLE, "a").wrote("a.p", "d:=1"));
    assert!(run(TANGLE, "a.web c").wrote("a.p", "d:=2"));
    assert!(run(TANGLE, "a c.ch --change d").wrote("a.p", "d:=3"));
    assert!(run(TANGLE, "a - out").wrote("out.pool", "06pooled"));
    assert!(run(TANGLE, "rust").wrote("rust.rs", "fn main"));
    assert!(run(WEAVE, "a").wrote("a.tex", "\\inx"));
    assert!(run(WEAVE, "a c out").wrote("out.tex", "\\S2"));

    let folder = folder();
    fs::create_dir(folder.path().join("shelf")).unwrap();
    fs::write(folder.path().join("shelf/far.web"), "@ @p found\n").unwrap();
    assert!(run_in(folder.path(), TANGLE, "far", "").wrote("far.p", "found"));
}

#[test]
fn options_of_both_tangle_and_weave() {
    assert!(option(TANGLE, "a", "cha|nge=c").wrote("a.p", "d:=2"));
    assert!(option(TANGLE, "a", "de|fine=size=7").wrote("a.p", "d:=7"));
    assert!(option(WEAVE, "a", "c|hange=c").wrote("a.tex", "\\S2"));
    assert!(option(WEAVE, "a", "d|efine=size=7").wrote("a.tex", "\\S7"));
    for program in [TANGLE, WEAVE] {
        let kept = option(program, "wrong", "k|eep-going");
        assert!(kept.status == 1 && kept.written.values().any(|text| text.contains("kept")));
        assert!(option(program, "", "V|").wrote("-", env!("CARGO_PKG_VERSION")));
        assert!(option(program, "", "v|ersion").wrote("-", env!("CARGO_PKG_VERSION")));
        assert!(option(program, "", "h|elp").wrote("-", "--change"));
    }
}

#[test]
fn options_of_tangle_for_pascal() {
    assert!(option(TANGLE, "a", "up|percase").wrote("a.p", "MYRATIO"));
    assert!(option(TANGLE, "a", "low|ercase").wrote("a.p", "myratio"));
    assert!(option(TANGLE, "a -uppercase", "m|ixedcase").wrote("a.p", "Myratio"));
    assert!(option(TANGLE, "a", "un|derlines").wrote("a.p", "My_ratio"));
    assert_eq!(option(TANGLE, "cases", "s|trict").status, 1);
    assert_eq!(option(TANGLE, "cases -strict", "loo|se").status, 0);
    assert_eq!(option(TANGLE, "long", "le|ngth=4").status, 1);
    assert!(option(TANGLE, "a", "di|alect=1983").wrote("a.p", "128"));
    assert!(run(TANGLE, "a --dialect texlive --to pascal").wrote("a.p", "256"));
}

#[test]
fn options_of_tangle_for_rust() {
    assert!(option(TANGLE, "a", "t|o=rust").wrote("a.rs", "Program"));
    for name in ["che|cks", "r|eal32", "a|rea=Fonts=fonts"] {
        assert!(option(TANGLE, "flags --to rust --define extra=0", name).wrote("flags.rs", "main"));
    }
}

#[test]
fn options_of_weave() {
    assert!(option(WEAVE, "a", "t|o=html").wrote("a.html", "<html"));
    assert!(run(WEAVE, "a --to tex").wrote("a.tex", "\\input webmac"));
    assert!(option(WEAVE, "a", "p|").wrote("a.tex", "\\input pwebmac"));
    assert!(!option(WEAVE, "a", "x|").written["a.tex"].contains("\\inx"));
}

/// Every Pascal option, as `litweb` spells them. Together they leave the defaults in force.
const PASCAL: &str = "--dialect texlive --uppercase --lowercase --mixedcase --strict --loose \
                      --length 32 --underlines";

#[test]
fn litweb_check() {
    let status = |line: &str| run(LITWEB, &format!("check {line}")).status;
    assert_eq!(status(&format!("a --change c --change d --message-format human {PASCAL}")), 0);
    assert_eq!((status("flags"), status("flags --define extra=0")), (1, 0));
    assert_eq!((status("cases"), status("cases --no-pascal-check")), (1, 0));
    assert_eq!(status("cases --no-pascal-check --strict"), 1);

    let json = run(LITWEB, "check wrong --message-format json").stdout;
    let error: serde_json::Value = serde_json::from_str(json.lines().next().unwrap()).unwrap();
    assert!(error["severity"] == "error" && error["file"].as_str().unwrap().ends_with("wrong.web"));
    assert!(error["line"] == 1 && error["column"] == 12 && error["end_line"] == 1);
    assert!(error["end_column"].is_u64() && error.get("label").is_some());
    assert!(["message", "rendered"].iter().all(|field| error[field].is_string()));
    assert!(["labels", "trace", "help"].iter().all(|field| error[field].is_array()));
}

#[test]
fn litweb_expand() {
    let expand = |line: &str| run(LITWEB, &format!("expand a {line}"));
    assert!(expand(PASCAL).wrote("-", "program"));
    assert!(expand("Bo --change c").wrote("-", "d := 2"));
    assert!(expand("size --define size=7 --trace").wrote("-", "size => 7"));
    assert!(expand("size --names").wrote("-", "name\tkind\tvalue\tdefined\tused\nsize\t"));
}

#[test]
fn litweb_merge_and_diff() {
    assert!(run(LITWEB, "merge a c d").wrote("-", "size==3\n@p"));
    assert!(run(LITWEB, "diff cases long").wrote("-", "@y\n@ @p name_one"));
    for (output, combine) in [("-o", "-c"), ("--output", "--combine")] {
        let merged = run(LITWEB, &format!("merge a c --change d {combine} {output} out"));
        assert!(merged.wrote("out", "size==1\n@y\n@ @d size==3\n@z"));
        assert!(run(LITWEB, &format!("diff cases long {output} out")).wrote("out", "@x"));
    }
}

#[test]
fn litweb_run_and_build() {
    let folder = folder();
    let litweb = |line: &str| run_in(folder.path(), LITWEB, line, "");
    let built = |name: &str| {
        let program = folder.path().join(name);
        run_in(folder.path(), program.to_str().unwrap(), "", "")
    };
    let flags = "flags --change c --define extra=5 --checks --real32 --area Here=nowhere";
    let ran = litweb(&format!("run {flags} {PASCAL}"));
    assert_eq!((ran.status, &*ran.stdout), (1, "2 1.10000002 1 5\n"));
    for (output, name) in [("", "flags"), ("-o a.exe", "a.exe"), ("--output b.exe", "b.exe")] {
        assert_eq!(litweb(&format!("build {flags} {PASCAL} {output}")).status, 0);
        assert_eq!(built(name).stdout, ran.stdout);
    }
    assert!(litweb("run rust -- -x").wrote("-", "Some(\"-x\")"));
}

#[test]
fn litweb_lsp() {
    let messages = [
        r#""id":1,"method":"initialize","params":{"capabilities":{}}"#,
        r#""method":"initialized","params":{}"#,
        r#""id":2,"method":"shutdown""#,
        r#""method":"exit""#,
    ];
    let framed = messages.map(|fields| {
        let message = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        format!("Content-Length: {}\r\n\r\n{message}", message.len())
    });
    let line = format!("lsp --no-pascal-check {PASCAL}");
    assert!(run_in(folder().path(), LITWEB, &line, &framed.concat()).wrote("-", "hoverProvider"));
}

#[test]
fn litweb_describes_itself() {
    for line in ["-h", "--help", "help", "help check", "check --help", "-V", "--version"] {
        assert!(run(LITWEB, line).wrote("-", "litweb"), "{line}");
    }
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(run(LITWEB, &format!("completions {shell}")).wrote("-", "merge"), "{shell}");
    }
    assert!(run(LITWEB, "completions bash tangle").wrote("-", "--dialect"));
    assert!(run(LITWEB, "completions fish --out-dir .").wrote("weave.fish", "weave"));
    for line in ["man", "man litweb", "man tangle", "man weave", "man check"] {
        assert!(run(LITWEB, line).wrote("-", ".TH"), "{line}");
    }
    assert!(run(LITWEB, "man --out-dir .").wrote("tangle.1", ".TH"));
}
