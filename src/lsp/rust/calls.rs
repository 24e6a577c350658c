//! The calls in a Rust file that bring in a web's code.

use std::ops::Range;
use std::path::{Path, PathBuf};

use tangle_core::Input;
use tangle_core::internal::{
    Boundary, Kind, Lexer, Mode, Symbols, Token, decode, normalize_path, string_value,
};

/// A call, from the start of the macro's path to the end of its `;`.
pub struct Call {
    pub range: Range<usize>,
    /// Whether it is in no brackets.
    pub is_top_level: bool,
    pub source: Source,
}

pub enum Source {
    /// `web_include!`, with its `change` and `define`.
    Web(Input),
    /// `include!(concat!(env!("OUT_DIR"), "/NAME.rs"))`, which a build script may have tangled.
    Built(PathBuf),
}

/// A quick test that spares most files from being lexed.
pub fn may_be_in(text: &[u8]) -> bool {
    ["web_include", "OUT_DIR"].iter().any(|it| memchr::memmem::find(text, it.as_bytes()).is_some())
}

/// The calls of a file, in order. `folder` is the file's, and `package` that of its `Cargo.toml`.
///
/// A call whose path comes from a macro's parameter is not found, nor one in a macro's body.
pub fn find(text: &[u8], folder: &Path, package: &Path) -> Vec<Call> {
    let file = Reader { text, folder, package };
    let (tokens, mut calls, mut at) = (file.tokens(), Vec::new(), 0);
    while at < tokens.len() {
        let name = file.text_of(&tokens[at]);
        at += 1;
        if tokens.get(at).is_none_or(|it| it.kind != Kind::Punct(b'!')) {
            continue;
        }
        let open = at + 1 + usize::from(name == "macro_rules");
        let Some((arguments, end)) = bracketed(&tokens, open) else { continue };
        let source = match &*name {
            "web_include" => file.input(arguments).map(Source::Web),
            "include" => file.built_file(arguments).map(Source::Built),
            "macro_rules" => None,
            _ => continue,
        };
        let first = path_start(&tokens, at - 1);
        at = end + usize::from(tokens.get(end).is_some_and(|it| it.kind == Kind::Punct(b';')));
        let is_top_level = tokens[..first].iter().map(nesting).sum::<isize>() == 0;
        let range = tokens[first].span.to(tokens[at - 1].span).range();
        calls.extend(source.map(|source| Call { range, is_top_level, source }));
    }
    calls
}

struct Reader<'t> {
    text: &'t [u8],
    folder: &'t Path,
    package: &'t Path,
}

impl Reader<'_> {
    fn tokens(&self) -> Vec<Token> {
        let mut symbols = Symbols::default();
        let mut lexer = Lexer::quiet(self.text, &mut symbols);
        let all = std::iter::repeat_with(|| lexer.next(Mode::Rust));
        let all = all.take_while(|it| it.kind != Kind::Boundary(Boundary::End));
        all.filter(|it| !matches!(it.kind, Kind::Comment | Kind::DocComment)).collect()
    }

    fn input(&self, arguments: &[Token]) -> Option<Input> {
        let arguments = split_at_commas(arguments);
        let mut input = Input::new(self.path(arguments.first()?)?);
        for option in &arguments[1..] {
            match &*self.text_of(&option[0]) {
                "change" => input.changes.push(self.path(option.get(2..)?)?),
                "define" => {
                    for assignment in split_at_commas(bracketed(option, 1)?.0) {
                        let value = assignment.get(2)?.span.to(assignment.last()?.span);
                        let text = decode(&self.text[value.range()]).replace('\n', " ");
                        input = input.define(self.text_of(&assignment[0]), text);
                    }
                }
                _ => {}
            }
        }
        Some(input)
    }

    /// As the macro finds it: beside the calling file, or else beside the manifest.
    fn path(&self, argument: &[Token]) -> Option<PathBuf> {
        let name = self.string(argument, ("CARGO_MANIFEST_DIR", self.package.to_str()?))?;
        let paths = [self.folder, self.package].map(|it| normalize_path(&it.join(&name)));
        paths.into_iter().find(|path| path.exists())
    }

    fn built_file(&self, arguments: &[Token]) -> Option<PathBuf> {
        let path = self.string(split_at_commas(arguments).first()?, ("OUT_DIR", "OUT_DIR"))?;
        path.strip_prefix("OUT_DIR").map(PathBuf::from)
    }

    /// The value of a literal, of `concat!`, or of `env!` for the one variable that is given.
    fn string(&self, tokens: &[Token], (variable, value): (&str, &str)) -> Option<String> {
        let (mut string, mut is_variable) = (String::new(), false);
        for token in tokens {
            let text = self.text_of(token);
            match string_value(&text) {
                Some(name) if std::mem::take(&mut is_variable) => {
                    string += (name == variable).then_some(value)?;
                }
                Some(part) => string += &part,
                None => is_variable |= text == "env",
            }
        }
        Some(string).filter(|it| !it.is_empty())
    }

    fn text_of(&self, token: &Token) -> std::borrow::Cow<'_, str> {
        decode(&self.text[token.span.range()])
    }
}

