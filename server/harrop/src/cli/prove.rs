//! `harrop prove`.

use super::report::Report;
use super::terminal::{PROGRESS_EVERY, ProgressLine, printable};
use super::{Format, Status, complain, input, note, print, print_json, seconds};
use clap::Args;
use harrop_analysis::prove::{self, Answer, Countermodel, Problem, Relation};
use harrop_analysis::{Control, Diagnostic, Module, Severity};
use serde::Serialize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// That of a main thread.
const STACK: usize = 8 << 20;

#[derive(Args)]
pub struct Options {
    /// A sequent or a formula, or - for standard input
    sequent: String,
    /// A calculus, or a sum such as "CK + T_a" [default: the file's last `use`, or LJ]
    #[arg(long = "in", value_name = "CALCULUS")]
    calculus: Option<String>,
    /// Search with this file's declarations in scope
    #[arg(long)]
    file: Option<PathBuf>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

#[derive(Serialize, Default)]
struct Outcome {
    status: &'static str,
    text: Option<String>,
    countermodel: Option<Countermodel>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    relations: Vec<Relation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub fn run(options: &Options) -> Status {
    let (problem, start) = match read(options) {
        Ok(read) => read,
        Err(error) => {
            if options.format == Format::Json {
                print_json(&Outcome { status: "unknown", error: Some(error), ..Outcome::default() });
            }
            return Status::BadCall;
        }
    };
    let calculus = options.calculus.clone().unwrap_or_else(|| problem.calculus());
    let inherited = problem.inherited();
    let (prove::Report { answer, reason, relations, .. }, worlds) = solve(problem, start, options.timeout);
    let status = if let Answer::Proved(_) = answer { Status::Success } else { Status::Failure };
    let calculus = printable(&calculus);
    match (options.format, answer) {
        (Format::Json, Answer::Proved(text)) => {
            print_json(&Outcome { status: "proved", text: Some(text), ..Outcome::default() })
        }
        (Format::Json, Answer::Unprovable(countermodel)) => {
            print_json(&Outcome { status: "unprovable", countermodel, relations, reason, ..Outcome::default() })
        }
        (Format::Json, Answer::Unknown) => print_json(&Outcome { status: "unknown", ..Outcome::default() }),
        (_, Answer::Proved(text)) => print(&text[inherited..]),
        (_, Answer::Unprovable(None)) => print(format!("unprovable in {calculus}: {}\n", reason.unwrap_or_default())),
        (_, Answer::Unprovable(Some(model))) => print(format!(
            "unprovable in {calculus}: it fails at w0 of this Kripke model\n  {}\n",
            model.text.join("\n  ")
        )),
        (_, Answer::Unknown) => {
            let end = if start.elapsed() >= options.timeout { "within the time" } else { "by any method that applies" };
            print(format!("unknown: no proof in {calculus} was found {end}, and {}\n", no_model(worlds)))
        }
    }
    status
}

fn no_model(worlds: usize) -> String {
    if worlds < 2 { "no countermodel".into() } else { format!("no countermodel of up to {worlds} worlds") }
}

/// Also gives the moment from which the timeout counts. It reports bad input on standard error, and gives its message.
fn read(options: &Options) -> Result<(Problem, Instant), String> {
    let file = options.file.as_deref().map(|path| open(path, &options.sequent)).transpose();
    let file = file.inspect_err(|message| complain(message))?;
    let sequent = match options.sequent.as_str() {
        "-" => input::read("-".as_ref()).inspect_err(|message| complain(message))?.text,
        given => given.into(),
    };
    let start = Instant::now();
    let show = |name, text, found: &[Diagnostic]| {
        Report::new(name, text).human(found, false).trim_end().lines().for_each(note)
    };
    let calculus = options.calculus.as_deref();
    let problem = match &file {
        Some(file) => Problem::read_after(file, &sequent, calculus),
        None => Problem::read(&sequent, calculus.unwrap_or("LJ")),
    };
    let problem = problem.map_err(|bad| {
        let errors = std::slice::from_ref(&bad.diagnostic);
        match calculus {
            _ if !bad.is_in_calculus => show("sequent", &sequent, errors),
            Some(calculus) => show("calculus", calculus, errors),
            None => complain(&format!("the file's last `use`: {}", bad.diagnostic.message)),
        }
        bad.diagnostic.message
    })?;
    show("sequent", &sequent, &problem.warnings());
    Ok((problem, start))
}

/// The file's errors are shown. They stop the search only if it depends on them.
fn open(path: &Path, sequent: &str) -> Result<Arc<Module>, String> {
    if input::is_stdin(path) && sequent == "-" {
        return Err("standard input can give the sequent or the file, but not both".into());
    }
    let (_, module) = input::Checker::default().open(path)?;
    let mut errors = module.diagnostics();
    errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
    Report::new(&input::shown(path), module.source()).short(&errors).lines().for_each(note);
    Ok(module)
}

/// The answer, and up to how many worlds there is no countermodel. The work has a thread of its own, so that the timeout
/// holds whatever it is busy with. The end of the process stops it.
fn solve(problem: Problem, start: Instant, timeout: Duration) -> (prove::Report, usize) {
    let (sender, answers) = mpsc::channel();
    let tried = Arc::new(AtomicUsize::new(0));
    let told = tried.clone();
    let work = move || {
        let mut progress = |worlds| told.store(worlds, Ordering::Relaxed);
        _ = sender.send(problem.report(&Control::default(), &mut progress));
    };
    if let Err(error) = std::thread::Builder::new().stack_size(STACK).spawn(work) {
        complain(&format!("cannot start the search: {}", error.kind()));
    }
    let mut line = ProgressLine::default();
    loop {
        let answer = answers.recv_timeout(PROGRESS_EVERY.min(timeout.saturating_sub(start.elapsed())));
        let worlds = tried.load(Ordering::Relaxed);
        if answer.as_ref().err() != Some(&mpsc::RecvTimeoutError::Timeout) || start.elapsed() >= timeout {
            return (answer.unwrap_or(Answer::Unknown.into()), worlds);
        }
        let (spent, all) = (start.elapsed().as_secs_f64(), timeout.as_secs_f64());
        line.show(&format!("searching: {spent:.1} of {all} s, no proof yet and {}", no_model(worlds)));
    }
}
