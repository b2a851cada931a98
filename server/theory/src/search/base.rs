//! The decision procedure for the logic within a calculus: LJ, CKBox, CK, BLL or PLL.

use super::answer::{Answer, Reach, Unprovable};
use super::decide::{Decider, Decision, Logic, Principles, System, sort_rules};
use super::textbook;
use crate::build::Builder;
use crate::semantics::{Referee, confirm_and_shrink};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Rule, Sequent};
use std::sync::Arc;

/// It goes on where it was stopped.
#[derive(Default)]
pub(super) struct BaseDecider {
    decider: Option<Decider>,
    further: Option<Vec<Arc<Rule>>>,
}

impl BaseDecider {
    /// Once the logic has refuted the goal: the rules that may still prove it.
    pub fn further_rules(&self) -> Option<&[Arc<Rule>]> {
        self.further.as_deref()
    }

    /// The share is for the decision alone. Its proof or its model is worth all the budget. `goal` is the `stated` one, joined.
    pub fn decide(
        &mut self,
        builder: &mut Builder,
        goal: &Sequent,
        stated: &Sequent,
        share: u64,
        meter: &mut Meter,
    ) -> Result<Answer, Stuck> {
        let calculus = builder.calculus();
        let Some(logic) = Logic::within(calculus).filter(|_| self.further.is_none()) else {
            return Ok(Answer::Unknown);
        };
        let decider = match &mut self.decider {
            Some(decider) => decider,
            none => none.insert(Decider::new(&builder.proofs.store, System::of(logic), goal, Vec::new(), meter)?),
        };
        // Where the logic is the whole calculus, no other method can do better.
        let share =
            if calculus.primitives.iter().all(|rule| logic.has_rule(calculus, rule)) { u64::MAX } else { share };
        let Some(decision) = meter.share(share, |meter| decider.run(meter).map(Some))? else {
            return Ok(Answer::Unknown);
        };
        let Decision::Refuted(world) = decision else {
            let proof = match textbook::prove(builder, goal, meter)? {
                None => decider.prove(builder, &Principles::default(), goal, meter)?,
                short => short,
            };
            return Ok(proof.map_or(Answer::Unknown, Answer::Proof));
        };
        let (derivable, further) = sort_rules(builder, logic, meter)?;
        if !self.further.insert(further).is_empty() {
            return Ok(Answer::Unknown);
        }
        let store = &builder.proofs.store;
        let referee = Referee::new(store, calculus, stated, Vec::new());
        let confirm = |meter: &mut Meter| {
            let model = decider.unfold(store, world, meter)?;
            confirm_and_shrink(store, &referee, &model, logic.conditions(), meter).map(Some)
        };
        let unprovable = match meter.share(u64::MAX, confirm)? {
            // A model that the referee rejects shows that the decision was about something else.
            Some(judged) => judged.map(Unprovable::by_model),
            None => Reach::of(logic, calculus, &derivable, &referee, goal)
                .and_then(|reach| Unprovable::by_decision(reach, decision)),
        };
        Ok(unprovable.map_or(Answer::Unknown, Answer::Unprovable))
    }
}
