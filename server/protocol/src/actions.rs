//! Code actions.

use crate::{Job, commands, convert, structure};
use harrop_analysis::actions::{self, Action, Effect, Neighbours, Offer};
use harrop_analysis::{Control, Span};
use lsp_types::*;
use std::time::Duration;

/// The list of actions stops working things out after this long.
pub const LIST_TIME: Duration = Duration::from_millis(500);

/// The caller cancels `timed` after [`LIST_TIME`].
pub fn list(
    job: &Job,
    range: Range,
    context: &CodeActionContext,
    neighbours: &Neighbours,
    timed: &Control,
) -> CodeActionResponse {
    let [a, b] = [range.start, range.end].map(|position| job.offset(position));
    let offers = actions::offers(&job.module, Span { start: a.min(b), end: a.max(b) }, neighbours, timed);
    let convert = |offer| [why_not(job, context, &offer), convert_action(job, context, offer)];
    offers.into_iter().flat_map(convert).flatten().chain(slow_actions(job, a.min(b), context)).collect()
}

/// Those that prove something about the calculus first, and so are never worked out for a list.
fn slow_actions(job: &Job, offset: u32, context: &CodeActionContext) -> Vec<CodeActionOrCommand> {
    let (version, position) = (&job.version, job.version.lines.position(offset));
    let eliminations = actions::eliminations(&job.module, offset).into_iter().filter(|_| job.client.apply_edit);
    let eliminations = eliminations.map(|(title, reach)| commands::elimination(version, title, position, reach));
    let all = eliminations.map(|it| (it, CodeActionKind::REFACTOR_REWRITE));
    let all = all.chain(structure::action(job, offset).map(|it| (it, CodeActionKind::REFACTOR)));
    let convert = |(command, kind): (Command, CodeActionKind)| match job.client.action_literals {
        true => CodeAction {
            title: command.title.clone(),
            kind: Some(kind),
            command: Some(command),
            ..CodeAction::default()
        }
        .into(),
        false => command.into(),
    };
    all.filter(|(_, kind)| is_wanted(context, kind)).map(convert).collect()
}

fn convert_action(
    job: &Job,
    context: &CodeActionContext,
    Offer { action: Action { title, mends, effect }, focus, .. }: Offer,
) -> Option<CodeActionOrCommand> {
    let version = &job.version;
    let client = job.client;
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
    let (client, version, kind) = (job.client, &job.version, CodeActionKind::REFACTOR_REWRITE);
    let Effect::Refused(cause) = &offer.action.effect else { return None };
    let command = commands::refusal(version, "No extraction", cause, version.lines.range(offer.focus?));
    let action = CodeAction { title: command.title.clone(), command: Some(command), ..CodeAction::default() };
    (client.shows_documents && client.action_literals && is_wanted(context, &kind))
        .then(|| CodeAction { kind: Some(kind), ..action }.into())
}
