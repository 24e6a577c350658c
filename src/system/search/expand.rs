//! From `WEBINPUTS` to a list of entries: the default path, then variables, then braces, then `~`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs, mem};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use super::bytes::{bytes_of, is_slash, path_of};

/// What separates entries, besides `;`. On Windows a colon belongs to a drive's name.
pub const SEPARATOR: u8 = if cfg!(windows) { b';' } else { b':' };

/// The entry that stands for the path in `texmf.cnf`, which only `kpsewhich` reads. It has the form
/// of a variable that is not set, so it comes through expansion unchanged.
pub const CONFIGURED_PATH: &[u8] = b"${texmf.cnf}";

/// How much text an expansion may make, counting every step. Each pair of braces can double it.
const MAX_BYTES: usize = 4 << 20;

/// How deeply variables may refer to others. Their expansion recurses.
const MAX_DEPTH: usize = 100;

/// The process's variables, as one program sees them.
pub struct Environment {
    pub program: &'static str,
}

impl Environment {
    /// The entries of the search path, each once. What is not known here stays in them as it was
    /// typed: a variable that is not set, `~user` for an unknown user, and `!!`.
    pub fn entries(&self) -> Result<Vec<Vec<u8>>, Diagnostic> {
        let mut path = self.setting("WEBINPUTS").unwrap_or_default();
        path.iter_mut().filter(|byte| **byte == b';').for_each(|byte| *byte = SEPARATOR);
        if let Some(at) = default_position(&path) {
            let here = self.variable(b"TEXMFDOTDIR").unwrap_or(b".".to_vec());
            path.splice(at..at, [&here, &[SEPARATOR][..], CONFIGURED_PATH].concat());
        }
        let mut expansion = Expansion::new(self, "WEBINPUTS");
        let path = expansion.variables(&path)?;
        let alternatives = expansion.braces(&path)?;
        let entries = alternatives.iter().flat_map(|it| it.split(|&byte| byte == b';'));
        let mut seen = HashSet::new();
        Ok(entries.filter(|entry| !entry.is_empty() && seen.insert(*entry)).map(tilde).collect())
    }

    /// What to search on the disk for an entry. `None` if it is only in TeX Live's database.
    pub fn on_disk(&self, entry: &[u8]) -> Option<Vec<u8>> {
        let entry = tilde(&without_unset_variables(entry));
        if entry.is_empty() || entry.starts_with(b"!!") {
            return None;
        }
        // TeX Live's scripts set this before they change folder.
        let base = env::var_os("KPSE_DOT").filter(|_| path_of(&entry).is_relative());
        Some(base.map(|base| [bytes_of(&base), b"/", &entry].concat()).unwrap_or(entry))
    }

    /// A file's name may have variables and `~` too, but no braces.
    pub fn expand_name(&self, name: &Path) -> Result<PathBuf, Diagnostic> {
        let name = Expansion::new(self, "a file's name").variables(bytes_of(name))?;
        Ok(path_of(&tilde(&without_unset_variables(&name))))
    }

    /// One of kpathsea's switches, of those that TeX Live ships turned on.
    pub fn is_on(&self, name: &str) -> bool {
        self.setting(name).is_none_or(|value| !matches!(value[0], b'0' | b'f'))
    }

    /// The first of `NAME.program`, `NAME_program` and `NAME` that is not empty.
    fn setting(&self, name: &str) -> Option<Vec<u8>> {
        let dotted = format!("{name}.{}", self.program);
        non_empty_variable(dotted.as_bytes()).or_else(|| self.variable(name.as_bytes()))
    }

    /// The value of `$NAME`, for which kpathsea does not try `NAME.program`.
    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        let own = [name, b"_", self.program.as_bytes()].concat();
        non_empty_variable(&own).or_else(|| non_empty_variable(name))
    }
}

fn non_empty_variable(name: &[u8]) -> Option<Vec<u8>> {
    env::var_os(path_of(name)).map(|value| value.into_encoded_bytes()).filter(|it| !it.is_empty())
}

/// Where the default path goes. Only one empty entry stands for it: the one at the start, or else
/// the one at the end, or else the first.
fn default_position(path: &[u8]) -> Option<usize> {
    match path {
        [] | [SEPARATOR, ..] => Some(0),
        [.., SEPARATOR] => Some(path.len()),
        _ => path.windows(2).position(|pair| pair == [SEPARATOR; 2]).map(|at| at + 1),
    }
}

/// The expansion of one text, within the limits.
struct Expansion<'e> {
    environment: &'e Environment,
    /// What is being expanded, for messages.
    subject: &'static str,
    bytes_left: usize,
    /// The variables whose values are being expanded.
    open: Vec<Vec<u8>>,
}

/// A pair of braces that is being read. The whole path counts as one.
struct Group {
    /// What the alternatives before the last comma came to.
    done: Vec<Vec<u8>>,
    /// What the alternative after that comma has come to so far.
    current: Vec<Vec<u8>>,
}

