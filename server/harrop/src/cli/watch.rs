//! Runs a check again whenever one of its files changes.

use super::{Status, complain, note};
use notify::{Event, RecursiveMode, Watcher};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

/// An editor saves in several steps; this much quiet means that it has finished.
const QUIET: Duration = Duration::from_millis(60);

/// `check` adds the files that were imported to the set that it gets.
pub fn run(paths: &[PathBuf], check: impl FnMut(&mut BTreeSet<String>)) -> Status {
    if let Err(error) = watch(paths, check) {
        complain(&format!("cannot watch the files: {error}"));
    }
    Status::BadCall
}

fn watch(paths: &[PathBuf], mut check: impl FnMut(&mut BTreeSet<String>)) -> notify::Result<()> {
    let (sender, events) = mpsc::channel::<notify::Result<Event>>();
    let mut watcher = notify::recommended_watcher(sender)?;
    let mut watched = BTreeSet::<PathBuf>::new();
    let mut files: BTreeSet<String> = paths.iter().map(|path| crate::files::name_of(path)).collect();
    // A file is watched through its folder, because saving often replaces it.
    let mut follow = |files: &BTreeSet<String>| {
        for path in files.iter().map(Path::new) {
            let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
            let mode = if path.is_dir() { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            if watched.insert(folder.into()) {
                watcher.watch(folder, mode)?;
            }
        }
        notify::Result::Ok(())
    };
    loop {
        follow(&files)?;
        check(&mut files);
        follow(&files)?;
        note("watching for changes; press Ctrl-C to stop");
        let matters = |path: &PathBuf| {
            path.extension().is_some_and(|end| end == "hrp") || files.contains(&*path.to_string_lossy())
        };
        let is_change = |event: &notify::Result<Event>| {
            event.as_ref().is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(matters))
        };
        events.iter().find(is_change).ok_or_else(|| notify::Error::generic("the watcher has stopped"))??;
        let is_related = |event: notify::Result<Event>| event.is_ok_and(|event| event.paths.iter().any(matters));
        while events.recv_timeout(QUIET).is_ok_and(is_related) {}
    }
}
