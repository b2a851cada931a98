//! Code actions, code lenses, and the command that carries out a slow extraction.

use super::convert;
use super::requests::{Job, failure};
use super::state::{Shared, Stage, Version};
use crate::files;
use harrop_analysis::actions::{self, Action, Effect, Mode, Neighbours, Refusal};
use harrop_analysis::{Cancel, Control, features};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

pub const EXTRACT_COMMAND: &str = "harrop.extract";

/// The list of actions stops working things out after this long.
const LIST_TIME: Duration = Duration::from_millis(500);

/// The argument of [`EXTRACT_COMMAND`]: the name of a theorem or a `have`, in one version of a document.
#[derive(Serialize, Deserialize)]
struct Site {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    version: Option<i32>,
    mode: Mode,
}

fn neighbours(job: &Job) -> Neighbours {
    files::neighbours(job.buffers.sources(), job.buffers.roots.clone(), job.snapshot.version.name.clone())
}

fn command(job: &Job, title: String, offset: u32, mode: Mode) -> Command {
    let version = &job.snapshot.version;
    let place = TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(version.uri.clone()),
        version.lines.position(offset),
    );
    let site = serde_json::to_value(Site { place, version: Some(version.number), mode });
    Command::new(title, EXTRACT_COMMAND.into(), Some(site.into_iter().collect()))
}

fn convert_action(
    job: &Job,
    context: &CodeActionContext,
    Action { title, mends, effect }: Action,
) -> Option<CodeActionOrCommand> {
    let version = &job.snapshot.version;
    let client = &job.buffers.client;
    let kind = if mends.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE };
    if context.only.as_ref().is_some_and(|only| only.iter().all(|wanted| !kind.as_str().starts_with(wanted.as_str()))) {
        return None;
    }
    let diagnostics = mends.map(|(span, code)| {
        let is_mended = |known: &&Diagnostic| {
            known.range == version.lines.range(span) && known.code == Some(NumberOrString::String(code.into()))
        };
        context.diagnostics.iter().filter(is_mended).cloned().collect()
    });
    let mut action = CodeAction { title, kind: Some(kind), diagnostics, ..CodeAction::default() };
    match effect {
        Effect::Edits(edits) => action.edit = Some(convert::edit_of(client, version, edits)),
        Effect::Extract { offset, mode } => action.command = Some(command(job, action.title.clone(), offset, mode)),
        Effect::Refused(reason) => {
            if client.text_document.as_ref()?.code_action.as_ref()?.disabled_support != Some(true) {
                return None;
            }
            action.disabled = Some(CodeActionDisabled { reason });
        }
    }
    Some(action.into())
}

pub fn lenses(job: &Job) -> Option<Vec<CodeLens>> {
    let lenses = features::lenses(&job.snapshot.module).into_iter().flat_map(|lens| {
        let range = job.snapshot.version.lines.range(lens.name_span);
        let extract =
            lens.can_extract.then(|| command(job, "extract the disjunct".into(), lens.name_span.start, Mode::Replace));
        let commands = std::iter::once(Command::new(lens.rests_on, String::new(), None)).chain(extract);
        commands.map(move |command| CodeLens { range, command: Some(command), data: None })
    });
    Some(lenses.collect())
}

pub async fn list(shared: &Shared, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    let runtime = tokio::runtime::Handle::current();
    let list = move |job: &Job| {
        let cancel = Cancel::default();
        let control = Control::new(&cancel, false);
        runtime.spawn(async move {
            tokio::time::sleep(LIST_TIME).await;
            cancel.set();
        });
        let span = job.snapshot.version.lines.span(params.range);
        let end = job.snapshot.module.source().len() as u32;
        let span = harrop_analysis::Span { start: span.start.min(end), end: span.end.min(end) };
        let found = actions::actions(&job.snapshot.module, span, &neighbours(job), &control);
        Some(found.into_iter().filter_map(|action| convert_action(job, &params.context, action)).collect())
    };
    shared.on(&params.text_document.uri, Stage::Outlined, list).await
}

/// An extraction's edit, and the version that it is for.
struct Extracted {
    edit: WorkspaceEdit,
    version: Version,
}

fn extract(job: &Job, offset: u32, mode: Mode) -> std::result::Result<Extracted, Refusal> {
    let found = actions::extract(&job.snapshot.module, offset, mode, &neighbours(job), &job.control)?;
    let version = job.snapshot.version.clone();
    Ok(Extracted { edit: convert::edit_of(&job.buffers.client, &version, found.edits), version })
}

pub async fn run_command(client: &Client, shared: &Shared, params: ExecuteCommandParams) -> Result<()> {
    let argument = params.arguments.into_iter().next().filter(|_| params.command == EXTRACT_COMMAND);
    let Some(Site { place, version, mode }) = argument.and_then(|argument| serde_json::from_value(argument).ok())
    else {
        return Err(Error::invalid_params(format!("expected {EXTRACT_COMMAND} with a position")));
    };
    let outcome = shared.at(place, Stage::Final, move |job, offset| {
        version.is_none_or(|version| version == job.snapshot.version.number).then(|| extract(job, offset, mode))
    });
    match outcome.await? {
        Some(Ok(Extracted { edit, version })) if shared.lock().is_current(&version) => {
            let client = client.clone();
            // A task of its own waits for the answer, even if this request is cancelled.
            let answer = tokio::spawn(async move { client.apply_edit(edit).await });
            answer.await.map_err(|_| Error::internal_error())?.map(drop)
        }
        Some(Ok(_)) | None => Err(failure("the file has changed; choose the action again".into())),
        Some(Err(Refusal::Because(cause))) => {
            client.show_message(MessageType::WARNING, format!("Nothing is extracted: {cause}.")).await;
            Ok(())
        }
        Some(Err(Refusal::Interrupted)) => Err(Error::request_cancelled()),
    }
}
