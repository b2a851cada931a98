//! What follows without a quantifier rule.
//!
//! It tries the axioms of the calculus on the goal as it stands. Then it reads each formula that starts with a quantifier or a
//! sign as an atom, and has the propositional methods search. What follows among those atoms from equations comes to them as
//! further hypotheses.

use super::lemmas;
use crate::build::{Axioms, Builder};
use crate::formulas::{terms, walk};
use crate::rules::Calculus;
use crate::rules::definitions::Definition;
use crate::search::abstraction::abstracted;
use crate::search::answer::Answer;
use crate::search::backward::Task;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Proofs, Sequent};
use std::sync::Arc;

/// The work on the equations of one goal.
const EQUATIONS_SHARE: u64 = 20_000_000;

/// A search in a calculus, and in that with what Harrop derives.
pub(in crate::search) type Propositional<'a> =
    dyn FnMut(&mut Builder, &Calculus, Task, &mut Meter) -> Result<Answer, Stuck> + 'a;

/// Whether instances could add nothing but terms: the task has no quantifier, and the calculus computes, with no other axioms.
pub(super) fn suffices(proofs: &Proofs, calculus: &Calculus, axioms: &Axioms, task: Task) -> bool {
    let (store, definitions) = (&proofs.store, Definition::all(&proofs.store, calculus));
    let rows = task.rows(proofs);
    let mut own = calculus.primitives.iter().filter(|rule| rule.is_first_order() && rule.premises().is_empty());
    !definitions.is_empty()
        && walk::propositional(store, rows.flat_map(Sequent::formulas))
            .iter()
            .all(|&it| terms::quantified(store, it).is_none())
        && own
            .all(|rule| axioms.is_equational(proofs, rule) || definitions.iter().any(|it| Arc::ptr_eq(&it.rule, rule)))
}

/// `known` are proofs of further formulas from the goal's left side.
pub(super) fn prove(
    builder: &mut Builder,
    (derivable, axioms): (&Calculus, &Axioms),
    (Task { goal, facts }, known): (Task, &[Proof]),
    meter: &mut Meter,
    search: &mut Propositional,
) -> Result<Option<Proof>, Stuck> {
    let is_identity = goal.right.iter().any(|right| goal.left.contains(right));
    if let Some(proof) = (!is_identity).then(|| builder.by_first_order_rule(goal, &[])).flatten() {
        return Ok(Some(proof));
    }
    let mut found = Vec::new();
    if axioms.has_equality() && derivable.has_lj() && derivable.is_structural() {
        let builder = &mut Builder::new(builder.proofs, derivable);
        meter
            .share(EQUATIONS_SHARE, |meter| lemmas::find(builder, axioms, goal, known, &mut found, meter).map(Some))?;
    }
    let lemmas = [known, &found].concat();
    let mut proof = lemmas.iter().copied().find(|&lemma| builder.proofs.sequent(lemma).right == goal.right);
    if proof.is_none() {
        let left = goal.left.iter().copied().chain(lemmas.iter().filter_map(|&lemma| builder.right(lemma)));
        let (wider, plain) = (Sequent::new(left, goal.right.clone()), derivable.propositional_part());
        proof = abstracted(builder, Task { goal: &wider, facts }, |builder, task| {
            Ok(if let Answer::Proof(proof) = search(builder, &plain, task, meter)? { Some(proof) } else { None })
        })?;
    }
    let builder = &mut Builder::new(builder.proofs, derivable);
    proof.map(|proof| lemmas.into_iter().try_fold(proof, |proof, lemma| builder.cut(lemma, proof))).transpose()
}
