//! The short search by which Harrop derives rules and lemmas for itself.

use super::abstraction;
use super::backward::{self, Effort, Outcome, Task};
use super::decide::{Logic, with_instances};
use super::joining::{is_plain, join};
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::form::Form;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Rule, Sequent};
use std::sync::Arc;

const SHARE: u64 = 200_000;
const NEAT_SHARE: u64 = 20_000;

/// How many instances of each axiom the decision procedure gets, how many symbols those of one may have, and its work.
const INSTANCES: usize = 32;
const SYMBOLS: usize = 300;
const INSTANCES_SHARE: u64 = 600_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Rule,
    /// One of many, which the caller chains. So no cut on a subformula is needed.
    Lemma,
    /// Like a rule, but only for atoms. The other two hold for any formulas in their place.
    Instance,
}

/// A proof of a rule's conclusion from its premises, which the kernel accepts as its derivation.
pub(super) fn derivation(builder: &mut Builder, rule: &Rule, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let premises = rule.premises().iter().map(|row| builder.proofs.assume(row.clone()));
    let facts: Vec<Proof> = premises.collect::<Result<_, _>>()?;
    let found = short(builder, Task { goal: rule.conclusion(), facts: &facts }, Aim::Rule, meter)?.proof();
    let proof = found.and_then(|proof| builder.fit(proof, rule.conclusion()).ok());
    Ok(proof.filter(|&proof| builder.proofs.derives(proof, rule)))
}

/// The proof may have fewer hypotheses than the goal. It has no first-order rule.
pub(crate) fn short(builder: &mut Builder, task: Task, aim: Aim, meter: &mut Meter) -> Result<Outcome, Stuck> {
    if abstraction::is_first_order(builder, task) {
        let mut has_given_up = false;
        let proof = abstraction::abstracted(builder, task, |builder, task| {
            let outcome = short(builder, task, aim, meter)?;
            has_given_up = matches!(outcome, Outcome::GaveUp);
            Ok(outcome.proof())
        })?;
        return Ok(proof.map_or(if has_given_up { Outcome::GaveUp } else { Outcome::Exhausted }, Outcome::Proof));
    }
    if aim == Aim::Instance || !builder.calculus().has_side_conditions() {
        return search(builder, task, aim, meter);
    }
    let rows = task.rows(builder.proofs);
    let letters = walk::atoms(&builder.proofs.store, rows.flat_map(Sequent::formulas));
    let earlier = builder.proofs.store.regard_as_letters(letters);
    let outcome = search(builder, task, aim, meter);
    builder.proofs.store.regard_as_letters(earlier);
    outcome
}

fn search(builder: &mut Builder, task: Task, aim: Aim, meter: &mut Meter) -> Result<Outcome, Stuck> {
    let calculus = builder.calculus();
    let logic = Logic::within(calculus);
    let further = calculus.primitives.iter().filter(|rule| calculus.standard_of(rule).is_none()).cloned();
    let (general, others): (Vec<_>, Vec<_>) = further.partition(|rule| Form::of(&builder.proofs.store, rule).is_ok());
    // Where the decision procedure can use all that there is, the backward search only has to find a neater proof.
    let is_covered = logic.is_some() && others.is_empty() && task.facts.is_empty();
    let share = if is_covered { NEAT_SHARE } else { SHARE };
    let effort = match aim {
        Aim::Rule | Aim::Instance => Effort { depths: [4, 4], share, cuts: true },
        Aim::Lemma => Effort { depths: [3, 2], share, cuts: false },
    };
    let outcome = match backward::focused(builder, task, effort, meter)? {
        found @ Outcome::Proof(_) => return Ok(found),
        _ if is_covered => Outcome::Exhausted,
        outcome => outcome,
    };
    let last = match logic {
        None => backward::thorough(builder, task, SHARE, meter)?.map_or(Outcome::Exhausted, Outcome::Proof),
        Some(_) if general.is_empty() && !is_covered => Outcome::Exhausted,
        Some(_) if !is_plain(&builder.proofs.store, task.goal) => Outcome::Exhausted,
        Some(logic) => {
            let goal = join(&mut builder.proofs.store, task.goal);
            from_instances(builder, logic, &goal, &general, meter)?
        }
    };
    Ok(if let Outcome::Exhausted = last { outcome } else { last })
}

fn from_instances(
    builder: &mut Builder,
    logic: Logic,
    goal: &Sequent,
    rules: &[Arc<Rule>],
    meter: &mut Meter,
) -> Result<Outcome, Stuck> {
    let size = |rule: &Arc<Rule>| -> usize {
        rule.rows().flat_map(Sequent::formulas).map(|formula| builder.proofs.store.size(formula) as usize).sum()
    };
    let most = (SYMBOLS / rules.iter().map(size).fold(1, usize::max)).clamp(1, INSTANCES);
    match meter.share(INSTANCES_SHARE, |meter| with_instances(builder, logic, goal, rules, most, meter).map(Some)) {
        Ok(Some(found)) => Ok(found.map_or(Outcome::Exhausted, Outcome::Proof)),
        Ok(None) => Ok(Outcome::GaveUp),
        Err(stuck) if stuck.is_want_of_rule() => Ok(Outcome::Exhausted),
        Err(stuck) => Err(stuck),
    }
}
