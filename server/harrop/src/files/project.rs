//! Finds the files of a project, and those among them that a change to one file can affect.

use super::names::{name_of, real};
use super::sources::Sources;
use harrop_analysis::actions::Neighbours;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// How many entries of a folder tree are looked at when nobody asked for that folder.
const MAX_ENTRIES: usize = 50_000;

/// How many are looked at to see whether a folder above a file belongs to its project.
const MAX_NEARBY: usize = 2000;

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("hrp")) && !is_hidden(path)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_of_a_tool(folder: &Path) -> bool {
    is_hidden(folder) || folder.ends_with("target") || folder.ends_with("node_modules")
}

/// The `.hrp` files under a folder, and the paths there that cannot be read. It follows links, enters each folder
/// once, and leaves out hidden ones and those of build tools.
pub fn walk(folder: &Path, most: usize) -> impl Iterator<Item = PathBuf> + use<> {
    let mut entered = HashSet::new();
    let is_wanted = move |entry: &DirEntry| {
        !entry.file_type().is_dir()
            || (entry.depth() == 0 || !is_of_a_tool(entry.path())) && entered.insert(name_of(entry.path()))
    };
    // Files come first, so that the nearest ones are found within any limit, and a folder before a link to it.
    let order = |entry: &DirEntry| {
        let is_link = entry.path_is_symlink();
        (entry.file_type().is_dir() || is_link && entry.path().is_dir(), is_link, entry.file_name().to_owned())
    };
    let entries = WalkDir::new(folder).follow_links(true).sort_by_key(order).into_iter().filter_entry(is_wanted);
    entries.take(most).filter_map(|entry| match entry {
        Ok(entry) => (!entry.file_type().is_dir() && is_source(entry.path())).then(|| entry.into_path()),
        Err(error) => {
            let is_missed = |path: &&Path| is_source(path) || path.is_dir() && !is_of_a_tool(path);
            error.path().filter(|_| error.loop_ancestor().is_none()).filter(is_missed).map(PathBuf::from)
        }
    })
}

/// Those of a folder that nobody has asked for.
pub fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    walk(folder, MAX_ENTRIES)
}

/// The repository around a file. Outside one, the working directory if the file is under it, or a higher folder if
/// `.hrp` files lie around it all the way up.
fn project_root(name: &str) -> Option<PathBuf> {
    let folders = || Path::new(name).ancestors().skip(1).filter(|folder| folder.is_absolute());
    if let Some(repository) = folders().find(|folder| folder.join(".git").exists()) {
        return Some(repository.into());
    }
    let is_below_top = |folder: &&Path| folder.parent().is_some();
    let here = std::env::current_dir().ok().map(|here| real(&here));
    let mut root =
        folders().filter(is_below_top).find(|&folder| Some(folder) == here.as_deref()).or(folders().next())?;
    let shared = [Some(std::env::temp_dir()), std::env::home_dir()].map(|folder| Some(real(&folder?)));
    let is_own = |folder: &&Path| shared.iter().flatten().all(|shared| !shared.starts_with(folder));
    while let Some(above) = root.parent().filter(is_own).filter(|above| has_sources_beside(above, root)) {
        root = above;
    }
    Some(root.into())
}

/// Whether a folder has a `.hrp` file, or has one in a subfolder other than `known`.
fn has_sources_beside(folder: &Path, known: &Path) -> bool {
    let is_other = |entry: &DirEntry| entry.depth() == 0 || entry.path() != known && !is_of_a_tool(entry.path());
    let nearby = WalkDir::new(folder).max_depth(2).into_iter().filter_entry(is_other).take(MAX_NEARBY);
    nearby.flatten().any(|entry| is_source(entry.path()))
}

/// Every open file and every file under `roots`. If `name` is under none of them, its project counts as one.
pub(super) fn known_files(sources: &Sources, roots: &[PathBuf], name: &str) -> BTreeSet<String> {
    let is_in_roots = roots.iter().any(|root| Path::new(name).starts_with(name_of(root)));
    let project = if is_in_roots { None } else { project_root(name) };
    let own = Path::new(name).parent().filter(|folder| folder.is_absolute()).map(PathBuf::from);
    let folders: BTreeSet<String> = roots.iter().chain(&project).chain(&own).map(|folder| name_of(folder)).collect();
    let on_disk = folders.iter().flat_map(|folder| files_under(Path::new(folder))).map(|path| name_of(&path));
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
