//! Whether a rule fits a goal.

use crate::statements::Schema;
use harrop_kernel::{Node, Sequent, Store};
use harrop_theory::matching::{self, Match, Request, Silent};

/// Rules with more formulas on the left are not tried, as their match may take long.
const MAX_PRINCIPALS: usize = 4;

/// The ways in which a rule fits. Those that fit any goal, such as `cut` and `Lw`, are passed over.
pub fn fits(store: &mut Store, schema: &Schema, goal: &Sequent, silent: Silent) -> Option<Vec<Match>> {
    let rule = &schema.rule;
    let has_connective = rule
        .conclusion()
        .formulas()
        .any(|formula| !matches!(store.node(formula), Node::Atom(_)) && !store.is_opaque(formula));
    if !schema.open_letters.is_empty()
        || !has_connective && !rule.premises().is_empty()
        || rule.conclusion().left.len() > MAX_PRINCIPALS
    {
        return None;
    }
    matching::find(store, Request { rule, open_letters: &[], goal, on: &[], with: &[], facts: &[], silent }).ok()
}
