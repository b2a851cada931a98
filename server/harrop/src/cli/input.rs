//! Finds, reads and checks the files that a command names.

use crate::files::{self, Decoded, Sources};
use harrop_analysis::{Control, Module, Workspace};
use std::io::{IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// A check shows its progress on a terminal once it has run this long.
const PROGRESS_EVERY: Duration = Duration::from_millis(400);

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages call a file.
pub fn shown(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy().into() }
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    let decoded = if is_stdin(path) { files::read_from(std::io::stdin().lock(), 0) } else { files::read(path) };
    decoded.map_err(|cause| format!("cannot read `{}`: {cause}", shown(path)))
}

/// The files named, and the `.hrp` files in the folders named, each once. What cannot be listed is
/// kept, so that reading it gives the error.
pub fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    let inside = |path: &PathBuf| match path.is_dir() && !is_stdin(path) {
        true => files::walk(path, usize::MAX)
            .map(|found| found.unwrap_or_else(|error| error.path().unwrap_or(path).into()))
            .collect(),
        false => vec![path.clone()],
    };
    let mut seen = std::collections::HashSet::new();
    paths.iter().flat_map(inside).filter(|path| seen.insert(files::name_of(path))).collect()
}

/// The process ends with the command, so nothing here is worth freeing.
#[derive(Default)]
pub struct Checker {
    workspace: ManuallyDrop<Workspace>,
    pub sources: Sources,
}

impl Checker {
    pub fn open(&mut self, path: &Path) -> Result<(Decoded, Arc<Module>), String> {
        let decoded = read(path)?;
        // Standard input imports relative to the working directory.
        let name = files::name_of(if is_stdin(path) { Path::new("./<stdin>") } else { path });
        let control = Control::default();
        let module = with_progress(&shown(path), &control, || {
            self.workspace.check(&name, decoded.text.clone(), &self.sources, &control, &mut |_| {})
        });
        Ok((decoded, module))
    }
}

fn with_progress<T>(name: &str, control: &Control, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_alive, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut has_shown = false;
            while ended.recv_timeout(PROGRESS_EVERY) == Err(mpsc::RecvTimeoutError::Timeout) {
                let (done, all) = control.progress();
                has_shown =
                    write!(std::io::stderr(), "\r\x1b[Kchecking {}: {done} of {all}", super::terminal::printable(name))
                        .is_ok();
            }
            _ = write!(std::io::stderr(), "{}", if has_shown { "\r\x1b[K" } else { "" });
        });
        work()
    })
}
