//! Shadows in all kinds of build.

use std::fs;
use std::path::Path;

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
