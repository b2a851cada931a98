//! Rewrites a result that was made with rules of LJ which its calculus lacks, where those are admissible.

use harrop_kernel::{Formula, Proof, Proofs, Rule, Sequent};
use harrop_theory::rules::Calculus;
use harrop_theory::structural::Prover;
use harrop_theory::transform::eliminate::{Cited, Eliminator, Obstacle};
use harrop_theory::transform::extract::{Derived, Lemma, Theorems};
use harrop_theory::work::{Meter, Stuck};
use std::sync::Arc;

/// The lemmas that an extraction has stated, before those of the file.
struct WithLemmas<'a>(&'a [Lemma], &'a mut dyn Theorems);

impl Theorems for WithLemmas<'_> {
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck> {
        let own = self.0.iter().find(|lemma| Arc::ptr_eq(&lemma.rule, rule));
        own.map_or_else(|| self.1.proof_of(proofs, rule), |lemma| Ok(Some(lemma.proof)))
    }
}

/// A proof of its right side from all of `left`, in the calculus, without lemmas of its own. `None` if that passes the budget of elimination.
pub(super) fn rewrite(
    proofs: &mut Proofs,
    calculus: &Calculus,
    earlier: &mut dyn Theorems,
    derived: &Derived,
    left: &[Formula],
    mut meter: Meter,
) -> Result<Option<Proof>, Stuck> {
    let may_stay = &|rule: &Arc<Rule>| derived.lemmas.iter().all(|lemma| !Arc::ptr_eq(&lemma.rule, rule));
    let cited = Cited { theorems: &mut WithLemmas(&derived.lemmas, earlier), may_stay };
    let goal = Sequent { left: left.into(), right: proofs.sequent(derived.proof).right.clone() };
    match Eliminator::new(Prover::run(proofs, calculus, false, &mut meter)?, cited)?.eliminate(derived.proof, &goal) {
        Ok(proof) => Ok(Some(proof)),
        Err(Obstacle::Stuck(Stuck::Interrupted)) => Err(Stuck::Interrupted),
        Err(_) => Ok(None),
    }
}
