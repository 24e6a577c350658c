//! The files with which a crate may start, by cargo's conventions and the package's manifest.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The folders in which cargo takes each `NAME.rs` and `NAME/main.rs` for a crate.
const TARGET_FOLDERS: [&str; 4] = ["src/bin", "examples", "tests", "benches"];

/// There may be several, since a library, a program and a test can have the same name.
pub fn of_this_crate() -> Vec<PathBuf> {
    let variables = ["CARGO_MANIFEST_DIR", "CARGO_PKG_NAME", "CARGO_CRATE_NAME"].map(env::var);
    let [Ok(folder), Ok(package), Ok(name)] = variables else { return Vec::new() };
    let folder = Path::new(&folder);
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    let mut roots: Vec<_> =
        declared(&manifest, &package, &name).iter().map(|path| folder.join(path)).collect();
    let entries = TARGET_FOLDERS.iter().flat_map(|it| fs::read_dir(folder.join(it))).flatten();
    for path in entries.flatten().map(|entry| entry.path()) {
        if path.file_stem().is_some_and(|stem| stem.to_string_lossy().replace('-', "_") == name) {
            roots.push(if path.is_dir() { path.join("main.rs") } else { path });
        }
    }
    roots.retain(|root| root.extension().is_some_and(|it| it == "rs") && root.is_file());
    roots
}

/// What a manifest says, or leaves to cargo's defaults, about the crate `name`. The macro has no
/// parser for TOML, so this looks only for `name = "..."` and `path = "....rs"` in one table.
fn declared(manifest: &str, package: &str, name: &str) -> Vec<String> {
    if name.starts_with("build_script_") {
        return vec![value(manifest, "build").unwrap_or("build.rs").to_owned()];
    }
    let lines: Vec<_> = manifest.lines().map(str::trim).filter(|it| !it.starts_with('#')).collect();
    let (text, mut roots) = (lines.join("\n"), Vec::new());
    let is_ours = |other: &str| other.replace('-', "_") == name;
    for table in text.split("\n[").flat_map(|table| table.split('{')) {
        match (value(table, "name"), value(table, "path").filter(|it| it.ends_with(".rs"))) {
            (other, Some(path)) if is_ours(other.unwrap_or(package)) => roots.push(path),
            (Some(other), None) if is_ours(other) => roots.extend(["src/lib.rs", "src/main.rs"]),
            _ => {}
        }
    }
    roots.into_iter().map(str::to_owned).collect()
}

/// The first string that is given to a key.
fn value<'t>(table: &'t str, key: &str) -> Option<&'t str> {
    let mut entries = table.split(['\n', ',']).filter_map(|entry| entry.split_once('='));
    let (_, value) = entries.find(|(it, _)| it.trim().trim_start_matches("lib.") == key)?;
    value.split(['"', '\'']).nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_manifest_gives_the_roots_of_a_crate() {
        let manifest = "example = [{ name = 'in-line', path = 'e.rs' }]\n\
                        [package]\nname = \"a-b\"\nbuild = \"make.rs\"\n\
                        [lib]\n# path = \"old.rs\"\npath = \"code/lib.rs\"\n\
                        [dependencies]\nc = { path = \"../c\" }\n\
                        \t[[bin]]\nname = \"tool\"\nrequired-features = [\"x\"]\npath = \"t.rs\"\n";
        let roots = |name| declared(manifest, "a-b", name);
        assert_eq!(roots("a_b"), ["src/lib.rs", "src/main.rs", "code/lib.rs"]);
        assert_eq!(roots("tool"), ["t.rs"]);
        assert_eq!(roots("in_line"), ["e.rs"]);
        assert_eq!(roots("build_script_make"), ["make.rs"]);
        assert!(roots("c").is_empty());
    }
}
