//! A goal with several formulas on the right as one with their disjunction, for the methods that know only LJ's sequents.

use crate::build::Built;
use crate::{Builder, Role, Stuck, axiom, walk};
use harrop_kernel::{Proof, Sequent, Side, Store};

/// A single-conclusion goal stays as it is. A context among several may be empty, so it is left out.
pub(super) fn join(store: &mut Store, goal: &Sequent) -> Sequent {
    if goal.is_single(store) {
        return goal.clone();
    }
    let alternatives = walk::proper(store, &goal.right);
    Sequent::new(goal.left.clone(), (!alternatives.is_empty()).then(|| axiom::disjunction(store, &alternatives)))
}

/// From a proof of the joined goal, one that silent steps take to the goal.
pub(super) fn split(builder: &mut Builder, joined: Proof, goal: &Sequent) -> Built {
    if goal.is_single(&builder.proofs.store) {
        return Ok(joined);
    }
    if !builder.kit.has(Role::WideRw) {
        return Err(Stuck::MissingRule(Role::WideRw));
    }
    let alternatives = walk::proper(&builder.proofs.store, &goal.right);
    let [others @ .., last] = &alternatives[..] else { return Ok(joined) };
    let case = |builder: &mut Builder, formula| {
        let id = builder.id(formula)?;
        builder.fit_side(id, Side::Right, &alternatives)
    };
    let (mut rest, mut cases) = (*last, case(builder, *last)?);
    for &first in others.iter().rev() {
        let premises = [case(builder, first)?, cases];
        cases = builder.left(Role::LOr, &[first, rest], &premises)?;
        rest = axiom::disjunction(&mut builder.proofs.store, &[first, rest]);
    }
    builder.cut(joined, cases)
}
