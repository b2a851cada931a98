//! Whether a rule fits a goal.

use crate::statements::Schema;
use harrop_kernel::{Formula, Sequent, Store};
use harrop_theory::formulas::{terms, walk};
use harrop_theory::matching::{self, Match, Request};
use harrop_theory::rules::Silence;

const MAX_PRINCIPALS: usize = 4;

/// Whether a conclusion has so many formulas on a side that its match may take long.
pub fn is_too_wide(conclusion: &Sequent) -> bool {
    conclusion.left.len().max(conclusion.right.len()) > MAX_PRINCIPALS
}

/// The ways in which a rule fits. Those that are [general](is_general) are passed over.
pub fn fits(store: &mut Store, schema: &Schema, goal: &Sequent, silent: Silence) -> Option<Vec<Match>> {
    let rule = &schema.rule;
    if is_general(store, schema) || is_too_wide(rule.conclusion()) {
        return None;
    }
    let with = unknowns(store, &walk::asked_letters(store, rule));
    matching::find(store, Request { with: &with, ..Request::plain(rule, goal, silent) }).ok()
}

/// Each letter with one of its kind that is called `?p` or `?t`.
pub fn unknowns(store: &mut Store, letters: &[Formula]) -> Vec<(Formula, Formula)> {
    let unknown =
        |&letter: &Formula| (letter, terms::renamed(store, letter, &format!("?{}", terms::name_of(store, letter))));
    letters.iter().map(unknown).collect()
}

/// Whether a goal's connectives do not call for a rule: it fits any goal, as `Lw` does, or needs a formula, as `cut` does.
pub fn is_general(store: &Store, schema: &Schema) -> bool {
    let is_compound = |formula| !store.is_letter(store.head(formula)) && !store.has_context(formula);
    let needs_formula = schema.open_letters.iter().any(|&letter| !terms::is_term_letter(store, letter));
    let has_connective = schema.rule.conclusion().formulas().any(is_compound);
    needs_formula || !has_connective && !schema.rule.premises().is_empty()
}
