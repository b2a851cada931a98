//! Carries out the commands, by asking the client to edit a document or to show a place.

use super::document::Stage;
use super::requests::failure;
use super::shared::Shared;
use harrop_analysis::actions::Neighbours;
use harrop_analysis::admissible::Admissibility;
use harrop_protocol::commands::{
    ADMISSIBLE, ALL, APPLY, ELIMINATE, EXTRACT, Extracted, Prepared, REVEAL, Shown, eliminate, extract_as_wished,
};
use harrop_protocol::panel::Params;
use harrop_protocol::{Job, structure};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

const STALE: &str = "the file has changed; choose the action again";

pub async fn run(client: &Client, shared: &Shared, params: ExecuteCommandParams) -> Result<()> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let prepared = match params.command.as_str() {
        EXTRACT => rewrite(client, shared, read(argument)?, extract_as_wished).await?,
        ELIMINATE => rewrite(client, shared, read(argument)?, eliminate).await?,
        ADMISSIBLE => {
            let report = study(shared, read(argument)?).await?;
            client.show_message(MessageType::INFO, structure::summary(&report)).await;
            None
        }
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
        return Err(failure(
            "this editor takes no edits from a server; use `harrop extract` or `harrop eliminate` with `--write`"
                .into(),
        ));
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

/// It needs no proof of the file, and stops at any edit.
pub async fn study(shared: &Shared, Params { place, version, own }: Params<structure::Wish>) -> Result<Admissibility> {
    let report =
        shared.at_version(place, version, Stage::Outlined, |job, offset| Some(structure::report(job, offset, own)));
    report.await?.unwrap_or_else(|| Err(structure::NO_CALCULUS.into())).map_err(failure)
}

/// `None` if the user has been told why there is nothing to apply.
async fn rewrite<T: Send + 'static>(
    client: &Client,
    shared: &Shared,
    Params { place, version, own }: Params<T>,
    work: fn(&Job, u32, T, &Neighbours) -> Extracted,
) -> Result<Option<Prepared>> {
    let stage = shared.stage_that_settles(&place).await?;
    let outcome = shared.across(place, stage, move |job, buffers, offset| {
        let is_meant = version.is_none_or(|version| version == job.version.number);
        is_meant.then(|| (work(job, offset, own, &buffers.neighbours(&job.version)), job.version.clone()))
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
