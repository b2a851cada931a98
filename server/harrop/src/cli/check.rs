//! `harrop check`.

use super::input::{self, Checker};
use super::report::{Report, stdout_has_colour};
use super::{Status, complain, note, print, print_json, watch};
use clap::{Args, ValueEnum};
use harrop_analysis::{Diagnostic, Module, Severity, Span};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With excerpts of the source
    Human,
    /// file:line:column: severity: message
    Short,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Denied {
    NotConstructive,
}

#[derive(Args)]
pub struct Options {
    /// Files, folders of .hrp files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Count a rule that is not constructive as an error
    #[arg(long, value_enum, value_name = "WHAT")]
    deny: Vec<Denied>,
    /// Check again whenever a file changes
    #[arg(long)]
    pub watch: bool,
}

pub fn run(options: &Options) -> Status {
    // With this thread in the pool, one thread fewer has to start, and none has to wake it.
    _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    let mut checker = Checker::default();
    if !options.watch {
        return check_all(options, &mut checker, &mut BTreeSet::new());
    }
    if options.paths.iter().any(|path| input::is_stdin(path)) {
        complain("`--watch` needs files or folders; standard input cannot change");
        return Status::BadCall;
    }
    watch::run(&options.paths, |imported| _ = check_all(options, &mut checker, imported))
}

/// Makes errors of the labels, or of the steps if the rules were imported.
fn deny(diagnostics: &mut [Diagnostic]) {
    let code = if diagnostics.iter().any(|found| found.code == "not-constructive") {
        "not-constructive"
    } else {
        "not-constructive-step"
    };
    diagnostics.iter_mut().filter(|found| found.code == code).for_each(|found| found.severity = Severity::Error);
}

fn note_imports(module: &Module, imported: &mut BTreeSet<String>) {
    for import in module.imports() {
        if imported.insert(import.uri().into()) {
            note_imports(import, imported);
        }
    }
}

fn check_all(options: &Options, checker: &mut Checker, imported: &mut BTreeSet<String>) -> Status {
    let (paths, mut status, mut records) = (input::expand(&options.paths), Status::Success, Vec::new());
    // Errors, holes and other warnings.
    let mut counts = [0; 3];
    for path in &paths {
        let file = input::shown(path);
        let (text, mut diagnostics) = match checker.open(path) {
            Ok((decoded, module)) => {
                note_imports(&module, imported);
                (decoded.text, module.diagnostics())
            }
            Err(message) => {
                complain(&message);
                records.push(Report::new(&file, "").record(&Diagnostic::error("unreadable", Span::default(), message)));
                (status, counts[0]) = (Status::BadCall, counts[0] + 1);
                continue;
            }
        };
        if options.deny.contains(&Denied::NotConstructive) {
            deny(&mut diagnostics);
        }
        status =
            status.max(if diagnostics.iter().any(Diagnostic::is_failure) { Status::Failure } else { Status::Success });
        for found in diagnostics.iter().filter(|found| found.severity <= Severity::Warning) {
            counts[if found.severity == Severity::Error {
                0
            } else if found.code == "hole" {
                1
            } else {
                2
            }] += 1;
        }
        let report = Report::new(&file, &text);
        match options.format {
            Format::Human => print(report.human(&diagnostics, stdout_has_colour())),
            Format::Short => print(report.short(&diagnostics)),
            Format::Json => records.extend(diagnostics.iter().map(|found| report.record(found))),
        }
    }
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    match options.format {
        Format::Json => print_json(&serde_json::json!({ "diagnostics": records })),
        Format::Human => {
            let found = counts
                .iter()
                .zip(["error", "hole", "warning"])
                .filter(|pair| *pair.0 > 0)
                .map(|(&n, noun)| count(n, noun));
            let parts: Vec<String> = (counts[0] == 0).then(|| "no errors".into()).into_iter().chain(found).collect();
            print(format!("checked {}: {}\n", count(paths.len(), "file"), parts.join(", ")));
        }
        Format::Short => {}
    }
    if paths.is_empty() {
        note("warning: found no .hrp file");
    }
    status
}
