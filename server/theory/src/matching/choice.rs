//! The formulas after `on`: their sides, and which of them are principal.

use super::request::Request;
use super::sharing::Contexts;
use super::unify::{GROUND, RULE, Term, Unifier};
use crate::formulas::walk;
use harrop_kernel::{Formula, Rule, Sequent, Side, Store};

/// Whether a formula can be principal, after so many others.
fn can_be_next(store: &Store, patterns: &[Formula], earlier: usize, formula: Formula) -> bool {
    let fits = |&pattern: &Formula| Unifier::new(None).unify(store, Term(pattern, RULE), Term(formula, GROUND));
    earlier < patterns.len() && patterns.iter().any(fits)
}

/// Puts each formula on the side of the goal that has it. If both do, it goes where it can be principal, and
/// otherwise to the left.
pub fn assign_sides(store: &Store, rule: &Rule, goal: &Sequent, formulas: &[Formula]) -> Sequent {
    let patterns = Sequent::from_sides(|side| walk::proper(store, &rule.conclusion()[side]));
    let mut on = Sequent::default();
    for &formula in formulas {
        let having = || Side::BOTH.into_iter().filter(|&side| goal[side].contains(&formula));
        let as_principal = having().find(|&side| can_be_next(store, &patterns[side], on[side].len(), formula));
        on[as_principal.or(having().next()).unwrap_or(Side::Left)].push(formula);
    }
    on
}

/// The formulas of `on` that are principal, and those that narrow a context. The first that could be principal are.
pub(super) fn sort(store: &Store, request: &Request, patterns: &Sequent) -> (Sequent, Sequent) {
    let all = Sequent::from_sides(|side| request.on[side as usize].into());
    let can_narrow = || Contexts::of(store, request.rule, false).is_some_and(|contexts| contexts.can_be_narrowed());
    if all.formulas().next().is_none() || !request.facts.is_empty() || !can_narrow() {
        return (all, Sequent::default());
    }
    let (mut principals, mut narrowing) = (Sequent::default(), Sequent::default());
    for side in Side::BOTH {
        for &formula in &all[side] {
            let is_principal = request.goal[side].contains(&formula)
                && can_be_next(store, &patterns[side], principals[side].len(), formula);
            if is_principal { principals[side].push(formula) } else { narrowing[side].push(formula) }
        }
    }
    (principals, narrowing)
}
