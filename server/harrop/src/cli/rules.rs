//! `harrop rules`.

use super::input::{self, Checker};
use super::report::Report;
use super::terminal::printable;
use super::{Format, Status, complain, note, print, print_json};
use clap::Args;
use harrop_analysis::Property;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

pub fn run(options: &Options) -> Status {
    let module = match Checker::default().open(&options.file) {
        Ok((_, module)) => module,
        Err(message) => {
            complain(&message);
            if options.format == Format::Json {
                print_json(&json!({ "rules": [], "calculi": [], "error": message }));
            }
            return Status::BadCall;
        }
    };
    match options.format {
        Format::Json => print_json(&json!({ "rules": module.rules(), "calculi": module.calculi() })),
        Format::Human => {
            for rule in module.rules() {
                let formula = rule.formula.map(|formula| format!("Ax_R: {formula}"));
                print_entry(&rule.name, [rule.reason].into_iter().chain(formula).chain(rule.remark));
            }
            for calculus in module.calculi() {
                let verdict = calculus.reason.split('\n').map(String::from).chain(calculus.remark);
                print_entry(&calculus.name, verdict.chain(calculus.properties.iter().map(row)));
            }
        }
    }
    let mut failures = module.diagnostics();
    failures.retain(|diagnostic| diagnostic.is_failure());
    Report::new(&input::shown(&options.file), module.source()).short(&failures).lines().for_each(note);
    if failures.is_empty() { Status::Success } else { Status::Failure }
}

fn row(property: &Property) -> String {
    format!("  {:<12}  {:<4}  {}", property.name, property.answer(), property.why).trim_end().into()
}

fn print_entry(name: &str, lines: impl Iterator<Item = String>) {
    let lines: String = lines.map(|line| format!("  {}\n", printable(&line))).collect();
    print(format!("{}\n{lines}", printable(name)));
}
