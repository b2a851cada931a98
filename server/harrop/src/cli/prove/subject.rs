//! What `harrop prove` is asked: a sequent, or a TPTP problem.

use super::Options;
use crate::cli::report::Report;
use crate::cli::{complain, input, note};
use crate::tptp;
use harrop_analysis::prove::Problem;
use harrop_analysis::{Diagnostic, Module, Severity};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// That of the thread which parses a TPTP problem.
const PARSER_STACK: usize = 64 << 20;

pub(super) struct Subject {
    pub problem: Problem,
    pub calculus: String,
    /// The moment from which the timeout counts.
    pub start: Instant,
    pub tptp: Option<Tptp>,
}

pub(super) struct Tptp {
    pub name: String,
    pub has_conjecture: bool,
}

/// It has been reported on standard error.
pub(super) struct Refusal {
    pub message: String,
    /// The name of a TPTP problem, and the SZS word.
    pub szs: Option<(String, &'static str)>,
}

fn refusal(message: String) -> Refusal {
    complain(&message);
    Refusal { message, szs: None }
}

fn show(name: &str, text: &str, found: &[Diagnostic]) {
    Report::new(name, text).human(found, false).trim_end().lines().for_each(note)
}

/// Whether the argument names a file. No sequent looks like that.
fn is_path(argument: &str) -> bool {
    let path = Path::new(argument);
    let is_plain = argument.chars().all(|c| c.is_ascii_alphanumeric() || r"_+-./\:".contains(c));
    let has_extension = |wanted: &[&str]| path.extension().is_some_and(|own| wanted.iter().any(|it| own == *it));
    input::is_stream(path)
        || is_plain && has_extension(&["p", "ax", "tptp"])
        || argument.contains(['.', '/']) && path.is_file() && !has_extension(&["hrp"])
}

pub(super) fn read(options: &Options) -> Result<Subject, Refusal> {
    let file = options.file.as_deref().map(|path| open(path, &options.sequent)).transpose().map_err(refusal)?;
    let (path, given) = (Path::new(&options.sequent), options.calculus.as_deref());
    let name = || {
        path.file_stem()
            .filter(|_| !input::is_stream(path))
            .map_or("stdin".into(), |it| it.to_string_lossy().into_owned())
    };
    let text = match is_path(&options.sequent) {
        true if input::is_stream(path) => input::read(path).map_err(refusal)?.text,
        true => input::read(path).map_err(|cause| Refusal { szs: Some((name(), "OSError")), ..refusal(cause) })?.text,
        false => options.sequent.as_str().into(),
    };
    let start = Instant::now();
    if !is_path(&options.sequent) || input::is_stream(path) && !tptp::is_problem(&text) {
        let problem = problem(file.as_deref(), &text, given)?;
        show("sequent", &text, &problem.warnings());
        return Ok(Subject {
            calculus: given.map_or_else(|| problem.calculus(), String::from),
            problem,
            start,
            tptp: None,
        });
    }
    let found = parse(path, &text)?.map_err(|error| {
        show(&input::shown(&error.path), &error.text, std::slice::from_ref(&error.diagnostic));
        Refusal { message: error.diagnostic.message, szs: Some((name(), error.status)) }
    })?;
    let base = given.or(file.is_none().then_some("IQC"));
    let calculus =
        base.map(
            |it| if found.has_equality() && !it.contains("Equality") { format!("{it} + Equality") } else { it.into() },
        );
    let problem = problem(file.as_deref(), &found.sequent(), calculus.as_deref());
    let problem = problem.map_err(|refusal| Refusal { szs: Some((name(), "InputError")), ..refusal })?;
    let tptp = Some(Tptp { name: name(), has_conjecture: found.has_conjecture() });
    Ok(Subject { calculus: calculus.unwrap_or_else(|| problem.calculus()), problem, start, tptp })
}

fn parse(path: &Path, text: &str) -> Result<Result<tptp::Problem, Box<tptp::Error>>, Refusal> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(PARSER_STACK)
            .spawn_scoped(scope, || tptp::Problem::read(path, text));
        thread.ok().and_then(|thread| thread.join().ok()).ok_or_else(|| refusal("cannot start the parser".into()))
    })
}

fn problem(file: Option<&Module>, sequent: &str, calculus: Option<&str>) -> Result<Problem, Refusal> {
    let problem = match file {
        Some(file) => Problem::read_after(file, sequent, calculus),
        None => Problem::read(sequent, calculus.unwrap_or("LJ")),
    };
    problem.map_err(|bad| {
        let errors = std::slice::from_ref(&bad.diagnostic);
        match calculus {
            _ if !bad.is_in_calculus => show("sequent", sequent, errors),
            Some(calculus) => show("calculus", calculus, errors),
            None => complain(&format!("the file's last `use`: {}", bad.diagnostic.message)),
        }
        Refusal { message: bad.diagnostic.message, szs: None }
    })
}

/// The file's errors are shown. They stop the search only if it depends on them.
fn open(path: &Path, sequent: &str) -> Result<Arc<Module>, String> {
    if input::is_stdin(path) && input::is_stdin(sequent.as_ref()) {
        return Err("standard input can give the sequent or the file, but not both".into());
    }
    let (_, module) = input::Checker::default().open(path)?;
    let mut errors = module.diagnostics();
    errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
    Report::new(&input::shown(path), module.source()).short(&errors).lines().for_each(note);
    Ok(module)
}
