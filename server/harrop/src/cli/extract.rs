//! `harrop extract`.

use super::input::{self, Checker};
use super::{Format, Status, complain, note, print, print_json};
use crate::files;
use clap::Args;
use harrop_analysis::actions::{self, Findings, Mode, Refusal};
use harrop_analysis::{Control, apply, export};
use serde::Serialize;
use std::path::PathBuf;

const SEARCHED: &str = "extraction reached no disjunct, so this proof comes from a search and not from yours";

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    theorem: String,
    /// Rewrite the file instead of printing the new theorem
    #[arg(long)]
    write: bool,
    /// Add the result under a new name, and never replace the theorem
    #[arg(long)]
    add: bool,
    /// If the result is an antecedent, take a disjunct that a short search proves instead
    #[arg(long)]
    search: bool,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

#[derive(Serialize, Default)]
struct Outcome {
    outcome: &'static str,
    reason: Option<String>,
    theorem: Option<String>,
    goal: Option<String>,
    text: Option<String>,
    note: Option<String>,
    provable: Option<String>,
}

/// Why nothing was extracted.
struct Failure {
    status: Status,
    reason: String,
}

fn bad_call(reason: String) -> Failure {
    Failure { status: Status::BadCall, reason }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        let reason = match refusal {
            Refusal::Because(cause) => cause,
            Refusal::Interrupted => "the extraction was interrupted".into(),
        };
        Failure { status: Status::Failure, reason }
    }
}

pub fn run(options: &Options) -> Status {
    let Err(Failure { status, reason }) = extract(options) else { return Status::Success };
    match options.format {
        Format::Json => print_json(&Outcome { outcome: "refused", reason: Some(reason), ..Outcome::default() }),
        Format::Human if status == Status::Failure => {
            complain(&format!("nothing is extracted from `{}`: {reason}", options.theorem))
        }
        Format::Human => complain(&reason),
    }
    status
}

fn extract(options: &Options) -> Result<(), Failure> {
    if options.write && input::is_stream(&options.file) {
        return Err(bad_call("`--write` needs a file, not standard input".into()));
    }
    let mut checker = Checker::default();
    let (decoded, module) = checker.open(&options.file).map_err(bad_call)?;
    let offset = actions::theorem_named(&module, &options.theorem)
        .ok_or_else(|| bad_call(export::unknown_theorem(&module, &options.theorem)))?;
    let neighbours = if input::is_stream(&options.file) {
        Default::default()
    } else {
        files::neighbours(checker.sources, Vec::new(), module.uri().into())
    };
    let mode = if options.add { Mode::Add } else { Mode::Replace };
    let found = actions::extract_and_search(&module, offset, mode, &neighbours, &Control::default());
    let mut found = found.map_err(|obstacle| obstacle.refusal)?;
    if let Some(searched) = found.searched.take_if(|_| options.search) {
        (found.extraction, found.note) = (searched, Some(SEARCHED.into()));
    }
    let text = apply(module.source(), &found.extraction.edits);
    if options.write {
        let written = decoded.encode(&text).and_then(|bytes| files::write(&options.file, &bytes));
        written.map_err(|cause| bad_call(format!("cannot write `{}`: {cause}", options.file.display())))?;
    }
    report(options, found, text);
    Ok(())
}

/// `text` is the whole file afterwards.
fn report(options: &Options, Findings { extraction: found, note: remark, searched, .. }: Findings, text: String) {
    if options.format == Format::Json {
        return print_json(&Outcome {
            outcome: if found.is_disjunct { "disjunct" } else { "antecedent" },
            reason: Some(found.title),
            theorem: Some(found.name),
            goal: Some(found.goal),
            text: Some(text),
            note: remark,
            provable: searched.map(|searched| searched.goal),
        });
    }
    if let Some(remark) = remark {
        // Once the file is rewritten, its old goal may be gone.
        let advice = if searched.is_some() && !options.write { "; `--search` writes that proof" } else { "" };
        note(&format!("note: {remark}{advice}"));
    }
    match options.write {
        true => note(&format!("{}: done. {}", options.file.display(), found.title)),
        false => print(found.declaration + "\n"),
    }
}
