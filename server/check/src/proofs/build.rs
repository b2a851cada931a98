//! Makes the kernel's proof from a finished tree of goals.

use super::elaborator::Elaborator;
use super::trace::{By, Subgoal};
use harrop_grammar::ast::StepId;
use harrop_kernel::{Proof, Rule, Sequent, Substitution};
use harrop_theory::{Builder, Stuck};
use smallvec::SmallVec;
use std::sync::Arc;

impl Elaborator<'_> {
    /// Proves the goals from position `first` on, the last first. One that is open, or that cannot be proved, is assumed.
    pub(super) fn build_goals(&mut self, first: usize, proof: StepId) {
        for at in (first..self.trace.goals.len()).rev() {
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
        let mut builder = Builder { proofs: self.proofs, kit: &self.kit };
        match by {
            By::Nothing => Ok(builder.proofs.assume(wanted.clone())?),
            By::Proof(proof) => Ok(*proof),
            By::Restated(goal) => builder.fit(proof_of(*goal)?, wanted),
            By::Rule(rule, substitution, first) => {
                let mut premises = SmallVec::<[Proof; 4]>::new();
                for goal in (*first..).take(rule.premises().len()) {
                    premises.push(proof_of(goal)?);
                }
                conclude(&mut builder, rule, std::mem::take(substitution), &premises, wanted)
            }
        }
    }
}

/// Proves `wanted` by one instance of a rule, with silent steps around it where it needs them.
pub(super) fn conclude(
    builder: &mut Builder,
    rule: &Arc<Rule>,
    substitution: Substitution,
    premises: &[Proof],
    wanted: &Sequent,
) -> Result<Proof, Stuck> {
    let store = &builder.proofs.store;
    if rule.structural().is_some() && substitution.letters().iter().any(|pair| store.is_opaque(pair.1)) {
        return builder.fit(premises[0], wanted);
    }
    // Most steps fit exactly, and then the kernel's own instantiation is the only one.
    builder.proofs.try_infer(rule, substitution, premises, wanted.clone()).or_else(|refusal| {
        let proof = builder.instance(rule, refusal.1, premises)?;
        builder.fit(proof, wanted)
    })
}
