//! `harrop fmt`.

use super::report::Report;
use super::terminal::printable;
use super::{Status, complain, input, note, print};
use clap::Args;
use harrop_analysis::{Diagnostic, Spelling};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Options {
    /// Files, folders of .hrp files, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that are not formatted, and fail if there is one
    #[arg(long)]
    check: bool,
    /// Write every symbol in ASCII
    #[arg(long, conflicts_with = "unicode")]
    ascii: bool,
    /// Write every symbol in Unicode
    #[arg(long)]
    unicode: bool,
}

pub fn run(options: &Options) -> Status {
    let one =
        |path: &PathBuf| format_file(options, path).inspect_err(|message| complain(message)).unwrap_or(Status::BadCall);
    input::expand(&options.paths).iter().map(one).max().unwrap_or(Status::Success)
}

fn format_file(options: &Options, path: &Path) -> Result<Status, String> {
    let decoded = input::read(path)?;
    let file = input::shown(path);
    let spelling = options.ascii.then_some(Spelling::Ascii).or(options.unicode.then_some(Spelling::Unicode));
    let text = match harrop_analysis::format(&decoded.text, spelling) {
        Ok(text) => text,
        Err(error) => {
            note(&format!(
                "{}; the file is left as it is",
                Report::new(&file, &decoded.text).short(&[Diagnostic::from(&error)]).trim_end()
            ));
            return Ok(Status::Failure);
        }
    };
    let is_same = *text == *decoded.text;
    let cannot_write = |cause| format!("cannot write `{file}`: {cause}");
    match options.check {
        true if is_same => {}
        true => {
            print(format!("{} is not formatted\n", printable(&file)));
            return Ok(Status::Failure);
        }
        false if input::is_stream(path) => print(decoded.encode(&text).map_err(cannot_write)?),
        false if is_same => {}
        false => decoded.encode(&text).and_then(|bytes| crate::files::write(path, &bytes)).map_err(cannot_write)?,
    }
    Ok(Status::Success)
}
