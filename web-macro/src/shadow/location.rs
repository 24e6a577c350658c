//! Where the shadows of a call are written, and what the compiler calls them.

use std::path::PathBuf;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tangle_core::internal::File;

use super::text::Shadow;
use crate::call::Call;
use crate::system::caller::Caller;
use crate::system::{build_dir, disk, mirror};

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
    let restored = disk::read(&file.path).ok().and_then(|it| as_saved(shadow, file, &it));
    let (keeps_offsets, text) = (restored.is_some(), restored.as_ref().unwrap_or(&shadow.text));
    let folder = build_dir::folder_for(&call.input, &file.path, shadow.callee)?;
    let mirrored = caller.and_then(|it| mirror::write(&folder, &it.file, &file.path, text));
    if let Some(mirrored) = mirrored {
        let include = mirrored.include(library)?;
        let include = quote! { #include; ::#library::__leave!(); };
        return Some(Location { name: mirrored.name, is_real: true, keeps_offsets, include });
    }
    let name = build_dir::write_shadow(&folder, &file.path, text).ok()?;
    let path = name.to_str()?;
    let include = quote! { ::core::include!(#path); };
    Some(Location { name, is_real: false, keeps_offsets, include })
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
