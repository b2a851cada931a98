//! Whether a rule is valid in a model with domains.
//!
//! It has to be so above every world. Its letters may have elements of that world hidden in them, and then need no value further down.

use super::grounding::{Grounder, Layout, Meaning, tuples};
use crate::formulas::walk;
use crate::semantics::forcing;
use crate::semantics::kripke::{FALSITY, Kripke};
use crate::semantics::truth::{Evaluator, Truth};
use crate::semantics::validity::{self, Violation};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Store, Substitution};
use std::sync::Arc;

/// The work that one question to the solver is charged, and each atom and value of the model adds to that.
const QUESTION_COST: usize = 3_000;
const ENTRY_COST: usize = 5;

/// The first rule that fails above some world.
pub(in crate::semantics) fn first_violation(
    store: &mut Store,
    model: &Kripke,
    rules: &[Arc<Rule>],
    meter: &mut Meter,
) -> Result<Option<(Arc<Rule>, Violation)>, Stuck> {
    // A world is covered by one below it that has the same elements.
    let mut is_covered: Vec<bool> = model.worlds.iter().map(|world| world.is_fallible).collect();
    for root in 0..model.worlds.len() {
        if is_covered[root] {
            continue;
        }
        meter.charge(model.size() + model.terms.len())?;
        let (worlds, cone) = (model.reached(root), model.generated(root));
        worlds
            .iter()
            .for_each(|&it| is_covered[it] |= model.worlds[it].domain.len() == model.worlds[root].domain.len());
        for rule in rules {
            if let Some(mut violation) = violation(store, &cone, rule, meter)? {
                let lists = violation
                    .valuation
                    .iter_mut()
                    .map(|it| &mut it.1)
                    .chain(violation.atoms.iter_mut().map(|it| &mut it.1));
                lists.flatten().chain([&mut violation.world]).for_each(|world| *world = worlds[*world]);
                return Ok(Some((rule.clone(), violation)));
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
