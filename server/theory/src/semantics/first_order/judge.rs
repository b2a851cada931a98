//! What makes a model with domains a countermodel.
//!
//! The goal fails at the first world, for the values that the model gives its variables. A fact holds at every world for all
//! values of its own. A rule is valid above every world: its letters may have elements of that world hidden in them, so they
//! need no value further down.

use super::defects;
use super::grounding::{Grounder, Layout, Meaning, equal, tuples};
use crate::formulas::{terms, walk};
use crate::rules::axiom::{conjunction, disjunction};
use crate::semantics::forcing;
use crate::semantics::kripke::{FALSITY, Kripke};
use crate::semantics::referee::{Objection, Referee};
use crate::semantics::shrink::generated;
use crate::semantics::truth::{self, Evaluator, Truth};
use crate::semantics::validity::{self, Violation};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Quantifier, Rule, Sequent, Shape, Store, Substitution};

/// The work that one question to the solver is charged, and each atom and value of the model adds to that.
const QUESTION_COST: usize = 3_000;
const ENTRY_COST: usize = 5;

/// A sequent as one formula, for all values of its variables. A context counts as one atom.
pub(super) fn closure(store: &mut Store, sequent: &Sequent) -> Sequent {
    let (left, right) = (conjunction(store, &sequent.left), disjunction(store, &sequent.right));
    let mut variables = walk::atoms(store, sequent.formulas());
    variables.retain(|&letter| terms::is_variable(store, letter));
    if variables.is_empty() {
        return sequent.clone();
    }
    let body = store.intern(Shape::Imp(left, right));
    Sequent::new([], [variables.into_iter().rev().fold(body, |body, it| store.quantify(Quantifier::All, it, body))])
}

pub(in crate::semantics) fn objection(
    store: &Store,
    referee: &Referee,
    model: &Kripke,
    meter: &mut Meter,
) -> Result<Option<Objection>, Stuck> {
    let store = &mut store.clone();
    let (signs, equal) = (referee.signs(store), equal(store));
    if let Some(defect) =
        model.defect().map_or_else(|| defects::find(store, model, (&signs, equal), meter), |it| Ok(Some(it)))?
    {
        return Ok(Some(Objection::Defect(defect)));
    }
    let facts: Vec<Sequent> = referee.facts.iter().map(|fact| closure(store, fact)).collect();
    for (at, row) in [&referee.goal].into_iter().chain(&facts).enumerate() {
        let Some(truth) = truth::of(store, model, row, meter)? else { return Ok(Some(Objection::Symbols)) };
        match (at, model.first_failure(&truth, row)) {
            (0, Some(0)) | (1.., None) => {}
            (0, _) => return Ok(Some(Objection::Holds)),
            _ => return Ok(Some(Objection::FactFails)),
        }
    }
    // A world is covered by one below it that has the same elements.
    let mut is_covered: Vec<bool> = model.worlds.iter().map(|world| world.is_fallible).collect();
    for root in 0..model.worlds.len() {
        if is_covered[root] {
            continue;
        }
        meter.charge(model.size() + model.terms.len())?;
        let (worlds, cone) = (model.reached(root), generated(model, root));
        worlds
            .iter()
            .for_each(|&it| is_covered[it] |= model.worlds[it].domain.len() == model.worlds[root].domain.len());
        for rule in &referee.rules {
            if let Some(mut violation) = violation(store, &cone, rule, meter)? {
                let lists = violation
                    .valuation
                    .iter_mut()
                    .map(|it| &mut it.1)
                    .chain(violation.atoms.iter_mut().map(|it| &mut it.1));
                lists.flatten().chain([&mut violation.world]).for_each(|world| *world = worlds[*world]);
                return Ok(Some(Objection::RuleFails(rule.clone(), violation)));
            }
        }
    }
    Ok(None)
}

