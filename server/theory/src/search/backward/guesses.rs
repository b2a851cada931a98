//! Values for the letters that a goal does not determine.

use crate::formulas::walk;
use crate::matching;
use harrop_kernel::{Formula, Rule, Sequent, Store};

/// Letters, each with its value.
pub(super) type Values = Vec<(Formula, Formula)>;

/// A rule with more open letters, or a formula with more symbols, gets no guesses.
const MAX_LETTERS: usize = 2;
const MAX_SIZE: u32 = 200;

/// No more values than this are tried for each of two letters.
const MAX_WIDTH: usize = 500;

/// Every way to give the letters these values.
pub(super) fn all(letters: &[Formula], values: &[Formula]) -> Vec<Values> {
    if letters.len() > MAX_LETTERS {
        return Vec::new();
    }
    let values = if letters.len() > 1 { &values[..values.len().min(MAX_WIDTH)] } else { values };
    letters.iter().fold(vec![Values::new()], |known, &letter| {
        let extended = |&value: &Formula| known.iter().map(move |way| [way, &[(letter, value)][..]].concat());
        values.iter().flat_map(extended).collect()
    })
}

/// Up to `most` ways that make a part of the rule one of `values`. That part is a smallest one with all the letters,
/// and its other letters get values too, so that goals do not grow.
pub(super) fn fitting(
    store: &mut Store,
    rule: &Rule,
    letters: &[Formula],
    values: &[Formula],
    most: usize,
) -> Vec<Values> {
    if letters.is_empty() {
        return vec![Values::new()];
    }
    let formulas = || rule.rows().flat_map(Sequent::formulas);
    if formulas().any(|formula| store.size(formula) > MAX_SIZE) {
        return Vec::new();
    }
    let has_all = |formula: Formula| {
        let atoms = walk::atoms(store, [formula]);
        store.size(formula) > 1 && letters.iter().all(|letter| atoms.contains(letter))
    };
    let mut parts = walk::subformulas(store, formulas());
    parts.retain(|&part| has_all(part) && !store.shape(part).parts().any(has_all));
    if parts.is_empty() {
        return all(letters, &values[..values.len().min(most)]).into_iter().take(most).collect();
    }
    let mut ways = Vec::new();
    for (value, part) in values.iter().flat_map(|&value| parts.iter().map(move |&part| (value, part))) {
        let Some(found) = matching::instance(store, part, value) else { continue };
        let way: Values = walk::atoms(store, [part]).into_iter().map(|letter| (letter, found.letter(letter))).collect();
        if !ways.contains(&way) {
            ways.push(way);
        }
        if ways.len() == most {
            break;
        }
    }
    ways
}
