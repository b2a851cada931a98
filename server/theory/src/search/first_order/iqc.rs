//! Fits a task to the two methods that build with the rules of IQC, and their proofs to the task.
//!
//! They know one conclusion, which is no context. The facts come to them as further hypotheses.

use super::instances::InstanceProver;
use super::teacher;
use crate::build::{Axioms, Builder, Built, Quantifiers};
use crate::search::joining;
use crate::semantics::Structure;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof, Sequent, Store};

type Attempt = Result<Option<Proof>, Stuck>;

pub(super) struct Iqc<'a> {
    quantifiers: Quantifiers,
    stated: &'a Sequent,
    /// Proofs of further formulas from its left side.
    known: Vec<Proof>,
    /// The right side as one member, and the goal that the methods get.
    joined: Option<Formula>,
    goal: Sequent,
    prover: Option<InstanceProver>,
}

impl<'a> Iqc<'a> {
    /// `None` unless the builder's calculus has those rules.
    pub fn new(builder: &mut Builder, stated: &'a Sequent, known: &[Proof]) -> Option<Self> {
        let calculus = Some(builder.calculus()).filter(|calculus| calculus.has_lj() && calculus.is_structural())?;
        let quantifiers = Quantifiers::of(&builder.proofs.store, calculus)?;
        let joined = joining::join(&mut builder.proofs.store, stated);
        let left = joined.left.iter().copied().chain(known.iter().filter_map(|&fact| builder.right(fact)));
        let right = joined.sole().filter(|&right| !builder.proofs.store.has_context(right));
        let goal = Sequent::new(left, [right.unwrap_or(Formula::BOT)]);
        Some(Iqc { quantifiers, stated, known: known.to_vec(), joined: joined.sole(), goal, prover: None })
    }

    pub fn teach(&self, builder: &mut Builder, axioms: &Axioms, share: u64, meter: &mut Meter) -> Attempt {
        let proof = teacher::prove(builder, (&self.quantifiers, axioms), &self.goal, share, meter)?;
        proof.map(|proof| self.restate(builder, proof)).transpose()
    }

    pub fn prove(&mut self, builder: &mut Builder, axioms: &Axioms, share: u64, meter: &mut Meter) -> Attempt {
        let prover = match &mut self.prover {
            Some(prover) => prover,
            none => none.insert(InstanceProver::new(builder, &self.quantifiers, axioms, &self.goal, meter)?),
        };
        let proof = prover.prove(builder, &self.quantifiers, &self.goal, share, meter)?;
        proof.map(|proof| self.restate(builder, proof)).transpose()
    }

    /// A candidate for a countermodel, if the prover has come upon a new one.
    pub fn take_remains(&mut self, store: &Store) -> Option<Structure> {
        self.prover.as_mut()?.take_remains(store)
    }

    fn restate(&self, builder: &mut Builder, proof: Proof) -> Built {
        let proof = self.known.iter().try_fold(proof, |proof, &fact| builder.cut(fact, proof))?;
        let proof = builder.explode(proof, self.joined)?;
        joining::split(builder, proof, self.stated)
    }
}
