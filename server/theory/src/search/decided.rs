//! What the decision procedure settles in a calculus that has one of its logics within it.

use super::decide::{Decider, Decision};
use super::kripke::Model;
use super::level::Axiom;
use super::logic::Logic;
use super::{shrink, textbook};
use crate::form::Form;
use crate::frames::{self, Frame, Validity, Witness};
use crate::{Builder, Meter, Stuck, axiom, walk};
use harrop_kernel::{Formula, Proof, Rule, Sequent, Store, Substitution};
use std::sync::Arc;

/// The work that one `auto` may do.
pub const BUDGET: u64 = 60_000_000;

const TEXTBOOK_SIZE: u64 = 400;
const TEXTBOOK_SHARE: u64 = 300_000;
const REDUNDANCY_SHARE: u64 = 200_000;
const INSTANCES_SHARE: u64 = 8_000_000;

pub enum Found {
    Proof(Proof),
    /// The search was complete. LJ, CKBox and CK give a verified countermodel too.
    Unprovable(Option<Model>),
    Unknown,
}

/// With further rules, failing to find a proof settles nothing.
pub(super) fn decide(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    let Some(logic) = Logic::within(builder.kit) else { return Ok(Found::Unknown) };
    let size: u64 = goal.formulas().map(|formula| u64::from(builder.proofs.store.size(formula))).sum();
    let short = |builder: &mut Builder, meter: &mut Meter| match size {
        ..=TEXTBOOK_SIZE => meter.share(TEXTBOOK_SHARE, |meter| textbook::prove(builder, goal, meter)),
        _ => Ok(None),
    };
    let mut decider = Decider::new(&builder.proofs.store, logic, goal, &[], meter)?;
    let world = match decider.run(meter)? {
        Decision::Proved(refutation) => {
            let proof =
                short(builder, meter)?.map_or_else(|| decider.translate(builder, refutation, goal, &[], meter), Ok)?;
            return Ok(Found::Proof(proof));
        }
        Decision::Refuted(world) => world,
    };
    let further = further_rules(builder, logic, meter)?;
    if further.is_empty() {
        return Ok(Found::Unprovable(countermodel(&builder.proofs.store, &decider, world, goal)));
    }
    if let Some(proof) = short(builder, meter)? {
        return Ok(Found::Proof(proof));
    }
    let is_general = further.iter().any(|rule| Form::of(&builder.proofs.store, rule).is_ok());
    for most in [4, 32, 512].into_iter().filter(|_| is_general) {
        let attempt = |meter: &mut Meter| with_instances(builder, logic, goal, &further, most, meter);
        if let Some(proof) = meter.share(INSTANCES_SHARE, attempt)? {
            return Ok(Found::Proof(proof));
        }
    }
    Ok(Found::Unknown)
}

/// A countermodel that the evaluator has accepted.
fn countermodel(store: &Store, decider: &Decider, world: usize, goal: &Sequent) -> Option<Model> {
    let model = decider.model(store, world)?;
    Some(shrink::shrink(store, model, goal)).filter(|model| model.refutes(store, goal))
}

/// The rules of the calculus that the logic may not derive.
fn further_rules(builder: &mut Builder, logic: Logic, meter: &mut Meter) -> Result<Vec<Arc<Rule>>, Stuck> {
    let (kit, store) = (builder.kit, &mut builder.proofs.store);
    let mut further = Vec::new();
    for rule in kit.primitives.iter().filter(|rule| !kit.role_of(rule).is_some_and(|role| logic.includes(role))) {
        let is_derivable = |meter: &mut Meter| {
            let Ok(form) = Form::of(store, rule) else { return Ok(None) };
            let goal = Sequent::new([], Some(axiom::formula(store, &form)));
            Ok(matches!(Decider::new(store, logic, &goal, &[], meter)?.run(meter)?, Decision::Proved(_)).then_some(()))
        };
        if meter.share(REDUNDANCY_SHARE, is_derivable)?.is_none() {
            further.push(rule.clone());
        }
    }
    Ok(further)
}

/// Decides the goal from up to `most` instances of each rule, made of the goal's smallest subformulas.
pub(super) fn with_instances(
    builder: &mut Builder,
    logic: Logic,
    goal: &Sequent,
    rules: &[Arc<Rule>],
    most: usize,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let store = &mut builder.proofs.store;
    let mut values = walk::subformulas(store, goal.formulas());
    values.retain(|&value| !store.is_opaque(value));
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
            let before = store.work();
            axioms.push(Axiom { formula: letters.formula(store, schema), rule: rule.clone(), letters });
            meter.charge(8 * (1 + store.work() - before) as usize)?;
        }
    }
    let mut decider = Decider::new(store, logic, goal, &axioms, meter)?;
    match decider.run(meter)? {
        Decision::Proved(refutation) => decider.translate(builder, refutation, goal, &axioms, meter).map(Some),
        Decision::Refuted(_) => Ok(None),
    }
}

/// Where a propositional rule in the general form stands between LJ and inconsistency.
#[derive(Clone, Debug)]
pub enum Standing {
    Derivable,
    /// Classically valid, and not derivable in LJ.
    Intermediate(Option<Model>),
    Inconsistent(Witness),
}

/// Decides Ax_R. `None` for a modal rule, one outside the general form, or when the budget ends.
pub fn standing(store: &mut Store, rule: &Rule, meter: &mut Meter) -> Result<Option<Standing>, Stuck> {
    let Ok(form) = Form::of(store, rule) else { return Ok(None) };
    let formula = axiom::formula(store, &form);
    if store.has_box(formula) || store.has_dia(formula) {
        return Ok(None);
    }
    match frames::formula_validity(store, formula, Frame::Reflexive) {
        Validity::Invalid(witness) => return Ok(Some(Standing::Inconsistent(witness))),
        Validity::Unknown => return Ok(None),
        Validity::Valid => {}
    }
    let goal = Sequent::new([], Some(formula));
    meter.share(BUDGET, |meter| {
        let mut decider = Decider::new(store, Logic::Lj, &goal, &[], meter)?;
        Ok(Some(match decider.run(meter)? {
            Decision::Proved(_) => Standing::Derivable,
            Decision::Refuted(world) => Standing::Intermediate(countermodel(store, &decider, world, &goal)),
        }))
    })
}
