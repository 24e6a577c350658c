//! A web's `#[macro_export]` macros can be named as those of a `.rs` file can.

use std::fs;

use crate::project::*;

const STRICT: &str = "//! A crate.\n#![deny(warnings, missing_docs)]\n#![forbid(unused_imports)]\n";

/// Every way to name a macro from a web. Each `const _` is checked by the compiler.
const PATHS: &str = r#"@l rust
@* Macros.
@p
mod early {
    use crate::{one, two as deux};
    const _: () = assert!(one!() + deux!() + super::one!() + crate::later!() == 14);
}
/// One.
///
/// ```
/// assert_eq!(exports_paths::one!(), 1);
/// ```
#[macro_export]
macro_rules! one { () => { 1 }; }
/// A function of the same name.
pub const fn one() -> i32 { 100 }
/// Two.
#[macro_export]
macro_rules! two { () => { @<One@> + 1 }; }
/// Three.
#[macro_export(local_inner_macros)]
macro_rules! three { () => { one!() + two!() }; }
/// Calls a macro of this crate.
#[macro_export]
macro_rules! by_name { ($name:ident) => { $crate::$name!() }; }
/// Calls any macro.
#[macro_export]
macro_rules! by_path { ($($name:tt)*) => { $($name)*!() }; }
#[macro_use]
mod outer {
    #[macro_use]
    mod inner {
        #[cfg(any())]
        #[macro_export]
        macro_rules! exports_paths { () => { 0 }; }
        /// The crate's namesake.
        #[cfg(not(any()))]
        #[macro_export]
        macro_rules! exports_paths { () => { $crate::by_path!($crate::two) * 2 }; }
        const _: () = assert!(super::super::exports_paths!() == 4);
    }
}
const _: () = assert!(three!() + self::two!() + crate::by_name!(one) + crate::one() == 106);
/// The text of a path is as it was typed.
pub const TEXT: &str = stringify!(crate::one!());
/// Defines a constant.
#[macro_export]
macro_rules! item { () => { $crate::item!(G); }; ($name:ident) => { const $name: i32 = 3; }; }
crate::item!();
const _: () = assert!(G == 3);
mod textual { const _: () = assert!(one!() + exports_paths!() == 5); }
mod glob { use super::*; const _: () = assert!(two!() + one() == 102); }
mod three { pub(in crate::three) const N: i32 = 3; const _: () = assert!(N == 3); }
mod plain;
mod module;
@ @<One@>=
$crate::one!()
"#;

const MODULE: &str = "@l rust\n@ @p
use crate::later;
const _: () = assert!(later!() == 10 && crate::three!() == 3);
/// Ten.
#[macro_export]
macro_rules! in_module { () => { $crate::two!() * 5 }; }
const _: () = assert!(crate::in_module!() == 10);
";

const LATER: &str = "@l rust\n@ @p
/// Ten.
#[macro_export]
macro_rules! later { () => { $crate::in_module!() }; }
";

const USER: &str = r#"#![deny(warnings)]
#[macro_use]
extern crate exports_paths;
use exports_paths::three as trois;
#[test]
fn all() {
    assert_eq!([two!(), trois!(), exports_paths::later!(), exports_paths!()], [2, 3, 10, 4]);
    assert_eq!(exports_paths::TEXT, "crate::one!()");
}
"#;

/// The names of the pages of macros that rustdoc wrote for a crate.
fn macro_pages(name: &str) -> Vec<String> {
    let files = fs::read_dir(target_dir().join("doc").join(name)).unwrap();
    let name = |file: fs::DirEntry| {
        let file = file.file_name().into_string().ok()?;
        Some(file.strip_prefix("macro.")?.strip_suffix(".html")?.to_owned())
    };
    let mut names: Vec<_> = files.flatten().filter_map(name).collect();
    names.retain(|it| !it.ends_with('!'));
    names.sort();
    names
}

fn in_each_edition(project: &Project, check: impl Fn()) {
    let manifest = fs::read_to_string(project.folder.join("Cargo.toml")).unwrap();
    for edition in ["2015", "2018", "2021", "2024"] {
        let setting = format!("edition = \"{edition}\"");
        project.folder.write("Cargo.toml", manifest.replace("edition = \"2024\"", &setting));
        check();
    }
}

fn with_paths(name: &str) -> Project {
    let calls = "web_macro::web_include!(\"paths.web\");\nweb_macro::web_include!(\"later.web\");";
    Project::new(
        name,
        &[
            ("src/lib.rs", &format!("{STRICT}{calls}")),
            ("src/paths.web", PATHS),
            ("src/later.web", LATER),
            ("src/plain.rs", "const _: () = assert!(two!() == 2);"),
            ("src/module.rs", "web_macro::web_include!(\"module.web\");"),
            ("src/module.web", MODULE),
            ("tests/user.rs", USER),
        ],
    )
}

#[test]
#[ignore = "needs clippy"]
fn the_paths_pass_clippy() {
    with_paths("exports_linted").cargo(&["clippy"]).succeeds();
}

#[test]
fn webs_name_exported_macros_by_path() {
    let project = with_paths("exports_paths");
    in_each_edition(&project, || _ = project.cargo(&["check"]).succeeds());
    let run = project.cargo(&["test"]).succeeds();
    assert_eq!(run.stdout.matches("ok. 1 passed").count(), 2, "{}", run.stdout);
    project.cargo(&["doc", "--no-deps"]).succeeds();
    let pages = "by_name by_path exports_paths in_module item later one three two";
    assert_eq!(macro_pages("exports_paths").join(" "), pages);
}

