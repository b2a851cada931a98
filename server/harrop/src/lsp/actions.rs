//! Code actions.

use super::document::Stage;
use super::requests::Job;
use super::shared::Shared;
use super::{commands, convert};
use harrop_analysis::actions::{self, Action, Effect, Offer};
use harrop_analysis::{Cancel, Control};
use std::time::Duration;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

/// The list of actions stops working things out after this long.
const LIST_TIME: Duration = Duration::from_millis(500);

fn convert_action(
    job: &Job,
    context: &CodeActionContext,
    Offer { action: Action { title, mends, effect }, focus, .. }: Offer,
) -> Option<CodeActionOrCommand> {
    let version = &job.snapshot.version;
    let client = job.buffers.client;
    let kind = if mends.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE };
    if !is_wanted(context, &kind) {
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
            let hole = focus.filter(|_| client.shows_documents).map(|hole| version.lines.after(&edits).range(hole));
            let command = hole.map(|hole| commands::selection(version, hole));
            return Some(CodeAction { edit: Some(convert::edit_of(client, version, edits)), command, ..action }.into());
        }
        Effect::Refused(reason) => {
            let disabled = Some(CodeActionDisabled { reason });
            return client.disabled_actions.then(|| CodeAction { disabled, ..action }.into());
        }
        _ if !client.apply_edit => return None,
        Effect::Edits(edits) => commands::application(version, title, convert::edit_of(client, version, edits)),
        Effect::Extract { offset, mode } => commands::extraction(version, title, version.lines.position(offset), mode),
    };
    Some(if client.action_literals { CodeAction { command: Some(command), ..action }.into() } else { command.into() })
}

fn is_wanted(context: &CodeActionContext, kind: &CodeActionKind) -> bool {
    context.only.as_ref().is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
}

/// Menus hide a disabled action, or leave it out. This one gives the cause in its title, and leads to what is to blame.
fn why_not(job: &Job, context: &CodeActionContext, offer: &Offer) -> Option<CodeActionOrCommand> {
    let (client, version, kind) = (job.buffers.client, &job.snapshot.version, CodeActionKind::REFACTOR_REWRITE);
    let Effect::Refused(cause) = &offer.action.effect else { return None };
    let command = commands::refusal(version, "No extraction", cause, version.lines.range(offer.focus?));
    let action = CodeAction { title: command.title.clone(), command: Some(command), ..CodeAction::default() };
    (client.shows_documents && client.action_literals && is_wanted(context, &kind))
        .then(|| CodeAction { kind: Some(kind), ..action }.into())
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
        let offers = actions::offers(&job.snapshot.module, span, &commands::neighbours(job), &control);
        let convert = |offer| [why_not(job, &params.context, &offer), convert_action(job, &params.context, offer)];
        Some(offers.into_iter().flat_map(convert).flatten().collect())
    };
    shared.on(&params.text_document.uri, Stage::Outlined, list).await
}
