//! Whether a goal of an unfinished proof can still be proved.

use harrop_check::proofs::{MAX_FACTS, Sought, Subgoal, Trace, refute, seek};
use harrop_check::statements::Scope;
use harrop_check::workspace::{EarlierProofs, Item};
use harrop_kernel::{Proof, Proofs};
use harrop_theory::rules::Calculus;
use harrop_theory::search::Unprovable;
use harrop_theory::work::Stuck;
use std::sync::Arc;

pub struct Prospects<'a> {
    item: &'a Item<'a>,
    trace: &'a Trace,
    earlier: &'a EarlierProofs<'a>,
    rules: Arc<Calculus>,
}

/// Why a goal cannot be proved.
pub enum Cause<'a> {
    /// It is that of the theorem or `have`.
    Itself,
    Statement,
    /// The step at this goal, which is not refuted, leaves a goal that is.
    Step {
        goal: &'a Subgoal,
        was_provable: bool,
    },
}

impl<'a> Prospects<'a> {
    /// `None` if the calculus has an error, so that search does not know all its rules, or if `auto` is forbidden.
    pub fn new(item: &'a Item<'a>, trace: &'a Trace, earlier: &'a EarlierProofs<'a>) -> Option<Self> {
        (!item.calculus().is_broken && !item.forbids_auto()).then(|| Prospects {
            item,
            trace,
            earlier,
            rules: Arc::new(item.rules()),
        })
    }

    /// That the goal does not follow from its assumptions.
    pub fn refutation(&self, proofs: &Proofs, goal: &Subgoal) -> Result<Option<Unprovable>, Stuck> {
        match self.assumptions(proofs, goal) {
            Some(facts) if facts.len() <= MAX_FACTS => refute(self.earlier, proofs, &self.rules, &goal.sequent, &facts),
            _ => Ok(None),
        }
    }

    /// For the goal at a position of the trace, which is refuted. `parents` are those of the trace. Bisection keeps
    /// the searches few, however long the way to the statement is.
    pub fn cause(&self, proofs: &mut Proofs, parents: &[Option<u32>], at: usize) -> Result<Cause<'a>, Stuck> {
        let downward = std::iter::successors(Some(at as u32), |&at| parents[at as usize]);
        let path: Vec<&Subgoal> = downward.map(|at| &self.trace.goals[at as usize]).collect();
        let (mut refuted, mut open) = (0, path.len() - 1);
        if open == 0 || self.refutation(proofs, path[open])?.is_some() {
            return Ok(if open == 0 { Cause::Itself } else { Cause::Statement });
        }
        while open - refuted > 1 {
            let middle = refuted.midpoint(open);
            match self.refutation(proofs, path[middle])? {
                Some(_) => refuted = middle,
                None => open = middle,
            }
        }
        Ok(Cause::Step { goal: path[open], was_provable: self.is_provable(proofs, path[open])? })
    }

    /// Whether `auto` would prove it from its assumptions.
    fn is_provable(&self, proofs: &mut Proofs, goal: &Subgoal) -> Result<bool, Stuck> {
        let mut facts = self.assumptions(proofs, goal).unwrap_or_default();
        facts.truncate(MAX_FACTS);
        Ok(matches!(seek(self.earlier, proofs, &self.rules, &goal.sequent, &[], || facts.clone())?, Sought::Proof(_)))
    }

    /// The premises and the unproved `have`s in scope at the goal's step. `None` if one of them has no statement.
    pub fn assumptions(&self, proofs: &Proofs, goal: &Subgoal) -> Option<Vec<Proof>> {
        let in_scope = self.trace.facts_at(self.item.tree()[goal.step?].span.start);
        let mut facts: Vec<Proof> = in_scope.map(|fact| fact.proof).collect::<Option<_>>()?;
        facts.retain(|&fact| proofs.rests_on_assumption(fact) && !self.trace.premises.contains(&fact));
        facts.extend(&self.trace.premises);
        Some(facts)
    }
}
