//! Code actions and code lenses.

use super::document::Stage;
use super::requests::Job;
use super::shared::Shared;
use super::{commands, convert};
use harrop_analysis::actions::{self, Action, Effect, Mode};
use harrop_analysis::{Cancel, Control, features};
use std::time::Duration;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

/// The list of actions stops working things out after this long.
const LIST_TIME: Duration = Duration::from_millis(500);

fn convert_action(
    job: &Job,
    context: &CodeActionContext,
    Action { title, mends, effect }: Action,
) -> Option<CodeActionOrCommand> {
    let version = &job.snapshot.version;
    let client = job.buffers.client;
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
    let action = CodeAction { title: title.clone(), kind: Some(kind), diagnostics, ..CodeAction::default() };
    let command = match effect {
        Effect::Edits(edits) if client.action_literals => {
            return Some(CodeAction { edit: Some(convert::edit_of(client, version, edits)), ..action }.into());
        }
        Effect::Refused(reason) => {
            let disabled = Some(CodeActionDisabled { reason });
            return client.disabled_actions.then(|| CodeAction { disabled, ..action }.into());
        }
        _ if !client.apply_edit => return None,
        Effect::Edits(edits) => commands::application(version, title, convert::edit_of(client, version, edits)),
        Effect::Extract { offset, mode } => commands::extraction(job, title, offset, mode),
    };
    Some(if client.action_literals { CodeAction { command: Some(command), ..action }.into() } else { command.into() })
}

pub fn lenses(job: &Job) -> Option<Vec<CodeLens>> {
    let lenses = features::lenses(&job.snapshot.module).into_iter().flat_map(|lens| {
        let range = job.snapshot.version.lines.range(lens.name_span);
        let extract = (lens.can_extract && job.buffers.client.apply_edit)
            .then(|| commands::extraction(job, "extract the disjunct".into(), lens.name_span.start, Mode::Replace));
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
        let found = actions::actions(&job.snapshot.module, span, &commands::neighbours(job), &control);
        Some(found.into_iter().filter_map(|action| convert_action(job, &params.context, action)).collect())
    };
    shared.on(&params.text_document.uri, Stage::Outlined, list).await
}
