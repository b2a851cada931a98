//! The command line.

mod admissible;
mod check;
mod eliminate;
mod excerpt;
mod export;
mod extract;
mod fmt;
mod grade;
mod input;
mod notes;
mod prove;
mod report;
mod rewrite;
mod rules;
mod terminal;
mod watch;

use crate::status::Status;
use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

/// Checks sequent proofs, labels rules as constructive or not, and extracts the disjunct or the witness that a
/// proof really establishes.
#[derive(Parser)]
#[command(name = "harrop", version)]
#[command(
    after_help = "Exit status: 0 for success; 1 for an error, a hole, a refusal, an unproved sequent or an impossible exercise; \
                        2 for a wrong call or an unreadable file."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check files, folders and the blocks of Markdown notes
    Check(check::Options),
    /// Print the labels of a file's rules and the verdicts on its calculi
    Rules(rules::Options),
    /// Replace a theorem's disjunctive or existential goal with what its proof establishes
    Extract(extract::Options),
    /// Prove or refute identity, weakening, contraction, cut and the inversions of a calculus
    Admissible(admissible::Options),
    /// Replace a theorem's proof by one without cut
    Eliminate(eliminate::Options),
    /// Write a proof as a certificate, a bussproofs tree or a picture, a countermodel as a picture, or a calculus as a table of rules
    Export(export::Options),
    /// Find a proof or a countermodel
    Prove(prove::Options),
    /// Mark submissions against a sheet of exercises, or check the sheet
    Grade(grade::Options),
    /// Format files, keeping their comments
    Fmt(fmt::Options),
    /// Run the language server
    Lsp {
        /// Talk over standard input and output, which is also the default
        #[arg(long)]
        stdio: bool,
        /// Accepted because some clients pass it; the server ends with its input
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<String>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
}

impl Arguments {
    /// A sequent such as `-p` is let through, to be told how a negation is written. A misspelt `--option` is not.
    pub fn read() -> Arguments {
        let words: Vec<OsString> = std::env::args_os().map(unlike_an_option).collect();
        let is_negation = |word: &str| word.starts_with('-') && !word.starts_with("--");
        let has_negation = words.iter().any(|word| is_negation(&word.to_string_lossy()) && word.len() > 1);
        let sequent = |argument: Arg| argument.allow_hyphen_values(has_negation);
        let command = Arguments::command().mut_subcommand("prove", |prove| prove.mut_arg("sequent", sequent));
        Arguments::from_arg_matches(&command.get_matches_from(words)).unwrap_or_else(|error| error.exit())
    }

    pub fn is_long_lived(&self) -> bool {
        matches!(self.command, Command::Lsp { .. } | Command::Check(check::Options { watch: true, .. }))
    }

    pub fn run(self) -> Status {
        match self.command {
            Command::Check(options) => check::run(&options),
            Command::Rules(options) => rules::run(&options),
            Command::Extract(options) => extract::run(&options),
            Command::Admissible(options) => admissible::run(&options),
            Command::Eliminate(options) => eliminate::run(&options),
            Command::Export(options) => export::run(&options),
            Command::Prove(options) => prove::run(&options),
            Command::Grade(options) => grade::run(&options),
            Command::Fmt(options) => fmt::run(&options),
            Command::Lsp { .. } => crate::lsp::run(),
        }
    }
}

/// A file such as `-x.hrp` gets `./` before it. Hooks and wildcards pass such names on as they are.
fn unlike_an_option(word: OsString) -> OsString {
    let path = Path::new(&word);
    let is_source = || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("hrp")) && path.is_file();
    if word.as_encoded_bytes().starts_with(b"-") && is_source() { Path::new(".").join(path).into() } else { word }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 2 or 0.5".into())
}

/// Writes to standard output. A reader that has gone away is no error; any other failure is fatal.
fn print(bytes: impl AsRef<[u8]>) {
    let mut out = std::io::stdout().lock();
    if let Err(error) = out.write_all(bytes.as_ref()).and_then(|()| out.flush())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        complain(&format!("cannot write the output: {}", error.kind()));
        std::process::exit(Status::BadCall as i32);
    }
}

fn print_json(value: &impl serde::Serialize) {
    print(serde_json::to_string(value).unwrap_or_default() + "\n");
}

fn note(message: &str) {
    _ = writeln!(std::io::stderr(), "{}", terminal::printable(message));
}

fn complain(message: &str) {
    note(&format!("error: {message}"));
}
