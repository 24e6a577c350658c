//! Webs in all kinds of build.

use std::path::Path;
use std::{env, fs};

use crate::common::*;
use crate::project::*;

const WEB: &str = "@l rust\n@ @d n = 1\n@p\npub fn about() -> String {\n@i part.web\n}\n";
const PART: &str = "    format!(\"{} {}:{}\", n, file!(), line!())\n";

fn set_read_only(folder: &Path, is_read_only: bool) {
    for path in files_under(folder).iter().flat_map(|file| [file, file.parent().unwrap()]) {
        let mut permissions = fs::metadata(path).unwrap().permissions();
        permissions.set_readonly(is_read_only);
        fs::set_permissions(path, permissions).unwrap();
    }
}

/// A workspace whose two members and one outside dependency each include a web of the same name.
fn workspace(outside: &Folder) -> Project {
    let main = r#"
        mod plain { web_macro::web_include!("a.web"); }
        mod defined { web_macro::web_include!("a.web", define(n = 2)); }
        mod changed { web_macro::web_include!("src/a.web", change = "a.ch"); }
        fn main() {
            let all = [plain::about, defined::about, changed::about, member::about, outside::about];
            all.iter().for_each(|about| println!("{}", about()));
        }"#;
    let dependencies = format!("member.path = \"../member\"\noutside.path = {:?}", outside.path());
    Project::new(
        "",
        &[
            ("Cargo.toml", "[workspace]\nmembers = [\"app\", \"member\"]\nresolver = \"3\""),
            ("app/Cargo.toml", &manifest("app", &dependencies)),
            ("app/src/main.rs", main),
            ("app/src/a.web", WEB),
            ("app/src/part.web", PART),
            ("member/Cargo.toml", &manifest("member", "")),
            ("member/src/lib.rs", "web_macro::web_include!(\"a.web\");"),
            ("member/src/a.web", &WEB.replace("n = 1", "n = 4")),
            ("member/src/part.web", &format!("\n{PART}")),
        ],
    )
}

#[test]
fn workspaces_dependencies_and_rebuilds() {
    let outside = Folder::with(&[
        (
            "Cargo.toml",
            &manifest("outside", "")
                .replace("web-macro.path", "renamed.package = \"web-macro\"\nrenamed.path"),
        ),
        ("src/lib.rs", "renamed::web_include!(\"a.web\");"),
        ("src/a.web", &WEB.replace("n = 1", "n = 5")),
        ("src/part.web", PART),
    ]);
    set_read_only(outside.path(), true);
    let project = workspace(&outside);
    let change = |n: u32| {
        project.folder.write("app/src/a.ch", format!("@x\n@ @d n = 1\n@y\n@ @d n = {n}\n@z\n"))
    };
    change(3);
    let sources = (project.folder.names(), outside.names());
    let run = |expected: [u32; 5], is_compiled: bool| {
        let run = project.cargo(&["run", "--jobs=2"]).succeeds();
        assert_eq!(run.stderr.contains("Compiling"), is_compiled, "{}", run.stderr);
        let lines: Vec<_> = run.stdout.lines().map(|line| line.split_once(' ').unwrap()).collect();
        assert_eq!(lines.iter().map(|(n, _)| n.parse().unwrap()).collect::<Vec<u32>>(), expected);
        let places: Vec<_> = lines.iter().map(|(_, place)| in_project(place)).collect();
        let app = "app/src/part.web:1";
        assert_eq!(places, [app, app, app, "member/src/part.web:2", "SHADOWS/src/part.web:1"]);
        lines[4].1.rsplit_once(':').unwrap().0.to_owned()
    };

    let shadow = run([1, 2, 3, 4, 5], true);
    run([1, 2, 3, 4, 5], false);
    assert!(Path::new(&shadow).starts_with(target_dir()));
    fs::remove_file(shadow).unwrap();
    run([1, 2, 3, 4, 5], true);
    run([1, 2, 3, 4, 5], false);

    change(6);
    run([1, 2, 6, 4, 5], true);
    project.folder.write("member/src/a.web", WEB.replace("n = 1", "n = 7"));
    run([1, 2, 6, 7, 5], true);
    project.folder.write("app/src/part.web", PART.replace("n,", "n + 10,"));
    run([11, 12, 16, 7, 5], true);
    run([11, 12, 16, 7, 5], false);

    assert_eq!((project.folder.names(), outside.names()), sources);
    set_read_only(outside.path(), false);
}

#[test]
fn without_shadows_the_spans_are_the_calls() {
    let project = Project::new(
        "",
        &[
            (
                "Cargo.toml",
                "[package]\nname = \"indirect\"\nedition = \"2021\"\n[dependencies]\nfacade.path = \"facade\"\n[workspace]",
            ),
            ("facade/Cargo.toml", &manifest("facade", "")),
            ("facade/src/lib.rs", "pub use web_macro::web_include;"),
            (
                "src/main.rs",
                "\nfacade::web_include!(\"a.web\");\nfn main() { print!(\"{}\", about()) }",
            ),
            ("src/a.web", WEB),
            ("src/part.web", PART),
        ],
    );
    assert_eq!(in_project(&project.cargo(&["run"]).succeeds().stdout), "1 src/main.rs:2");
}

