//! Short proofs of small goals, as a teacher would write them.
//!
//! From the goal alone they have no cut. To tidy a proof is to search again, with the axioms and theorems that it cites as
//! [`lemmas`], and with no rule beyond LJ that it does not use. So a tidied proof rests on no more than before.

mod lemmas;
mod search;

use super::backward::{self, Effort, Outcome, Task};
use super::joining::{is_plain, would_mislead};
use crate::build::Builder;
use crate::rules::Standard;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};
use lemmas::Lemmas;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The symbols of the largest goal, and the work for one.
const MAX_SIZE: u64 = 400;
const SHARE: u64 = 300_000;

/// For a proof with rules that the textbook does not have.
const WITHOUT_CUTS: Effort = Effort { depths: [8, 0], share: SHARE, cuts: false };

/// How many steps a cut counts for.
const CUT_WEIGHT: usize = 4;

pub(super) fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    if !is_small(builder, goal) {
        return Ok(None);
    }
    meter.share(SHARE, |meter| search::run(builder, &Lemmas::default(), goal, meter))
}

/// One with several formulas on the right is not.
fn is_small(builder: &Builder, goal: &Sequent) -> bool {
    is_plain(&builder.proofs.store, goal)
        && !goal.left.iter().any(|&member| would_mislead(&builder.proofs.store, member))
        && goal.formulas().map(|formula| u64::from(builder.proofs.store.size(formula))).sum::<u64>() <= MAX_SIZE
}

/// A proof of the right side of `goal` from some of its left: this one, or a better. The `facts` are cited by name.
pub fn tidy(
    builder: &mut Builder,
    proof: Proof,
    goal: &Sequent,
    facts: &[Proof],
    meter: &mut Meter,
) -> Result<Proof, Stuck> {
    if !builder.calculus().has_lj() || !is_small(builder, goal) {
        return Ok(proof);
    }
    let facts: FxHashSet<Proof> = facts.iter().copied().collect();
    let steps = written_steps(builder, proof, &facts);
    let is_first_order =
        |&step: &Proof| builder.proofs.sequent(step).formulas().any(|it| builder.proofs.store.is_first_order(it));
    if goal.formulas().any(|it| builder.proofs.store.is_first_order(it)) || steps.iter().any(is_first_order) {
        return Ok(proof);
    }
    let standard = |step: &Proof| standard_of(builder, *step).filter(|_| !facts.contains(step));
    if !steps.iter().any(|step| matches!(standard(step), Some(Standard::Cut | Standard::Mp))) {
        return Ok(proof);
    }
    let is_cited =
        |step: &&Proof| facts.contains(step) || standard(step).is_none() && builder.proofs.premises(**step).is_empty();
    let cited: Vec<Proof> = steps.iter().filter(is_cited).copied().collect();
    let used: FxHashSet<_> = steps.iter().filter_map(|&step| builder.proofs.rule(step)).map(Arc::as_ptr).collect();
    let has_own_rules = steps.iter().any(|step| !is_cited(&step) && standard(step).is_none());
    let calculus = builder.calculus().restricted(|rule| used.contains(&Arc::as_ptr(rule)));
    let within = &mut Builder::new(builder.proofs, &calculus);
    let by_the_book = meter.share(SHARE, |meter| {
        let lemmas = Lemmas::of(within, &cited, meter)?;
        search::run(within, &lemmas, goal, meter)
    });
    let by_own_rules = match has_own_rules {
        true => backward::focused(within, Task { goal, facts: &[] }, WITHOUT_CUTS, meter).map(Outcome::proof),
        false => Ok(None),
    };
    let mut proofs = vec![proof];
    for found in [by_the_book, by_own_rules] {
        proofs.extend(found.or_else(|stuck| if stuck.is_want_of_rule() { Ok(None) } else { Err(stuck) })?);
    }
    Ok(proofs.into_iter().min_by_key(|&proof| length(builder, proof, &facts)).unwrap_or(proof))
}

fn standard_of(builder: &Builder, step: Proof) -> Option<Standard> {
    builder.calculus().standard_of(builder.proofs.rule(step)?)
}

/// Each once, as far as the facts.
fn written_steps(builder: &Builder, proof: Proof, facts: &FxHashSet<Proof>) -> Vec<Proof> {
    let (mut steps, mut seen, mut next) = (vec![proof], FxHashSet::default(), 0);
    while let Some(&step) = steps.get(next) {
        let premises = builder.proofs.premises(step).iter().filter(|_| !facts.contains(&step));
        steps.extend(premises.filter(|&&premise| seen.insert(premise)));
        next += 1;
    }
    steps
}

fn length(builder: &Builder, proof: Proof, facts: &FxHashSet<Proof>) -> usize {
    let weight = |step: Proof| match standard_of(builder, step) {
        _ if facts.contains(&step) => 1,
        Some(Standard::Cut) => CUT_WEIGHT,
        Some(standard) if standard.is_silent() => 0,
        _ => 1,
    };
    written_steps(builder, proof, facts).into_iter().map(weight).sum()
}
