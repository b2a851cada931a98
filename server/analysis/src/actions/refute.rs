//! Writes countermodels: in place of the `auto` or the hole of a `refute`, and in place of the proof of a false theorem.

use super::action::Action;
use super::context::Context;
use crate::queries::occurrences::is_used;
use harrop_check::calculi::model_lines;
use harrop_check::notation::Line;
use harrop_check::proofs::{Sought, refute, seek};
use harrop_check::source::{Diagnostic, Edit, quote};
use harrop_check::statements::Scope;
use harrop_grammar::ast::{Declaration, Refutation, StepKind};
use harrop_grammar::{Span, tokens};
use harrop_kernel::Sequent;
use harrop_theory::search::Unprovable;
use std::sync::Arc;

pub(super) fn action(context: &Context, offset: u32) -> Option<Action> {
    let item = &context.item;
    if item.forbids_auto() || item.calculus().is_broken {
        return None;
    }
    match item.tree().refutation() {
        Some(refutation) => write_model(context, refutation),
        None => turn_into_refutation(context, offset),
    }
}

fn write_model(context: &Context, refutation: &Refutation) -> Option<Action> {
    let title = match (&context.item.tree().steps[..], &refutation.lines[..]) {
        ([only], []) if matches!(only.kind, StepKind::Auto) => "Write out the model that `auto` found",
        ([only], []) if matches!(only.kind, StepKind::Hole) => "Fill the hole with the model that `auto` finds",
        _ => return None,
    };
    let ground = search(context, context.item.statement().refuted()?).filter(|ground| ground.model().is_some())?;
    context.offer(title.into(), vec![body(context, refutation.sequent.span, &ground)])
}

/// It mends the failure at the cursor, or else the first.
fn turn_into_refutation(context: &Context, offset: u32) -> Option<Action> {
    let item = &context.item;
    let Declaration::Theorem { name, sequent, .. } = item.tree().declaration else { return None };
    let failures = item.diagnostics().into_iter().filter(Diagnostic::is_failure);
    let failure = failures.min_by_key(|failure| !failure.span.touches(item.span().start + offset))?;
    let (rules, goal) = (Arc::new(item.rules()), item.statement().schema()?.rule.conclusion());
    let ground = match failure.code {
        "unprovable" => search(context, goal)?,
        _ => refute(&item.earlier(context.control), &rules.arena(item.store()), &rules, goal, &[]).ok()??,
    };
    if is_used(item) || context.neighbours.mention(name.of(item.text())) {
        return None;
    }
    let keyword = Edit::new(context.absolute(tokens(item.text()).next()?.1), "refute");
    let how = if ground.model().is_some() { "with its countermodel" } else { "by `auto`" };
    let title = format!("Turn {} into a `refute`, {how}", quote(name.of(item.text())));
    let action = context.offer(title, vec![keyword, body(context, sequent.span, &ground)])?;
    Some(Action {
        mends: Some((failure.span, if failure.code == "hole" { "dead-end" } else { failure.code })),
        ..action
    })
}

/// The search of `auto`.
fn search(context: &Context, goal: &Sequent) -> Option<Unprovable> {
    let (item, rules) = (&context.item, Arc::new(context.item.rules()));
    let sought = seek(&item.earlier(context.control), &mut rules.arena(item.store()), &rules, goal, &[], Vec::new);
    if let Ok(Sought::Unprovable(ground)) = sought { Some(ground) } else { None }
}

/// Replaces all that follows the sequent.
fn body(context: &Context, sequent: Span, ground: &Unprovable) -> Edit {
    let (item, notation) = (&context.item, context.item.notation());
    let text = match ground.model() {
        Some(model) => {
            let lines: Vec<Line> =
                model_lines(model, item.calculus().rules()).iter().map(|line| Line::word(line)).collect();
            context.printer(&notation, item.store()).open_block(&lines, context.indent())
        }
        None => " by auto".into(),
    };
    Edit::new(context.absolute(sequent.at_end().to(item.tree().span.at_end())), text)
}
