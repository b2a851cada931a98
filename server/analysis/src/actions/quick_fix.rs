//! Turns the fixes that diagnostics carry into actions.

use super::action::Action;
use super::context::Context;
use harrop_check::source::{Diagnostic, Edit, Fix, Space, quote};
use harrop_grammar::Span;

/// Each fix is checked before it is offered, so a large selection gets only its first ones.
const MAX_FIXES: usize = 16;

pub(super) fn actions(context: &Context, span: Span) -> Vec<Action> {
    let diagnostics = context.module.diagnostics();
    let near = diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span));
    let fixes = near.flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)));
    fixes.take(MAX_FIXES).filter_map(|(diagnostic, fix)| action(context, diagnostic, fix)).collect()
}

fn action(context: &Context, diagnostic: &Diagnostic, fix: &Fix) -> Option<Action> {
    let (item, _) = context.module.item_at(diagnostic.span.start);
    let context = Context { item, ..*context };
    let action = match fix {
        Fix::Edit { title, edit } => context.offer(title.clone(), vec![edit.clone()]),
        Fix::Use(summands) => extend_use(&context, summands),
    };
    Some(Action { mends: Some((diagnostic.span, diagnostic.code)), ..action? })
}

/// Adds to the `use` in force. If what is added is declared after it, a new `use` goes in.
fn extend_use(context: &Context, summands: &str) -> Option<Action> {
    let old = context.calculus_text();
    let summands = if summands == "CK" { context.library_name("CK") } else { summands.into() };
    let new = if old == "LJ" && summands == "CK" { summands.clone() } else { format!("{old} + {summands}") };
    let names = &context.item.outline.names;
    let are_declared_by = |at: usize| {
        summands.split(" + ").all(|name| names.get(Space::Rules, name).is_none_or(|entry| entry.is_visible_at(at)))
    };
    let title = format!("Write {}", quote(&format!("use {new}")));
    let edit = match context.item.use_before().filter(|in_force| are_declared_by(in_force.at)) {
        Some(in_force) => Edit::new(in_force.name_span(), new),
        None => context.insert_before(format!("use {new}{}", context.gap())),
    };
    context.offer(title, vec![edit])
}
