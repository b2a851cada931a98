//! The structural properties of a calculus. They are worked out only when a lens or an action asks for them.

use crate::{Job, commands};
use harrop_analysis::admissible::{self, Admissibility, text};
use lsp_types::{CodeLens, Command};
use serde::Deserialize;

pub const NO_CALCULUS: &str = "put the cursor on a `calculus` or a `use` that has no error";

#[derive(Deserialize, Default)]
pub struct Wish {
    /// Whether each case is also drawn in characters.
    #[serde(default)]
    drawings: bool,
}

pub fn lenses(job: &Job) -> impl Iterator<Item = CodeLens> {
    admissible::declarations(&job.module).map(|name| {
        let range = job.version.lines.range(name);
        CodeLens {
            range,
            command: Some(commands::study(&job.version, "is cut admissible?".into(), range.start)),
            data: None,
        }
    })
}

pub fn action(job: &Job, offset: u32) -> Option<Command> {
    let title = "Prove or refute cut admissibility and the other structural properties";
    admissible::is_at(&job.module, offset)
        .then(|| commands::study(&job.version, title.into(), job.version.lines.position(offset)))
}

pub fn report(job: &Job, offset: u32, wish: Wish) -> Result<Admissibility, String> {
    let mut report = admissible::at(&job.module, offset, &job.control).ok_or(NO_CALCULUS)?;
    if wish.drawings {
        text::add_drawings(&mut report);
    }
    Ok(report)
}

/// For a client that has no panel.
pub fn summary(report: &Admissibility) -> String {
    let main = report.findings().filter(|it| it.rule.is_none()).map(|it| {
        let counterexample = it.counterexample.as_ref().map(|sequent| format!(" at {sequent}")).unwrap_or_default();
        format!("{} {}{counterexample}", it.name, if it.holds.is_some() { it.answer() } else { "is open" })
    });
    let invertible = report.inversions.iter().filter(|it| it.holds == Some(true)).count();
    format!(
        "{}: {}; {invertible} of {} premises are shown invertible. `harrop admissible --proof` prints the proofs.",
        report.calculus,
        main.collect::<Vec<_>>().join(", "),
        report.inversions.len()
    )
}
