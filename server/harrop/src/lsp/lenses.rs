//! When the lenses are worked out. That for extraction waits until it is resolved.

use super::document::Stage;
use super::shared::Shared;
use harrop_protocol::Job;
use harrop_protocol::commands::Site;
use harrop_protocol::lenses::{preview, unresolved};
use std::time::Duration;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

/// Some editors resolve every lens of a file at once. Beyond this many, a lens comes with a command as well as its data.
const MAX_UNRESOLVED: usize = 200;

/// How long the server resolves lenses itself, for a client that has not spoken of them.
const RESOLVING_TIME: Duration = Duration::from_millis(500);

pub async fn list(shared: &Shared, uri: &Url) -> Result<Option<Vec<CodeLens>>> {
    let is_stopped = shared.lock().halted.contains(uri);
    let list = move |job: &Job| Some((unresolved(job, is_stopped), Stage::of(&job.module)));
    let found = shared.on(uri, Stage::Checked, list).await?;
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

async fn command(shared: &Shared, lens: &CodeLens) -> Option<Command> {
    let Site { place, version, .. } = serde_json::from_value(lens.data.clone()?).ok()?;
    shared.when_idle(place, version, preview).await.ok()?
}
