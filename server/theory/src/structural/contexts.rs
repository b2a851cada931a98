//! Makes the contexts of a step as small as its premises allow, or as large as a goal asks. Both need weakening.

use crate::formulas::members::{distinct, placed};
use crate::formulas::walk;
use crate::rules::Silence;
use harrop_kernel::{Formula, Members, Rule, Sequent, Side, Store, Substitution};
use rustc_hash::FxHashMap;

/// The values without the members that no premise needs. `needs` has, for each premise, a part of its row.
pub(crate) fn narrowed(
    store: &mut Store,
    rule: &Rule,
    values: &Substitution,
    needs: &[&Sequent],
    silence: Silence,
) -> Substitution {
    let mut contexts: Members = rule.conclusion().formulas().filter(|&member| store.has_context(member)).collect();
    // A bare context could take what the others are there for, so it comes last.
    contexts.sort_by_key(|&member| store.variable(member) == Some(member));
    let mut variables = distinct(&walk::variables(store, contexts));
    let fixed = rule.rows().flat_map(placed).filter(|&(side, _)| !silence[side].weakening).map(|it| it.1);
    let fixed = walk::variables(store, fixed);
    variables.retain(|variable| !fixed.contains(variable));
    let mut narrow = values.clone();
    variables.iter().for_each(|&variable| narrow.set_context(variable, Members::new()));
    let mut wanted = FxHashMap::<(usize, Side, Formula), isize>::default();
    for (at, (row, need)) in rule.premises().iter().zip(needs).enumerate() {
        for (sequent, count) in [(*need, 1), (&narrow.sequent(store, row), -1)] {
            placed(sequent).for_each(|(side, member)| *wanted.entry((at, side, member)).or_default() += count);
        }
    }
    for variable in variables {
        let rows = rule.premises().iter().enumerate();
        let mut places: Vec<_> = rows.flat_map(|(at, row)| placed(row).map(move |it| (at, it.0, it.1))).collect();
        places.retain(|place| store.variable(place.2) == Some(variable));
        let mut kept = values.members(store, &[variable]);
        kept.retain(|&mut member| {
            let mut is_needed = false;
            for &(at, side, place) in &places {
                if let Some(count @ 1..) = wanted.get_mut(&(at, side, store.prefixed(place, member))) {
                    (*count, is_needed) = (*count - 1, true);
                }
            }
            is_needed
        });
        narrow.set_context(variable, kept);
    }
    narrow
}

/// A context of the conclusion that takes any formula on that side. One that no premise has is preferred.
pub(crate) fn bare_context(store: &Store, rule: &Rule, side: Side) -> Option<Formula> {
    let above = walk::variables(store, rule.premises().iter().flat_map(Sequent::formulas));
    let below = walk::variables(store, rule.conclusion().formulas());
    let is_bare = |&member: &Formula| below.iter().filter(|&&variable| variable == member).count() == 1;
    rule.conclusion()[side].iter().copied().filter(is_bare).min_by_key(|member| above.contains(member))
}

/// The values with more members for the conclusion, if it has contexts for them.
pub(crate) fn padded(store: &mut Store, rule: &Rule, values: &Substitution, more: &Sequent) -> Option<Substitution> {
    let mut wide = values.clone();
    for side in Side::BOTH.into_iter().filter(|&side| !more[side].is_empty()) {
        let variable = bare_context(store, rule, side)?;
        let mut members = values.members(store, &[variable]);
        members.extend_from_slice(&more[side]);
        wide.set_context(variable, members);
    }
    Some(wide)
}
