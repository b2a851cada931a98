//! Between the client's URIs and the names by which files are known.
//!
//! Spellings of one file's URI, such as `c%3A` and `c:`, give one name. A URI that is no file's, such as
//! `untitled:`, is its own name.

use crate::files::name_of;
use harrop_analysis::{LIBRARY_SOURCE, LIBRARY_URI};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use tower_lsp::lsp_types::Url;

pub fn name(uri: &Url) -> String {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map_or_else(|| uri.to_string(), |path| name_of(&path))
}

pub fn folder(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().map(|path| name_of(&path).into())
}

/// The URI of a file that is not open.
pub fn of_file(name: &str) -> Option<Url> {
    if name == LIBRARY_URI { Url::from_file_path(library_copy()?).ok() } else { Url::from_file_path(name).ok() }
}

/// Not every editor can show a text that is no file, so the library is copied to the user's cache.
fn library_copy() -> Option<PathBuf> {
    let from = |variable: &str| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = from("XDG_CACHE_HOME").or_else(|| from("LOCALAPPDATA")).or_else(|| Some(from("HOME")?.join(".cache")));
    let mut hasher = DefaultHasher::new();
    LIBRARY_SOURCE.hash(&mut hasher);
    cache.into_iter().chain([std::env::temp_dir()]).find_map(|cache| {
        let folder = cache.join("harrop").join(format!("{:016x}", hasher.finish()));
        let path = folder.join("library.hrp");
        if std::fs::read(&path).ok().as_deref() != Some(LIBRARY_SOURCE.as_bytes()) {
            std::fs::create_dir_all(&folder).ok()?;
            let file = tempfile::NamedTempFile::new_in(&folder).ok()?;
            std::fs::write(&file, LIBRARY_SOURCE).ok()?;
            file.persist(&path).ok()?;
        }
        Some(path)
    })
}