#[test]
fn two_checkouts_give_the_same_binary() {
    let main = r#"
        mod rust { web_macro::web_include!("a.web", change = "a.ch"); }
        mod pascal { web_macro::web_include!("../p.web", checks); }
        fn main() { println!("{} {}", rust::about(), rust::more()); pascal::main(); }"#;
    let more = "@ @p include!(\"more.rs\");\npub const TEXT: &str = include_str!(\"more.rs\");\n";
    // To build for release would compile the macro again.
    let optimised = "[workspace]\n[profile.dev.package.same]\nopt-level = 3";
    let files = [
        ("Cargo.toml", &*manifest("same", optimised)),
        ("src/main.rs", main),
        ("src/a.web", &format!("{WEB}{more}")),
        ("src/part.web", PART),
        ("src/a.ch", "@x\n}\n@y\n+ file!() }\n@z\n"),
        ("src/more.rs", "pub fn more() -> String { format!(\"{} {}\", file!(), TEXT.len()) }"),
        ("p.web", "@ @p program p(output); var n:0..9; begin n:=9; write_ln(n+1:1) end.\n"),
    ];
    let build = || {
        let project = Project::new("", &files);
        let run = project.cargo(&["run"]).succeeds();
        assert!(run.stderr.contains("Compiling same"), "{}", run.stderr);
        assert_eq!(in_project(&run.stdout), "1 src/part.web:1src/a.ch src/more.rs 65\n10\n");
        fs::read(target_dir().join(format!("debug/same{}", env::consts::EXE_SUFFIX))).unwrap()
    };
    let binary = build();
    assert!(binary == build());
    // Here the checkouts share a build directory, but elsewhere they do not.
    assert!(memchr::memmem::find(&binary, target_dir().as_os_str().as_encoded_bytes()).is_none());
}

/// A server of sccache's with its own socket and cache, which stops when this is dropped.
#[cfg(unix)]
struct Sccache(Folder);

#[cfg(unix)]
impl Sccache {
    fn run(&self, mut command: std::process::Command) -> Run {
        for (name, _) in env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"SCCACHE_") {
                command.env_remove(name);
            }
        }
        let files = [("SERVER_UDS", "socket"), ("DIR", "cache"), ("CONF", "config")];
        let variables = files.map(|(name, file)| (format!("SCCACHE_{name}"), self.0.join(file)));
        Run::of(command.envs(variables).env("RUSTC_WRAPPER", "sccache"))
    }

    fn ask(&self, arguments: &[&str]) -> Run {
        let mut sccache = self.0.command("sccache");
        sccache.args(arguments);
        self.run(sccache)
    }
}

#[cfg(unix)]
impl Drop for Sccache {
    fn drop(&mut self) {
        self.ask(&["--stop-server"]);
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs sccache"]
fn under_sccache() {
    let files = [
        ("src/lib.rs", "web_macro::web_include!(\"a.web\");"),
        ("src/main.rs", "fn main() { print!(\"{}\", cached::about()) }"),
        ("src/a.web", WEB),
        ("src/part.web", PART),
    ];
    let project = Project::new("cached", &files);
    project.cargo(&["build"]).succeeds();
    let sccache = Sccache(Folder::with(&[("config", "")]));
    sccache.ask(&["--start-server"]).succeeds();
    let run = |web: &str, switch: &str, expected: &str, hits: u64| {
        project.folder.write("src/a.web", web);
        let mut cargo = project.command(&["run"]);
        cargo.env("LITWEB_SHADOWS", switch);
        assert_eq!(in_project(&sccache.run(cargo).succeeds().stdout), expected);
        let report = sccache.ask(&["--show-stats", "--stats-format=json"]).succeeds().stdout;
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        assert_eq!(report["stats"]["cache_hits"]["counts"]["Rust"].as_u64().unwrap_or(0), hits);
    };
    run(WEB, "0", "1 src/part.web:1", 0);
    // This edit does not show in the shadow's code.
    run(&WEB.replace("n = 1", "n = 2"), "0", "2 src/part.web:1", 0);
    run(WEB, "1", "SHADOWS/src/part.web:1", 0);
    run(WEB, "0", "1 src/part.web:1", 1);

    let web = format!(
        "{WEB}@ @d same(#) == #\n@p pub fn f() -> u8 {{ let mut a = 1; let same(mut b) = a; b }}\n"
    );
    project.folder.write("src/a.web", &web);
    sccache.run(project.command(&["fix", "--lib", "--allow-no-vcs"])).succeeds();
    assert_eq!(project.folder.text("src/a.web"), web.replace("mut a", "a"));
}
