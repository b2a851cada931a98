//! The goals of a declaration that no step works on yet.

use harrop_check::proofs::{Subgoal, Trace};
use harrop_grammar::ast::{StepId, StepKind};
use harrop_grammar::{Span, Tree};
use rustc_hash::FxHashSet;

/// Where a goal's step is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Hole(StepId),
    /// At the end of a block, or after the single step of a `by`.
    After(StepId),
}

pub struct OpenGoal<'a> {
    pub goal: &'a Subgoal,
    pub gap: Gap,
    /// The `?`, the closing brace or the single step.
    pub span: Span,
}

impl OpenGoal<'_> {
    pub fn is(&self, goal: &Subgoal) -> bool {
        std::ptr::eq(self.goal, goal)
    }
}

/// In the order of the text. Those that an error has cut off from their steps are left out.
pub fn open_goals<'a>(tree: &Tree, trace: &'a Trace) -> Vec<OpenGoal<'a>> {
    let unsolved = trace.outcome.diagnostics().iter().filter(|found| found.code == "unsolved");
    let unsolved: FxHashSet<Span> = unsolved.map(|found| found.span).collect();
    let mut open = Vec::new();
    for (id, step) in (0..).map(StepId).zip(&tree.steps) {
        let brace = Span { start: step.span.end.saturating_sub(1), ..step.span };
        let (span, goals) = match step.kind {
            StepKind::Hole => {
                let goal = trace.goal_of(id).filter(|goal| goal.step == Some(id));
                open.extend(goal.map(|goal| OpenGoal { goal, gap: Gap::Hole(id), span: step.span }));
                continue;
            }
            StepKind::Block(_) => (brace, trace.ends.get(&id).copied()),
            _ => (step.span, trace.state(id).map(|state| state.after)),
        };
        let left = goals.filter(|_| unsolved.contains(&span)).into_iter().flat_map(|goals| trace.open_goals(goals));
        open.extend(left.map(|goal| OpenGoal { goal, gap: Gap::After(id), span }));
    }
    open.sort_by_key(|open| open.span.end);
    open
}
