//! Imports point one way, as docs/architecture.md says. Cargo sees to that between crates, and this within them.

mod imports;
mod typescript;

use imports::{Graph, graph, in_circles};
use std::path::{Path, PathBuf};

/// The folders of three crates, each of which may use only those before it.
const STAGES: [(&str, &[&str]); 3] = [
    (
        "server/theory",
        &[
            "formulas",
            "portable",
            "rules",
            "work",
            "matching",
            "build",
            "semantics",
            "search",
            "structural",
            "judge",
            "transform",
            "released",
        ],
    ),
    ("server/check", &["source", "statements", "notation", "calculi", "proofs", "workspace"]),
    ("server/analysis", &["queries", "drawing", "admissible", "features", "actions", "export", "prove", "grade"]),
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn graph_of_crate(folder: &Path) -> Graph {
    let source = folder.join("src");
    let mut files = Vec::new();
    let mut to_visit = entries(&source);
    while let Some(path) = to_visit.pop() {
        if path.is_dir() {
            to_visit.extend(entries(&path));
        } else if path.extension().is_some_and(|end| end == "rs") {
            let name = path.strip_prefix(&source).unwrap().display().to_string();
            files.push((name, std::fs::read_to_string(&path).unwrap()));
        }
    }
    let graph = graph(&files);
    // A root and one module have no imports between modules.
    assert!(!graph.is_empty() || files.len() <= 2, "no import was found in {}", folder.display());
    graph
}

fn graph_of(files: &[(&str, &str)]) -> Graph {
    graph(&files.iter().map(|&(name, text)| (name.into(), text.into())).collect::<Vec<_>>())
}

/// Each use of a later stage by an earlier one, and each top module that is no stage.
fn against_order(graph: &Graph, stages: &[&str]) -> Vec<String> {
    let rank = |module: &[String]| stages.iter().position(|stage| *stage == module[0]);
    let mut found = Vec::new();
    for (user, used) in graph.iter().filter(|(user, _)| user.len() == 1) {
        let is_earlier = |other: &[String]| rank(other).zip(rank(user)).is_some_and(|(other, user)| other < user);
        found.extend(
            used.iter().filter(|other| !is_earlier(other)).map(|other| format!("{} uses {}", user[0], other[0])),
        );
    }
    found
}

#[test]
fn no_crate_has_an_import_circle() {
    let root = harrop_tests::root();
    for folder in entries(&root.join("server")).into_iter().chain([root.join("grammar")]) {
        assert_eq!(in_circles(&graph_of_crate(&folder)), [""; 0], "in {}", folder.display());
    }
}

#[test]
fn each_stage_uses_only_those_before_it() {
    for (folder, stages) in STAGES {
        assert_eq!(against_order(&graph_of_crate(&harrop_tests::root().join(folder)), stages), [""; 0], "in {folder}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let ways_back = [
        "use crate::a::A;",
        "use super::a;",
        "use crate::{c::C, a::{inner::I as J}};",
        "use crate::a::*;",
        "use crate::A;",
        "fn f() { crate::a::g::<u8>() }",
        "fn f() { println!(\"{}\", super::a::NAME) }",
        "struct S { field: crate::a::A }",
    ];
    let circles = |b: &str| {
        let lib = "mod a; mod b; mod c; pub use a::{A, B};";
        in_circles(&graph_of(&[
            ("lib.rs", lib),
            ("a/mod.rs", ""),
            ("a/inner.rs", "use crate::b::B;"),
            ("b.rs", b),
            ("c.rs", ""),
        ]))
    };
    for way in ways_back {
        assert_eq!(circles(way), ["a", "b"], "{way}");
    }
    assert_eq!(circles("use crate::c::C; /** crate::a::A */ const S: &str = \"crate::a::A\";"), [""; 0]);
}

#[test]
fn a_long_circle_inside_a_folder_is_found() {
    let files = [
        ("lib.rs", ""),
        ("x/mod.rs", ""),
        ("x/a.rs", "use super::b::B;"),
        ("x/b.rs", "use super::c::C;"),
        ("x/c.rs", "use crate::x::a::A;"),
        ("x/d.rs", "use super::a::A;"),
    ];
    assert_eq!(in_circles(&graph_of(&files)), ["x::a", "x::b", "x::c"]);
}

#[test]
fn a_stage_out_of_order_is_found() {
    let graph = graph_of(&[("lib.rs", ""), ("a.rs", ""), ("b.rs", "use crate::a::A;")]);
    assert_eq!(against_order(&graph, &["a", "b"]), [""; 0]);
    assert_eq!(against_order(&graph, &["b", "a"]), ["b uses a"]);
    assert_eq!(against_order(&graph, &["a"]), ["b uses a"]);
}
