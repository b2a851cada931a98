//! Turns the fixes that diagnostics carry into actions.

use super::action::{Action, Effect};
use super::comments::keep_comments;
use super::context::{Context, Unchecked, errors};
use harrop_check::source::{Diagnostic, Edit, Fix, Space, quote};
use harrop_grammar::Span;

/// Each fix is checked before it is offered, so a large selection gets those of its first diagnostics only.
const MAX_MENDED: usize = 12;

pub(super) fn actions(context: &Context, span: Span) -> Vec<Action> {
    let diagnostics = context.module.diagnostics();
    let near = diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span));
    near.filter(|diagnostic| !diagnostic.fixes.is_empty())
        .take(MAX_MENDED)
        .flat_map(|found| mending(context, found))
        .collect()
}

/// The one that leaves the fewest errors comes first.
fn mending(context: &Context, diagnostic: &Diagnostic) -> Vec<Action> {
    let (item, _) = context.module.item_at(diagnostic.span.start);
    let context = Context { item, ..*context };
    // Text that is not read hides the errors in it and after it.
    let hides_errors = matches!(diagnostic.code, "syntax" | "unknown-name" | "misleading");
    let checked = |fix: &Fix| {
        let (title, edit) = match fix {
            Fix::Edit { title, edit } => (title.clone(), edit.clone()),
            Fix::Use(summands) => extend_use(&context, summands),
        };
        let edits = if diagnostic.code == "syntax" {
            vec![edit]
        } else {
            keep_comments(context.source(), vec![edit], Span::default())
        };
        let left = match context.checked(&edits) {
            Ok(revised) => errors(&revised).len(),
            Err(Unchecked::Error(_)) if hides_errors => usize::MAX,
            Err(_) => return None,
        };
        Some((left, Action { title, mends: Some((diagnostic.span, diagnostic.code)), effect: Effect::Edits(edits) }))
    };
    let mut actions: Vec<_> = diagnostic.fixes.iter().filter_map(checked).collect();
    actions.sort_by_key(|&(left, _)| left);
    actions.into_iter().map(|(_, action)| action).collect()
}

/// Adds to the `use` in force. If what is added is declared after it, a new `use` goes in.
fn extend_use(context: &Context, summands: &str) -> (String, Edit) {
    let old = context.calculus_text();
    let summands = if summands == "CK" { context.library_name("CK") } else { summands.into() };
    let new = match old.strip_suffix(&format!(" - {summands}")) {
        Some(whole) => whole.into(),
        None if old == "LJ" && summands == "CK" => summands.clone(),
        None => format!("{old} + {summands}"),
    };
    let names = &context.item.outline.names;
    let are_declared_by = |at: usize| {
        summands.split(" + ").all(|name| names.get(Space::Rules, name).is_none_or(|entry| entry.is_visible_at(at)))
    };
    let title = format!("Write {}", quote(&format!("use {new}")));
    let edit = match context.item.use_before().filter(|in_force| are_declared_by(in_force.at)) {
        Some(in_force) => Edit::new(in_force.name_span(), new),
        None => context.insert_before(format!("use {new}{}", context.gap())),
    };
    (title, edit)
}
