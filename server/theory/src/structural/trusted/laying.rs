//! Every way in which two schematic sequents can be the same sequent. No context may stand twice in the two.
//!
//! A formula of one is a formula of the other, or is in one of its contexts. What is left of the contexts falls into a part for
//! each pair of them. A context with prefixes takes only what has those prefixes.

use super::case::Case;
use super::setting::Setting;
use crate::formulas::members::placed;
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sequent, Shape, Side, Store, Substitution};

/// The work of trying one way.
const WAY_COST: usize = 40;

/// More ways than this end the work, and so does a formula that grows past this size.
const MAX_WAYS: usize = 20_000;
const MAX_SIZE: u32 = 1000;

#[derive(Clone)]
struct Laying {
    case: Case,
    /// No value has a letter that has a value.
    letters: Substitution,
    /// The members that each context has been given.
    shares: Vec<(Formula, Formula)>,
    /// For each formula of the first sequent so far, the position in the second of what it is, or is in.
    places: Vec<usize>,
}

pub(super) fn lay(
    store: &mut Store,
    setting: &Setting,
    case: Case,
    first: &Sequent,
    second: &Sequent,
    meter: &mut Meter,
) -> Result<Vec<Case>, Stuck> {
    let (contexts, formulas): (Vec<_>, Vec<_>) = placed(first).partition(|it| store.has_context(it.1));
    let others: Vec<(Side, Formula)> = placed(second).collect();
    let mut all = vec![Laying { case, letters: Substitution::default(), shares: Vec::new(), places: Vec::new() }];
    let mut go_on = |ways: usize, way: &mut dyn FnMut(Laying, usize) -> Result<Option<Laying>, Stuck>| {
        for laying in std::mem::take(&mut all) {
            meter.charge(ways * WAY_COST)?;
            (0..ways).try_for_each(|at| way(laying.clone(), at).map(|next| all.extend(next)))?;
        }
        if all.len() > MAX_WAYS { Err(Stuck::Budget) } else { Ok(()) }
    };
    for (number, &(side, formula)) in formulas.iter().enumerate() {
        // Two copies of a formula give the same cases in either order.
        let is_second_copy = number > 0 && formulas[number - 1] == (side, formula);
        go_on(others.len(), &mut |mut laying, at| {
            let other = others[at].1;
            let is_free = store.has_context(other) || !laying.places.contains(&at);
            let is_in_order = !is_second_copy || laying.places.last() <= Some(&at);
            laying.places.push(at);
            Ok((others[at].0 == side && is_free && is_in_order && laying.put(store, formula, other)?).then_some(laying))
        })?;
    }
    for (at, &(side, other)) in others.iter().enumerate() {
        let own: Vec<Formula> = contexts.iter().filter(|it| it.0 == side).map(|it| it.1).collect();
        if store.has_context(other) {
            for &context in &own {
                go_on(2, &mut |laying, way| laying.share(store, setting, side, [context, other], way == 0))?;
            }
        } else {
            go_on(own.len() + 1, &mut |mut laying, way| match own.get(way) {
                Some(&context) => {
                    Ok((!laying.places.contains(&at) && laying.put(store, other, context)?).then_some(laying))
                }
                None => Ok(laying.places.contains(&at).then_some(laying)),
            })?;
        }
    }
    let variables = walk::variables(store, first.formulas().chain(second.formulas()));
    let finish = |laying: Laying| {
        let mut refinement = laying.letters.clone();
        for &variable in &variables {
            let share = laying.shares.iter().filter(|share| share.0 == variable);
            refinement.set_context(variable, share.map(|share| laying.letters.formula(store, share.1)).collect());
        }
        laying.case.refined(store, refinement)
    };
    Ok(all.into_iter().map(finish).collect())
}

impl Laying {
    /// Lets a formula be a member, or be in it if that is a context.
    fn put(&mut self, store: &mut Store, formula: Formula, member: Formula) -> Result<bool, Stuck> {
        let Some(variable) = store.variable(member) else { return self.unify(store, member, formula) };
        let inner = self.case.element(store, variable).unwrap_or_else(|| self.case.letter(store));
        self.shares.push((variable, inner));
        let whole = store.prefixed(member, inner);
        self.unify(store, whole, formula)
    }

    /// Gives a context of each sequent what they have in common, or else nothing where that is a case of its own.
    fn share(
        mut self,
        store: &mut Store,
        setting: &Setting,
        side: Side,
        [context, other]: [Formula; 2],
        is_shared: bool,
    ) -> Result<Option<Laying>, Stuck> {
        let (Some(ours), Some(theirs)) = (store.variable(context), store.variable(other)) else { return Ok(None) };
        // The copies of a formula are all of one form, so the other context can take each of them or none.
        let copied = self.case.element(store, context).map(|copied| self.letters.formula(store, copied));
        if !is_shared {
            return Ok(copied.is_some_and(|copied| walk::behind(store, other, copied).is_none()).then_some(self));
        }
        let part = self.case.context(store, setting, side);
        let (ours_gets, theirs_gets) = match (walk::behind(store, context, other), walk::behind(store, other, context))
        {
            (Some(rest), _) => (store.prefixed(rest, part), part),
            (_, Some(rest)) => (part, store.prefixed(rest, part)),
            (None, None) => return Ok(Some(self)),
        };
        self.shares.extend([(ours, ours_gets), (theirs, theirs_gets)]);
        let Some(copied) = self.case.element(store, ours) else { return Ok(Some(self)) };
        let inner = self.case.letter(store);
        self.case.copies.push((part, inner));
        let whole = store.prefixed(ours_gets, inner);
        Ok(self.unify(store, whole, copied)?.then_some(self))
    }

    fn unify(&mut self, store: &mut Store, a: Formula, b: Formula) -> Result<bool, Stuck> {
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let [a, b] = [a, b].map(|formula| self.letters.formula(store, formula));
            let is_equal = match (store.shape(a), store.shape(b)) {
                _ if store.size(a).max(store.size(b)) > MAX_SIZE => return Err(Stuck::Budget),
                _ if a == b => true,
                (Shape::Atom(_), _) => self.bind(store, a, b),
                (_, Shape::Atom(_)) => self.bind(store, b, a),
                (a, b) => {
                    pairs.extend(a.parts().zip(b.parts()));
                    a.symbol() == b.symbol()
                }
            };
            if !is_equal {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind(&mut self, store: &mut Store, letter: Formula, value: Formula) -> bool {
        let is_atomic = self.case.atomic.iter().any(|&it| self.letters.letter(it) == letter);
        let binding = Substitution::of_letters([(letter, value)]);
        let earlier = self.letters.letters().iter().map(|&(it, known)| (it, binding.formula(store, known)));
        self.letters = Substitution::of_letters(earlier.chain([(letter, value)]));
        !walk::atoms(store, [value]).contains(&letter) && (!is_atomic || matches!(store.shape(value), Shape::Atom(_)))
    }
}
