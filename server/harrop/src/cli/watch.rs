//! Runs a check again whenever one of its files changes.

use super::input::{self, Checker};
use super::note;
use crate::files::{Seen, pause_after};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// An editor saves in several steps, and gets this long to finish.
const SETTLE: Duration = Duration::from_millis(50);

/// `check` gets the files that `paths` stand for.
pub fn run(paths: &[PathBuf], mut check: impl FnMut(&mut Checker, &[PathBuf])) -> ! {
    let mut checker = Checker::default();
    let start = std::env::current_dir();
    // The working directory too may be removed and made again.
    let list = || {
        _ = start.as_ref().map(std::env::set_current_dir);
        input::expand(paths)
    };
    loop {
        let files = list();
        let mut seen = Seen::default();
        files.iter().for_each(|file| seen.note(&checker.sources, file));
        checker.seen = Some(seen.into());
        check(&mut checker, &files);
        let seen = checker.seen.take().unwrap_or_default().into_inner();
        note("watching for changes; press Ctrl-C to stop");
        wait_until(|| list() != files || seen.is_stale(&checker.sources));
        std::thread::sleep(SETTLE);
    }
}

fn wait_until(holds: impl Fn() -> bool) {
    let mut start = Instant::now();
    while !holds() {
        std::thread::sleep(pause_after(start.elapsed()));
        start = Instant::now();
    }
}
