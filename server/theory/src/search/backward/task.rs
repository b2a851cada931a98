//! What a backward search is asked.

use crate::build::Builder;
use crate::formulas::walk;
use harrop_kernel::{Formula, Proof, Proofs, Sequent};

/// A goal, and the sequents that may be used as they stand.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub goal: &'a Sequent,
    pub facts: &'a [Proof],
}

impl Task<'_> {
    /// What the facts prove, and then the goal.
    pub(crate) fn rows<'r>(&'r self, proofs: &'r Proofs) -> impl Iterator<Item = &'r Sequent> {
        self.facts.iter().map(|&fact| proofs.sequent(fact)).chain([self.goal])
    }

    /// The formulas that an open letter may stand for.
    pub(super) fn subformulas(&self, builder: &Builder) -> Vec<Formula> {
        let proofs = &*builder.proofs;
        let known = self.facts.iter().flat_map(|&fact| proofs.sequent(fact).formulas());
        let mut values = walk::subformulas(&proofs.store, self.goal.formulas().chain(known));
        values.retain(|&value| !proofs.store.has_context(value));
        values
    }
}
