//! The texts that imports bring.

use super::disk::{describe, read};
use super::names::name_of;
use harrop_analysis::{Host, Text};
use std::collections::HashMap;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

/// What tells one version of a file from the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp {
    time: Option<SystemTime>,
    size: u64,
    /// A copy can be given the time of its original, but not its node or the time at which that changed.
    #[cfg(unix)]
    node: (u64, i64, i64),
}

impl Stamp {
    pub fn of(found: &Metadata) -> Stamp {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;
        Stamp {
            time: found.modified().ok(),
            size: found.len(),
            #[cfg(unix)]
            node: (found.ino(), found.ctime(), found.ctime_nsec()),
        }
    }
}

/// A file as it was when it was read.
struct Cached {
    stamp: Stamp,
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
        let stamp = Stamp::of(&Path::new(name).metadata().map_err(describe)?);
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        // A file written twice within the clock's tick keeps its time, so a recent one is read again.
        let is_settled = stamp.time.and_then(|time| time.elapsed().ok()).is_some_and(|age| age.as_secs() >= 2);
        if let Some(known) = cache().get(name).filter(|known| known.stamp == stamp) {
            return Ok(known.text.clone());
        }
        let text = read(Path::new(name))?.text;
        if is_settled {
            cache().insert(name.into(), Cached { stamp, text: text.clone() });
        }
        Ok(text)
    }

    /// The path that `importer` calls `path`.
    pub(super) fn locate(importer: &str, path: &str) -> Option<PathBuf> {
        let folder = Path::new(importer).parent().filter(|folder| folder.is_absolute()).map(PathBuf::from);
        folder.or_else(|| Path::new(path).is_absolute().then(PathBuf::new)).map(|folder| folder.join(path))
    }

    /// The name of the file at that path.
    pub(super) fn resolve(importer: &str, path: &str) -> Option<String> {
        Sources::locate(importer, path).map(|path| name_of(&path))
    }
}

impl Host for Sources {
    fn import(&self, importer: &str, path: &str) -> Result<(String, Text), String> {
        let name =
            Sources::resolve(importer, path).ok_or("this text is not in a folder on a disk; save it to one first")?;
        Ok((name.clone(), self.text(&name)?))
    }
}
