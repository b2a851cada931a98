//! What the context variables of a rule can take from a goal, and from the facts given for its premises.

use super::request::{Fact, Match, Mismatch, Request, Silent};
use crate::members::{Lookup, difference, is_subset};
use harrop_kernel::{Formula, Members, Node, Sequent, Store};
use smallvec::SmallVec;

/// A context variable under a number of boxes.
pub(super) type Occurrence = (Formula, usize);

pub(super) fn occurrences(store: &Store, row: &Sequent) -> SmallVec<[Occurrence; 2]> {
    let mut found = SmallVec::new();
    row.left.iter().filter_map(|&member| store.as_context(member)).for_each(|place| found.push(place));
    found
}

pub(super) fn unboxed(store: &Store, formula: Formula, boxes: usize) -> Option<Formula> {
    (0..boxes)
        .try_fold(formula, |formula, _| if let Node::Box(inner) = store.node(formula) { Some(inner) } else { None })
}

/// Whether silent steps lead from one left side to the other.
pub fn fits(known: &[Formula], wanted: &[Formula], silent: Silent) -> bool {
    let excess = difference(known, wanted);
    (excess.is_empty() || silent.contraction && is_subset(&excess, wanted))
        && (silent.weakening || known.len() - excess.len() == wanted.len())
}

/// The formulas that a premise's contexts can take from the goal, as they stand in the premise.
/// `None` if one of them is not in the conclusion, and so takes anything.
pub(super) fn passed(store: &mut Store, premise: &Sequent, conclusion: &Sequent, goal: &Sequent) -> Option<Members> {
    let mut passed = Members::new();
    for (variable, above) in occurrences(store, premise) {
        let below = occurrences(store, conclusion).into_iter().find(|place| place.0 == variable)?.1;
        if above == below && above == 0 {
            passed.extend_from_slice(&goal.left);
        } else {
            passed.extend(
                goal.left.iter().filter_map(|&member| Some(store.boxed(unboxed(store, member, below)?, above))),
            );
        }
    }
    Some(passed)
}

/// Completes a match whose other contexts have their members, if its conclusion then fits the goal.
pub(super) fn close(store: &mut Store, request: &Request, found: &mut Match) -> Result<(), Mismatch> {
    let Request { rule, goal, silent, .. } = *request;
    let below = occurrences(store, rule.conclusion());
    let is_spare = |place: &&Occurrence| {
        let mut members = rule.premises().iter().flat_map(|row| &row.left);
        !members.any(|&member| store.as_context(member).is_some_and(|above| above.0 == place.0))
    };
    // A context that no premise mentions takes what is left, so that no weakening is called for.
    if let Some(&(spare, _)) = below.iter().filter(is_spare).min_by_key(|place| place.1) {
        let taken = if below.len() == 1 {
            Members::from_slice(&found.principals)
        } else {
            found.substitution.members(store, &rule.conclusion().left)
        };
        found.substitution.set_context(spare, from_goal(store, spare, &below, difference(&goal.left, &taken), goal));
    }
    let is_sure = silent.is_both() && below.len() <= 1;
    if is_sure || fits(&found.substitution.members(store, &rule.conclusion().left), &goal.left, silent) {
        Ok(())
    } else {
        Err(Mismatch::Structure)
    }
}

/// The most that a variable can take from the `rest` of the goal.
pub(super) fn from_goal(
    store: &mut Store,
    variable: Formula,
    below: &[Occurrence],
    rest: Members,
    goal: &Sequent,
) -> Members {
    if below == [(variable, 0)] {
        return rest;
    }
    let places: SmallVec<[usize; 2]> = below.iter().filter(|place| place.0 == variable).map(|place| place.1).collect();
    let in_goal = Lookup::new(&goal.left);
    let mut members: Members = rest.iter().filter_map(|&member| unboxed(store, member, places[0])).collect();
    members.retain(|member| places.iter().all(|&boxes| in_goal.has(store.boxed(*member, boxes))));
    if places.len() > 1 { crate::members::distinct(&members) } else { members }
}

/// The left side of a fact's instance.
fn left_of(store: &mut Store, found: &Match, facts: &[Fact], at: usize) -> Members {
    let left = &facts[at].sequent.left;
    found.facts.get(at).map_or_else(|| Members::from_slice(left), |instance| instance.members(store, left))
}

/// Gives each variable the least that makes every fact fit its premise.
pub(super) fn from_facts(store: &mut Store, request: &Request, found: &mut Match) -> Result<(), Mismatch> {
    let Request { rule, goal, facts, silent, .. } = *request;
    let below = occurrences(store, rule.conclusion());
    for (given, instance) in facts.iter().zip(&mut found.facts).filter(|pair| pair.0.is_schematic) {
        occurrences(store, given.sequent).iter().for_each(|place| instance.set_context(place.0, Members::new()));
    }
    let in_goal = Lookup::new(&goal.left);
    let mut order = SmallVec::<[usize; 4]>::new();
    (0..facts.len()).filter(|&at| !facts[at].sequent.left.is_empty()).for_each(|at| order.push(at));
    // A premise with one context leaves no choice, so those go first.
    if below.len() > 1 {
        order.sort_by_key(|&at| occurrences(store, &rule.premises()[at]).len());
    }
    for at in order {
        let row = &rule.premises()[at];
        let known = left_of(store, found, facts, at);
        let supplied = found.substitution.members(store, &row.left);
        let mut missing = difference(&known, &supplied);
        for (variable, above) in occurrences(store, row) {
            if missing.is_empty() {
                break;
            }
            let mut members =
                found.substitution.context(variable).map(|members| Members::from_slice(members)).unwrap_or_default();
            missing.retain(|member| {
                let reaches_goal = |store: &mut Store, inner| {
                    below
                        .iter()
                        .filter(|place| place.0 == variable)
                        .all(|place| in_goal.has(store.boxed(inner, place.1)))
                };
                let inner = unboxed(store, *member, above).filter(|&inner| reaches_goal(store, inner));
                members.extend(inner);
                inner.is_none()
            });
            found.substitution.set_context(variable, members);
        }
        if let Some(&member) = missing.iter().find(|member| !supplied.contains(member)) {
            return Err(Mismatch::FactLeft { fact: at, member });
        }
    }
    let mut fits_premise = |at: usize| {
        let known = left_of(store, found, facts, at);
        fits(&known, &found.substitution.members(store, &rule.premises()[at].left), silent)
    };
    if silent.is_both() || (0..facts.len()).all(&mut fits_premise) { Ok(()) } else { Err(Mismatch::Structure) }
}
