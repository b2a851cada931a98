//! Visser's rules, carried out by extracting twice.

use super::extract::{self, Goal, Targets, Theorems, witness};
use crate::build::{Builder, keep_apart};
use crate::formulas::walk;
use crate::judge::readings::Reading;
use crate::matching::{self, Request};
use crate::rules::{Silence, axiom};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Origin, Proof, Rule, Sequent, Shape, Store, Substitution};

/// A disjunct `A → C ∨ D` of the premise of a Visser rule.
fn main_disjunct(store: &Store, formula: Formula) -> Option<Goal> {
    let Shape::Imp(hypothesis, disjunction) = store.shape(formula) else { return None };
    let is_disjunction = matches!(store.shape(disjunction), Shape::Or(..));
    is_disjunction.then(|| Goal {
        left: Default::default(),
        hypotheses: vec![hypothesis],
        alternatives: [disjunction][..].into(),
    })
}

/// Whether the formula has a disjunct of the form `A → C ∨ D`.
pub fn has_premise_form(store: &Store, formula: Formula) -> bool {
    walk::leaves(store, &[formula]).into_iter().any(|leaf| main_disjunct(store, leaf).is_some())
}

/// The hypothesis of such a disjunct that is neither Harrop nor an implication, if there is one.
pub fn unfit_hypothesis(store: &Store, formula: Formula) -> Option<Formula> {
    walk::leaves(store, &[formula]).into_iter().find_map(|leaf| main_disjunct(store, leaf)?.unfit_hypothesis(store))
}

/// The same, under a reading.
#[doc(hidden)]
pub fn unfit_under(store: &Store, formula: Formula, reading: &Reading) -> Option<Formula> {
    walk::leaves(store, &[formula]).into_iter().find_map(|leaf| main_disjunct(store, leaf)?.unfit_under(store, reading))
}

/// The conclusion of the Visser rule that has this premise, and the rule's n.
pub fn conclusion(store: &mut Store, premise: Formula) -> Option<(Formula, usize)> {
    let (main, rest) = match store.shape(premise) {
        Shape::Or(main, rest) if main_disjunct(store, main).is_some() => (main, Some(rest)),
        Shape::Or(rest, main) => (main, Some(rest)),
        _ => (premise, None),
    };
    let goal = main_disjunct(store, main).filter(|goal| goal.unfit_hypothesis(store).is_none())?;
    let mut consequents = goal.targets(store).antecedents;
    let n = consequents.len();
    consequents.extend(store.shape(goal.alternatives[0]).parts());
    let disjuncts: Vec<Formula> =
        consequents.into_iter().map(|right| store.intern(Shape::Imp(goal.hypotheses[0], right))).collect();
    let whole = axiom::disjunction(store, &disjuncts);
    Some((rest.map_or(whole, |rest| store.intern(Shape::Or(whole, rest))), n))
}

/// How a step `visser` ends, short of being stuck.
pub enum Outcome {
    Proved(Proof),
    /// The proof establishes this formula, which is no disjunct of the goal.
    Elsewhere(Formula),
    /// Extraction reached no target.
    Nothing,
}

/// Proves `goal` from a proof of a Visser rule's premise. If that is schematic, the goal may be a
/// substitution instance of the rule's conclusion.
pub fn prove(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    premise: Proof,
    is_schematic: bool,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Outcome, Stuck> {
    let statement = builder.proofs.sequent(premise).clone();
    let Some(whole) = statement.sole() else { return Ok(Outcome::Nothing) };
    let offered = walk::disjuncts(&builder.proofs.store, &goal.right);
    let mut derive = |builder: &mut Builder, proof, targets| {
        if !builder.calculus().is_first_order() {
            return extract::derive(builder, theorems, proof, &targets, false, meter);
        }
        match witness::derive(builder, theorems, proof, &targets, witness::Depth::Disjuncts, meter)? {
            witness::Outcome::Found(derived, _) => Ok(Some(derived)),
            witness::Outcome::Nothing(_) => Ok(None),
            witness::Outcome::TooLarge => Err(Stuck::Budget),
        }
    };

    let leaves = walk::leaves(&builder.proofs.store, &[whole]);
    let first = Targets { given: statement.left.clone(), leaves, antecedents: Vec::new() };
    let Some(mut found) = derive(builder, premise, first)?.map(|derived| (derived.target, derived.proof)) else {
        return Ok(Outcome::Nothing);
    };
    let store = &mut builder.proofs.store;
    if let Some(main) = main_disjunct(store, found.0).filter(|_| !offered.contains(&found.0)) {
        let main = Goal { left: statement.left.clone(), ..main };
        let mut targets = main.targets(store);
        let all = [walk::disjuncts(store, &main.alternatives), std::mem::take(&mut targets.antecedents)].concat();
        let is_offered = |&target: &Formula| {
            let disjunct = store.intern(Shape::Imp(main.hypotheses[0], target));
            instance(store, disjunct, &offered, is_schematic).is_some()
        };
        (targets.leaves, targets.antecedents) = all.into_iter().partition(is_offered);
        targets.antecedents.retain(|&target| !main.alternatives.contains(&target));
        let Some(second) = derive(builder, found.1, targets)? else { return Ok(Outcome::Nothing) };
        found = (
            builder.intern(Shape::Imp(main.hypotheses[0], second.target)),
            builder.imp_intro(main.hypotheses[0], second.proof)?,
        );
    }
    let Some(substitution) = instance(&mut builder.proofs.store, found.0, &offered, is_schematic) else {
        return Ok(Outcome::Elsewhere(found.0));
    };
    let (proof, substitution) = keep_apart(builder.proofs, found.1, &substitution, meter)?;
    let proof = builder.redo_all(proof, &substitution, meter)?[&proof];
    let proof = builder.inject_into_any(proof, &goal.right)?;
    Ok(Outcome::Proved(builder.fit(proof, goal)?))
}

/// The substitution that makes `formula` one of `offered`.
fn instance(store: &mut Store, formula: Formula, offered: &[Formula], is_schematic: bool) -> Option<Substitution> {
    if offered.contains(&formula) || !is_schematic {
        return offered.contains(&formula).then(Substitution::default);
    }
    let rule = Rule::of_rows(store, "", Origin::Derived, Vec::new(), Sequent::new([], Some(formula))).ok()?;
    offered.iter().find_map(|&disjunct| {
        let goal = Sequent::new([], [disjunct]);
        let request = Request::plain(&rule, &goal, Silence::default());
        Some(matching::find(store, request).ok()?.pop()?.substitution)
    })
}
