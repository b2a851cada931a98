//! `harrop eliminate`.

use super::rewrite::{Failure, Target};
use super::{Format, Status, note, print, print_json};
use clap::Args;
use harrop_analysis::actions::{self, Reach};
use harrop_analysis::{Control, apply};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    theorem: String,
    /// Rewrite the file instead of printing the new theorem
    #[arg(long)]
    write: bool,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

pub fn run(options: &Options) -> Status {
    let Err(failure) = eliminate(options) else { return Status::Success };
    match options.format {
        Format::Json => {
            print_json(&json!({ "outcome": "refused", "reason": failure.reason, "theorem": null, "text": null }))
        }
        Format::Human => failure.complain(&format!("the cuts of `{}` are not eliminated", options.theorem)),
    }
    failure.status
}

fn eliminate(options: &Options) -> Result<(), Failure> {
    let target = Target::open(&options.file, &options.theorem, options.write)?;
    let found = actions::eliminate(&target.module, target.offset, Reach::All, &target.neighbours, &Control::default())?;
    let text = apply(target.module.source(), &found.edits);
    if options.write && !found.edits.is_empty() {
        target.write(&text)?;
    }
    match options.format {
        Format::Json => print_json(
            &json!({ "outcome": "eliminated", "reason": found.summary, "theorem": options.theorem, "text": text }),
        ),
        Format::Human if options.write => note(&format!("{}: done. {}", options.file.display(), found.summary)),
        Format::Human if found.edits.is_empty() => {
            note(&format!("note: {}", found.summary));
            print(found.declaration + "\n");
        }
        Format::Human => print(found.declaration + "\n"),
    }
    Ok(())
}
