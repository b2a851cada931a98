//! Finds, reads and checks the files that a command names.

use super::terminal::{PROGRESS_EVERY, ProgressLine};
use crate::files::{self, Seen, Sources, Watching};
use harrop_analysis::{Control, Host, Module, Workspace};
use harrop_protocol::encoding::Decoded;
use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

/// Whether it is standard input, or a descriptor such as the shell's `<(…)` gives.
pub fn is_stream(path: &Path) -> bool {
    is_stdin(path) || path.parent().is_some_and(|folder| folder == "/dev/fd" || folder == "/proc/self/fd")
}

pub fn is_stdin(path: &Path) -> bool {
    ["-", "/dev/stdin", "/dev/fd/0"].iter().any(|name| path.as_os_str() == *name)
}

/// How messages call a file.
pub fn shown(path: &Path) -> String {
    if path.as_os_str() == "-" { "<stdin>".into() } else { path.to_string_lossy().into() }
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    let decoded = match path {
        _ if is_stdin(path) => files::read_stream(Ok(std::io::stdin().lock())),
        _ if is_stream(path) => files::read_stream(std::fs::File::open(path)),
        _ => files::read(path),
    };
    decoded.map_err(|cause| format!("cannot read `{}`: {cause}", shown(path)))
}

/// The files named or matched, and the `.hrp` files in such folders, each once. What cannot be listed is
/// kept, so that reading it gives the error.
pub fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    let inside = |path: PathBuf| match path.is_dir() && !is_stream(&path) {
        true => files::walk(&path, usize::MAX).collect(),
        false => vec![path],
    };
    let mut seen = std::collections::HashSet::new();
    paths
        .iter()
        .flat_map(|path| files::matches(path))
        .flat_map(inside)
        .filter(|path| seen.insert(files::name_of(path)))
        .collect()
}

/// The process ends with the command, so nothing here is worth freeing.
#[derive(Default)]
pub struct Checker {
    workspace: ManuallyDrop<Workspace>,
    pub sources: Sources,
    /// Where the imports are noted, if they are watched.
    pub seen: Option<RefCell<Seen>>,
}

impl Checker {
    pub fn open(&mut self, path: &Path) -> Result<(Decoded, Arc<Module>), String> {
        let decoded = read(path)?;
        // A stream imports relative to the working directory.
        let name = files::name_of(if is_stream(path) { Path::new("./<stdin>") } else { path });
        let control = Control::default();
        let watching = self.seen.as_ref().map(|seen| Watching { sources: &self.sources, seen });
        let host = watching.as_ref().map_or(&self.sources as &dyn Host, |watching| watching);
        let module = with_progress(&shown(path), &control, || {
            self.workspace.check(&name, decoded.text.clone(), host, &control, &mut |_| {})
        });
        Ok((decoded, module))
    }
}

fn with_progress<T>(name: &str, control: &Control, work: impl FnOnce() -> T) -> T {
    if !ProgressLine::is_wanted() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_alive, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut line = ProgressLine::default();
            while ended.recv_timeout(PROGRESS_EVERY) == Err(mpsc::RecvTimeoutError::Timeout) {
                let (done, all) = control.progress();
                line.show(&format!("checking {name}: {done} of {all}"));
            }
        });
        work()
    })
}
