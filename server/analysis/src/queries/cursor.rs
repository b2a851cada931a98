//! Where the cursor is in a proof, and the goals there.

use harrop_check::proofs::{By, GoalList, Subgoal, Trace};
use harrop_check::source::Control;
use harrop_check::workspace::{Elaboration, Item};
use harrop_grammar::Tree;
use harrop_grammar::ast::{Step, StepId, StepKind};

/// Runs a declaration's steps again, without waiting for any search that is not cached.
pub fn elaborate_at_once<'a>(item: &Item<'a>, control: &Control) -> Elaboration<'a> {
    item.elaborate(&Control::new(&control.cancel, true))
}

#[derive(Default)]
pub struct Cursor {
    /// `None` where an earlier error leaves the goals unknown.
    pub goals: Option<GoalList>,
    /// The simple step that it touches.
    pub step: Option<StepId>,
    /// The innermost `have` around it.
    pub have: Option<StepId>,
}

impl Cursor {
    pub fn at(tree: &Tree, trace: &Trace, offset: u32) -> Cursor {
        let mut cursor = Cursor::default();
        let mut next = tree.declaration.proof();
        while let Some(id) = next.take() {
            match &tree[id].kind {
                StepKind::Have { proof, .. } => {
                    cursor.have = Some(id);
                    next = Some(*proof);
                }
                StepKind::Block(steps) => {
                    let ahead = steps.iter().find(|&&step| offset < tree[step].span.end || is_in(&tree[step], offset));
                    match ahead {
                        Some(&step) if is_in(&tree[step], offset) => next = Some(step),
                        Some(&step) => cursor.goals = trace.state(step).map(|state| state.before),
                        None => cursor.goals = trace.ends.get(&id).copied(),
                    }
                }
                _ => {
                    cursor.step = Some(id);
                    cursor.goals = goals_in_step(tree, trace, id, offset);
                }
            }
        }
        cursor
    }

    pub fn open_goals<'a>(&self, trace: &'a Trace) -> impl Iterator<Item = &'a Subgoal> {
        self.goals.into_iter().flat_map(|goals| trace.open_goals(goals))
    }
}

/// The ends of a step count as in it, but a cursor is in a block only between its braces.
fn is_in(step: &Step, offset: u32) -> bool {
    match step.kind {
        StepKind::Block(_) => step.span.start < offset && offset < step.span.end,
        _ => step.span.touches(offset),
    }
}

/// In a step the goals are those before it; at its end, those after it, unless it is a hole or has failed.
fn goals_in_step(tree: &Tree, trace: &Trace, id: StepId, offset: u32) -> Option<GoalList> {
    let has_failed = trace.goal_of(id).is_some_and(|goal| matches!(goal.by, By::Nothing));
    let is_past = offset >= tree[id].span.end && !has_failed && !matches!(tree[id].kind, StepKind::Hole);
    trace.state(id).map(|state| if is_past { state.after } else { state.before })
}
