//! Finds the submissions among files, folders and zip files.

use super::archive::{Contents, unpack};
use super::fence::Given;
use super::submission::{Kind, Submission, Volume, kind_of};
use crate::files::{self, real};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use walkdir::WalkDir;

#[derive(Default)]
pub struct Roster {
    pub submissions: Vec<Submission>,
    /// The files that are no submissions by their names.
    pub passed_over: Vec<String>,
    seen: HashSet<PathBuf>,
}

impl Roster {
    /// The error is for a path that is not there. The sheet and its imports are no submissions, unless they are named.
    pub fn new(paths: &[PathBuf], given: &Given) -> Result<Roster, String> {
        let mut roster = Roster::default();
        for path in paths.iter().flat_map(|path| files::matches(path)) {
            if path.is_dir() {
                roster.add_folder(&path, given);
            } else if !path.exists() {
                return Err(format!("cannot read `{}`: there is no such file", path.display()));
            } else {
                roster.add_file(&path, kind_of(&path) != Kind::Archive && !given.is_beside_sheet(&real(&path)));
            }
        }
        Ok(roster)
    }

    /// A link may come from a student's own archive, so none is followed out of the folder.
    fn add_folder(&mut self, folder: &Path, given: &Given) {
        let (root, walk) = (real(folder), WalkDir::new(folder).sort_by_file_name().into_iter());
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || kind_of(entry.path()) != Kind::Litter) {
            let (path, depth) = match entry {
                Ok(entry) if entry.file_type().is_dir() => continue,
                Ok(entry) => (entry.path().to_owned(), entry.depth()),
                Err(error) => {
                    let name = error.path().unwrap_or(folder).display().to_string();
                    self.submissions.push(Submission::unreadable(name, "it cannot be listed".into()));
                    continue;
                }
            };
            let (name, target) = (path.display().to_string(), real(&path));
            match kind_of(&path) {
                Kind::Other | Kind::Litter => self.passed_over.push(name),
                _ if path.is_symlink() && (!target.starts_with(&root) || given.has(&target)) => {
                    self.submissions
                        .push(Submission::unreadable(name, "it is a link that leads out of the class".into()));
                }
                _ if given.has(&target) => {}
                Kind::Archive => self.add_file(&path, true),
                _ => self.add_file(&path, depth > 1 && !given.is_beside_sheet(&target)),
            }
        }
    }

    fn add_file(&mut self, path: &Path, has_subfolders: bool) {
        let place = path
            .parent()
            .map_or_else(PathBuf::new, |folder| real(&folder.join(".")))
            .join(path.file_name().unwrap_or_default());
        if !self.seen.insert(place) {
            return;
        }
        match kind_of(path) {
            Kind::Archive => self.add_archive(path, unpack(path), has_subfolders),
            _ => self.submissions.push(Submission {
                name: path.display().to_string(),
                volume: Volume::Disk,
                path: real(path),
                has_subfolders,
            }),
        }
    }

    /// `is_one_authors` says whether the folders at its top belong with the files there.
    fn add_archive(&mut self, name: &Path, contents: Result<Contents, String>, is_one_authors: bool) {
        let Contents { sources, archives, others } = match contents {
            Ok(contents) => contents,
            Err(cause) => return self.submissions.push(Submission::unreadable(name.display().to_string(), cause)),
        };
        let (sources, within) = (Arc::new(sources), |path: &Path| format!("{}/{}", name.display(), path.display()));
        for path in sources.keys() {
            let has_subfolders = is_one_authors || path.iter().count() > 1;
            self.submissions.push(Submission {
                name: within(path),
                volume: Volume::Archive(sources.clone()),
                path: path.clone(),
                has_subfolders,
            });
        }
        self.passed_over.extend(others.iter().map(|path| within(path)));
        archives.into_iter().for_each(|(path, inner)| self.add_archive(within(&path).as_ref(), inner, true));
    }
}