const NAMED: &str = r#"@l rust
@* Macros.
@p
mod early { use crate::one; const _: () = assert!(one!() == 1); }
/// One, which is half of [`two!`].
///
/// ```
/// assert_eq!(exports_named::one!(), 1);
/// ```
#[macro_export]
macro_rules! one { () => { 1 }; (again) => { one!() }; }
/// A function of the same name.
pub const fn one() -> i32 { 100 }
/// Its field's condition is not that of the next item.
pub struct Empty { #[cfg(any())] field: i32 }
/// Four.
#[macro_export]
#[doc = concat! { "It is ", "even." }]
macro_rules! four { () => { 4 }; }
/// Two, which is twice [`one!`].
#[macro_export]
macro_rules! two { () => { $crate::one!() + 1 }; }
#[cfg(any())]
mod absent {
    #[macro_export]
    macro_rules! three { () => { 0 }; }
}
#[macro_use]
mod present {
    #[cfg(any())]
    #[macro_export]
    macro_rules! three { () => { 0 }; }
    /// Three.
    #[cfg(not(any()))]
    #[macro_export(local_inner_macros)]
    macro_rules! three { () => { one!() + two!() }; }
    #[doc(hidden)]
    #[macro_export]
    macro_rules! secret { () => { 7 }; }
    /// An alias.
    pub(crate) use secret as alias;
}
const _: () = assert!(one!(again) + present::alias!() == 8);
mod textual { const _: () = assert!(one!(again) + three!() == 4); }
mod glob { use super::*; const _: () = assert!(one!() + one() == 101); }
mod by_path;
mod by_text;
"#;

const BY_PATH: &str = "use super::secret;
use crate::{one, three};
const _: () = assert!(one!() + one() + three!() + crate::one!() + secret!() == 112);
mod inner { use super::*; const _: () = assert!(one!() + crate::four!() == 5); }
const _: () = match 1 { all @ 1 => assert!(crate::three!() > all), _ => panic!() };
";

#[test]
fn rust_files_name_exported_macros_by_path() {
    let project = Project::new(
        "exports_named",
        &[
            ("src/lib.rs", &format!("{STRICT}web_macro::web_include!(\"named.web\");")),
            ("src/named.web", NAMED),
            ("src/by_path.rs", BY_PATH),
            ("src/by_text.rs", "const _: () = assert!(two!() == 2);"),
            // This is not compiled, so it must not cost `two!` its textual scope.
            ("src/unused.rs", "use crate::two;"),
            ("src/main.rs", "use exports_named::*;\nfn main() { print!(\"{}\", three!()); }"),
        ],
    );
    in_each_edition(&project, || _ = project.cargo(&["check", "--lib"]).succeeds());
    assert_eq!(project.cargo(&["run"]).succeeds().stdout, "3");
    assert!(project.cargo(&["test", "--doc"]).succeeds().stdout.contains("ok. 1 passed"));
    project.cargo(&["doc", "--no-deps", "--lib"]).succeeds();
    assert_eq!(macro_pages("exports_named"), ["four", "one", "three", "two"]);
    let page = fs::read_to_string(target_dir().join("doc/exports_named/macro.two.html")).unwrap();
    assert!(page.contains("href=\"macro.one.html\""), "{page}");
}

const SMALL: &str = "@l rust
@* Macros.
@p
#[macro_export]
macro_rules! one { () => { 1 }; }
#[macro_export]
macro_rules! two { () => { $crate::one!() + 1 }; }
#[macro_export]
macro_rules! item { () => { $crate::item!(G); }; ($name:ident) => { pub const $name: i32 = 3; }; }
pub fn f() -> i32 { two!() }
";

#[test]
fn a_web_in_a_module_exports_macros() {
    let call = "web_macro::web_include!(\"small.web\");";
    let user = "fn main() { print!(\"{}\", exports_module::two!() + exports_module::G); }";
    let project = Project::new(
        "exports_module",
        &[("src/small.web", SMALL), ("src/small.rs", call), ("examples/user.rs", user)],
    );
    let lint = "macro_expanded_macro_exports_accessed_by_absolute_paths";
    let private = format!("mod m {{ {call} }}\npub use m::*;");
    for root in [
        "pub mod small;\nitem!();".to_owned(),
        format!("{private}\npub const G: i32 = two!() + 1;"),
        format!("#![allow({lint})]\n{private}\nitem!();"),
    ] {
        project.folder.write("src/lib.rs", format!("#![deny(warnings)]\n{root}"));
        assert_eq!(project.cargo(&["run", "--example=user"]).succeeds().stdout, "5");
    }

    // No other crate could follow a path through this module. The manual has the way round.
    let root = "mod small;\npub use small::f;\npub mod __private { pub use crate::*; }";
    project.folder.write("src/lib.rs", root);
    assert_eq!(project.diagnostics(&["check"]), [format!("{lint} src/small.web:7:28")]);
    project.folder.write("src/small.web", SMALL.replace("$crate::", "$crate::__private::"));
    assert_eq!(project.diagnostics(&["check"]), [""; 0]);

    // A program has no other crates to serve.
    project.folder.write("src/lib.rs", "");
    project.folder.write("src/small.web", SMALL);
    let main = "#![deny(warnings)]\nmod small;\nfn main() { print!(\"{}\", small::f() + two!()); }";
    project.folder.write("src/main.rs", main);
    assert_eq!(project.cargo(&["run"]).succeeds().stdout, "4");
}
