//! Code lenses: what a theorem rests on, what extraction makes of it, and the question to a calculus.

use crate::{Job, commands, panel, structure};
use harrop_analysis::actions::{self, Mode, Obstacle, Refusal, Witness};
use harrop_analysis::features;
use lsp_types::{CodeLens, Command, Range};

/// How many characters of a formula a lens shows.
const MAX_GOAL: usize = 60;

/// A lens for extraction has data, and a command that does not yet say what would come of it.
pub fn unresolved(job: &Job, is_stopped: bool) -> Vec<CodeLens> {
    let version = &job.version;
    let lenses = features::lenses(&job.module).into_iter().flat_map(|lens| {
        let range = version.lines.range(lens.name_span);
        let extract = (lens.can_extract && job.client.apply_edit).then(|| {
            let wanted = if actions::wants_witness(&job.module, lens.name_span.start) { "witness" } else { "disjunct" };
            let command = commands::extraction(version, format!("extract the {wanted}"), range.start, Mode::Replace);
            CodeLens { range, data: command.arguments.iter().flatten().next().cloned(), command: Some(command) }
        });
        let title = panel::summary(lens.rests_on, is_stopped);
        let rests_on = CodeLens { range, command: Some(Command::new(title, String::new(), None)), data: None };
        std::iter::once(rests_on).chain(extract)
    });
    let mut lenses: Vec<CodeLens> = lenses.chain(structure::lenses(job)).collect();
    lenses.sort_by_key(|lens| lens.range.start);
    lenses
}

/// The command of a lens for extraction, with the result in its title.
pub fn preview(job: &Job, offset: u32) -> Option<Command> {
    let (module, version) = (&job.module, &job.version);
    let name = version.lines.position(offset);
    match actions::preview(module, offset, &job.control) {
        Ok((found, witnesses)) => {
            let kind = if found.is_disjunct { "the disjunct" } else { "an antecedent" };
            let kind = Witness::in_words(&witnesses).map_or(kind.into(), |words| commands::headline(&words, MAX_GOAL));
            let title = format!("extract {kind}: {}", commands::headline(&found.goal, MAX_GOAL));
            Some(commands::extraction(version, title, name, Mode::Replace))
        }
        Err(Obstacle { refusal: Refusal::Because(cause), blamed, .. }) => {
            let range = blamed.map_or(Range::new(name, name), |span| version.lines.range(span));
            Some(commands::refusal(version, "no extraction", &cause, range))
        }
        Err(_) => None,
    }
}
