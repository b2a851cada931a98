//! A goal with several formulas on the right as one with their disjunction, for the methods that know only LJ's sequents.

use crate::build::{Builder, Built};
use crate::formulas::walk;
use crate::rules::{Standard, axiom};
use crate::work::Stuck;
use harrop_kernel::{Formula, Members, Proof, Sequent, Side, Store};

/// Whether it has one conclusion at most. A context there counts as one, unless it is on the left too: `Γ ⇒ Γ` is no identity.
pub(super) fn is_plain(store: &Store, goal: &Sequent) -> bool {
    let is_on_left = |sole| goal.left.iter().any(|&member| store.variable(member) == Some(sole));
    goal.is_single(store) && !goal.sole().is_some_and(|sole| store.has_context(sole) && is_on_left(sole))
}

/// Whether those methods would take a member on the left apart, though it is a context: `◇Γ`, or `¬Γ`.
pub(super) fn would_mislead(store: &Store, member: Formula) -> bool {
    store.has_context(member) && (store.has_dia(member) || walk::is_negated_context(store, member))
}

/// The right side of a plain goal stays as it is. Any other context there may be empty, so it is left out, like those
/// that would mislead.
pub(super) fn join(store: &mut Store, goal: &Sequent) -> Sequent {
    let left: Members = goal.left.iter().copied().filter(|&member| !would_mislead(store, member)).collect();
    if is_plain(store, goal) {
        return Sequent { left, right: goal.right.clone() };
    }
    let alternatives = walk::proper(store, &goal.right);
    Sequent::new(left, (!alternatives.is_empty()).then(|| axiom::disjunction(store, &alternatives)))
}

/// From a proof of the joined goal, one that silent steps take to the goal.
pub(super) fn split(builder: &mut Builder, joined: Proof, goal: &Sequent) -> Built {
    if is_plain(&builder.proofs.store, goal) {
        return Ok(joined);
    }
    if !builder.calculus().has(Standard::WideRw) {
        return Err(Stuck::MissingRule(Standard::WideRw));
    }
    let alternatives = walk::proper(&builder.proofs.store, &goal.right);
    let [others @ .., last] = &alternatives[..] else { return Ok(joined) };
    // Each case takes two steps with all the alternatives.
    builder.require_room(alternatives.len().saturating_mul(2 * alternatives.len()))?;
    let case = |builder: &mut Builder, formula| {
        let id = builder.id(formula)?;
        builder.fit_side(id, Side::Right, &alternatives)
    };
    let (mut rest, mut cases) = (*last, case(builder, *last)?);
    for &first in others.iter().rev() {
        let premises = [case(builder, first)?, cases];
        cases = builder.left(Standard::LOr, &[first, rest], &premises)?;
        rest = axiom::disjunction(&mut builder.proofs.store, &[first, rest]);
    }
    builder.cut(joined, cases)
}
