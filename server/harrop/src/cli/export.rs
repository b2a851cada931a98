//! `harrop export`.

use super::input::Checker;
use super::{Status, complain, print, print_json};
use clap::{Args, ValueEnum};
use harrop_analysis::{Control, Module, export};
use serde::Deserialize;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A certificate in primitive rules
    Json,
    /// bussproofs trees
    Latex,
    /// A picture
    Svg,
}

impl Format {
    pub fn render(self, module: &Module, name: &str, control: &Control) -> Result<String, String> {
        match self {
            Format::Json => {
                Ok(serde_json::to_string(&export::certificate(module, name, control)?).unwrap_or_default() + "\n")
            }
            Format::Latex => export::latex(module, name, control),
            Format::Svg => export::svg(module, name, control),
        }
    }
}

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