impl<'e> Expansion<'e> {
    fn new(environment: &'e Environment, subject: &'static str) -> Expansion<'e> {
        Expansion { environment, subject, bytes_left: MAX_BYTES, open: Vec::new() }
    }

    /// Replaces `$NAME` and `${NAME}` where they are set. Inside its own value a variable is empty.
    fn variables(&mut self, mut text: &[u8]) -> Result<Vec<u8>, Diagnostic> {
        self.spend(text.len())?;
        let mut result = Vec::new();
        while !text.is_empty() {
            let (name, length) = variable_at(text).unwrap_or((b"", 1));
            let value = (!name.is_empty()).then(|| self.environment.variable(name)).flatten();
            match value {
                None => result.extend(&text[..length]),
                Some(_) if self.open.iter().any(|open| open == name) => {}
                Some(_) if self.open.len() == MAX_DEPTH => {
                    return Err(self.exceeds(format!("{MAX_DEPTH} nested variables")));
                }
                Some(value) => {
                    self.open.push(name.to_vec());
                    result.extend(tilde(&self.variables(&value)?));
                    self.open.pop();
                }
            }
            text = &text[length..];
        }
        Ok(result)
    }

    /// Splits a path into entries and multiplies out its braces. As in kpathsea, a comma separates
    /// outside braces too, an open brace closes at the end, and a stray `}` ends the path.
    fn braces(&mut self, mut text: &[u8]) -> Result<Vec<Vec<u8>>, Diagnostic> {
        let (mut group, mut outer) = (Group::new(), Vec::new());
        loop {
            let length = plain_length(text, outer.is_empty());
            if length > 0 {
                group.current = self.product(&group.current, &[text[..length].to_vec()])?;
            }
            let mark = text.get(length);
            text = text.get(length + 1..).unwrap_or_default();
            match mark {
                Some(b'{') => outer.push(mem::replace(&mut group, Group::new())),
                Some(b'}') | None => {
                    group.end_alternative();
                    let Some(parent) = outer.pop() else { return Ok(group.done) };
                    let alternatives = mem::replace(&mut group, parent).done;
                    group.current = self.product(&group.current, &alternatives)?;
                }
                Some(_) => group.end_alternative(),
            }
        }
    }

    /// Each head with each tail. The head varies faster: `{a,b}{1,2}` is `a1`, `b1`, `a2`, `b2`.
    fn product(
        &mut self,
        heads: &[Vec<u8>],
        tails: &[Vec<u8>],
    ) -> Result<Vec<Vec<u8>>, Diagnostic> {
        let pairs = tails.iter().flat_map(|tail| heads.iter().map(move |head| [&head[..], tail]));
        pairs.map(|pair| pair.concat()).map(|it| self.spend(it.len() + 1).map(|()| it)).collect()
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        let left = self.bytes_left.checked_sub(bytes);
        self.bytes_left = left.ok_or_else(|| self.exceeds(format!("{} MiB", MAX_BYTES >> 20)))?;
        Ok(())
    }

    fn exceeds(&self, limit: String) -> Diagnostic {
        Diagnostic::error(format!("expanding {} exceeds the limit of {limit}", self.subject))
    }
}

impl Group {
    fn new() -> Group {
        Group { done: Vec::new(), current: vec![Vec::new()] }
    }

    fn end_alternative(&mut self) {
        self.done.extend(mem::replace(&mut self.current, vec![Vec::new()]));
    }
}

/// The length of the text before the first brace or separator. `${NAME}` holds neither.
fn plain_length(text: &[u8], is_outside_braces: bool) -> usize {
    let mut length = 0;
    loop {
        match text.get(length) {
            Some(b';') if is_outside_braces => return length,
            None | Some(b'{' | b'}' | b',' | &SEPARATOR) => return length,
            Some(_) => length += variable_at(&text[length..]).map_or(1, |(_, length)| length),
        }
    }
}

/// If a text starts with `$NAME` or `${NAME}`, the name and the length of the whole. A `${` that is
/// not closed takes the rest of the text, and names nothing.
fn variable_at(text: &[u8]) -> Option<(&[u8], usize)> {
    if let Some(rest) = text.strip_prefix(b"${") {
        let end = memchr::memchr(b'}', rest);
        return Some(end.map_or((b"", text.len()), |end| (&rest[..end], end + 3)));
    }
    let rest = text.strip_prefix(b"$")?;
    let length = rest.iter().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').count();
    (length > 0).then(|| (&rest[..length], length + 1))
}

/// A `${NAME}` that is not set is empty. A `$NAME` stays, since a folder may be called that.
fn without_unset_variables(mut text: &[u8]) -> Vec<u8> {
    let mut result = Vec::new();
    while !text.is_empty() {
        let length = variable_at(text).map_or(1, |(_, length)| length);
        if !text.starts_with(b"${") {
            result.extend(&text[..length]);
        }
        text = &text[length..];
    }
    result
}

/// Replaces a leading `~` or `~user` by the home folder, if that is known.
fn tilde(text: &[u8]) -> Vec<u8> {
    let Some(text_after) = text.strip_prefix(b"~") else { return text.to_vec() };
    let (user, rest) =
        text_after.split_at(text_after.iter().position(is_slash).unwrap_or(text_after.len()));
    let Some(home) = home_of(user) else { return text.to_vec() };
    // Two slashes in a row would search the whole of the home folder.
    let is_doubled = home.last().is_some_and(is_slash) && !rest.is_empty();
    [&home, &rest[usize::from(is_doubled)..]].concat()
}

fn home_of(user: &[u8]) -> Option<Vec<u8>> {
    if user.is_empty() {
        let home = env::var_os(if cfg!(windows) { "USERPROFILE" } else { "HOME" });
        return Some(home.map_or(b".".to_vec(), |home| home.into_encoded_bytes()));
    }
    // Each line is `name:password:user id:group id:comment:home:shell`.
    let accounts = fs::read("/etc/passwd").ok()?;
    accounts.split(|&byte| byte == b'\n').find_map(|line| {
        let mut fields = line.split(|&byte| byte == b':');
        (fields.next()? == user).then(|| fields.nth(4))?.map(<[u8]>::to_vec)
    })
}
