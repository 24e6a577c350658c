//! The further files that a web writes with `@(path@>=`. Their text is copied as typed.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::expand::{Event, Expander, Step};
use crate::limits;
use crate::macros::Macros;
use crate::source::Span;
use crate::syntax::{Kind, Module, ParsedWeb};
use crate::text::{decode, normalize_path};

/// A file that an `@(path@>=` section makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutputFile {
    /// A relative path with no `..` in it.
    pub path: PathBuf,
    /// The web's own bytes, in whatever encoding.
    pub contents: Vec<u8>,
}

/// One step in the making of a file, for those who map it back to the web.
#[derive(Clone, Copy, Debug)]
pub enum Copied {
    /// A code part begins, and the one before it in its module has ended.
    Begin {
        /// The index of its section.
        section: u32,
        /// What is copied of it.
        code: Span,
        /// The module's use, or the file's name.
        site: Span,
    },
    /// At most one line of the web is written. What lies between two of these is indentation, or
    /// the line feed after a code part.
    Text {
        /// Where it is in the file.
        output: Span,
        /// Where it is in the web.
        typed: Span,
    },
    /// The code part ends.
    End,
}

/// The files of a web, in the order of their first mention, and what is wrong with them.
pub fn write(web: &ParsedWeb) -> (Vec<OutputFile>, Vec<Diagnostic>) {
    let (files, diagnostics) = write_files(web, false);
    (files.into_iter().map(|(file, _)| file).collect(), diagnostics)
}

/// The same files, each with the steps that made it.
pub fn logged_files(web: &ParsedWeb) -> Vec<(OutputFile, Vec<Copied>)> {
    write_files(web, true).0
}

fn write_files(web: &ParsedWeb, logs: bool) -> (Vec<(OutputFile, Vec<Copied>)>, Vec<Diagnostic>) {
    if !web.has_output_files() || web.syntax.is_foreign {
        return Default::default();
    }
    let (macros, mut diagnostics) = (Macros::none(web), Diagnostics::default());
    let mut expander = Expander::of_tokens(&macros, Default::default(), &mut diagnostics);
    let (mut files, mut problems, mut paths) = (Vec::new(), Vec::new(), BTreeSet::new());
    let mut bytes_left = limits::OUTPUT_BYTES;
    for (id, file) in web.syntax.modules.iter().filter(|(_, module)| module.is_file) {
        expander.continue_with(id);
        let Some((contents, log)) = copy(web, &mut expander, bytes_left, logs) else { break };
        bytes_left -= contents.len();
        match path_of(file).and_then(|path| claim(path, &mut paths)) {
            Ok(path) => {
                problems.extend(warning_about_path(web, file));
                files.push((OutputFile { path, contents }, log));
            }
            Err(problem) => problems
                .push(web.source.error(file.first_mention, format!("{} {problem}", file.title()))),
        }
    }
    diagnostics.extend(problems);
    (files, diagnostics.into_vec())
}

fn path_of(file: &Module) -> Result<PathBuf, &'static str> {
    let name = decode(&file.name).replace("@@", "@");
    let path = normalize_path(Path::new(&name));
    if !path.components().all(|part| matches!(part, Component::Normal(_))) {
        return Err("leaves the output folder");
    }
    let is_file = path.file_name().is_some() && !name.ends_with(std::path::is_separator);
    if is_file { Ok(path) } else { Err("is not the name of a file") }
}

/// Warns of a path that a shell or another system would read differently. One that starts with `./`
/// is taken to be meant as it stands.
fn warning_about_path(web: &ParsedWeb, file: &Module) -> Option<Diagnostic> {
    let name = decode(&file.name);
    let problem = match name.as_bytes() {
        [b'.', b'/', ..] => return None,
        [b'~', ..] => "`~` does not stand for a home folder",
        [b'A'..=b'Z' | b'a'..=b'z', b':', b'/' | b'\\', ..] => "a drive's name means nothing",
        _ if has_variable(&name) => "variables are not expanded",
        _ if name.contains('\\') && !cfg!(windows) => "`\\` does not separate folders",
        _ => return None,
    };
    let warning = Diagnostic::warning(format!("{problem} in {}", file.title()));
    Some(warning.at(web.source.place(file.first_mention)).with_help(
        "the file is written under this very name, inside the output folder; \
         if that is meant, begin the path with `./`",
    ))
}

