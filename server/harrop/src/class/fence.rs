//! What the imports of a submission can reach: its own folder, and the sheet's.

use super::submission::{Submission, Volume, confined};
use crate::files::{name_of, real};
use harrop_analysis::{Host, Module, Text};
use std::cell::Cell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// How many imports of one submission are read.
const MAX_IMPORTS: usize = 50;

/// What the names of the files in an archive start with. No absolute path does.
const IN_ARCHIVE: &str = "zip:";

const OUT_OF_REACH: &str = "a submission can import only from its own folder and the sheet's";

/// The files that every submission may import.
pub struct Given {
    folder: PathBuf,
    /// The sheet and all that it imports, wherever they are.
    texts: HashMap<PathBuf, Text>,
}

impl Given {
    pub fn new(sheet: &Module) -> Given {
        let (mut texts, mut pending) = (HashMap::new(), vec![sheet]);
        while let Some(module) = pending.pop() {
            if texts.insert(module.uri().into(), module.source().clone()).is_none() {
                pending.extend(module.imports().map(|import| &**import));
            }
        }
        Given { folder: folder_of(Path::new(sheet.uri())).into(), texts }
    }

    pub(super) fn has(&self, path: &Path) -> bool {
        self.texts.contains_key(path)
    }

    /// The folders under the sheet's do not count, since the class may be among them.
    pub(super) fn is_beside_sheet(&self, path: &Path) -> bool {
        folder_of(path) == self.folder
    }

    fn read(&self, path: &Path) -> Option<Result<(String, Text), String>> {
        let path = real(path);
        let beside = || (self.is_beside_sheet(&path) && path.exists()).then(|| Volume::Disk.read(&path));
        Some(self.texts.get(&path).cloned().map(Ok).or_else(beside)?.map(|text| (name_of(&path), text)))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

pub struct Fence<'a> {
    submission: &'a Submission,
    given: &'a Given,
    imports: Cell<usize>,
}

impl<'a> Fence<'a> {
    pub fn new(submission: &'a Submission, given: &'a Given) -> Fence<'a> {
        Fence { submission, given, imports: Cell::new(0) }
    }

    /// The name under which the submission is checked.
    pub fn uri(&self) -> String {
        self.name(&self.submission.path)
    }

    fn name(&self, path: &Path) -> String {
        let mark = if let Volume::Disk = self.submission.volume { "" } else { IN_ARCHIVE };
        format!("{mark}{}", path.display())
    }

    fn own(&self, path: &Path) -> Option<Result<(String, Text), String>> {
        let Submission { volume, path: own, has_subfolders, .. } = self.submission;
        let (path, is_there) = match volume {
            Volume::Archive(files) => {
                confined(&path.to_string_lossy()).map(|path| (path.clone(), files.contains_key(&path)))?
            }
            _ => (real(path), path.exists()),
        };
        let is_own = folder_of(&path) == folder_of(own) || *has_subfolders && path.starts_with(folder_of(own));
        (is_own && is_there).then(|| Ok((self.name(&path), volume.read(&path)?)))
    }
}

impl Host for Fence<'_> {
    /// What is not where the importer says may be where the sheet would find it. The error is the same for a file that is
    /// not there and for one that is out of reach.
    fn import(&self, importer: &str, path: &str) -> Result<(String, Text), String> {
        let is_given = self.given.has(Path::new(importer)) && importer != self.uri();
        if !is_given && self.imports.replace(self.imports.get() + 1) >= MAX_IMPORTS {
            return Err(format!("a submission can have at most {MAX_IMPORTS} imports"));
        }
        // On Windows, a look at such a path may already call another machine.
        if path.starts_with(['/', '\\']) && !is_given && !self.given.has(Path::new(path)) {
            return Err(OUT_OF_REACH.into());
        }
        let in_archive = importer.strip_prefix(IN_ARCHIVE);
        let target = folder_of(Path::new(in_archive.unwrap_or(importer))).join(path);
        let is_on_own_volume = in_archive.is_some() || matches!(self.submission.volume, Volume::Disk);
        let own = || self.own(&target).filter(|_| is_on_own_volume && !is_given);
        let on_disk = || in_archive.is_none().then(|| self.given.read(&target))?;
        let found = own().or_else(on_disk).or_else(|| self.given.read(&self.given.folder.join(path)));
        found.unwrap_or_else(|| Err(format!("there is no such file within reach; {OUT_OF_REACH}")))
    }
}
