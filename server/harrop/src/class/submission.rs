//! One file to be marked.

use super::legacy::decode;
use crate::files;
use harrop_analysis::Text;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most bytes that a submission, or a file that it imports, may have.
pub(super) const MAX_BYTES: usize = 2 << 20;

/// The files of an archive by their paths in it, each with its bytes or with why it has none.
pub(super) type Unpacked = BTreeMap<PathBuf, Result<Vec<u8>, String>>;

/// Where files are.
#[derive(Clone)]
pub(super) enum Volume {
    Disk,
    Archive(Arc<Unpacked>),
    /// With the cause.
    Unreadable(String),
}

pub struct Submission {
    /// As the table shows it.
    pub name: String,
    pub(super) volume: Volume,
    /// On the disk it is absolute, with links followed.
    pub(super) path: PathBuf,
    /// Whether the folders beside it are its author's too, and not other students'.
    pub(super) has_subfolders: bool,
}

impl Volume {
    pub fn read(&self, path: &Path) -> Result<Text, String> {
        decode(match self {
            Volume::Disk => files::read_bytes(path, MAX_BYTES)?,
            Volume::Archive(files) => files.get(path).ok_or("there is no such file")?.clone()?,
            Volume::Unreadable(cause) => return Err(cause.clone()),
        })
    }
}

impl Submission {
    pub(super) fn unreadable(name: String, cause: String) -> Submission {
        Submission { name, volume: Volume::Unreadable(cause), path: PathBuf::new(), has_subfolders: false }
    }

    pub fn read(&self) -> Result<Text, String> {
        let text = self.volume.read(&self.path)?;
        // A few control characters may be damage, and zeros at the end padding.
        let controls =
            text.trim_end_matches('\0').bytes().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
        let is_binary = controls.count() > text.len() / 25 + 4 || text.starts_with("%PDF-");
        if is_binary { Err("it is not a text file".into()) } else { Ok(text) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Source,
    Archive,
    /// What an operating system or an editor leaves behind.
    Litter,
    Other,
}

/// By its name. Notepad may have added its `.txt`.
pub(super) fn kind_of(path: &Path) -> Kind {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    match &*name {
        "__macosx" | "thumbs.db" | "desktop.ini" => Kind::Litter,
        _ if name.starts_with('.') => Kind::Litter,
        _ if name.ends_with(".hrp") || name.ends_with(".hrp.txt") => Kind::Source,
        _ if name.ends_with(".zip") => Kind::Archive,
        _ => Kind::Other,
    }
}

/// A path without `.` and `..`, unless it leads out of where it starts. A zip file of Windows may have backslashes.
pub(super) fn confined(path: &str) -> Option<PathBuf> {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." { _ = parts.pop()? } else { parts.push(part) }
    }
    Some(parts.join("/").into())
}
