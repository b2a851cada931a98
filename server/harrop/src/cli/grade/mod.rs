//! `harrop grade`.

mod table;
mod timer;

use super::input::{self, Checker};
use super::report::Report;
use super::{Status, complain, note, print, print_json, seconds};
use crate::class::{Fence, Given, Roster, Submission};
use clap::{Args, ValueEnum};
use harrop_analysis::grade::{Mark, Sheet, Solvability};
use harrop_analysis::{Diagnostic, Severity};
use serde::Serialize;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use timer::Timer;

/// How many of the files that were passed over are named.
const MAX_NAMED: usize = 20;

/// Some work does not look at the clock. A submission is given up after twice its time, and this.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    /// For a spreadsheet
    Csv,
    Json,
}

#[derive(Args)]
pub struct Options {
    /// Each of its declarations that has a hole is an exercise
    sheet: PathBuf,
    /// Submissions, folders or zip files. Without any, the sheet itself is checked
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// The time for one submission, or for one exercise of a sheet that is checked
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
}

#[derive(Serialize)]
struct Row {
    file: String,
    results: Vec<Mark>,
    /// How many are proved.
    total: usize,
    /// Why the file could not be checked.
    error: Option<String>,
}

impl Row {
    fn new(sheet: &Sheet, file: String, marked: Result<Vec<Mark>, String>) -> Row {
        let error = marked.as_ref().err().map(|cause| format!("the file is not marked: {cause}"));
        let results = marked.unwrap_or_else(|_| sheet.refuse(error.as_deref().unwrap_or_default()));
        Row { file, total: table::total(&results), results, error }
    }
}

pub fn run(options: &Options) -> Status {
    let outcome = open(&options.sheet).and_then(|sheet| match options.paths.is_empty() {
        true => Ok(survey(&sheet, options)),
        false => mark_class(Arc::new(sheet), options),
    });
    outcome.unwrap_or_else(|message| {
        complain(&message);
        if options.format == Format::Json {
            print_json(&json!({ "error": message }));
        }
        Status::BadCall
    })
}

/// The sheet's errors are shown, even if they do not stop the marking.
fn open(path: &Path) -> Result<Sheet, String> {
    let mut checker = Checker::default();
    let opened = checker.open_with_notes(path)?;
    let show =
        |errors: &[Diagnostic]| Report::new(&input::shown(path), &opened.text).short(errors).lines().for_each(note);
    let mut errors = opened.expected(opened.module.diagnostics());
    errors.retain(|found| found.severity == Severity::Error || found.code == "misleading");
    let sheet = Sheet::new(checker.into_workspace(), opened.module.clone());
    show(sheet.as_ref().err().unwrap_or(&errors));
    sheet.map_err(|_| format!("nothing is marked until `{}` is mended", input::shown(path)))
}

fn survey(sheet: &Sheet, options: &Options) -> Status {
    let count = sheet.names().len();
    let prospects = Timer::watch("checking exercise", count, |timer| {
        sheet.survey(&|| {
            timer.add_done();
            timer.allow(options.timeout)
        })
    });
    match options.format {
        Format::Human => print(table::prospects(&input::shown(&options.sheet), &prospects)),
        Format::Csv => print(table::prospects_as_csv(&prospects)),
        Format::Json => print_json(&json!({ "exercises": sheet.names(), "submissions": [], "sheet": prospects })),
    }
    if prospects.iter().any(|it| it.status == Solvability::Impossible) { Status::Failure } else { Status::Success }
}

fn mark_class(sheet: Arc<Sheet>, options: &Options) -> Result<Status, String> {
    let given = Given::new(sheet.module());
    let Roster { submissions, passed_over, .. } = Roster::new(&options.paths, &given)?;
    passed_over
        .iter()
        .take(MAX_NAMED)
        .for_each(|name| note(&format!("warning: `{name}` is no .hrp file, and is not marked")));
    if passed_over.len() > MAX_NAMED {
        note(&format!("warning: nor are {} more files", passed_over.len() - MAX_NAMED));
    } else if submissions.is_empty() {
        note("warning: found no .hrp file");
    }
    let (files, timeout): (Vec<String>, _) = (submissions.iter().map(|it| it.name.clone()).collect(), options.timeout);
    let marked = Timer::watch("marked", files.len(), |timer| {
        let (sheet, own_timer) = (sheet.clone(), timer.clone());
        let limit = timeout.saturating_mul(2).saturating_add(GRACE);
        timer.map(files.len(), limit, move |at| mark(&sheet, &given, &submissions[at], &own_timer, timeout))
    });
    let row = |(file, marked): (String, Option<_>)| {
        Row::new(&sheet, file, marked.unwrap_or(Err("its check did not come to an end".into())))
    };
    let rows: Vec<Row> = files.into_iter().zip(marked).map(row).collect();
    let names = sheet.names();
    match options.format {
        Format::Human => print(table::marks(&names, &rows)),
        Format::Csv => print(table::marks_as_csv(&names, &rows)),
        Format::Json => print_json(&json!({ "exercises": names, "submissions": rows })),
    }
    Ok(Status::Success)
}

fn mark(
    sheet: &Sheet,
    given: &Given,
    submission: &Submission,
    timer: &Timer,
    timeout: Duration,
) -> Result<Vec<Mark>, String> {
    let (text, fence, start) = (submission.read()?, Fence::new(submission, given), Instant::now());
    Ok(sheet.mark(&fence.uri(), text, &fence, &|| timer.allow(timeout.saturating_sub(start.elapsed()) / 2)))
}
