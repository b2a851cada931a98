//! Finds, reads and checks the files that a command names.

use super::note;
use super::notes::{Notes, is_markdown};
use super::terminal::{PROGRESS_EVERY, ProgressLine};
use crate::files::{self, Seen, Sources, Watching};
use harrop_analysis::{Control, Diagnostic, Host, Module, Text, Workspace};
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

/// A file that may be Markdown.
pub struct Opened {
    /// As it is saved. Its places are those of the module.
    pub text: Text,
    pub module: Arc<Module>,
    notes: Option<Notes>,
}

impl Opened {
    /// In Markdown, with the blocks that are marked to fail taken into account.
    pub fn expected(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        match &self.notes {
            Some(notes) => notes.expected(diagnostics),
            None => diagnostics,
        }
    }
}

impl Checker {
    pub fn open(&mut self, path: &Path) -> Result<(Decoded, Arc<Module>), String> {
        let decoded = read(path)?;
        let module = self.check(path, decoded.text.clone());
        Ok((decoded, module))
    }

    /// For a command that writes no new text for the file.
    pub fn open_with_notes(&mut self, path: &Path) -> Result<Opened, String> {
        let text = read(path)?.text;
        let mut notes = is_markdown(path).then(|| Notes::new(&text));
        if notes.as_ref().is_some_and(|notes| notes.blocks == 0) {
            note(&format!("warning: `{}` has no `harrop` block", shown(path)));
        }
        let module =
            self.check(path, notes.as_mut().map_or(text.clone(), |notes| std::mem::take(&mut notes.code).into()));
        Ok(Opened { text, module, notes })
    }

    pub fn into_workspace(self) -> Workspace {
        ManuallyDrop::into_inner(self.workspace)
    }

    fn check(&mut self, path: &Path, text: Text) -> Arc<Module> {
        // A stream imports relative to the working directory.
        let name = files::name_of(if is_stream(path) { Path::new("./<stdin>") } else { path });
        let control = Control::default();
        let watching = self.seen.as_ref().map(|seen| Watching { sources: &self.sources, seen });
        let host = watching.as_ref().map_or(&self.sources as &dyn Host, |watching| watching);
        with_progress(&shown(path), &control, || self.workspace.check(&name, text, host, &control, &mut |_| {}))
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
