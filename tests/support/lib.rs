//! What the tests and benchmarks share.

pub mod brute;
pub mod calculi;
pub mod claims;
pub mod clicks;
pub mod client;
pub mod conclusions;
pub mod first_order;
pub mod formula;
pub mod generate;
pub mod homework;
pub mod instances;
pub mod invariants;
pub mod kripke;
pub mod problems;
pub mod replay;
pub mod rulebook;
pub mod schemas;
pub mod strategies;
pub mod wander;
pub mod workloads;

use harrop_analysis::actions::{self, Effect, Extraction, Mode, Refusal};
use harrop_analysis::prove::{Answer, Problem, Report};
use harrop_analysis::{Control, Diagnostic, Module, Severity, Span, Workspace, apply, export};
pub use harrop_grammar::spares::commands;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in the repository").into()
}

/// The name and text of each file of a folder of the repository that has this extension.
pub fn files(folder: &str, extension: &str) -> Vec<(String, String)> {
    let paths = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let read =
        |path: PathBuf| (path.file_name().unwrap().to_string_lossy().into(), std::fs::read_to_string(&path).unwrap());
    let mut files: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == extension)).map(read).collect();
    files.sort();
    assert!(!files.is_empty(), "nothing in {folder}");
    files
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(name).with_extension("hrp")).unwrap()
}

pub fn errors(module: &Module) -> Vec<Diagnostic> {
    module.diagnostics().into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error).collect()
}

/// Checks a text that must have no error and no hole.
#[track_caller]
pub fn accepted(text: &str) -> Arc<Module> {
    let module = Workspace::check_text(text);
    if let Some(failure) = module.diagnostics().iter().find(|diagnostic| diagnostic.is_failure()) {
        panic!("{} at `{}` in\n{text:.6000}", failure.message, failure.span.of(text));
    }
    module
}

/// Extracts from a theorem, and checks the new file afresh.
#[track_caller]
pub fn extracted(module: &Module, theorem: &str) -> Result<(Extraction, String), String> {
    let offset = actions::theorem_named(module, theorem).expect("the theorem exists");
    match actions::extract(module, offset, Mode::Replace, &Default::default(), &Control::default()) {
        Ok(found) => {
            let text = apply(module.source(), &found.edits);
            accepted(&text);
            Ok((found, text))
        }
        Err(Refusal::Because(cause)) => Err(cause),
        Err(Refusal::Interrupted) => panic!("nothing interrupts this extraction"),
    }
}

/// What `auto` would answer at the end of a file. It is not cut short by a clock.
#[track_caller]
pub fn answer(file: &Module, sequent: &str) -> Answer {
    problem(file, sequent).solve(&Control::default())
}

/// The same in full, from the first turns of `harrop prove`.
#[track_caller]
pub fn report(file: &Module, sequent: &str) -> Report {
    let (control, mut turns) = (Control::default(), 0);
    problem(file, sequent).report(&control, &mut |_| {
        turns += 1;
        (turns == 4).then(|| control.cancel.set());
    })
}

#[track_caller]
fn problem(file: &Module, sequent: &str) -> Problem {
    Problem::read_after(file, sequent, None).unwrap_or_else(|bad| panic!("{sequent}: {}", bad.diagnostic.message))
}

pub fn certificate(module: &Module, theorem: &str) -> serde_json::Value {
    serde_json::to_value(export::certificate(module, theorem, &Control::default()).unwrap()).unwrap()
}

/// The text without its `$0`, and the offset of that mark.
pub fn cursor(marked: &str) -> (String, u32) {
    (marked.replace("$0", ""), marked.find("$0").expect("the fixture marks the cursor") as u32)
}

/// Each action's title, and the text after it.
pub fn results(module: &Module, offset: u32) -> Vec<(String, String)> {
    let all = actions::actions(module, Span { start: offset, end: offset }, &Default::default(), &Control::default());
    all.into_iter()
        .filter_map(|action| {
            if let Effect::Edits(edits) = action.effect {
                Some((action.title, apply(module.source(), &edits)))
            } else {
                None
            }
        })
        .collect()
}

/// The code and the text of each error and hole.
pub fn failures(text: &str) -> Vec<(&'static str, &str)> {
    let failures = Workspace::check_text(text).diagnostics().into_iter().filter(Diagnostic::is_failure);
    failures.map(|found| (found.code, found.span.of(text))).collect()
}
