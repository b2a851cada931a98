//! Makes the kernel's proof from a finished tree of goals.

use super::elaborator::Elaborator;
use super::trace::{By, Subgoal};
use harrop_grammar::ast::StepId;
use harrop_kernel::Proof;
use harrop_theory::build::Builder;
use harrop_theory::work::Stuck;
use smallvec::SmallVec;

impl Elaborator<'_> {
    /// Proves the goals from position `first` on, the last first. One that is open, or that cannot be proved, is assumed.
    pub(super) fn build_goals(&mut self, first: usize, proof: StepId) {
        while let Some(at) = self.unbuilt.pop_if(|at| *at >= first) {
            if self.trace.goals[at].proof.is_some() {
                continue;
            }
            self.trace.goals[at].proof = match self.build(at) {
                Ok(built) => Some(built),
                Err(stuck) => {
                    self.flaws.own += 1;
                    _ = self.stuck::<()>(stuck, self.lower.tree[self.trace.goals[at].step.unwrap_or(proof)].span);
                    self.proofs.assume(self.trace.goals[at].sequent.clone()).ok()
                }
            };
        }
    }

    fn build(&mut self, at: usize) -> Result<Proof, Stuck> {
        let (up_to_it, later) = self.trace.goals.split_at_mut(at + 1);
        let proof_of = |goal: u32| later[goal as usize - at - 1].proof.ok_or(harrop_kernel::Error::PremiseCount);
        let Subgoal { sequent: wanted, by, .. } = &mut up_to_it[at];
        let mut builder = Builder::new(self.proofs, &self.rules);
        match by {
            By::Nothing => Ok(builder.proofs.assume(wanted.clone())?),
            By::Proof(proof) => Ok(*proof),
            By::Restated(goal) => builder.fit(proof_of(*goal)?, wanted),
            By::Rule(rule, substitution, first) => {
                let mut premises = SmallVec::<[Proof; 4]>::new();
                for goal in (*first..).take(rule.premises().len()) {
                    premises.push(proof_of(goal)?);
                }
                builder.conclude(rule, std::mem::take(substitution), &premises, wanted)
            }
        }
    }
}
