//! Expands `*` and `?` in a path, which the shells of Windows leave to each program.

use glob::{MatchOptions, glob_with};
use std::path::{Path, PathBuf};

/// What a path stands for, in order. One that exists or matches nothing stands for itself.
pub fn matches(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
    let options =
        MatchOptions { case_sensitive: !cfg!(windows), require_literal_leading_dot: true, ..MatchOptions::new() };
    // Brackets are common in the names of folders, and mean nothing to Windows.
    let found = pattern.and_then(|pattern| glob_with(&pattern.replace('[', "[[]"), options).ok());
    let found: Vec<PathBuf> =
        found.into_iter().flatten().map(|entry| entry.unwrap_or_else(|unlisted| unlisted.path().into())).collect();
    if found.is_empty() { vec![path.into()] } else { found }
}
