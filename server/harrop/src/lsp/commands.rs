//! The commands that the server carries out: a slow extraction, an edit for a client that cannot take one in an action, and
//! a move of the cursor.

use super::convert;
use super::document::{Stage, Version};
use super::requests::{Job, failure};
use super::shared::Shared;
use crate::files;
use harrop_analysis::actions::{self, Mode, Neighbours, Obstacle, Refusal};
use harrop_analysis::{Span, clip};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

const EXTRACT: &str = "harrop.extract";
const APPLY: &str = "harrop.apply";
const REVEAL: &str = "harrop.reveal";
pub const ALL: [&str; 3] = [EXTRACT, APPLY, REVEAL];

/// How many characters of a refusal's cause go into a title.
const MAX_CAUSE: usize = 110;

const STALE: &str = "the file has changed; choose the action again";

/// The argument of [`EXTRACT`]: the name of a theorem or a `have`, in one version of a document.
#[derive(Serialize, Deserialize)]
pub struct Site {
    #[serde(flatten)]
    pub place: TextDocumentPositionParams,
    pub version: Option<i32>,
    mode: Mode,
}

/// The argument of [`APPLY`].
#[derive(Serialize, Deserialize)]
struct Prepared {
    edit: WorkspaceEdit,
    uri: Url,
    version: i32,
}

/// The argument of [`REVEAL`]: what to select, and a warning to show with it.
#[derive(Serialize, Deserialize)]
struct Shown {
    #[serde(flatten)]
    location: Location,
    message: Option<String>,
}

pub fn neighbours(job: &Job) -> Neighbours {
    files::neighbours(job.buffers.sources(), job.buffers.roots.clone(), job.snapshot.version.name.clone())
}

pub fn extraction(version: &Version, title: String, name: Position, mode: Mode) -> Command {
    let place = TextDocumentPositionParams::new(TextDocumentIdentifier::new(version.uri.clone()), name);
    let site = serde_json::to_value(Site { place, version: Some(version.number), mode });
    Command::new(title, EXTRACT.into(), Some(site.into_iter().collect()))
}

pub fn application(version: &Version, title: String, edit: WorkspaceEdit) -> Command {
    let prepared = Prepared { edit, uri: version.uri.clone(), version: version.number };
    Command::new(title, APPLY.into(), Some(vec![json!(prepared)]))
}

pub fn selection(version: &Version, range: Range) -> Command {
    let shown = Shown { location: Location::new(version.uri.clone(), range), message: None };
    Command::new("Go to the hole".into(), REVEAL.into(), Some(vec![json!(shown)]))
}

/// Its title gives the cause in short. It shows the whole, and selects what is to blame.
pub fn refusal(version: &Version, heading: &str, cause: &str, blamed: Range) -> Command {
    let shown = Shown { location: Location::new(version.uri.clone(), blamed), message: Some(refused(cause)) };
    Command::new(format!("{heading}: {}", headline(cause, MAX_CAUSE)), REVEAL.into(), Some(vec![json!(shown)]))
}

fn refused(cause: &str) -> String {
    format!("Nothing is extracted: {cause}.")
}

/// The first sentence of a message as plain text, in at most so many characters.
pub fn headline(message: &str, most: usize) -> String {
    let sentence = message.split(". ").next().unwrap_or_default().replace('`', "");
    clip(&sentence, most).into()
}

pub async fn run(client: &Client, shared: &Shared, params: ExecuteCommandParams) -> Result<()> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let prepared = match params.command.as_str() {
        EXTRACT => run_extraction(client, shared, read(argument)?).await?,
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
async fn run_extraction(client: &Client, shared: &Shared, site: Site) -> Result<Option<Prepared>> {
    let Site { place, version, mode } = site;
    let uri = place.text_document.uri.clone();
    let outcome = shared.at(place, Stage::Final, move |job, offset| {
        version.is_none_or(|version| version == job.snapshot.version.number).then(|| extract(job, offset, mode))
    });
    match outcome.await? {
        Some(Ok(Extracted { edit, version })) if shared.lock().is_current(&version) => {
            Ok(Some(Prepared { edit, uri: version.uri, version: version.number }))
        }
        Some(Ok(_)) | None => Err(failure(STALE.into())),
        Some(Err((Refusal::Because(cause), range))) => {
            reveal(client, shared, Shown { location: Location::new(uri, range), message: Some(refused(&cause)) }).await;
            Ok(None)
        }
        Some(Err((Refusal::Interrupted, _))) => Err(Error::request_cancelled()),
    }
}

/// An extraction's edit, and the version that it is for.
struct Extracted {
    edit: WorkspaceEdit,
    version: Version,
}

/// A refusal comes with what is to blame, or else with the place that was asked about.
fn extract(job: &Job, offset: u32, mode: Mode) -> std::result::Result<Extracted, (Refusal, Range)> {
    let version = job.snapshot.version.clone();
    match actions::try_extract(&job.snapshot.module, offset, mode, &neighbours(job), &job.control) {
        Ok(found) => Ok(Extracted { edit: convert::edit_of(job.buffers.client, &version, found.edits), version }),
        Err(Obstacle { refusal, blamed, .. }) => {
            Err((refusal, version.lines.range(blamed.unwrap_or(Span { start: offset, end: offset }))))
        }
    }
}
