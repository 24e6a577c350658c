//! Tells the language of a fenced block or of an output file.

use std::path::Path;

/// How a language is coloured.
#[derive(Clone, Copy)]
pub(super) enum Method {
    Rust,
    /// A session at a terminal.
    Console,
    /// By the grammar of this name in two-face.
    Grammar(&'static str),
}

pub(super) const SHELL: &str = "Bourne Again Shell (bash)";

/// With the words that rustdoc takes to mean Rust.
const RUST: &str = "rust rs ignore no_run should_panic compile_fail";
const CONSOLE: &str = "console shell-session shellsession terminal";

/// Each grammar, with the info strings, extensions and file names that choose it.
///
/// two-face has many more, but with this list a block in an unknown language loads nothing. Try a
/// grammar before you add it: syntect panics on a regular expression that it cannot compile.
const GRAMMARS: &[(&str, &str)] = &[
    (SHELL, "sh bash zsh shell"),
    ("C", "c h"),
    ("C#", "c# cs csharp"),
    ("C++", "c++ cpp cc cxx hpp hh"),
    ("CMake", "cmake cmakelists.txt"),
    ("CSS", "css"),
    ("Diff", "diff patch"),
    ("Dockerfile", "dockerfile docker containerfile"),
    ("Go", "go golang"),
    ("Graphviz (DOT)", "dot gv graphviz"),
    ("Haskell", "haskell hs"),
    ("HTML", "html htm"),
    ("INI", "ini cfg"),
    ("Java", "java"),
    ("JavaScript", "js javascript mjs cjs node"),
    ("JSON", "json jsonc jsonl"),
    ("Julia", "julia jl"),
    ("Kotlin", "kotlin kt kts"),
    ("LaTeX", "latex tex sty"),
    ("Lisp", "lisp scheme scm el"),
    ("Lua", "lua"),
    ("Makefile", "make makefile gnumakefile mk"),
    ("Markdown", "markdown md"),
    ("OCaml", "ocaml ml mli"),
    ("Pascal", "pascal pas p"),
    ("Perl", "perl pl pm"),
    ("PHP", "php"),
    ("Protocol Buffer", "protobuf proto"),
    ("Python", "python python3 py"),
    ("R", "r"),
    ("Ruby", "ruby rb"),
    ("SQL", "sql"),
    ("Swift", "swift"),
    ("TOML", "toml cargo.lock"),
    ("TypeScript", "ts typescript mts"),
    ("TypeScriptReact", "tsx jsx"),
    ("XML", "xml svg"),
    ("YAML", "yaml yml"),
    ("Zig", "zig"),
];

/// By the first word of an info string, such as `rust,ignore` or `python title="a.py"`.
pub(super) fn of_block(info: &str) -> Option<Method> {
    info.split([' ', '\t', ',', ':', '{', '}', '.']).find(|word| !word.is_empty()).and_then(named)
}

/// By a file's name, its extension, or the program that its `#!` line names.
pub(super) fn of_file(path: &Path, contents: &[u8]) -> Option<Method> {
    let mut names = [path.file_name(), path.extension()].into_iter().flatten();
    names.find_map(|name| named(name.to_str()?)).or_else(|| {
        let line = contents.strip_prefix(b"#!")?.split(|&byte| byte == b'\n').next()?;
        str::from_utf8(line).ok()?.split(['/', ' ']).find_map(named)
    })
}

fn named(name: &str) -> Option<Method> {
    let is_in = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(name));
    let grammars = GRAMMARS.iter().map(|&(grammar, names)| (Method::Grammar(grammar), names));
    let mut all = [(Method::Rust, RUST), (Method::Console, CONSOLE)].into_iter().chain(grammars);
    all.find(|(_, names)| is_in(names)).map(|(method, _)| method)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_grammar_exists() {
        let set = two_face::syntax::extra_newlines();
        for (name, _) in super::GRAMMARS {
            assert!(set.find_syntax_by_name(name).is_some(), "{name}");
        }
    }
}
