//! Between the client's URIs and the names by which files are known.
//!
//! Spellings of one file's URI, such as `c%3A` and `c:`, give one name. A URI that is no file's, such as
//! `untitled:`, is its own name.

use crate::files::{files_under, name_of};
use harrop_analysis::{LIBRARY_SOURCE, LIBRARY_URI};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use tower_lsp::lsp_types::Url;

pub fn name(uri: &Url) -> String {
    path(uri).map_or_else(|| uri.to_string(), |path| name_of(&path))
}

pub fn path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// Gives a file that is not open the URI under which the editor would find it, which may lead through links.
pub struct Uris {
    roots: Vec<PathBuf>,
    open: Vec<PathBuf>,
    /// The files that lie elsewhere but are linked into the roots, by their names.
    linked: OnceCell<HashMap<String, PathBuf>>,
}

impl Uris {
    pub fn new<'a>(roots: &[PathBuf], open: impl Iterator<Item = &'a Url>) -> Uris {
        Uris { roots: roots.into(), open: open.filter_map(path).collect(), linked: OnceCell::new() }
    }

    pub fn of_file(&self, name: &str) -> Option<Url> {
        if name == LIBRARY_URI {
            return Url::from_file_path(library_copy()?).ok();
        }
        let through = |folder: &Path| Some(folder.join(Path::new(name).strip_prefix(name_of(folder)).ok()?));
        let found =
            || self.roots.iter().flat_map(|root| files_under(root)).map(|path| (name_of(&path), path)).collect();
        let path = (self.roots.iter().find_map(|root| through(root)))
            .or_else(|| self.linked.get_or_init(found).get(name).cloned())
            .or_else(|| {
                let folders = self.open.iter().flat_map(|open| open.ancestors().skip(1));
                folders
                    .filter(|folder| through(folder).is_some())
                    .max_by_key(|folder| name_of(folder).len())
                    .and_then(through)
            });
        Url::from_file_path(path.as_deref().unwrap_or(Path::new(name))).ok()
    }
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
