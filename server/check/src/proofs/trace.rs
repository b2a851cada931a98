//! All that is known of a proof after its steps have run.

use super::outcome::Outcome;
use harrop_grammar::Span;
use harrop_grammar::ast::StepId;
use harrop_kernel::{Proof, Rule, Sequent, Substitution};
use harrop_theory::search::Unprovable;
use harrop_theory::semantics::Kripke;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The open goals of a block, as a position in a table of shared list cells.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct GoalList(Option<u32>);

#[derive(Clone, Copy)]
pub(super) struct ListCell {
    pub goal: u32,
    pub rest: GoalList,
}

/// The open goals around a step.
#[derive(Clone, Copy)]
pub struct StepState {
    pub before: GoalList,
    pub after: GoalList,
}

/// How a goal was dealt with.
pub enum By {
    Nothing,
    Proof(Proof),
    /// A rule whose premises are the goals from this position on.
    Rule(Arc<Rule>, Box<Substitution>, u32),
    /// `show`, and the goal that it left.
    Restated(u32),
}

pub struct Subgoal {
    pub sequent: Sequent,
    pub by: By,
    pub step: Option<StepId>,
    pub proof: Option<Proof>,
}

/// A `have`, and the position of the goal that it states.
#[derive(Clone, Copy)]
pub struct Stated {
    pub step: StepId,
    pub goal: u32,
}

/// A `have` or a named premise.
pub struct Fact {
    pub name: Span,
    /// Where the name can be used.
    pub scope: Span,
    /// `None` if its statement has an error.
    pub proof: Option<Proof>,
    /// `None` for a premise.
    pub have: Option<Stated>,
    /// Whether its proof has no error and no hole, and cites only such facts.
    pub is_sound: bool,
    pub uses: u32,
}

/// An `auto` that found its goal unprovable.
pub struct Refutation {
    pub step: StepId,
    pub ground: Unprovable,
}

#[derive(Default)]
pub struct Trace {
    pub root: Option<Proof>,
    /// Those of a derived rule, with a name or without.
    pub premises: Vec<Proof>,
    pub goals: Vec<Subgoal>,
    pub facts: Vec<Fact>,
    /// For each step, unless it was not reached.
    pub states: Vec<Option<StepState>>,
    /// For each block that had a goal, the goals at its end.
    pub ends: FxHashMap<StepId, GoalList>,
    pub refutations: Vec<Refutation>,
    /// That of a `refute`, as far as it is typed or as `auto` has found it. It need not be a countermodel.
    pub model: Option<Kripke>,
    pub outcome: Outcome,
    cells: Vec<ListCell>,
}

impl Trace {
    pub(super) fn new(steps: usize) -> Trace {
        Trace {
            states: vec![None; steps],
            goals: Vec::with_capacity(steps),
            facts: Vec::with_capacity(steps / 2),
            cells: Vec::with_capacity(steps),
            ..Trace::default()
        }
    }

    pub(super) fn prepend(&mut self, goal: u32, rest: GoalList) -> GoalList {
        self.cells.push(ListCell { goal, rest });
        GoalList(Some(self.cells.len() as u32 - 1))
    }

    pub(super) fn first(&self, goals: GoalList) -> Option<ListCell> {
        goals.0.map(|cell| self.cells[cell as usize])
    }

    pub fn open_goals(&self, goals: GoalList) -> impl Iterator<Item = &Subgoal> {
        let cells = std::iter::successors(self.first(goals), |cell| self.first(cell.rest));
        cells.map(|cell| &self.goals[cell.goal as usize])
    }

    pub fn state(&self, step: StepId) -> Option<StepState> {
        self.states[step.0 as usize]
    }

    /// The goal that a step worked on.
    pub fn goal_of(&self, step: StepId) -> Option<&Subgoal> {
        self.open_goals(self.state(step)?.before).next()
    }

    /// For each goal, the position of the one whose step left it. A statement has none.
    #[doc(hidden)]
    pub fn parents(&self) -> Vec<Option<u32>> {
        let mut parents = vec![None; self.goals.len()];
        for (at, goal) in self.goals.iter().enumerate() {
            let (first, count) = match &goal.by {
                By::Rule(rule, _, first) => (*first as usize, rule.premises().len()),
                By::Restated(first) => (*first as usize, 1),
                By::Nothing | By::Proof(_) => continue,
            };
            parents[first..first + count].fill(Some(at as u32));
        }
        parents
    }

    /// The fact that a `have` gives.
    pub fn fact_of(&self, step: StepId) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.have.is_some_and(|have| have.step == step))
    }

    pub fn refutation_of(&self, step: StepId) -> Option<&Unprovable> {
        self.refutations.iter().find(|refutation| refutation.step == step).map(|refutation| &refutation.ground)
    }

    /// The facts that can be named at an offset, the innermost first.
    pub fn facts_at(&self, offset: u32) -> impl Iterator<Item = &Fact> {
        self.facts.iter().rev().filter(move |fact| fact.scope.touches(offset))
    }
}