/// With elements of the first world for the rule's variables, and with any element for a fresh one.
fn violation(store: &mut Store, model: &Kripke, rule: &Rule, meter: &mut Meter) -> Result<Option<Violation>, Stuck> {
    let letters: Vec<_> =
        walk::signs(store, rule.rows().flat_map(Sequent::formulas)).into_iter().filter(|it| !it.1.is_symbol).collect();
    let (variables, letters): (Vec<_>, Vec<_>) = letters.into_iter().partition(|letter| letter.1.is_variable());
    let (fresh, variables): (Vec<_>, Vec<_>) =
        variables.into_iter().map(|it| it.0).partition(|&it| rule.fresh().any(|own| own == it));
    let (all, multisets) = (Vec::from_iter(0..model.elements.len()), forcing::multisets(store, rule));
    // Otherwise a false equation is `⊥`, which in minimal logic may hold.
    let merges = model.worlds.iter().flat_map(|world| &world.atoms).any(|atom| atom.contains(" = ") || atom == FALSITY);
    let entries = model.terms.len() + model.worlds.iter().map(|world| world.atoms.len()).sum::<usize>();
    let count = |variables: &[Formula]| u16::try_from(variables.len()).map_err(|_| Stuck::Budget);
    for chosen in tuples(&model.worlds[0].domain, count(&variables)?) {
        meter.charge(QUESTION_COST + ENTRY_COST * entries)?;
        let mut grounder = Grounder::new(store, Layout { elements: all.len(), grows: true, merges }, meter);
        let instance = |grounder: &mut Grounder, row: &Sequent, new: &[usize]| {
            let elements = chosen.iter().chain(new).map(|&element| grounder.elements[element]);
            let values = Substitution::of_letters(variables.iter().chain(&fresh).copied().zip(elements));
            let mut row = values.sequent(grounder.store, row);
            row.left.extend(grounder.existence(new));
            grounder.sequent(&row)
        };
        let mut rows = Vec::new();
        for new in tuples(&all, count(&fresh)?) {
            rule.premises().iter().try_for_each(|row| instance(&mut grounder, row, &new).map(|row| rows.push(row)))?;
        }
        let conclusion = instance(&mut grounder, rule.conclusion(), &[])?;
        rows.extend(grounder.laws(&letters)?);
        let meanings = grounder.meanings;
        let evaluator = Evaluator::new(store, model);
        let given: Truth =
            meanings.iter().filter_map(|(atom, it)| Some((*atom, given(store, model, &evaluator, it)?))).collect();
        let rows: Vec<&Sequent> = rows.iter().chain([&conclusion]).collect();
        if let Some(mut violation) = validity::violation_of_rows(store, model, &rows, &multisets, &given, meter)? {
            for (atom, meaning) in &meanings {
                let Some(at) = violation.valuation.iter().position(|entry| entry.0 == *atom) else { continue };
                let (_, worlds) = violation.valuation.remove(at);
                violation.atoms.extend(match meaning {
                    Meaning::Holds(head, tuple) => Some((evaluator.written(*head, tuple), worlds)),
                    Meaning::Value(head, tuple, value) if worlds.contains(&0) => {
                        Some((format!("{} = {}", evaluator.written(*head, tuple), model.elements[*value]), worlds))
                    }
                    Meaning::Exists(_) | Meaning::Value(..) => None,
                });
            }
            return Ok(Some(Violation { elements: variables.into_iter().zip(chosen).collect(), ..violation }));
        }
    }
    Ok(None)
}

/// The worlds of an atom that is about no letter.
fn given(store: &Store, model: &Kripke, evaluator: &Evaluator, meaning: &Meaning) -> Option<Vec<bool>> {
    let worlds = 0..model.worlds.len();
    match *meaning {
        Meaning::Exists(element) => Some(worlds.map(|world| model.has_element(world, element)).collect()),
        Meaning::Holds(head, _) | Meaning::Value(head, ..) if store.is_letter(head) => None,
        Meaning::Holds(head, ref tuple) => Some(evaluator.predicate(head, tuple)),
        Meaning::Value(head, ref tuple, value) => {
            let is_it = evaluator.function(head, tuple) == Some(value);
            Some(worlds.map(|world| is_it || model.worlds[world].is_fallible).collect())
        }
    }
}
