//! Code lenses: what a theorem rests on, and what extraction makes of it. The second is worked out when it is resolved.

use super::document::Stage;
use super::shared::Shared;
use harrop_analysis::actions::{self, Mode, Obstacle, Refusal};
use harrop_analysis::features;
use harrop_protocol::Job;
use harrop_protocol::commands::{self, Site};
use std::time::Duration;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

/// Some editors resolve every lens of a file at once. Beyond this many, a lens comes with a command as well as its data.
const MAX_UNRESOLVED: usize = 200;

/// How long the server resolves lenses itself, for a client that has not spoken of them.
const RESOLVING_TIME: Duration = Duration::from_millis(500);

/// How many characters of a formula a lens shows.
const MAX_GOAL: usize = 60;

pub async fn list(shared: &Shared, uri: &Url) -> Result<Option<Vec<CodeLens>>> {
    let found = shared.on(uri, Stage::Checked, |job| Some((unresolved(job), Stage::of(&job.module)))).await?;
    let Some((mut lenses, stage)) = found else { return Ok(None) };
    let first = lenses.iter_mut().filter(|lens| lens.data.is_some()).take(MAX_UNRESOLVED);
    if shared.lock().client.resolves_lenses {
        first.for_each(|lens| lens.command = None);
    } else if stage == Stage::Final {
        let resolve_all = async {
            for lens in first {
                lens.command = Some(command(shared, lens).await?);
            }
            Some(())
        };
        _ = tokio::time::timeout(RESOLVING_TIME, resolve_all).await;
    }
    Ok(Some(lenses))
}

/// A lens must end with a command, so one that an edit has overtaken gets a title that promises nothing.
pub async fn resolve(shared: &Shared, lens: CodeLens) -> CodeLens {
    let idle = || Command::new("extraction…".into(), String::new(), None);
    CodeLens { command: command(shared, &lens).await.or(lens.command).or_else(|| Some(idle())), ..lens }
}

fn unresolved(job: &Job) -> Vec<CodeLens> {
    let version = &job.version;
    let lenses = features::lenses(&job.module).into_iter().flat_map(|lens| {
        let range = version.lines.range(lens.name_span);
        let extract = (lens.can_extract && job.client.apply_edit).then(|| {
            let command = commands::extraction(version, "extract the disjunct".into(), range.start, Mode::Replace);
            CodeLens { range, data: command.arguments.iter().flatten().next().cloned(), command: Some(command) }
        });
        let rests_on = CodeLens { range, command: Some(Command::new(lens.rests_on, String::new(), None)), data: None };
        std::iter::once(rests_on).chain(extract)
    });
    lenses.collect()
}

async fn command(shared: &Shared, lens: &CodeLens) -> Option<Command> {
    let Site { place, version, .. } = serde_json::from_value(lens.data.clone()?).ok()?;
    shared.when_idle(place, version, preview).await.ok()?
}

fn preview(job: &Job, offset: u32) -> Option<Command> {
    let (module, version) = (&job.module, &job.version);
    let name = version.lines.position(offset);
    match actions::try_extract(module, offset, Mode::Replace, &Default::default(), &job.control) {
        Ok(found) => {
            let kind = if found.is_disjunct { "the disjunct" } else { "an antecedent" };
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