/// Whether a path has `${x}`, `$(x)`, `$x/`, `$NAME` or `%NAME%`. A `$` before a name with small
/// letters is common in real files' names, as in `Outer$Inner.java`.
fn has_variable(path: &str) -> bool {
    let after = |mark: char| {
        path.split(mark).skip(1).map(|text| {
            let end = text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_');
            text.split_at(end.unwrap_or(text.len()))
        })
    };
    let is_name = |name: &str| name.starts_with(|it: char| it.is_ascii_alphabetic());
    let is_unix = |(name, rest): (&str, &str)| match name {
        "" => rest.starts_with(['{', '(']),
        _ => is_name(name) && (rest.starts_with('/') || name == name.to_ascii_uppercase()),
    };
    // The text after the last `%` has none to close it.
    let mut closed = after('%').take(path.matches('%').count().saturating_sub(1));
    after('$').any(is_unix) || closed.any(|(name, rest)| is_name(name) && rest.is_empty())
}

fn claim(path: PathBuf, taken: &mut BTreeSet<PathBuf>) -> Result<PathBuf, &'static str> {
    if taken.contains(&path) {
        return Err("is another spelling of an earlier file's path");
    }
    let is_folder = taken.range(path.clone()..).next().is_some_and(|it| it.starts_with(&path));
    let is_in_file = taken.range(..path.clone()).next_back().is_some_and(|it| path.starts_with(it));
    if is_folder || is_in_file {
        return Err("needs one name to be both a file and a folder");
    }
    taken.insert(path.clone());
    Ok(path)
}

/// The text of whatever is being expanded, as it was typed. The expander must have
/// [`Macros::none`]. A text longer than `bytes_left` is reported, and gives `None`.
pub fn copy_text(
    web: &ParsedWeb,
    expander: &mut Expander<'_>,
    bytes_left: usize,
) -> Option<Vec<u8>> {
    copy(web, expander, bytes_left, false).map(|(text, _)| text)
}

fn copy(
    web: &ParsedWeb,
    expander: &mut Expander<'_>,
    bytes_left: usize,
    logs: bool,
) -> Option<(Vec<u8>, Vec<Copied>)> {
    let (text, line_start, open, pending_margin) = Default::default();
    let mut copier =
        Copier { web, text, line_start, open, pending_margin, log: logs.then(Vec::new) };
    while let Some(step) = expander.next() {
        copier.take(step, expander);
        if copier.text.len() >= bytes_left {
            let limit = limits::OUTPUT_BYTES >> 20;
            let message = format!("the output files exceed the limit of {limit} MiB");
            expander.report(step.origin, &message, "");
            return None;
        }
    }
    copier.text.extend((!copier.text.is_empty()).then_some(b'\n'));
    Some((copier.text, copier.log.unwrap_or_default()))
}

/// Copies text, and indents each line of a module as far as the module's use was indented.
struct Copier<'w> {
    web: &'w ParsedWeb,
    text: Vec<u8>,
    line_start: usize,
    open: Vec<Part>,
    /// The indentation that this line gets if it turns out not to be empty.
    pending_margin: Option<Span>,
    log: Option<Vec<Copied>>,
}

/// A code part that is being copied.
struct Part {
    /// What is left of it, in the web.
    rest: Span,
    /// What stood before the module's use on its line, in the output.
    margin: Span,
    /// Where the module starts in the output.
    start: usize,
}

