//! `harrop admissible`.

use super::input::{self, Checker};
use super::report::Report;
use super::terminal::printable;
use super::{Status, complain, note, print, print_json};
use clap::{Args, ValueEnum};
use harrop_analysis::admissible::{Admissibility, Finding, text};
use harrop_analysis::prove::Problem;
use harrop_analysis::{Control, Severity};
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    /// A calculus, or a sum such as "G3ip + Refl" [default: the file's last `use`]
    #[arg(long = "in", value_name = "CALCULUS")]
    calculus: Option<String>,
    /// Print the proofs, or only those about identity, weakening, contraction, cut or the inversions of one rule
    #[arg(long, value_name = "NAME", num_args = 0..=1, require_equals = true)]
    proof: Option<Option<String>>,
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
    /// The proofs, as an appendix
    Latex,
}

pub fn run(options: &Options) -> Status {
    let Err(message) = answer(options) else { return Status::Success };
    complain(&message);
    if options.format == Format::Json {
        print_json(&serde_json::json!({ "error": message }));
    }
    Status::BadCall
}

fn answer(options: &Options) -> Result<(), String> {
    let (_, module) = Checker::default().open(&options.file)?;
    let mut errors = module.diagnostics();
    errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
    Report::new(&input::shown(&options.file), module.source()).short(&errors).lines().for_each(note);
    let source =
        options.calculus.as_deref().map_or("the file's last `use`".into(), |name| format!("the calculus `{name}`"));
    let problem = Problem::read_after(&module, "⇒ ⊤", options.calculus.as_deref());
    let problem = problem.map_err(|bad| format!("{source}: {}", bad.diagnostic.message))?;
    let report = problem.admissibility(&Control::default()).ok_or("the work was interrupted")?;
    let chosen = chosen(&report, options.proof.as_ref().and_then(Option::as_deref))?;
    match options.format {
        Format::Json => print_json(&report),
        Format::Latex => print(problem.appendix(&report, &chosen)),
        Format::Human => {
            let is_shown =
                |finding: &&Finding| options.proof.is_some() || finding.holds.is_none() && finding.rule.is_none();
            let lines =
                text::table(&report).into_iter().chain(chosen.into_iter().filter(is_shown).flat_map(text::proof));
            print(lines.map(|line| printable(&line).into_owned() + "\n").collect::<String>());
            if options.proof.is_none() {
                note("note: `--proof` prints the proofs, and `--format latex` writes them as an appendix");
            }
        }
    }
    Ok(())
}

fn chosen<'a>(report: &'a Admissibility, name: Option<&str>) -> Result<Vec<&'a Finding>, String> {
    let mut findings = report.in_order();
    findings.retain(|finding| name.is_none_or(|name| finding.rule.as_deref().unwrap_or(&finding.name) == name));
    match name.filter(|_| findings.is_empty()) {
        Some(name) => Err(format!(
            "`{name}` is neither identity, weakening, contraction or cut, nor a rule of the calculus with premises"
        )),
        None => Ok(findings),
    }
}