/// The index of the first token of the path, such as `::web_macro::name`, that ends at `last`.
fn path_start(tokens: &[Token], mut last: usize) -> usize {
    let is_colon = |token: &Token| token.kind == Kind::Punct(b':');
    while let [before @ .., left, right] = &tokens[..last]
        && is_colon(left)
        && is_colon(right)
    {
        let has_name = before.last().is_some_and(|it| matches!(it.kind, Kind::Identifier(_)));
        last = before.len() - usize::from(has_name);
    }
    last
}

/// If a bracket opens at `open`: the tokens inside it, and the index after its partner.
fn bracketed(tokens: &[Token], open: usize) -> Option<(&[Token], usize)> {
    let mut depth = 0;
    let length = tokens.get(open..)?.iter().position(|token| {
        depth += nesting(token);
        depth <= 0
    })?;
    (length > 0).then(|| (&tokens[open + 1..open + length], open + length + 1))
}

/// None of the parts is empty.
fn split_at_commas(tokens: &[Token]) -> Vec<&[Token]> {
    let mut depth = 0;
    let parts = tokens.split(|token| {
        depth += nesting(token);
        depth == 0 && token.kind == Kind::Punct(b',')
    });
    parts.filter(|part| !part.is_empty()).collect()
}

fn nesting(token: &Token) -> isize {
    match token.kind {
        Kind::Punct(b'(' | b'[' | b'{') => 1,
        Kind::Punct(b')' | b']' | b'}') => -1,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_are_found_with_their_options() {
        let folder = tempfile::tempdir().unwrap();
        let (package, src) = (folder.path(), folder.path().join("src"));
        std::fs::create_dir(&src).unwrap();
        for name in ["src/a.web", "b.web", "b.ch"] {
            std::fs::write(package.join(name), "").unwrap();
        }
        let first = "::web_macro::web_include!(\"a.web\",);";
        let second = "web_include! { concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/b.web\"), \
                      change = r\"b.ch\", define(size = f(1, 2), on = true) }";
        let third = "include!(concat!(env!(\"OUT_DIR\"), \"/c.rs\"));";
        let text = format!(
            "// web_include!(\"a.web\");\n{first}\nmod é {{ {second} }}\n{third}\n\
             macro_rules! m {{ () => {{ web_include!(\"a.web\"); }} }}\n\
             web_include!(\"absent.web\"); include!(\"a.web\"); web_include!(\"a.web\""
        );
        let calls = find(text.as_bytes(), &src, package);
        let texts: Vec<_> = calls.iter().map(|call| &text[call.range.clone()]).collect();
        assert_eq!(texts, [first, second, third]);
        assert!(calls[0].is_top_level && !calls[1].is_top_level);
        let changed = Input::new(package.join("b.web")).change(package.join("b.ch"));
        let changed = changed.define("size", "f(1, 2)").define("on", "true");
        assert!(matches!(&calls[0].source, Source::Web(it) if it.web == src.join("a.web")));
        assert!(matches!(&calls[1].source, Source::Web(it) if *it == changed));
        assert!(matches!(&calls[2].source, Source::Built(it) if it == Path::new("/c.rs")));
    }
}
