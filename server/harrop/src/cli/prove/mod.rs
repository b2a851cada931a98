//! `harrop prove`.

mod outcome;
mod subject;

use super::terminal::{PROGRESS_EVERY, ProgressLine, printable};
use super::{Format, Status, complain, print, print_json, seconds};
use clap::Args;
use harrop_analysis::Control;
use harrop_analysis::prove::{self, Answer, Problem};
use outcome::Outcome;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use subject::{Refusal, Subject, Tptp};

/// That of a main thread.
const STACK: usize = 8 << 20;

#[derive(Args)]
pub struct Options {
    /// A sequent or a formula, a TPTP file, or - for standard input
    sequent: String,
    /// A calculus, or a sum such as "CK + T_a" [default: the file's last `use`, or LJ; IQC for TPTP]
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

pub fn run(options: &Options) -> Status {
    let Subject { problem, calculus, start, tptp } = match subject::read(options) {
        Ok(subject) => subject,
        Err(Refusal { message, szs }) => {
            match (options.format, szs) {
                (Format::Json, szs) => print_json(&Outcome::of_error(message, szs.map(|it| it.1))),
                (_, Some((name, status))) => print(format!("% SZS status {status} for {}\n", printable(&name))),
                _ => {}
            }
            return Status::BadCall;
        }
    };
    let (inherited, infinity) = (problem.inherited(), problem.why_no_model());
    let (mut report, worlds) = solve(problem, start, options.timeout);
    let status = if let Answer::Proved(_) = report.answer { Status::Success } else { Status::Failure };
    let is_late = start.elapsed() >= options.timeout;
    report.reason = report.reason.or(infinity.filter(|_| matches!(report.answer, Answer::Unknown)));
    let szs = tptp.as_ref().map(|tptp| szs_status(tptp, &report.answer, is_late));
    if options.format == Format::Json {
        print_json(&Outcome::of(report, szs));
        return status;
    }
    let calculus = printable(&calculus);
    let (evidence, text) = match report.answer {
        Answer::Proved(text) => (Some("Proof"), text[inherited..].into()),
        Answer::Unprovable(None) => {
            (None, format!("unprovable in {calculus}: {}\n", report.reason.unwrap_or_default()))
        }
        Answer::Unprovable(Some(model)) => {
            let lines = model.text.join("\n  ");
            (Some("Model"), format!("unprovable in {calculus}: it fails at w0 of this Kripke model\n  {lines}\n"))
        }
        Answer::Unknown => {
            let end = if is_late { "within the time" } else { "by any method that applies" };
            let model = report.reason.unwrap_or_else(|| no_model(worlds));
            (None, format!("unknown: no proof in {calculus} was found {end}, and {model}\n"))
        }
    };
    print(match (tptp.map(|tptp| printable(&tptp.name).to_string()).zip(szs), evidence) {
        (None, _) => text,
        (Some((name, szs)), None) => format!("% SZS status {szs} for {name}\n% {text}"),
        (Some((name, szs)), Some(form)) => format!(
            "% SZS status {szs} for {name}\n% SZS output start {form} for {name}\n{text}% SZS output end {form} for {name}\n"
        ),
    });
    status
}

fn szs_status(tptp: &Tptp, answer: &Answer, is_late: bool) -> &'static str {
    match (answer, tptp.has_conjecture) {
        (Answer::Proved(_), true) => "Theorem",
        (Answer::Proved(_), false) => "Unsatisfiable",
        (Answer::Unprovable(_), true) => "CounterSatisfiable",
        (Answer::Unprovable(_), false) => "Satisfiable",
        (Answer::Unknown, _) if is_late => "Timeout",
        (Answer::Unknown, _) => "GaveUp",
    }
}

fn no_model(worlds: usize) -> String {
    if worlds < 2 { "no countermodel".into() } else { format!("no countermodel of up to {worlds} worlds") }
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
