//! Turns the fixes that diagnostics carry into actions.

use super::{Action, Context};
use harrop_check::source::{Diagnostic, Edit, Fix, Space, quote};
use harrop_grammar::Span;

/// Each fix is checked before it is offered, so a large selection gets only its first ones.
const MAX_FIXES: usize = 16;

pub(super) fn actions(context: &Context, span: Span) -> Vec<Action> {
    let diagnostics = context.module.diagnostics();
    let near =
        diagnostics.iter().filter(|diagnostic| diagnostic.span.start <= span.end && span.start <= diagnostic.span.end);
    let fixes = near.flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix))).take(MAX_FIXES);
    let action = |(diagnostic, fix): (&Diagnostic, &Fix)| {
        let context = Context { item: context.module.item_at(diagnostic.span.start).0, ..*context };
        let action = match fix {
            Fix::Edit { title, edit } => context.offer(title.clone(), vec![edit.clone()]),
            Fix::Use(summands) => extend_use(&context, summands),
        };
        action.map(|action| Action { mends: Some((diagnostic.span, diagnostic.code)), ..action })
    };
    fixes.filter_map(action).collect()
}

/// Adds to the `use` in force. If what is added is declared after it, a new `use` goes in.
fn extend_use(context: &Context, summands: &str) -> Option<Action> {
    let (outline, old) = (context.item.outline, context.calculus_text());
    let summands = if summands == "CK" { context.library_name("CK") } else { summands };
    let new = if old == "LJ" && summands == "CK" { summands.to_string() } else { format!("{old} + {summands}") };
    let is_declared_by = |at: usize| {
        summands
            .split(" + ")
            .all(|name| outline.names.get(Space::Rules, name).is_none_or(|entry| entry.is_visible_at(at)))
    };
    let title = format!("Write {}", quote(&format!("use {new}")));
    let edit = match context.item.use_before().filter(|in_force| is_declared_by(in_force.at)) {
        Some(in_force) => Edit::new(in_force.name_span(), new),
        None => context.insert_before(format!("use {new}{}", context.gap())),
    };
    context.offer(title, vec![edit])
}
