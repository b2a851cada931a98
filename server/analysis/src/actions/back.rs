//! Takes a step back, with all that was built on it.

use super::comments::keep_comments;
use super::context::{Context, Unchecked};
use super::steps::Taken;
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::holes::hole_after;
use harrop_check::notation::{Line, Neighbours};
use harrop_check::proofs::Trace;
use harrop_check::source::{Control, Edit};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{StepId, StepKind};
use harrop_grammar::{Span, Tree};

/// Puts a hole in place of the step at an offset and of the steps for the goals that it leaves. Comments stay, and so do
/// the `have`s between those steps, which later ones may cite. The error says why nothing is changed.
pub fn take_back(module: &Module, offset: u32, control: &Control) -> Result<Taken, String> {
    let (item, offset) = module.item_at(offset);
    let context = Context { module, item, neighbours: &Neighbours::default(), control };
    let (tree, Elaboration { trace, .. }) = (item.tree(), elaborate_at_once(&item, control));
    let step = Cursor::at(tree, &trace, offset).step.filter(|&step| trace.goal_of(step).is_some());
    let step = step.ok_or("there is no step here that works on a goal")?;
    let (span, after) = with_built_on(tree, &trace, step);
    let (span, lines) = (context.absolute(span), Vec::from_iter(haves_in(&item, after).chain([Line::word("?")])));
    let edits = keep_comments(module.source(), vec![context.splice(span, &lines)], Span::default());
    let revised = context.checked(&edits).map_err(Unchecked::into_message)?;
    let focus = hole_after(&item, &edits).unwrap_or(span);
    Ok(Taken { edit: Edit::between(module.source(), revised.source()), focus })
}

/// The `have`s among some steps, as they are written.
pub(super) fn haves_in<'a>(item: &'a Item, steps: &'a [StepId]) -> impl Iterator<Item = Line> + 'a {
    let haves = steps.iter().map(|&id| &item.tree()[id]).filter(|step| matches!(step.kind, StepKind::Have { .. }));
    haves.map(|have| Line::word(have.span.of(item.text())))
}

/// The steps that follow one in its block, for as long as a goal of its making is open, after the span of it and them.
pub(super) fn with_built_on<'a>(tree: &'a Tree, trace: &Trace, step: StepId) -> (Span, &'a [StepId]) {
    let after = tree.steps.iter().find_map(|block| match &block.kind {
        StepKind::Block(steps) => Some(&steps[steps.iter().position(|&own| own == step)? + 1..]),
        _ => None,
    });
    let open = |step| trace.state(step).map(|state| trace.open_goals(state.before).count());
    let (after, before) = (after.unwrap_or_default(), open(step).unwrap_or(1));
    // After an error the goals are unknown, and a step is surely this one's only if the block had no other goal.
    let after =
        &after[..after.iter().take_while(|&&later| open(later).map_or(before == 1, |count| count >= before)).count()];
    (tree[step].span.to(tree[after.last().copied().unwrap_or(step)].span), after)
}
