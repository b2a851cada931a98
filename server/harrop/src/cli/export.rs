//! `harrop export`.

use super::input::Checker;
use super::{Status, complain, print, print_json};
use crate::export::Format;
use clap::Args;
use harrop_analysis::{Control, export};
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    theorem: String,
    #[arg(long, value_enum, default_value = "json")]
    format: Format,
}

pub fn run(options: &Options) -> Status {
    let (status, message) = match Checker::default().open(&options.file) {
        Err(message) => (Status::BadCall, message),
        Ok((_, module)) => match options.format.render(&module, &options.theorem, &Control::default()) {
            Ok(text) => {
                print(text);
                return Status::Success;
            }
            Err(message) if message == export::unknown_theorem(&module, &options.theorem) => (Status::BadCall, message),
            Err(message) => (Status::Failure, message),
        },
    };
    complain(&message);
    if options.format == Format::Json {
        print_json(&serde_json::json!({ "error": message }));
    }
    status
}