impl Copier<'_> {
    fn take(&mut self, Step { event, origin }: Step, expander: &Expander<'_>) {
        let syntax = &self.web.syntax;
        match event {
            Event::Begin(section) => {
                let Some(code) = &syntax.sections[section as usize].code else { return };
                let is_first =
                    code.module.is_none_or(|id| syntax.modules[id].sections[0] == section);
                let rest = trimmed(self.web.source.text(), code.span);
                let name = expander.traces().uses(self.web, origin.trace).next().map(|it| it.span);
                match self.open.last_mut() {
                    Some(part) if !is_first => {
                        let has_text = part.start < self.text.len();
                        part.rest = rest;
                        self.write(
                            if has_text && rest.start < rest.end { b"\n" } else { b"" },
                            None,
                        );
                    }
                    _ => {
                        if let Some(name) = name {
                            self.consume(name);
                        }
                        let margin = Span::new(self.line_start, self.text.len());
                        let margin = self.pending_margin.unwrap_or(margin);
                        self.open.push(Part { rest, margin, start: self.text.len() });
                    }
                }
                self.note(Copied::Begin { section, code: rest, site: name.unwrap_or(origin.span) });
            }
            Event::End(section) => {
                self.note(Copied::End);
                let module =
                    syntax.sections[section as usize].code.as_ref().and_then(|it| it.module);
                if module.is_none_or(|id| syntax.modules[id].sections.last() == Some(&section)) {
                    self.open.pop();
                }
            }
            Event::Token(Kind::Punct(b'@')) => {
                self.consume(origin.span);
                self.write(b"@", Some(origin.span));
            }
            Event::Token(_) | Event::Number(_) => {
                let inside = self.consume(origin.span);
                self.write(self.web.source.bytes(inside), Some(inside));
            }
        }
    }

    /// Moves past a token, and gives what of it lies in the part. A module that the program uses
    /// too was read as tokens, so here we copy the blanks between them.
    fn consume(&mut self, token: Span) -> Span {
        let Some(Part { rest, .. }) = self.open.last_mut() else { return token };
        let clamp = |offset: u32| offset.clamp(rest.start, rest.end);
        let inside = Span { start: clamp(token.start), end: clamp(token.end) };
        let before = self.web.source.bytes(Span { start: rest.start, end: inside.start });
        rest.start = inside.end;
        let blanks = before.iter().rposition(|byte| !byte.is_ascii_whitespace());
        let blanks = &before[blanks.map_or(0, |at| at + 1)..];
        self.write(
            blanks,
            Some(Span { start: inside.start - blanks.len() as u32, end: inside.start }),
        );
        inside
    }

    fn write(&mut self, text: &[u8], mut typed: Option<Span>) {
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            // Margins can make one token far longer than the limit.
            if self.text.len() > limits::OUTPUT_BYTES {
                return;
            }
            if let Some(margin) = self.pending_margin.take().filter(|_| line != b"\n") {
                let before = decode(&self.text[margin.range()]);
                let blanks = before.chars().map(|it| if it == '\t' { b'\t' } else { b' ' });
                self.text.extend(blanks.collect::<Vec<_>>());
            }
            let output = Span::new(self.text.len(), self.text.len() + line.len());
            self.text.extend(line);
            if let Some(rest) = &mut typed {
                let end =
                    if line.ends_with(b"\n") { rest.start + line.len() as u32 } else { rest.end };
                self.note(Copied::Text { output, typed: Span { end, ..*rest } });
                rest.start = end;
            }
            if line.ends_with(b"\n") {
                self.line_start = self.text.len();
                self.pending_margin = self.open.last().map(|part| part.margin);
            }
        }
    }

    fn note(&mut self, step: Copied) {
        if let Some(log) = &mut self.log {
            log.push(step);
        }
    }
}

/// A code part without the blanks after its `=`, and without the empty lines at its end.
fn trimmed(text: &[u8], part: Span) -> Span {
    let bytes = &text[part.range()];
    let blanks = bytes.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let start = blanks + usize::from(bytes.get(blanks) == Some(&b'\n'));
    let end = match bytes.trim_ascii_end().len() {
        0 => start,
        last => crate::text::line_end(bytes, last),
    };
    Span::new(part.start as usize + start, part.start as usize + end)
}
