//! The formula Ax_R of a rule R in the general form.
//!
//! Empty conjunctions are left out where the paper writes `⊤ → …`, which changes neither the
//! meaning nor whether the formula is constructive. A premise is closed by `∀` over its eigenvariables, and a case by `∃`.

use super::form::Form;
use harrop_kernel::{Formula, Quantifier, Rule, Sequent, Shape, Store};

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

/// Ax_R of a rule that may have eigenvariables.
#[doc(hidden)]
pub fn of_rule(store: &mut Store, rule: &Rule, form: &Form) -> Formula {
    let fresh: Vec<Formula> = rule.fresh().collect();
    let mut close = |premise: &Sequent| {
        let own: Vec<Formula> =
            fresh.iter().copied().filter(|&it| premise.formulas().any(|member| store.occurs(it, member))).collect();
        let bind = |store: &mut Store, quantifier, body| {
            own.iter().rev().fold(body, |body, &it| store.quantify(quantifier, it, body))
        };
        if own.is_empty() {
            premise.clone()
        } else if form.is_case(premise) {
            let case = conjunction(store, &premise.left);
            Sequent::new([bind(store, Quantifier::Exists, case)], premise.sole())
        } else {
            let body = implication(store, &premise.left, premise.sole());
            Sequent::new([], [bind(store, Quantifier::All, body)])
        }
    };
    let closed = Form { premises: form.premises.iter().map(&mut close).collect(), ..form.clone() };
    formula(store, &closed)
}
