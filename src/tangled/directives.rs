//! `#line` directives, by which the compiler of an `@(` file names the web's lines.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use tangle_core::internal::ParsedWeb;

use crate::map::Map;

const C_EXTENSIONS: [&str; 15] = [
    "c", "h", "cc", "cpp", "cxx", "c++", "hh", "hpp", "hxx", "h++", "inl", "ipp", "cu", "cuh", "mm",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    C,
    Icon,
}

/// A file with a directive wherever the compiler would otherwise lose count. One that is due where
/// none may stand, as in a comment, is put off to the first line where it may. `None` for a file in
/// another language.
pub fn insert(web: &ParsedWeb, map: &Map, name: &Path, contents: &[u8]) -> Option<Vec<u8>> {
    let language = language_of(name)?;
    let (mut written, mut scanner, mut offset) = (Vec::new(), Scanner::default(), 0);
    // The file and line that the compiler takes the next line for, if we can be sure.
    let mut assumed: Option<(PathBuf, usize)> = None;
    let lines = contents.split_inclusive(|&byte| byte == b'\n');
    for (bytes, line) in lines.zip(map.text.split_inclusive('\n')) {
        let code = line.trim_start();
        let is_interpreter = offset == 0 && line.starts_with("#!");
        if !code.is_empty() && !is_interpreter && scanner.is_between_lines() {
            let start = offset + line.len() - code.len();
            let place = web.source.place(map.to_web(start..start + 1));
            let actual = (place.path().to_owned(), place.line());
            if assumed.as_ref() != Some(&actual) {
                written.extend(directive(language, &actual.0, actual.1).bytes());
            }
            assumed = Some(actual);
        }
        written.extend(bytes);
        offset += line.len();
        scanner.read(language, line.trim_end_matches('\n'));
        assumed = assumed.filter(|_| !may_end_skipping(code)).map(|(path, line)| (path, line + 1));
    }
    Some(written)
}

/// An edited text without the directives that [`insert`] wrote. Those of `plain` are the author's.
pub fn without_directives(edited: &str, plain: &str) -> String {
    let is_directive = |line: &&str| {
        let rest = line.trim().strip_prefix("#line ").unwrap_or_default();
        let name = rest.trim_start_matches(|it: char| it.is_ascii_digit());
        name.len() < rest.len() && name.starts_with(" \"") && name.ends_with('"')
    };
    let own: HashSet<&str> = plain.split_inclusive('\n').filter(is_directive).collect();
    edited.split_inclusive('\n').filter(|line| !is_directive(line) || own.contains(line)).collect()
}

fn language_of(name: &Path) -> Option<Language> {
    match name.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "icn" => Some(Language::Icon),
        extension => C_EXTENSIONS.contains(&extension).then_some(Language::C),
    }
}

/// The directive that goes before a line.
fn directive(language: Language, path: &Path, line: usize) -> String {
    let escape = |it: char| match (language, it) {
        // Icon reads the name up to the next quotation mark, whatever precedes that.
        (Language::Icon, '"' | '\0'..' ') => "?".to_owned(),
        (_, '\\') | (Language::C, '"' | '?') => format!("\\{it}"),
        (Language::C, '\0'..' ') => format!("\\{:03o}", u32::from(it)),
        _ => it.to_string(),
    };
    let name: String = path.to_string_lossy().chars().map(escape).collect();
    // To Icon the number is the directive's own, and to C it is the next line's.
    format!("#line {} \"{name}\"\n", line - usize::from(language == Language::Icon))
}

/// Whether a line is such as `#else` or `$endif`. The compiler may have skipped directives before it.
fn may_end_skipping(code: &str) -> bool {
    let word = code.strip_prefix(['#', '$']).unwrap_or_default().trim_start();
    ["else", "elif", "endif"].iter().any(|it| word.starts_with(it))
}

/// Follows a text line by line, to know where a directive would be taken for something else.
#[derive(Default)]
struct Scanner {
    /// The lines so far of one that is continued.
    continued: Option<String>,
    /// What will end the comment or raw string that is open.
    closer: Option<String>,
}

impl Scanner {
    fn is_between_lines(&self) -> bool {
        self.continued.is_none() && self.closer.is_none()
    }

    fn read(&mut self, language: Language, line: &str) {
        let line = self.continued.take().unwrap_or_default() + line.trim_end();
        match language {
            Language::C => match line.strip_suffix('\\') {
                Some(start) => self.continued = Some(start.to_owned()),
                None => self.read_c(&line),
            },
            // A final `_` continues an Icon string.
            Language::Icon => {
                self.continued = Some(line).filter(|it| it.ends_with('_') && ends_in_string(it))
            }
        }
    }

    fn read_c(&mut self, mut rest: &str) {
        loop {
            if let Some(closer) = &self.closer {
                let Some((_, after)) = rest.split_once(closer.as_str()) else { return };
                (rest, self.closer) = (after, None);
            }
            // A number is read whole, since it may hold a quotation mark: 1'000.
            let is_number = rest.starts_with(|it: char| it.is_ascii_digit());
            let is_letter = |it: char| it.is_alphanumeric() || it == '_' || is_number && it == '\'';
            let (word, after) = rest.split_at(rest.find(|it| !is_letter(it)).unwrap_or(rest.len()));
            let mut characters = after.chars();
            let (first, tail) = (characters.next(), characters.as_str());
            rest = match first {
                None => return,
                Some('/') if tail.starts_with('/') => return,
                Some('/') if tail.starts_with('*') => {
                    self.closer = Some("*/".to_owned());
                    &tail[1..]
                }
                Some('"') if matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") => {
                    let Some((delimiter, inside)) = tail.split_once('(') else { return };
                    self.closer = Some(format!("){delimiter}\""));
                    inside
                }
                Some(quote @ ('"' | '\'')) => after_string(tail, quote).unwrap_or_default(),
                Some(_) => tail,
            };
        }
    }
}

/// Whether a line of Icon ends inside a string or a cset.
fn ends_in_string(mut rest: &str) -> bool {
    while let Some(at) = rest.find(['"', '\'', '#']).filter(|&at| !rest[at..].starts_with('#')) {
        match after_string(&rest[at + 1..], char::from(rest.as_bytes()[at])) {
            Some(after) => rest = after,
            None => return true,
        }
    }
    false
}

/// What follows the quotation mark that closes a string, given the text after the one that opens it.
fn after_string(inside: &str, quote: char) -> Option<&str> {
    let mut characters = inside.chars();
    loop {
        match characters.next()? {
            '\\' => _ = characters.next(),
            character if character == quote => return Some(characters.as_str()),
            _ => {}
        }
    }
}
