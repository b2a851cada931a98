//! What a search comes to.

use super::decide::{Decision, Logic};
use super::exhaust::{Exhausted, Exhaustion};
use crate::rules::Calculus;
use crate::semantics::{Confirmed, Kripke, Referee};
use harrop_kernel::{Proof, Rule, Sequent};
use std::sync::Arc;

pub enum Answer {
    Proof(Proof),
    Unprovable(Unprovable),
    Unknown,
}

/// That a goal has no proof. It can be made in three ways only: from a [`Confirmed`] model, by a decision procedure that holds a
/// [`Reach`], and from a search that is [`Exhausted`].
#[derive(Clone)]
pub struct Unprovable(Ground);

#[derive(Clone)]
enum Ground {
    Model(Arc<Kripke>),
    /// It has left no budget to confirm a model.
    Decision,
    Exhaustion(Exhaustion),
}

impl Unprovable {
    pub(super) fn by_model(model: Confirmed) -> Unprovable {
        Unprovable(Ground::Model(Arc::new(model.into_model())))
    }

    pub(super) fn by_decision(_: Reach, decision: Decision) -> Option<Unprovable> {
        matches!(decision, Decision::Refuted(_)).then_some(Unprovable(Ground::Decision))
    }

    pub(super) fn by_exhaustion(exhausted: Exhausted) -> Unprovable {
        Unprovable(Ground::Exhaustion(exhausted.how()))
    }

    pub fn model(&self) -> Option<&Kripke> {
        if let Ground::Model(model) = &self.0 { Some(model) } else { None }
    }

    pub fn exhaustion(&self) -> Option<Exhaustion> {
        if let Ground::Exhaustion(how) = self.0 { Some(how) } else { None }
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
        (has_rules && referee.has_usual_symbols() && referee.goal == *decided).then_some(Reach(()))
    }
}
