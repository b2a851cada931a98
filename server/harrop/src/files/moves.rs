//! The edits that keep imports right when files or folders move.

use super::names::{self, name_of};
use super::project::{files_under, known_files};
use super::sources::Sources;
use harrop_analysis::{Edit, Text, import_paths};
use std::path::{Component, Path, PathBuf};

/// A file or a folder that is about to move.
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// The edits of one file, by its name before the moves.
pub struct ImportEdits {
    pub name: String,
    pub text: Text,
    pub edits: Vec<Edit>,
}

pub fn import_edits(sources: &Sources, roots: &[PathBuf], moves: &[Move]) -> Vec<ImportEdits> {
    let moves: Vec<Move> =
        moves.iter().map(|moved| Move { from: entry(&moved.from), to: new_entry(&moved.to) }).collect();
    let mut names = known_files(sources, roots, &moves.first().map_or_else(String::new, |first| name_of(&first.from)));
    names.extend(moves.iter().flat_map(|moved| files_under(&moved.from)).map(|path| name_of(&path)));
    let of_file = |name: String| {
        let text = sources.text(&name).ok()?;
        let edit = |span: harrop_analysis::Span| Some(Edit::new(span, new_path(&name, span.of(&text), &moves)?));
        let edits: Vec<Edit> = import_paths(&text).filter_map(edit).collect();
        (!edits.is_empty()).then_some(ImportEdits { name, text, edits })
    };
    names.into_iter().filter_map(of_file).collect()
}

/// What `importer` must write in place of `written`, if that no longer serves.
fn new_path(importer: &str, written: &str, moves: &[Move]) -> Option<String> {
    let moved = |path: &Path| moves.iter().find_map(|one| Some(tidy(&one.to.join(path.strip_prefix(&one.from).ok()?))));
    let path = Sources::locate(importer, written)?;
    let [as_written, real] = [tidy(&path), entry(&path)];
    let new_target = moved(&as_written).or_else(|| moved(&real));
    let new_importer = moved(Path::new(importer));
    new_target.as_ref().or(new_importer.as_ref())?;
    let target = new_target.unwrap_or(if entry(&as_written) == real { as_written } else { real });
    let folder = new_importer.as_deref().unwrap_or(Path::new(importer)).parent()?;
    if tidy(&folder.join(written)) == target {
        return None;
    }
    let new = if Path::new(written).is_absolute() { target } else { pathdiff::diff_paths(target, folder)? };
    let new = new.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let dot = if written.starts_with("./") && !new.starts_with("../") { "./" } else { "" };
    (!new.contains(['"', '\n', '\r'])).then(|| format!("{dot}{new}"))
}

/// The real path, except that a link at its end is what moves, and stays.
fn entry(path: &Path) -> PathBuf {
    if path.is_symlink() { new_entry(path) } else { tidy(&names::real(path)) }
}

/// The same with its last part as it is spelt. On Windows a file of that name may be there already, in other capitals.
fn new_entry(path: &Path) -> PathBuf {
    tidy(
        &path
            .parent()
            .zip(path.file_name())
            .map_or_else(|| path.into(), |(folder, last)| names::real(folder).join(last)),
    )
}

/// The path without `.` and `..`.
fn tidy(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = result.pop(),
            _ => result.push(part),
        }
    }
    result
}
