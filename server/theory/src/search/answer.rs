//! What a search comes to.

use super::decide::{Decision, Logic};
use crate::rules::Calculus;
use crate::semantics::{Confirmed, Model, Referee};
use harrop_kernel::{Proof, Rule, Sequent};
use std::sync::Arc;

pub enum Answer {
    Proof(Proof),
    Unprovable(Unprovable),
    Unknown,
}

/// That a goal has no proof. It can be made in two ways only: from a [`Confirmed`] model, and by a decision procedure
/// that holds a [`Reach`].
#[derive(Clone)]
pub struct Unprovable(Option<Arc<Model>>);

impl Unprovable {
    pub(super) fn by_model(model: Confirmed) -> Unprovable {
        Unprovable(Some(Arc::new(model.into_model())))
    }

    pub(super) fn by_decision(_: Reach, decision: Decision) -> Option<Unprovable> {
        matches!(decision, Decision::Refuted(_)).then_some(Unprovable(None))
    }

    /// It is missing only if a complete search has left no budget to confirm one.
    pub fn model(&self) -> Option<&Arc<Model>> {
        self.0.as_ref()
    }
}

/// Evidence that the decision procedure for a logic is complete for a calculus and a goal.
pub(super) struct Reach(());

impl Reach {
    /// The procedure was given the goal as `decided`, and has proved the calculus's rules that are `derivable` in the logic.
    pub fn of(
        logic: Logic,
        calculus: &Calculus,
        derivable: &[Arc<Rule>],
        referee: &Referee,
        decided: &Sequent,
    ) -> Option<Reach> {
        let is_covered = |rule| logic.has_rule(calculus, rule) || derivable.iter().any(|it| Arc::ptr_eq(it, rule));
        let has_rules = calculus.primitives.iter().all(is_covered) && !calculus.has_wide_rules();
        (has_rules && referee.can_judge() && referee.goal == *decided).then_some(Reach(()))
    }
}
