//! Where the shadows of a call are written, and what the compiler calls them.

use std::env;
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::LitStr;
use syn::parse::{ParseStream, Parser};
use tangle_core::internal::{File, normalize_path};

use crate::call::Call;
use crate::caller::Caller;
use crate::mirror::{self, Mirrored};
use crate::shadow::Shadow;
use crate::{build_dir, paths};

/// Each shadow that goes by its own path, and the file that it stands for.
static ORIGINALS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

/// A shadow on the disk.
pub struct Location {
    /// What the compiler calls the file, in messages and in the program.
    pub name: PathBuf,
    /// Whether that name leads to the web's own file, and not to the shadow.
    pub is_real: bool,
    /// Whether each token has the byte offset that it has in the file as it was saved.
    pub keeps_offsets: bool,
    /// Items that include the shadow.
    pub include: TokenStream,
}

/// Writes a shadow, with a real path if it can have one. `library` is this crate's name.
pub fn write(
    call: &Call,
    caller: Option<&Caller>,
    library: &Ident,
    file: &File,
    shadow: &Shadow,
) -> Option<Location> {
    let restored = paths::read(&file.path).ok().and_then(|it| as_saved(shadow, file, &it));
    let (keeps_offsets, text) = (restored.is_some(), restored.as_ref().unwrap_or(&shadow.text));
    let folder = build_dir::folder_for(&call.input, &file.path, shadow.callee)?;
    let mirrored = caller.and_then(|it| mirror::write(&folder, &it.file, &file.path, text));
    if let Some(Mirrored { mirror, argument, name }) = mirrored {
        let (mirror, argument, path) = (mirror.to_str()?, argument.to_str()?, name.to_str()?);
        let include = quote! {
            ::core::include!(::#library::__enter!(#mirror #argument #path));
            ::#library::__leave!();
        };
        return Some(Location { name, is_real: true, keeps_offsets, include });
    }
    let name = folder.join(relative_to_package(&file.path));
    build_dir::write(&name, text).ok()?;
    ORIGINALS.lock().ok()?.push((name.clone(), file.path.clone()));
    let path = name.to_str()?;
    let include = quote! { ::core::include!(#path); };
    Some(Location { name, is_real: false, keeps_offsets, include })
}

/// The file that the compiler's name stands for. It differs for a call that is itself in a web.
pub fn original(name: PathBuf) -> PathBuf {
    let originals = ORIGINALS.lock().unwrap();
    originals.iter().find(|it| it.0 == name).map_or(name, |it| it.1.clone())
}

/// Reads `"mirror" "argument" "name"`, and gives the path for `include!`.
pub fn enter(input: TokenStream) -> syn::Result<TokenStream> {
    let string = |input: ParseStream<'_>| input.parse::<LitStr>().map(|it| it.value());
    let strings = |input: ParseStream<'_>| Ok((string(input)?, string(input)?, string(input)?));
    let (mirror, argument, name) = strings.parse2(input)?;
    let path = mirror::enter(mirror.as_ref()).map_or(format!("{mirror}/{name}"), |()| argument);
    Ok(quote! { #path })
}

/// The shadow with the byte-order mark and line ends that its file has on the disk. `None` if its
/// byte offsets would still differ, as they do in UTF-16.
fn as_saved(shadow: &Shadow, file: &File, saved: &[u8]) -> Option<String> {
    let saved = str::from_utf8(saved).ok().filter(|_| shadow.keeps_offsets)?;
    if file.text.starts_with(saved.as_bytes()) {
        return Some(shadow.text.clone());
    }
    let lines = saved.strip_prefix('\u{feff}').unwrap_or(saved);
    if !file.text.starts_with(lines.replace("\r\n", "\n").as_bytes()) {
        return None;
    }
    let mut text = saved[..saved.len() - lines.len()].to_owned();
    let mut has_return = lines.split_inclusive('\n').map(|line| line.ends_with("\r\n"));
    for line in shadow.text.lines() {
        text += line;
        text += if has_return.next() == Some(true) { "\r\n" } else { "\n" };
    }
    Some(text)
}

/// A file's path from the package or the workspace, with no root or `..` to lead out of a folder.
fn relative_to_package(file: &Path) -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = normalize_path(file.strip_prefix(package).unwrap_or(file));
    path.components().filter(|part| matches!(part, Component::Normal(_))).collect()
}
