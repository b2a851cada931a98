//! Notices that files have changed, by looking at them again.
//!
//! A system's notifications follow a folder and not its path. They end when it is moved or made again, and know
//! nothing of a link's target, of a folder that is not there yet, or of a network drive.

use super::names::name_of;
use super::sources::{Sources, Stamp};
use harrop_analysis::{Host, Text};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

const LEAST_PAUSE: Duration = Duration::from_millis(150);

/// How long to wait after a look that took this long, so that watching takes a tenth of the time at most.
pub fn pause_after(look: Duration) -> Duration {
    LEAST_PAUSE.max(10 * look)
}

/// What was found at a path.
#[derive(PartialEq, Eq)]
struct Found {
    name: String,
    stamp: Option<Stamp>,
    text: Result<Text, String>,
}

impl Found {
    fn at(sources: &Sources, path: &Path) -> Found {
        let name = name_of(path);
        Found { stamp: path.metadata().ok().map(|found| Stamp::of(&found)), text: sources.text(&name), name }
    }
}

/// The paths that a check has read, or tried to.
#[derive(Default)]
pub struct Seen(HashMap<PathBuf, Found>);

impl Seen {
    pub fn note(&mut self, sources: &Sources, path: &Path) {
        self.0.entry(path.into()).or_insert_with(|| Found::at(sources, path));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `disk` has no buffers.
    pub fn is_stale(&self, disk: &Sources) -> bool {
        self.0.iter().any(|(path, found)| *found != Found::at(disk, path))
    }
}

/// Supplies imports, and notes those that come from the disk.
pub struct Watching<'a> {
    pub sources: &'a Sources,
    pub seen: &'a RefCell<Seen>,
}

impl Host for Watching<'_> {
    fn import(&self, importer: &str, path: &str) -> Result<(String, Text), String> {
        let on_disk = Sources::locate(importer, path).filter(|path| !self.sources.buffers.contains_key(&name_of(path)));
        on_disk.iter().for_each(|path| self.seen.borrow_mut().note(self.sources, path));
        self.sources.import(importer, path)
    }
}
