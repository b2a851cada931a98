//! `harrop export`.

use super::input::Checker;
use super::{Status, complain, print, print_json};
use clap::Args;
use harrop_analysis::{Control, Module, export};
use harrop_protocol::export::{Format, Request};
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    /// A theorem, a refutation, a rule or a calculus, or the sum of a `use`
    name: String,
    /// [default: json for a proof, and otherwise latex]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Give only the figure, with no caption and no preamble
    #[arg(long)]
    bare: bool,
}

pub fn run(options: &Options) -> Status {
    let name = &options.name;
    let opened = Checker::default().open_with_notes(&options.file).map(|opened| opened.module);
    let has_no_proof = |module: &Module| export::has_table(module, name) || export::is_refutation(module, name);
    let is_figure = options.bare || opened.as_ref().is_ok_and(|module| has_no_proof(module));
    let format = options.format.unwrap_or(if is_figure { Format::Latex } else { Format::Json });
    let (status, message) = match opened {
        Err(message) => (Status::BadCall, message),
        Ok(module) => match (Request { format, bare: options.bare }).render(&module, name, &Control::default()) {
            Ok(text) => {
                print(text);
                return Status::Success;
            }
            Err(message) if message == export::unknown_theorem(&module, name) => (Status::BadCall, message),
            Err(message) => (Status::Failure, message),
        },
    };
    complain(&message);
    if format == Format::Json {
        print_json(&serde_json::json!({ "error": message }));
    }
    status
}
