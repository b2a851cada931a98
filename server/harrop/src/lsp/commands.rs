//! The commands that the server carries out: a slow extraction, and an edit for a client that cannot take one in an action.

use super::convert;
use super::document::{Stage, Version};
use super::requests::{Job, failure};
use super::shared::Shared;
use crate::files;
use harrop_analysis::actions::{self, Mode, Neighbours, Refusal};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

pub const EXTRACT: &str = "harrop.extract";
pub const APPLY: &str = "harrop.apply";

const STALE: &str = "the file has changed; choose the action again";

/// The argument of [`EXTRACT`]: the name of a theorem or a `have`, in one version of a document.
#[derive(Serialize, Deserialize)]
struct Site {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    version: Option<i32>,
    mode: Mode,
}

/// The argument of [`APPLY`].
#[derive(Serialize, Deserialize)]
struct Prepared {
    edit: WorkspaceEdit,
    uri: Url,
    version: i32,
}

pub fn neighbours(job: &Job) -> Neighbours {
    files::neighbours(job.buffers.sources(), job.buffers.roots.clone(), job.snapshot.version.name.clone())
}

pub fn extraction(job: &Job, title: String, offset: u32, mode: Mode) -> Command {
    let version = &job.snapshot.version;
    let place = TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(version.uri.clone()),
        version.lines.position(offset),
    );
    let site = serde_json::to_value(Site { place, version: Some(version.number), mode });
    Command::new(title, EXTRACT.into(), Some(site.into_iter().collect()))
}

pub fn application(version: &Version, title: String, edit: WorkspaceEdit) -> Command {
    let prepared = Prepared { edit, uri: version.uri.clone(), version: version.number };
    Command::new(title, APPLY.into(), Some(vec![json!(prepared)]))
}

pub async fn run(client: &Client, shared: &Shared, params: ExecuteCommandParams) -> Result<()> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let prepared = match params.command.as_str() {
        EXTRACT => run_extraction(client, shared, read(argument)?).await?,
        APPLY => Some(read(argument)?),
        _ => return Err(Error::invalid_params(format!("the commands are {EXTRACT} and {APPLY}"))),
    };
    let Some(Prepared { edit, uri, version }) = prepared else { return Ok(()) };
    if shared.lock().documents.get(&uri).is_none_or(|open| open.version.number != version) {
        return Err(failure(STALE.into()));
    }
    if !shared.lock().client.apply_edit {
        return Err(failure("this editor takes no edits from a server; use `harrop extract --write`".into()));
    }
    // A task of its own waits for the answer, even if this request is cancelled.
    tokio::spawn(apply(client.clone(), edit)).await.map_err(|_| Error::internal_error())
}

fn read<T: DeserializeOwned>(argument: Value) -> Result<T> {
    serde_json::from_value(argument)
        .map_err(|error| Error::invalid_params(format!("the command's argument is wrong: {error}")))
}

async fn apply(client: Client, edit: WorkspaceEdit) {
    let cause = match client.apply_edit(edit).await {
        Ok(answer) if answer.applied => return,
        Ok(answer) => answer.failure_reason.unwrap_or_else(|| "the file may have changed, or be read-only".into()),
        Err(error) => error.message.into(),
    };
    client.show_message(MessageType::ERROR, format!("The editor did not apply Harrop's edit: {cause}")).await;
}

/// `None` if the user has been told why there is nothing to apply.
async fn run_extraction(client: &Client, shared: &Shared, site: Site) -> Result<Option<Prepared>> {
    let Site { place, version, mode } = site;
    let outcome = shared.at(place, Stage::Final, move |job, offset| {
        version.is_none_or(|version| version == job.snapshot.version.number).then(|| extract(job, offset, mode))
    });
    match outcome.await? {
        Some(Ok(Extracted { edit, version })) if shared.lock().is_current(&version) => {
            Ok(Some(Prepared { edit, uri: version.uri, version: version.number }))
        }
        Some(Ok(_)) | None => Err(failure(STALE.into())),
        Some(Err(Refusal::Because(cause))) => {
            client.show_message(MessageType::WARNING, format!("Nothing is extracted: {cause}.")).await;
            Ok(None)
        }
        Some(Err(Refusal::Interrupted)) => Err(Error::request_cancelled()),
    }
}

/// An extraction's edit, and the version that it is for.
struct Extracted {
    edit: WorkspaceEdit,
    version: Version,
}

fn extract(job: &Job, offset: u32, mode: Mode) -> std::result::Result<Extracted, Refusal> {
    let found = actions::extract(&job.snapshot.module, offset, mode, &neighbours(job), &job.control)?;
    let version = job.snapshot.version.clone();
    Ok(Extracted { edit: convert::edit_of(job.buffers.client, &version, found.edits), version })
}
