//! `include_str!` and its like look beside the web, however the path is spelt.

use crate::common::{LITWEB, Run};
use crate::project::Project;

const WEB: &str = r##"@l rust
@ @d NAME == "data"
@p
macro_rules! named {
    ($name:ident) => { include_str!(concat!(stringify!($name), ".txt")) };
}

fn main() {
    print!("{}", include_str!(concat!("data", ".txt")));
    print!("{}", std::include_str!(::std::concat!(r#"data"#, '.', "txt",)));
    print!("{}", include_str![concat![/* nested */ core::concat!("", "d\x61"), "ta.txt"]]);
    print!("{}", include_str!(concat!(NAME, ".txt")));
    print!("{}", include_str!("d\u{61}ta\
                               .txt"));
    print!("{}", named!(data));
    print!("{}", include_str!(concat!(".", "./", "above.txt")));
    print!("{}", include_str!(concat!("sub/", 1, ".txt")));
    print!("{:?}", include_bytes!(concat!(2, ".bin")));
    print!("{}", include!(concat!("sum", ".rs")));
    print!("{}", include_str!(concat!("", env!("ABSOLUTE"), "/above.txt")));
}
"##;

#[test]
fn a_computed_path_is_beside_the_web() {
    let project = Project::new(
        "included_files",
        &[
            ("src/main.rs", "web_macro::web_include!(\"../essay/a.web\");"),
            ("essay/a.web", WEB),
            ("essay/data.txt", "d"),
            ("essay/sub/1.txt", "s"),
            ("essay/2.bin", "A"),
            ("essay/sum.rs", "1 + 2"),
            ("above.txt", "a"),
        ],
    );
    let mut litweb = project.folder.command(LITWEB);
    litweb.args(["run", "essay/a.web"]).env("XDG_CACHE_HOME", project.folder.path());
    for mut command in [project.command(&["run"]), litweb] {
        let run = Run::of(command.env("ABSOLUTE", project.folder.path()));
        assert_eq!(run.succeeds().stdout, "ddddddas[65]3a");
    }
}
