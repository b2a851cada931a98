//! `harrop export`.

use super::input::Checker;
use super::{Status, complain, print, print_json};
use clap::Args;
use harrop_analysis::{Control, export};
use harrop_protocol::export::Format;
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    /// A theorem, a rule or a calculus, or the sum of a `use`
    name: String,
    /// [default: json for a proof, and latex for a table of rules]
    #[arg(long, value_enum)]
    format: Option<Format>,
}

pub fn run(options: &Options) -> Status {
    let name = &options.name;
    let opened = Checker::default().open(&options.file);
    let has_table = opened.as_ref().is_ok_and(|(_, module)| export::has_table(module, name));
    let format = options.format.unwrap_or(if has_table { Format::Latex } else { Format::Json });
    let (status, message) = match opened {
        Err(message) => (Status::BadCall, message),
        Ok((_, module)) => match format.render(&module, name, &Control::default()) {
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
