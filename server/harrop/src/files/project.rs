//! Finds the files of a project, and those among them that a change to one file can affect.

use super::{Sources, name_of};
use harrop_analysis::actions::Neighbours;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// How many entries of a folder tree are looked at when nobody asked for that folder.
const MAX_ENTRIES: usize = 50_000;

/// The `.hrp` files under a folder, leaving out hidden folders and those of build tools.
pub fn walk(folder: &Path, most: usize) -> impl Iterator<Item = Result<PathBuf, walkdir::Error>> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0
            || !(name.starts_with('.') || entry.file_type().is_dir() && (name == "target" || name == "node_modules"))
    };
    let is_source = |entry: &DirEntry| {
        !entry.file_type().is_dir() && entry.path().extension().is_some_and(|end| end.eq_ignore_ascii_case("hrp"))
    };
    // Files come before folders, so that the nearest ones are found within any limit.
    let order = |entry: &DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let entries = WalkDir::new(folder).sort_by_key(order).into_iter().filter_entry(is_wanted).take(most);
    entries.filter(move |entry| entry.as_ref().map_or(true, is_source)).map(|entry| entry.map(DirEntry::into_path))
}

/// The repository around a file, or else the working directory if the file is under it.
pub fn project_root(name: &str) -> Option<PathBuf> {
    let repository = Path::new(name).ancestors().skip(1).find(|folder| folder.join(".git").exists()).map(PathBuf::from);
    repository.or_else(|| {
        std::env::current_dir().ok().filter(|here| here.parent().is_some() && Path::new(name).starts_with(here))
    })
}

/// Every open file, every file under `roots`, and those under the folder of `name`.
fn known_files(sources: &Sources, roots: &[PathBuf], name: &str) -> BTreeSet<String> {
    let own = Path::new(name).parent().filter(|folder| folder.is_absolute());
    let folders = roots.iter().map(PathBuf::as_path).chain(own.filter(|own| roots.iter().all(|root| root != own)));
    let on_disk = folders.flat_map(|folder| walk(folder, MAX_ENTRIES)).flatten().map(|path| name_of(&path));
    on_disk.chain(sources.buffers.keys().cloned()).collect()
}

fn imports(sources: &Sources, name: &str) -> Vec<String> {
    let paths =
        sources.text(name).ok().filter(|text| text.contains("import")).map(|text| Neighbours::imports_of(&text));
    paths.unwrap_or_default().iter().filter_map(|path| Sources::resolve(name, path)).collect()
}

fn closure(mut found: BTreeSet<String>, next: impl Fn(&str) -> Vec<String>) -> BTreeSet<String> {
    let mut pending: Vec<String> = found.iter().cloned().collect();
    while let Some(name) = pending.pop() {
        pending.extend(next(&name).into_iter().filter(|other| found.insert(other.clone())));
    }
    found
}

/// A file and all that import it, directly or not. With an empty name, every known file.
pub fn importers(sources: &Sources, roots: &[PathBuf], name: &str) -> BTreeSet<String> {
    let files = known_files(sources, roots, name);
    if name.is_empty() {
        return files;
    }
    let mut imported_by = HashMap::<String, Vec<String>>::new();
    for file in files.into_iter().filter(|file| file != name) {
        imports(sources, &file)
            .into_iter()
            .for_each(|import| imported_by.entry(import).or_default().push(file.clone()));
    }
    closure([name.to_string()].into(), |file| imported_by.get(file).cloned().unwrap_or_default())
}

/// The files whose names an action on `name` has to respect.
pub fn neighbours(sources: Sources, roots: Vec<PathBuf>, name: String) -> Neighbours {
    Neighbours::new(move || {
        let mut others = importers(&sources, &roots, &name);
        others.remove(&name);
        let all = closure(others, |file| if file == name { Vec::new() } else { imports(&sources, file) });
        all.iter().filter(|file| **file != name).filter_map(|file| sources.text(file).ok()).collect()
    })
}
