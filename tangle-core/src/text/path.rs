//! Paths as text. Nothing here looks at the disk.

use std::path::{Component, Path, PathBuf};

/// Drops each `.` of a path, and lets each `..` cancel the name before it: `a/./b/../c` is `a/c`.
/// A `..` that has no name to cancel stays, unless it follows the root. Where a cancelled name is a
/// symbolic link, the result may be another file.
pub fn normalize_path(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match (part, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(part),
        }
    }
    normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_cancel_only_names() {
        for (path, normal) in [
            ("./a/./b/../c", "a/c"),
            ("a/..", ""),
            ("a/../../b", "../b"),
            ("../../a", "../../a"),
            ("/a/../../b", "/b"),
        ] {
            assert_eq!(normalize_path(Path::new(path)), Path::new(normal), "{path}");
        }
    }
}
