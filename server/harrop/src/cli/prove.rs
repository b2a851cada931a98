//! `harrop prove`.

use super::report::Report;
use super::terminal::printable;
use super::{Format, Status, complain, input, note, print, print_json};
use clap::Args;
use harrop_analysis::prove::{Answer, Countermodel, Problem};
use harrop_analysis::{Control, Diagnostic};
use serde::Serialize;
use std::time::Duration;

#[derive(Args)]
pub struct Options {
    /// A sequent or a formula, or - for standard input
    sequent: String,
    /// A calculus of the library, or a sum such as "CK + T_a"
    #[arg(long = "in", value_name = "CALCULUS", default_value = "LJ")]
    calculus: String,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 2 or 0.5".into())
}

#[derive(Serialize, Default)]
struct Outcome {
    status: &'static str,
    text: Option<String>,
    countermodel: Option<Countermodel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub fn run(options: &Options) -> Status {
    let answer = search(options);
    let status = match answer {
        Ok(Answer::Proved(_)) => Status::Success,
        Ok(_) => Status::Failure,
        Err(_) => Status::BadCall,
    };
    let calculus = printable(&options.calculus);
    match (options.format, answer) {
        (Format::Json, Ok(Answer::Proved(text))) => {
            print_json(&Outcome { status: "proved", text: Some(text), ..Outcome::default() })
        }
        (Format::Json, Ok(Answer::Unprovable(countermodel))) => {
            print_json(&Outcome { status: "unprovable", countermodel, ..Outcome::default() })
        }
        (Format::Json, other) => print_json(&Outcome { status: "unknown", error: other.err(), ..Outcome::default() }),
        (_, Ok(Answer::Proved(text))) => print(text),
        (_, Ok(Answer::Unprovable(None))) => print(format!("unprovable in {calculus}: the search was complete\n")),
        (_, Ok(Answer::Unprovable(Some(model)))) => {
            print(format!(
                "unprovable in {calculus}: it fails at w0 of this Kripke model\n  {}\n",
                model.text.join("\n  ")
            ));
        }
        (_, Ok(Answer::Unknown)) => {
            print(format!("unknown: no proof in {calculus} was found within the time and the budget\n"))
        }
        (_, Err(_)) => {}
    }
    status
}

/// Reports bad input on standard error, and gives its message.
fn search(options: &Options) -> Result<Answer, String> {
    let sequent = match options.sequent.as_str() {
        "-" => input::read("-".as_ref()).inspect_err(|message| complain(message))?.text,
        given => given.into(),
    };
    let control = Control::default();
    let cancel = control.cancel.clone();
    let timeout = options.timeout;
    std::thread::spawn(move || {
        std::thread::sleep(timeout);
        cancel.set();
    });
    let show = |name, text, found: &[Diagnostic]| {
        Report::new(name, text).human(found, false).trim_end().lines().for_each(note)
    };
    let problem = Problem::read(&sequent, &options.calculus).map_err(|bad| {
        let (name, text) = if bad.is_in_calculus { ("calculus", &*options.calculus) } else { ("sequent", &*sequent) };
        show(name, text, std::slice::from_ref(&bad.diagnostic));
        bad.diagnostic.message
    })?;
    show("sequent", &sequent, &problem.warnings());
    Ok(problem.solve(&control))
}
