//! `harrop extract`.

use super::rewrite::{Failure, Target};
use super::{Format, Status, note, print, print_json};
use clap::Args;
use harrop_analysis::actions::{self, Findings, Mode, Witness};
use harrop_analysis::{Control, apply};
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    witnesses: Vec<Witness>,
}

pub fn run(options: &Options) -> Status {
    let Err(failure) = extract(options) else { return Status::Success };
    match options.format {
        Format::Json => print_json(&Outcome { outcome: "refused", reason: Some(failure.reason), ..Outcome::default() }),
        Format::Human => failure.complain(&format!("nothing is extracted from `{}`", options.theorem)),
    }
    failure.status
}

fn extract(options: &Options) -> Result<(), Failure> {
    let target = Target::open(&options.file, &options.theorem, options.write)?;
    let mode = if options.add { Mode::Add } else { Mode::Replace };
    let found =
        actions::extract_and_search(&target.module, target.offset, mode, &target.neighbours, &Control::default());
    let mut found = found.map_err(|obstacle| obstacle.refusal)?;
    if let Some(searched) = found.searched.take_if(|_| options.search) {
        (found.extraction, found.note) = (searched, Some(SEARCHED.into()));
    }
    let text = apply(target.module.source(), &found.extraction.edits);
    if options.write {
        target.write(&text)?;
    }
    report(options, found, text);
    Ok(())
}

/// `text` is the whole file afterwards.
fn report(
    options: &Options,
    Findings { extraction: found, note: remark, searched, witnesses, .. }: Findings,
    text: String,
) {
    if options.format == Format::Json {
        return print_json(&Outcome {
            outcome: if found.is_disjunct { "disjunct" } else { "antecedent" },
            reason: Some(found.title),
            theorem: Some(found.name),
            goal: Some(found.goal),
            text: Some(text),
            note: remark,
            provable: searched.map(|searched| searched.goal),
            witnesses,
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
