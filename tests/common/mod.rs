//! What the end-to-end tests share: a folder to work in, our commands and the oracles.
#![allow(dead_code, reason = "each test binary uses its own part of this")]

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

pub const TANGLE: &str = env!("CARGO_BIN_EXE_tangle");
pub const WEAVE: &str = env!("CARGO_BIN_EXE_weave");
pub const LITWEB: &str = env!("CARGO_BIN_EXE_litweb");

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::new();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.join(name).parent().unwrap()).unwrap();
        fs::write(self.join(name), contents).unwrap();
    }

    /// A file's bytes, if there is such a file.
    pub fn bytes(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.join(name)).ok()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        let bytes = self.bytes(name).unwrap_or_else(|| panic!("there is no {name}"));
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Every file below the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let relative =
            |path: PathBuf| path.strip_prefix(self.path()).unwrap().display().to_string();
        files_under(self.path()).into_iter().map(relative).collect()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).env_remove("WEBINPUTS");
        command
    }

    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Run {
        Run::of(self.command(program).args(arguments))
    }
}

/// A command that has ended.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Run { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }

    #[track_caller]
    pub fn succeeds(self) -> Run {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn is_silent(&self) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), "", ""));
    }

    /// Requires status 1, and each of the words on standard error.
    #[track_caller]
    pub fn fails_with(self, words: &[&str]) -> Run {
        assert_eq!(self.status, Some(1), "{}{}", self.stdout, self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no `{word}` in:\n{}", self.stderr);
        }
        self
    }
}

/// A program of TeX Live's. It has `kpsewhich` beside it, as our `tangle` and `weave` have not.
pub fn oracle(name: &str) -> PathBuf {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_tex_live =
        |folder: &PathBuf| folder.join("kpsewhich").exists() && folder.join(name).exists();
    env::split_paths(&path).find(is_tex_live).expect("TeX Live is not installed").join(name)
}

/// How many cases a property test tries: `LITWEB_CASES`, or else its own number.
pub fn cases(usual: u64) -> u64 {
    env::var("LITWEB_CASES").map_or(usual, |cases| cases.parse().expect("LITWEB_CASES is a number"))
}

/// Compares text with a stored file, or under `LITWEB_BLESS=1` stores it.
#[track_caller]
pub fn assert_snapshot(path: &Path, actual: &str) {
    if env::var_os("LITWEB_BLESS").is_some() {
        return fs::write(path, actual).unwrap();
    }
    let expected = fs::read_to_string(path).unwrap_or_default();
    assert!(expected == actual, "{} has:\n{expected}\nbut we got:\n{actual}", path.display());
}

/// Requires two texts to be the same, and shows the first line where they are not.
#[track_caller]
pub fn assert_same(ours: &[u8], theirs: &[u8], context: &str) {
    let lines = |text: &[u8]| -> Vec<String> {
        text.split(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string()).collect()
    };
    if ours != theirs {
        let (ours, theirs) = (lines(ours), lines(theirs));
        let at = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        let (ours, theirs) = (ours.get(at), theirs.get(at));
        panic!("{context}\nline {}:\n  ours:   {ours:?}\n  theirs: {theirs:?}", at + 1);
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file below a folder, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect()
}

pub fn webs_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = files_under(folder);
    files.retain(|path| path.extension().is_some_and(|extension| extension == "web"));
    files
}

/// The webs under `LITWEB_CORPUS`, or else some classic webs of our own.
pub fn corpus() -> Vec<PathBuf> {
    let folder =
        env::var_os("LITWEB_CORPUS").map_or(repository().join("benches/workloads"), PathBuf::from);
    let webs = webs_under(&fs::canonicalize(&folder).unwrap());
    assert!(!webs.is_empty(), "there is no web under {}", folder.display());
    webs
}

/// Rust that nests in each way there is. At a scale of one, it is just within the limits.
pub fn deep_rust(scale: f64) -> Vec<(&'static str, String)> {
    let expression = "fn f(x: u8, mut u: ()) { let _ = $; }";
    // To find the types of many closures takes the compiler minutes.
    let untyped = "#[cfg(false)] const C: u8 = $;";
    let kinds = [
        ("blocks", expression, "{", "x", "}", 245),
        ("calls", expression, "Some(", "x", ")", 120),
        ("modules", "$", "mod m {", "", "}", 245),
        ("negations", expression, "!", "x", "", 990),
        ("returns", expression, "return ", "", "", 490),
        ("closures", untyped, "|_: u8, _: u8| ", "x", "", 650),
        ("touching_closures", untyped, "|a, b|", "x", "", 990),
        ("async_closures", untyped, "async |a, b| ", "x", "", 990),
        ("closures_with_attributes", untyped, "#[a] |a, b| ", "x", "", 790),
        ("returns_with_attributes", untyped, "#[a] return ", "x", "", 790),
        ("references_with_attributes", untyped, "#[a] &", "x", "", 990),
        ("assignments", expression, "u = ", "()", "", 980),
        ("sums", expression, "x + ", "x", "", 3950),
        ("methods", expression, "", "x", ".clone()", 1950),
        ("branches", expression, "if true {} else ", "{}", "", 1950),
        ("pointers", "type T = $;", "*const ", "u8", "", 990),
        ("functions", "type T = $;", "fn() -> ", "u8", "", 650),
        ("generics", "type T = $;", "Result<u8, ", "u8", ">", 490),
        ("paths", "#[cfg(false)] use $;", "a::", "a", "", 990),
    ];
    let code = |(name, frame, open, middle, close, depth): (_, &str, &str, &str, &str, u32)| {
        let depth = (f64::from(depth) * scale) as usize;
        (name, frame.replace('$', &[&open.repeat(depth), middle, &close.repeat(depth)].concat()))
    };
    kinds.map(code).into()
}
