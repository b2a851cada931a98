//! Whether a rule fits a goal.

use crate::statements::Schema;
use harrop_kernel::{Sequent, Shape, Store};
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
    matching::find(store, Request::plain(rule, goal, silent)).ok()
}

/// Whether a goal's connectives do not call for a rule: it fits any goal, as `Lw` does, or needs a formula, as `cut` does.
pub fn is_general(store: &Store, schema: &Schema) -> bool {
    let is_compound = |formula| !matches!(store.shape(formula), Shape::Atom(_)) && !store.has_context(formula);
    let has_connective = schema.rule.conclusion().formulas().any(is_compound);
    !schema.open_letters.is_empty() || !has_connective && !schema.rule.premises().is_empty()
}
