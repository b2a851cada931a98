//! Carries out the commands, by asking the client to edit a document or to show a place.

use super::requests::failure;
use super::shared::Shared;
use harrop_protocol::commands::{
    ALL, APPLY, EXTRACT, Extracted, Prepared, REVEAL, Shown, Site, Wish, extract_as_wished,
};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

const STALE: &str = "the file has changed; choose the action again";

pub async fn run(client: &Client, shared: &Shared, params: ExecuteCommandParams) -> Result<()> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let prepared = match params.command.as_str() {
        EXTRACT => run_extraction(client, shared, read(argument.clone())?, read(argument)?).await?,
        APPLY => Some(read(argument)?),
        REVEAL => {
            reveal(client, shared, read(argument)?).await;
            None
        }
        _ => return Err(Error::invalid_params(format!("the commands are {}", ALL.join(", ")))),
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

async fn reveal(client: &Client, shared: &Shared, Shown { location, message }: Shown) {
    if let Some(message) = message {
        client.show_message(MessageType::WARNING, message).await;
    }
    let Location { uri, range } = location;
    let state = shared.lock();
    if state.client.shows_documents && state.documents.contains_key(&uri) {
        let (client, selection) = (client.clone(), Some(range));
        let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection };
        tokio::spawn(async move { client.show_document(params).await });
    }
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
async fn run_extraction(client: &Client, shared: &Shared, site: Site, wish: Wish) -> Result<Option<Prepared>> {
    let Site { place, version, .. } = site;
    let stage = shared.stage_that_settles(&place).await?;
    let outcome = shared.across(place, stage, move |job, buffers, offset| {
        let is_meant = version.is_none_or(|version| version == job.version.number);
        is_meant.then(|| (extract_as_wished(job, offset, wish, &buffers.neighbours(&job.version)), job.version.clone()))
    });
    match outcome.await? {
        Some((Extracted::Edit(edit), version)) if shared.lock().is_current(&version) => {
            Ok(Some(Prepared { edit, uri: version.uri, version: version.number }))
        }
        Some((Extracted::Edit(_), _)) | None => Err(failure(STALE.into())),
        Some((Extracted::Refused(shown), _)) => {
            reveal(client, shared, shown).await;
            Ok(None)
        }
        Some((Extracted::Interrupted, _)) => Err(Error::request_cancelled()),
    }
}
