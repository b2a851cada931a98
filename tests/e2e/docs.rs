//! Every example in the README and the docs.
//!
//! Each page must pass `harrop check`. In a `console` block, each `$ harrop …` must print what follows it.

use crate::{HARROP, run_command};
use harrop_analysis::Workspace;
use std::fs::read_to_string;
use std::process::Command;

const WALKTHROUGH: &str = "editors/vscode/walkthrough";
const FOLDERS: [&str; 3] = ["docs", ".", WALKTHROUGH];

fn pages() -> Vec<(String, String)> {
    FOLDERS.map(|folder| harrop_tests::files(folder, "md")).concat()
}

/// The first line and the rest of each fenced block whose first line starts with `kind`.
fn blocks(kind: &str) -> Vec<(String, String)> {
    let of_page = |page: &(String, String)| {
        let fenced = page.1.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        fenced
            .filter(|block| block.0.starts_with(kind))
            .map(|(first, rest)| (first.into(), rest.into()))
            .collect::<Vec<_>>()
    };
    let blocks: Vec<_> = pages().iter().flat_map(of_page).collect();
    assert!(!blocks.is_empty());
    blocks
}

#[test]
fn the_proofs_check() {
    let pages = |folder| {
        harrop_tests::files(folder, "md").into_iter().map(move |(name, text)| (format!("{folder}/{name}"), text))
    };
    let with_blocks: Vec<_> =
        FOLDERS.into_iter().flat_map(pages).filter(|(_, text)| text.contains("```harrop")).collect();
    assert!(with_blocks.len() > 4);
    for (page, _) in with_blocks {
        let run = crate::harrop(&["check", "--quiet", &page], "");
        assert_eq!(run.status, 0, "{}", run.out);
    }
}

#[test]
fn the_commands_print_what_is_shown() {
    for (_, block) in blocks("console") {
        for (command, shown) in block.split("$ harrop ").skip(1).filter_map(|part| part.split_once('\n')) {
            let run = run_command(
                Command::new("bash")
                    .args(["-c", &format!("\"$0\" {command} 2>&1"), HARROP])
                    .current_dir(harrop_tests::root()),
                b"",
            );
            assert_eq!(run.out, shown, "harrop {command}");
        }
    }
}

#[test]
fn the_links_and_the_modules_named_exist() {
    for (name, text) in pages() {
        let folder = harrop_tests::root().join(if name == "README.md" { "" } else { "docs" });
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (target, section) = link.split_once('#').unwrap_or((link, ""));
            assert!(folder.join(target).exists(), "{name} links to {target}");
            if !section.is_empty() {
                let page = if target.is_empty() { text.clone() } else { read_to_string(folder.join(target)).unwrap() };
                let anchor =
                    |line: &str| line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-").replace('\'', "");
                assert!(
                    page.lines().any(|line| line.starts_with('#') && anchor(line) == section),
                    "{name} links to {link}"
                );
            }
        }
    }
}

#[test]
fn the_tutorial_is_one_file_and_its_extractions_are_as_it_says() {
    let page = read_to_string(harrop_tests::root().join("docs/tutorial.md")).unwrap();
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    let text: String = blocks.map(|(_, text)| text).collect();
    let failures = Workspace::check_text(&text).diagnostics().into_iter().filter(|found| found.is_failure());
    assert_eq!(failures.map(|found| found.code).collect::<Vec<_>>(), ["hole", "hole", "unprovable", "hole"]);
    let extract = |name| crate::harrop(&["extract", "-", name], &text);
    assert_eq!(extract("pick").out, "theorem pick: a, a → b ⇒ b {\n  LImp\n  id\n  id\n}\n");
    assert!(extract("which").err.contains("`◇⊤`"));
    assert!(extract("which_with_d").out.contains("□a ⇒ ◇a"));
    assert!(extract("excluded_middle").err.contains("uses the non-constructive rule `LK_RImp`"));
    assert!(extract("harmless").out.starts_with("theorem harmless: a, a → b ⇒ b {"));
    assert!(extract("seven").out.contains("theorem seven: 7 = S(3 + 3) {"));
}

#[test]
fn the_exercises_of_the_walkthrough_have_one_hole_and_an_extraction() {
    let text = &harrop_tests::files(WALKTHROUGH, "hrp")[0].1;
    let failures = Workspace::check_text(text).diagnostics().into_iter().filter(|found| found.is_failure());
    assert_eq!(failures.map(|found| found.code).collect::<Vec<_>>(), ["hole"]);
    assert!(crate::harrop(&["extract", "-", "pick"], text).out.starts_with("theorem pick: a, a → b ⇒ b {"));
}

#[test]
fn the_teachers_walk_shows_the_example_sheet() {
    let [page, sheet] = ["teaching.md", "course/sheet.hrp"]
        .map(|name| read_to_string(harrop_tests::root().join("docs").join(name)).unwrap());
    assert!(page.contains(&sheet));
}
