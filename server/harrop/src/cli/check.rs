//! `harrop check`.

use super::input::{self, Checker, Opened};
use super::report::{Record, Report};
use super::terminal::stdout_has_colour;
use super::{Status, complain, note, print, print_json, watch};
use clap::{Args, ValueEnum};
use harrop_analysis::{Diagnostic, Module, Severity, Span};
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
    /// Files, folders of .hrp files, Markdown files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Count a rule that is not constructive as an error
    #[arg(long, value_enum, value_name = "WHAT")]
    deny: Vec<Denied>,
    /// Show only warnings and errors
    #[arg(long, short)]
    quiet: bool,
    /// Check again whenever a file changes
    #[arg(long)]
    pub watch: bool,
}

pub fn run(options: &Options) -> Status {
    // With this thread in the pool, one thread fewer has to start, and none has to wake it.
    _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    if !options.watch {
        return check_all(options, &mut Checker::default(), &input::expand(&options.paths));
    }
    if options.paths.iter().any(|path| input::is_stream(path)) {
        complain("`--watch` needs files or folders; standard input cannot change");
        return Status::BadCall;
    }
    watch::run(&options.paths, |checker, files| _ = check_all(options, checker, files))
}

/// Makes errors of the labels, or of the steps if the rules were imported. That a rule is safe does not excuse it.
fn denying(module: &Module) -> Vec<Diagnostic> {
    let mut diagnostics = module.diagnostics();
    let mut code = "not-constructive";
    if diagnostics.iter().all(|found| found.code != code) {
        code = "not-constructive-step";
        diagnostics.retain(|found| found.code != code);
        diagnostics.extend(module.non_constructive_steps());
        diagnostics.sort_by_key(|found| found.span.start);
    }
    diagnostics.iter_mut().filter(|found| found.code == code).for_each(|found| found.severity = Severity::Error);
    diagnostics
}

/// What has been found so far.
#[derive(Default)]
struct Tally {
    errors: usize,
    holes: usize,
    warnings: usize,
}

impl Tally {
    fn add(&mut self, diagnostic: &Diagnostic) {
        match diagnostic.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning if diagnostic.code == "hole" => self.holes += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Information | Severity::Hint => {}
        }
    }

    fn summary(&self, files: usize) -> String {
        let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        let mut parts = vec![if self.errors == 0 { "no errors".into() } else { count(self.errors, "error") }];
        parts.extend((self.holes > 0).then(|| count(self.holes, "hole")));
        parts.extend((self.warnings > 0).then(|| count(self.warnings, "warning")));
        format!("checked {}: {}\n", count(files, "file"), parts.join(", "))
    }
}

/// One check of all the files.
struct Run<'a> {
    options: &'a Options,
    tally: Tally,
    /// For JSON, which is printed at the end.
    records: Vec<Record>,
}

fn check_all(options: &Options, checker: &mut Checker, paths: &[PathBuf]) -> Status {
    let mut run = Run { options, tally: Tally::default(), records: Vec::new() };
    let check = |path: &PathBuf| match checker.open_with_notes(path) {
        Ok(opened) => run.report(&Report::new(&input::shown(path), &opened.text), &opened),
        Err(message) => run.report_unreadable(&input::shown(path), message),
    };
    let status = paths.iter().map(check).max().unwrap_or(Status::Success);
    match options.format {
        Format::Json => print_json(&serde_json::json!({ "diagnostics": run.records })),
        Format::Human if !options.quiet => print(run.tally.summary(paths.len())),
        Format::Human | Format::Short => {}
    }
    if paths.is_empty() {
        note("warning: found no .hrp file");
    }
    status
}

impl Run<'_> {
    fn report(&mut self, report: &Report, opened: &Opened) -> Status {
        let is_denying = self.options.deny.contains(&Denied::NotConstructive);
        let mut diagnostics =
            opened.expected(if is_denying { denying(&opened.module) } else { opened.module.diagnostics() });
        diagnostics.retain(|diagnostic| !self.options.quiet || diagnostic.severity <= Severity::Warning);
        diagnostics.iter().for_each(|diagnostic| self.tally.add(diagnostic));
        match self.options.format {
            Format::Human => print(report.human(&diagnostics, stdout_has_colour())),
            Format::Short => print(report.short(&diagnostics)),
            Format::Json => self.records.extend(diagnostics.iter().map(|found| report.record(found))),
        }
        if diagnostics.iter().any(Diagnostic::is_failure) { Status::Failure } else { Status::Success }
    }

    fn report_unreadable(&mut self, file: &str, message: String) -> Status {
        complain(&message);
        let error = Diagnostic::error("unreadable", Span::default(), message);
        self.tally.add(&error);
        self.records.push(Report::new(file, "").record(&error));
        Status::BadCall
    }
}
