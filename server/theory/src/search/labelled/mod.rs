//! Proofs in IK and its extensions, by way of Simpson's labelled sequents.
//!
//! The [`search`] works on a [`tree`] of worlds, and may use a hypothesis at one world for a goal at another. CK cannot do
//! that. Each such step is derivable in CK from some instances of `DiaOr` and `BoxImp`, over the formulas that describe the
//! tree. So the search hands the instances to the decision procedure, whose proof is in the calculus's own rules.
//! The search has a growing depth, and no proof of completeness.

mod search;
mod tree;

use super::decide::{Axiom, Logic, Principles, extension};
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::Principle;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};
use rustc_hash::FxHashSet;
use search::LabelledProver;
use tree::Tree;

/// How many choices a branch may have.
const MAX_DEPTH: usize = 24;

/// The calculus has the rules of CK.
pub(super) fn prove(
    builder: &mut Builder,
    principles: &Principles,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let is_of_use = [Principle::DiaOr, Principle::BoxImp, Principle::Bb, Principle::FiveB].map(|it| principles.has(it));
    if !is_of_use.contains(&true) {
        return Ok(None);
    }
    let store = &mut builder.proofs.store;
    let modal_depth = walk::modal_depth(store, goal.formulas());
    for depth in 0..=MAX_DEPTH {
        let tree = Tree::new(principles, modal_depth + depth / 2);
        let Some(mut instances) = LabelledProver::new(store, tree, meter).run(goal, depth)? else { continue };
        let mut seen = FxHashSet::default();
        instances.retain(|&instance| principles.has(instance.0) && seen.insert(instance));
        let axioms = instances.into_iter().map(|(principle, values)| Axiom::of(store, principle, values)).collect();
        let mut decider = extension::constructive(store, Logic::Ck, principles, goal, axioms, meter)?;
        return decider.prove(builder, principles, goal, meter);
    }
    Ok(None)
}
