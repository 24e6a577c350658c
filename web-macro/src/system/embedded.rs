//! Guessing whether the compiler reads one of a web's files itself, as it does for `include_str!`.
//!
//! The compiler keeps the first text that it reads under a name. So the file's shadow then needs
//! another name. A wrong "yes" only makes that name longer.

use std::path::Path;
use std::sync::LazyLock;

use super::sources;

const READERS: [&str; 3] = ["include", "include_str", "include_bytes"];

/// What the crate's `.rs` files give to the [`READERS`], and to their own macros that call one.
static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(arguments);

pub fn may_be_read(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    let mut signs = ['"', '/', '\\'].map(|before| format!("{before}{name}")).to_vec();
    // As in `concat!($name, ".web")`.
    signs.push(format!("\".{extension}\""));
    // A `.rs` file may be a module.
    extension == "rs" || ARGUMENTS.iter().any(|it| signs.iter().any(|sign| it.contains(sign)))
}

fn arguments() -> Vec<String> {
    let texts = sources::rust_texts();
    // Without optimisation, only the search for a single character is fast.
    let calls = texts.iter().flat_map(|text| text.match_indices('!').map(|it| text.split_at(it.0)));
    let calls: Vec<_> = calls.map(|(before, after)| (last_word(before), after)).collect();
    let (mut readers, mut defined) = (READERS.to_vec(), None);
    for &(name, after) in &calls {
        if name == "macro_rules" {
            defined = after[1..].trim_start().split(|it| !is_in_word(it)).next();
        } else if readers.contains(&name) && bracketed(after).contains('$') {
            readers.extend(defined.take().filter(|it: &&str| !it.is_empty()));
        }
    }
    let calls = calls.into_iter().filter(|(name, _)| readers.contains(name));
    calls.map(|(_, after)| bracketed(after).to_owned()).collect()
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_word).len()..]
}

fn is_in_word(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// The start of a text, up to the bracket that closes its first.
fn bracketed(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth <= 0 && ")]}".contains(character)
    });
    &text[..end.unwrap_or(text.len())]
}
