//! The file system: reading and writing files, imports, and finding the files of a project.

mod encoding;
mod project;

pub use encoding::Decoded;
pub use project::{importers, neighbours, project_root, walk};

use harrop_analysis::{Host, MAX_FILE_SIZE, Text};
use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

fn describe(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        kind => kind.to_string(),
    }
}

/// The one name by which a file is known, whether or not it exists yet.
pub fn name_of(path: &Path) -> String {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into()).to_string_lossy().into()
}

pub fn read_from(reader: impl Read, expected: u64) -> Result<Decoded, String> {
    let too_large = || format!("it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
    if expected > MAX_FILE_SIZE as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(describe)?;
    if bytes.len() > MAX_FILE_SIZE { Err(too_large()) } else { Decoded::new(bytes) }
}

/// Reads a regular file. A device or a pipe could block or never end, so it is not even opened.
pub fn read(path: &Path) -> Result<Decoded, String> {
    match path.metadata().map_err(describe)? {
        found if found.is_file() => read_from(std::fs::File::open(path).map_err(describe)?, found.len()),
        found if found.is_dir() => Err("it is a folder".into()),
        _ => Err("it is not a regular file".into()),
    }
}

/// Replaces a file in one step, keeping its permissions and any link to it.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let replace = || {
        let target = path.canonicalize()?;
        let old = target.metadata()?;
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let mut file = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(Path::new(".")))?;
        file.write_all(bytes)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only a privileged user can give a file away; anyone else already owns the new one.
            _ = std::os::unix::fs::fchown(file.as_file(), Some(old.uid()), Some(old.gid()));
        }
        file.as_file().set_permissions(old.permissions())?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(describe)
}

/// A file as it was when it was read.
struct Cached {
    time: Option<SystemTime>,
    size: u64,
    text: Text,
}

/// The texts of files: an open buffer wins over the disk.
#[derive(Clone, Default)]
pub struct Sources {
    pub buffers: HashMap<String, Text>,
    cache: Arc<Mutex<HashMap<String, Cached>>>,
}

impl Sources {
    pub fn text(&self, name: &str) -> Result<Text, String> {
        if let Some(buffer) = self.buffers.get(name) {
            return Ok(buffer.clone());
        }
        let found = Path::new(name).metadata().map_err(describe)?;
        let time = found.modified().ok();
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        // A file written twice within the clock's tick keeps its time, so a recent one is read again.
        let is_settled = time.and_then(|time| time.elapsed().ok()).is_some_and(|age| age.as_secs() >= 2);
        if let Some(known) = cache().get(name).filter(|known| known.time == time && known.size == found.len()) {
            return Ok(known.text.clone());
        }
        let text = read(Path::new(name))?.text;
        if is_settled {
            cache().insert(name.into(), Cached { time, size: found.len(), text: text.clone() });
        }
        Ok(text)
    }

    /// The name of the file that `importer` calls `path`.
    pub fn resolve(importer: &str, path: &str) -> Option<String> {
        let folder = Path::new(importer).parent().filter(|folder| folder.is_absolute()).map(PathBuf::from);
        folder.or_else(|| Path::new(path).is_absolute().then(PathBuf::new)).map(|folder| name_of(&folder.join(path)))
    }
}

impl Host for Sources {
    fn import(&self, importer: &str, path: &str) -> Result<(String, Text), String> {
        let name = Sources::resolve(importer, path).ok_or("this text is not in a folder yet; save it first")?;
        Ok((name.clone(), self.text(&name)?))
    }
}
