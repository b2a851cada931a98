//! What the context variables of a rule can take from a goal, and from the facts given for its premises.

use super::occurrences::{Occurrence, Sides, occurrences};
use super::request::{Fact, Match, Mismatch, Request};
use crate::formulas::members::{Lookup, difference, distinct};
use harrop_kernel::{Formula, Members, Origin, Rule, Sequent, Shape, Side, Store, Substitution, is_at_most_one};
use smallvec::SmallVec;

/// The formulas that the contexts on one side of a premise can take from the goal, as they stand in the premise.
/// `None` if one of them is not in the conclusion, and so takes anything.
pub(super) fn passed(
    store: &mut Store,
    above: impl Iterator<Item = Occurrence>,
    below: &[Occurrence],
    goal: &Sequent,
) -> Option<Members> {
    let mut passed = Members::new();
    for above in above {
        let below = below.iter().find(|place| place.variable == above.variable)?;
        if above.is_bare() && below.is_bare() {
            passed.extend_from_slice(&goal[below.side]);
        } else {
            let moved = |&member: &Formula| Some(above.showing(store, below.value_of(store, member)?));
            passed.extend(goal[below.side].iter().filter_map(moved));
        }
    }
    Some(passed)
}

/// Completes a match whose other contexts have their members, if its conclusion then fits the goal.
pub(super) fn close(store: &mut Store, request: &Request, sides: Sides, found: &mut Match) -> Result<(), Mismatch> {
    let Request { rule, goal, silent, .. } = *request;
    let below = occurrences(store, rule.conclusion(), sides);
    let is_spare = |place: &Occurrence| {
        let mut members = rule.premises().iter().flat_map(Sequent::formulas);
        !members.any(|member| store.variable(member) == Some(place.variable))
    };
    let mut spares: SmallVec<[Occurrence; 2]> = below.iter().copied().filter(is_spare).collect();
    spares.sort_by_key(|place| place.depth(store));
    // A context that no premise mentions takes what is left, so that no weakening is called for.
    for spare in spares {
        let taken = if below.len() == 1 {
            Members::from_slice(&found.principals[spare.side])
        } else if found.substitution.context(spare.variable).is_none_or(Members::is_empty) {
            found.substitution.members(store, &rule.conclusion()[spare.side])
        } else {
            continue;
        };
        let rest = difference(&goal[spare.side], &taken);
        found.substitution.set_context(spare.variable, from_goal(store, spare, &below, rest, goal));
    }
    let mut fits = |&side: &Side| {
        silent[side].is_both() && below.len() <= 1
            || silent[side].fits(&found.substitution.members(store, &rule.conclusion()[side]), &goal[side])
    };
    if !sides.iter().all(&mut fits) {
        return Err(Mismatch::Structure);
    }
    admit(store, rule, &found.substitution)
}

/// Whether each context can stand for its members wherever the rule has it.
pub(super) fn admit(store: &Store, rule: &Rule, substitution: &Substitution) -> Result<(), Mismatch> {
    // In the proof of a rule, a `Δ` of one formula can stand only on the right.
    let suits_left =
        |&member: &Formula| store.variable(member).is_none_or(|it| matches!(store.shape(it), Shape::Context(_)));
    let on_left = || rule.premises().iter().flat_map(|row| &row.left).filter_map(|&member| store.variable(member));
    if rule.is_wide() && !on_left().filter_map(|variable| substitution.context(variable)).flatten().all(suits_left) {
        return Err(Mismatch::Structure);
    }
    let is_overfull = |(variable, members): &(Formula, Members)| {
        matches!(store.shape(*variable), Shape::Slot(_)) && !is_at_most_one(store, members)
    };
    if rule.origin() == Origin::Derived && substitution.contexts().iter().any(is_overfull) {
        return Err(Mismatch::Overfull);
    }
    Ok(())
}

/// The most that a variable can take from the `rest` of the goal's side at one of its places.
pub(super) fn from_goal(
    store: &mut Store,
    place: Occurrence,
    below: &[Occurrence],
    rest: Members,
    goal: &Sequent,
) -> Members {
    if below == [place] && place.is_bare() {
        return rest;
    }
    let places: SmallVec<[&Occurrence; 2]> = below.iter().filter(|other| other.variable == place.variable).collect();
    let in_goal = Side::BOTH.map(|side| Lookup::new(&goal[side]));
    let mut members: Members = rest.iter().filter_map(|&member| place.value_of(store, member)).collect();
    members.retain(|member| places.iter().all(|other| in_goal[other.side as usize].has(other.showing(store, *member))));
    if places.len() > 1 { distinct(&members) } else { members }
}

/// A side of a fact's instance.
fn side_of(store: &mut Store, found: &Match, facts: &[Fact], at: usize, side: Side) -> Members {
    let members = &facts[at].sequent[side];
    found.facts.get(at).map_or_else(|| Members::from_slice(members), |instance| instance.members(store, members))
}

/// Gives each variable the least that makes every fact fit its premise.
pub(super) fn from_facts(
    store: &mut Store,
    request: &Request,
    sides: Sides,
    found: &mut Match,
) -> Result<(), Mismatch> {
    let Request { rule, goal, facts, silent, .. } = *request;
    let below = occurrences(store, rule.conclusion(), sides);
    for (given, instance) in facts.iter().zip(&mut found.facts).filter(|pair| pair.0.is_schematic) {
        let places = occurrences(store, given.sequent, sides);
        places.iter().for_each(|place| instance.set_context(place.variable, Members::new()));
    }
    let in_goal = Side::BOTH.map(|side| Lookup::new(&goal[side]));
    let parts = || sides.iter().flat_map(|&side| (0..facts.len()).map(move |at| (at, side)));
    let above = |store: &Store, (at, side): (usize, Side)| {
        let mut places = occurrences(store, &rule.premises()[at], sides);
        places.retain(|place| place.side == side);
        places
    };
    let mut order = SmallVec::<[(usize, Side); 4]>::new();
    parts().filter(|&(at, side)| !facts[at].sequent[side].is_empty()).for_each(|part| order.push(part));
    // A side with one context leaves no choice, so those go first.
    if below.len() > 1 {
        order.sort_by_key(|&part| above(store, part).len());
    }
    for (at, side) in order {
        let known = side_of(store, found, facts, at, side);
        let supplied = found.substitution.members(store, &rule.premises()[at][side]);
        let mut missing = difference(&known, &supplied);
        for place in above(store, (at, side)) {
            if missing.is_empty() {
                break;
            }
            let so_far = found.substitution.context(place.variable);
            let mut members = so_far.map(|members| Members::from_slice(members)).unwrap_or_default();
            missing.retain(|member| {
                let value = place.value_of(store, *member).filter(|&value| {
                    let mut places = below.iter().filter(|other| other.variable == place.variable);
                    places.all(|other| in_goal[other.side as usize].has(other.showing(store, value)))
                });
                members.extend(value);
                value.is_none()
            });
            found.substitution.set_context(place.variable, members);
        }
        if let Some(&member) = missing.iter().find(|member| !supplied.contains(member)) {
            return Err(Mismatch::FactMember { fact: at, side, member });
        }
    }
    let fits_premise = |(at, side): (usize, Side)| {
        silent[side].is_both() || {
            let known = side_of(store, found, facts, at, side);
            silent[side].fits(&known, &found.substitution.members(store, &rule.premises()[at][side]))
        }
    };
    if parts().all(fits_premise) { Ok(()) } else { Err(Mismatch::Structure) }
}
