//! `harrop rules`.

use super::input::{self, Checker};
use super::report::{Report, printable};
use super::{Format, Status, complain, note, print, print_json};
use clap::Args;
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
    let (rules, calculi) = (module.rules(), module.calculi());
    if options.format == Format::Json {
        print_json(&json!({ "rules": rules, "calculi": calculi }));
    } else {
        let rules = rules.into_iter().map(|rule| {
            (rule.name, [Some(rule.reason), rule.formula.map(|formula| format!("Ax_R: {formula}")), rule.remark])
        });
        for (name, lines) in rules
            .chain(calculi.into_iter().map(|calculus| (calculus.name, [Some(calculus.reason), calculus.remark, None])))
        {
            let lines: String = lines.iter().flatten().map(|line| format!("  {}\n", printable(line))).collect();
            print(format!("{}\n{lines}", printable(&name)));
        }
    }
    let mut failures = module.diagnostics();
    failures.retain(|diagnostic| diagnostic.is_failure());
    Report::new(&input::shown(&options.file), module.source()).short(&failures).lines().for_each(note);
    if failures.is_empty() { Status::Success } else { Status::Failure }
}
