//! The decision procedure in a calculus with further rules, which it gets as instances of their Ax_R.

use super::demands::{Decider, Decision};
use super::level::{Axiom, Schema};
use super::logic::Logic;
use super::principles::Principles;
use super::system::System;
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::axiom;
use crate::rules::form::Form;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof, Rule, Sequent, Substitution};
use std::sync::Arc;

const REDUNDANCY_SHARE: u64 = 200_000;

type Rules = Vec<Arc<Rule>>;

/// The rules of the calculus that are not the logic's own: those that it derives, and those that it may not.
pub(in crate::search) fn sort_rules(
    builder: &mut Builder,
    logic: Logic,
    meter: &mut Meter,
) -> Result<(Rules, Rules), Stuck> {
    let (calculus, store) = (builder.calculus(), &mut builder.proofs.store);
    let (mut derivable, mut further) = (Vec::new(), Vec::new());
    for rule in calculus.primitives.iter().filter(|rule| !logic.has_rule(calculus, rule)) {
        let is_derivable = |meter: &mut Meter| {
            let Ok(form) = Form::of(store, rule) else { return Ok(None) };
            let goal = Sequent::new([], Some(axiom::formula(store, &form)));
            Ok(matches!(
                Decider::new(store, System::of(logic), &goal, Vec::new(), meter)?.run(meter)?,
                Decision::Proved(_)
            )
            .then_some(()))
        };
        match meter.share(REDUNDANCY_SHARE, is_derivable)? {
            Some(()) => derivable.push(rule.clone()),
            None => further.push(rule.clone()),
        }
    }
    Ok((derivable, further))
}

/// Decides the goal from up to `most` instances of each rule, made of the goal's smallest subformulas.
pub(in crate::search) fn with_instances(
    builder: &mut Builder,
    logic: Logic,
    goal: &Sequent,
    rules: &[Arc<Rule>],
    most: usize,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let store = &mut builder.proofs.store;
    let mut values = walk::subformulas(store, goal.formulas());
    values.retain(|&value| !store.has_context(value));
    values.sort_by_key(|&value| store.size(value));
    values.extend(
        [Formula::TOP, Formula::BOT].into_iter().filter(|constant| !values.contains(constant)).collect::<Vec<_>>(),
    );
    let mut axioms = Vec::new();
    for rule in rules {
        let Ok(form) = Form::of(store, rule) else { continue };
        let (letters, schema) = (walk::letters(store, rule), axiom::formula(store, &form));
        let count = |width: usize| width.saturating_pow(letters.len() as u32);
        let width = (1..=values.len().min(most)).take_while(|&width| count(width) <= most).last().unwrap_or(1);
        for tuple in 0..count(width) {
            let digits = std::iter::successors(Some(tuple), |rest| Some(rest / width)).map(|rest| values[rest % width]);
            let letters = Substitution::of_letters(letters.iter().copied().zip(digits));
            if rule.unmet(store, &letters).is_some() {
                continue;
            }
            let before = store.work();
            axioms.push(Axiom { formula: letters.formula(store, schema), schema: Schema::Rule(rule.clone(), letters) });
            meter.charge(8 * (1 + store.work() - before) as usize)?;
        }
    }
    Decider::new(store, System::of(logic), goal, axioms, meter)?.prove(builder, &Principles::default(), goal, meter)
}
