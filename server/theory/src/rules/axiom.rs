//! The formula Ax_R of a rule R in the general form.
//!
//! Empty conjunctions are left out where the paper writes `⊤ → …`, which changes neither the
//! meaning nor whether the formula is constructive.

use super::form::Form;
use harrop_kernel::{Formula, Shape, Store};

fn fold(store: &mut Store, parts: &[Formula], join: fn(Formula, Formula) -> Shape, unit: Formula) -> Formula {
    parts.iter().rev().copied().reduce(|rest, part| store.intern(join(part, rest))).unwrap_or(unit)
}

pub fn conjunction(store: &mut Store, parts: &[Formula]) -> Formula {
    fold(store, parts, Shape::And, Formula::TOP)
}

pub fn disjunction(store: &mut Store, parts: &[Formula]) -> Formula {
    fold(store, parts, Shape::Or, Formula::BOT)
}

fn implication(store: &mut Store, hypotheses: &[Formula], right: Option<Formula>) -> Formula {
    let (antecedent, consequent) = (conjunction(store, hypotheses), right.unwrap_or(Formula::BOT));
    if hypotheses.is_empty() { consequent } else { store.intern(Shape::Imp(antecedent, consequent)) }
}

/// The conjuncts of Ax_R's antecedent, and its consequent.
pub(crate) fn parts(store: &mut Store, form: &Form) -> (Vec<Formula>, Formula) {
    let others = form.premises.iter().filter(|premise| !form.is_case(premise));
    let mut hypotheses: Vec<Formula> =
        others.map(|premise| implication(store, &premise.left, premise.sole())).collect();
    hypotheses.extend(&form.conclusion.left);
    let cases: Vec<Formula> = form.cases().map(|case| conjunction(store, &case.left)).collect();
    let consequent = if form.slot.is_some() { Some(disjunction(store, &cases)) } else { form.conclusion.sole() };
    (hypotheses, consequent.unwrap_or(Formula::BOT))
}

/// Ax_R.
pub fn formula(store: &mut Store, form: &Form) -> Formula {
    let (hypotheses, consequent) = parts(store, form);
    implication(store, &hypotheses, Some(consequent))
}
