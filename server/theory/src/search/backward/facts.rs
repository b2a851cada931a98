//! The sequents that a focused search may cut with: the facts at hand, and instances of the calculus's axioms.
//! A rule that only makes formulas from formulas, as `Γ ⇒ □p` over `Γ ⇒ p ∧ p` does, counts as an axiom.

use super::guesses::{self, Values};
use super::task::Task;
use crate::build::{Builder, Built};
use crate::formulas::walk;
use crate::rules::Standard;
use crate::rules::form::Form;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Proof, Rule, Sequent, Shape, Side, Store, Substitution};
use std::sync::Arc;

/// How many instances of one axiom are used, and the work that each is charged.
const MAX_INSTANCES: usize = 16;
const INSTANCE_COST: usize = 200;

/// Each has one member on its right. There are none unless the calculus has the structural rules.
pub(super) fn lemmas(
    builder: &mut Builder,
    task: Task,
    values: &[Formula],
    meter: &mut Meter,
) -> Result<Vec<Proof>, Stuck> {
    let calculus = builder.calculus();
    if !calculus.is_structural() || !calculus.has_all(&[Standard::Id, Standard::Cut]) {
        return Ok(Vec::new());
    }
    let mut lemmas: Vec<Proof> = task.facts.iter().filter_map(|&fact| builder.or_bottom(fact).ok()).collect();
    lemmas.retain(|&lemma| builder.right(lemma).is_some());
    for axiom in calculus.primitives.iter().filter(|rule| calculus.standard_of(rule).is_none() && !rule.is_wide()) {
        let store = &mut builder.proofs.store;
        if !is_like_an_axiom(store, axiom) {
            continue;
        }
        meter.charge(values.len())?;
        for way in ways(store, axiom, task.goal, values) {
            meter.charge(INSTANCE_COST)?;
            lemmas.extend(instance(builder, axiom, Substitution::of_letters(way)).ok());
        }
    }
    Ok(lemmas)
}

/// Those that make a part of the axiom a subformula. Failing that, a letter at its end is the goal's right side.
fn ways(store: &mut Store, axiom: &Rule, goal: &Sequent, values: &[Formula]) -> Vec<Values> {
    let mut letters = walk::letters(store, axiom);
    let mut ways = guesses::fitting(store, axiom, &letters, values, MAX_INSTANCES);
    let consequent =
        |&formula: &Formula| if let Shape::Imp(_, rest) = store.shape(formula) { Some(rest) } else { None };
    let head =
        std::iter::successors(axiom.conclusion().sole(), consequent).last().filter(|head| letters.contains(head));
    if let Some(aim) = head.zip(goal.sole().filter(|&right| !store.has_context(right))).filter(|_| ways.is_empty()) {
        letters.retain(|&letter| letter != aim.0);
        ways = guesses::fitting(store, axiom, &letters, values, MAX_INSTANCES);
        ways.iter_mut().for_each(|way| way.push(aim));
    }
    ways
}

fn is_like_an_axiom(store: &Store, rule: &Rule) -> bool {
    let is_formula = |row: &Sequent| row.left.is_empty() && row.sole().is_some();
    rule.premises().is_empty()
        || Form::of(store, rule).is_ok_and(|form| form.slot.is_none() && form.premises.iter().all(is_formula))
}

/// The axiom with nothing on the left but its own formulas, its premises, and the antecedents of its right side.
fn instance(builder: &mut Builder, axiom: &Arc<Rule>, mut substitution: Substitution) -> Built {
    let store = &mut builder.proofs.store;
    let assumed: Members = axiom.premises().iter().flat_map(|row| substitution.members(store, &row.right)).collect();
    for (side, members) in [(Side::Left, &assumed[..]), (Side::Right, &[Formula::BOT])] {
        for variable in walk::variables(store, axiom.conclusion()[side].iter().copied()) {
            substitution.set_context(variable, members.into());
        }
    }
    let premises: Vec<Proof> = assumed.iter().map(|&formula| builder.id(formula)).collect::<Result<_, _>>()?;
    let mut written = axiom.conclusion().sole();
    let mut proof = builder.infer(axiom, substitution, &premises)?;
    while let Some(Shape::Imp(_, rest)) = written.map(|right| builder.shape(right))
        && let Some(Shape::Imp(antecedent, _)) = builder.right(proof).map(|right| builder.shape(right))
    {
        let assumed = builder.id(antecedent)?;
        proof = builder.mp(proof, assumed)?;
        written = Some(rest);
    }
    builder.or_bottom(proof)
}
