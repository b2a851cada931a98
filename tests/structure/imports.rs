//! Which modules of a crate use which, read from its tokens.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

/// A module as the names that lead to it from the crate's root, or a path as it is written.
pub type Path = Vec<String>;

/// For each module, those of its siblings that it, or a module inside it, names.
pub type Graph = BTreeMap<Path, BTreeSet<Path>>;

/// `files` has the text of each file under `src`, by its path from there.
pub fn graph(files: &[(String, String)]) -> Graph {
    let written: BTreeMap<Path, Vec<Path>> =
        files.iter().map(|(file, text)| (module_of(file), paths_in(text.parse().expect(file)))).collect();
    let mut graph = Graph::new();
    for (module, paths) in &written {
        for other in paths.iter().map(|path| resolve(&written, module, path)) {
            if let Some(fork) = module.iter().zip(&other).position(|(ours, theirs)| ours != theirs) {
                graph.entry(module[..=fork].to_vec()).or_default().insert(other[..=fork].to_vec());
            }
        }
    }
    graph
}

/// The modules that lead back to themselves.
pub fn in_circles(graph: &Graph) -> Vec<String> {
    let returns = |start: &&Path| {
        let mut reached = BTreeSet::new();
        let mut to_visit = vec![*start];
        while let Some(module) = to_visit.pop() {
            to_visit.extend(graph.get(module).into_iter().flatten().filter(|&next| reached.insert(next)));
        }
        reached.contains(start)
    };
    graph.keys().filter(returns).map(|module| module.join("::")).collect()
}

fn module_of(file: &str) -> Path {
    let names = file.trim_end_matches(".rs").split(['/', '\\']);
    names.filter(|name| !matches!(*name, "mod" | "lib" | "main")).map(String::from).collect()
}

/// Every path of two names or more, in a `use`, an expression or a macro. `a::{b, c}` gives two.
fn paths_in(tokens: TokenStream) -> Vec<Path> {
    let mut paths = Vec::new();
    collect(tokens, &[], &mut paths);
    paths.retain(|path| path.len() > 1);
    paths
}

fn collect(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Path>) {
    let mut path = Path::new();
    let mut colons = 0;
    for token in tokens {
        if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') {
            colons += 1;
            continue;
        }
        let goes_on = std::mem::take(&mut colons) == 2;
        if !goes_on {
            paths.push(std::mem::replace(&mut path, prefix.to_vec()));
        }
        match token {
            TokenTree::Ident(name) => path.push(name.to_string()),
            TokenTree::Group(list) if goes_on && list.delimiter() == Delimiter::Brace => {
                collect(list.stream(), &path, paths)
            }
            TokenTree::Group(group) => collect(group.stream(), &[], paths),
            _ => {}
        }
    }
    paths.push(path);
}

/// The module that a path leads to. A name that a module takes from one of its children belongs to that child.
fn resolve(written: &BTreeMap<Path, Vec<Path>>, from: &Path, path: &Path) -> Path {
    let mut module = from.clone();
    for name in path {
        let child = |name: &String| {
            Some([&module[..], std::slice::from_ref(name)].concat()).filter(|child| written.contains_key(child))
        };
        match name.as_str() {
            "crate" => module.clear(),
            "self" => {}
            "super" => _ = module.pop(),
            _ => match child(name) {
                Some(inner) => module = inner,
                None => {
                    let mut taken = written[&module].iter().filter(|path| path.last() == Some(name));
                    return taken.find_map(|path| child(&path[0])).unwrap_or(module);
                }
            },
        }
    }
    module
}
