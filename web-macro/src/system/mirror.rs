//! Having the compiler read a shadow under the web's own path.
//!
//! The compiler names a file by the path that `include!` gave it, and opens a relative path from
//! its working directory. So we write the shadow of `src/a.web` to `MIRROR/src/a.web`, and move the
//! compiler into `MIRROR` while it opens that file.
//!
//! The working directory belongs to the whole process. So [`enter`] is called by the *argument* of
//! `include!`, after which the compiler opens the file at once, and the next macro to run is one of
//! ours, which calls [`leave`] first.

use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::LitStr;
use syn::parse::{ParseStream, Parser};

use super::{build_dir, embedded};

/// If this variable is set, and not empty or `0`, shadows go by their own paths.
pub const SWITCH: &str = "LITWEB_SHADOWS";

/// The working directory to go back to.
static HOME: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Each name that we have given the compiler, with its text. The compiler reads a name only once.
static NAMES: Mutex<Vec<(PathBuf, String)>> = Mutex::new(Vec::new());

/// A shadow in its mirror.
pub struct Mirrored {
    mirror: PathBuf,
    /// The path for `include!`, from the calling file's folder.
    argument: PathBuf,
    /// What the compiler will call it. From the real working directory, this leads to the real file.
    pub name: PathBuf,
}

impl Mirrored {
    /// The call of `include!` that reads it. `library` is this crate's name.
    pub fn include(&self, library: &Ident) -> Option<TokenStream> {
        let [mirror, argument, name] =
            [&self.mirror, &self.argument, &self.name].map(|it| it.to_str());
        let (mirror, argument, name) = (mirror?, argument?, name?);
        Some(quote! { ::core::include!(::#library::__enter!(#mirror #argument #name)) })
    }
}

/// Writes the shadow of `file` in a mirror under `folder`. `None` if it cannot have a real path.
pub fn write(folder: &Path, caller: &Path, file: &Path, text: &str) -> Option<Mirrored> {
    let is_off = env::var_os(SWITCH).is_some_and(|it| !it.is_empty() && it != "0");
    // Cargo gives absolute paths for a crate outside the workspace, and no mirror can change those.
    let base = caller.parent().filter(|it| it.is_relative() && !it.has_root() && !is_off)?;
    let mut argument = path_from(base, file)?;
    let mut names = NAMES.lock().ok()?;
    let mut is_taken = embedded::may_be_read(file);
    // To the compiler, `src/../src/a.web` is not the name `src/a.web`.
    while is_taken || names.iter().any(|it| it.0 == base.join(&argument) && it.1 != text) {
        (argument, is_taken) = (Path::new("..").join(base.file_name()?).join(argument), false);
    }
    let name = base.join(&argument);
    if fs::canonicalize(&name).ok()? != fs::canonicalize(file).ok()? {
        return None;
    }
    // The mirror is deep enough that no `..` leads out of `folder`.
    let ups = name.components().filter(|part| *part == Component::ParentDir);
    let mirror = ups.fold(folder.to_owned(), |mirror, _| mirror.join("_"));
    fs::create_dir_all(&mirror).and_then(|()| build_dir::write(&mirror.join(&name), text)).ok()?;
    names.push((name.clone(), text.to_owned()));
    Some(Mirrored { mirror, argument, name })
}

/// Reads `"mirror" "argument" "name"`, moves into the mirror, and gives the path for `include!`.
/// If that cannot be done, the path is the shadow's own.
pub fn enter(input: TokenStream) -> syn::Result<TokenStream> {
    let string = |input: ParseStream<'_>| input.parse::<LitStr>().map(|it| it.value());
    let strings = |input: ParseStream<'_>| Ok((string(input)?, string(input)?, string(input)?));
    let (mirror, argument, name) = strings.parse2(input)?;
    leave();
    let home = env::current_dir().ok().filter(|_| env::set_current_dir(&mirror).is_ok());
    let path = if home.is_some() { argument } else { format!("{mirror}/{name}") };
    *HOME.lock().unwrap() = home;
    Ok(quote! { #path })
}

/// Does nothing outside a mirror.
pub fn leave() {
    if let Some(home) = HOME.lock().unwrap().take() {
        env::set_current_dir(home).expect("the compiler's working directory still exists");
    }
}

/// A relative path from a folder to a file.
fn path_from(folder: &Path, file: &Path) -> Option<PathBuf> {
    if let Some(rest) = file.strip_prefix(folder).ok().filter(|it| it.is_relative()) {
        return Some(rest.to_owned());
    }
    let real = |folder: &Path| fs::canonicalize(Path::new(".").join(folder)).ok();
    let (from, to) = (real(folder)?, real(file.parent()?)?.join(file.file_name()?));
    let (ups, rest) = from
        .ancestors()
        .enumerate()
        .find_map(|(ups, ancestor)| Some((ups, to.strip_prefix(ancestor).ok()?)))?;
    Some(std::iter::repeat_n(Path::new(".."), ups).chain([rest]).collect())
}
