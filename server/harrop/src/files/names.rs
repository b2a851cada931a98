//! Gives each file one name, however a command, an import or an editor spells its path.
//!
//! On Windows the name is without the `\\?\` that resolving a path puts before it.

use std::path::{Component, Path, PathBuf, Prefix};

/// The one name by which a file is known, whether or not it exists yet.
pub fn name_of(path: &Path) -> String {
    real(path).to_string_lossy().into()
}

/// The absolute path, with links followed and with the disk's own capitals, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    // Some drives of Windows cannot resolve any path.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let through = |start: &Path| {
        let mut found = start.canonicalize().ok()?;
        found.extend(path.strip_prefix(start).ok()?);
        Some(found)
    };
    plain(path.ancestors().find_map(through).unwrap_or_else(|| path.clone()))
}

/// Without the `\\?\` that Windows puts before a resolved path, under which it would differ from the same path as anyone
/// else writes it. The standard library puts it back where a path is too long to do without.
fn plain(path: PathBuf) -> PathBuf {
    let mut parts = path.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return path };
    let start = match prefix.kind() {
        Prefix::VerbatimDisk(letter) | Prefix::Disk(letter) => format!("{}:", letter.to_ascii_uppercase() as char),
        Prefix::VerbatimUNC(server, share) => format!(r"\\{}\{}", server.display(), share.display()),
        _ => return path,
    };
    let mut plain = PathBuf::from(start);
    plain.extend(parts);
    plain
}
