//! Unification of patterns. Under quantifiers both sides of a pair have loose numbers, which no value may keep.

use crate::formulas::{terms, walk};
use crate::matching::request::BUDGET;
use crate::matching::unify::Term;
use harrop_kernel::{Formula, Shape, Store};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    Clash,
    TooHard,
    /// Nothing determines this unknown.
    Open(Formula),
}

#[derive(Clone, Default)]
pub(super) struct State {
    /// No value has an unknown that has one.
    values: FxHashMap<Formula, Formula>,
    /// The first of each pair starts with an unknown, and is no pattern.
    pub waiting: Vec<(Formula, Formula)>,
}

pub(super) struct Solver<'a> {
    pub store: &'a mut Store,
    unknowns: &'a FxHashMap<Formula, Term>,
    work: &'a mut usize,
    pub state: State,
}

impl<'a> Solver<'a> {
    pub fn new(store: &'a mut Store, unknowns: &'a FxHashMap<Formula, Term>, work: &'a mut usize) -> Self {
        Solver { store, unknowns, work, state: State::default() }
    }

    pub fn charge(&mut self, work: usize) -> Result<(), Failure> {
        *self.work = self.work.saturating_add(work);
        if *self.work > BUDGET { Err(Failure::TooHard) } else { Ok(()) }
    }

    pub fn has_value(&self, unknown: Formula) -> bool {
        self.state.values.contains_key(&unknown)
    }

    pub fn is_flexible(&self, formula: Formula) -> bool {
        self.unknowns.contains_key(&self.store.head(formula))
    }

    pub fn unknowns_in(&self, formulas: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
        let mut letters = walk::atoms(self.store, formulas);
        letters.retain(|letter| self.unknowns.contains_key(letter));
        letters
    }

    /// With the values so far in place of their unknowns. The work is charged first, since it cannot be stopped halfway.
    pub fn known(&mut self, formula: Formula) -> Result<Formula, Failure> {
        let (store, values) = (&*self.store, &self.state.values);
        let parts = walk::subformulas_where(store, [formula], |part| store.has_atoms(part));
        let used = || parts.iter().filter_map(|&part| values.get(&store.head(part)).copied());
        let with_places = walk::subformulas_where(store, used(), |part| store.loose(part) > 0);
        let uses = used().count();
        self.charge(parts.len() + uses.saturating_mul(with_places.len()))?;
        let values = &self.state.values;
        Ok(if uses == 0 { formula } else { self.store.replace_atoms(formula, &|it| *values.get(&it).unwrap_or(&it)) })
    }

    pub fn bind(&mut self, unknown: Formula, value: Formula) -> Result<(), Failure> {
        if self.store.occurs(unknown, value) {
            return Err(Failure::Clash);
        }
        self.charge(self.state.values.len())?;
        let earlier = self.state.values.iter().filter(|earlier| self.store.occurs(unknown, *earlier.1));
        let earlier: Vec<(Formula, Formula)> = earlier.map(|(&other, &value)| (other, value)).collect();
        self.state.values.insert(unknown, value);
        for (other, value) in earlier {
            let value = self.known(value)?;
            self.state.values.insert(other, value);
        }
        Ok(())
    }

    /// Solves these pairs, and those that wait, as far as patterns lead.
    pub fn unify_all(&mut self, mut pairs: Vec<(Formula, Formula)>) -> Result<(), Failure> {
        loop {
            let before = self.state.values.len();
            pairs.append(&mut self.state.waiting);
            pairs.drain(..).try_for_each(|(a, b)| self.unify(a, b))?;
            if self.state.waiting.is_empty() || self.state.values.len() == before {
                return Ok(());
            }
        }
    }

    pub fn unify(&mut self, a: Formula, b: Formula) -> Result<(), Failure> {
        let (mut stack, mut seen) = (vec![(a, b)], FxHashSet::default());
        while let Some((mut a, mut b)) = stack.pop() {
            self.charge(1)?;
            if self.is_flexible(a) || self.is_flexible(b) {
                (a, b) = (self.known(a)?, self.known(b)?);
            }
            let (ours, theirs) = (self.store.shape(a), self.store.shape(b));
            if a == b || !seen.insert((a, b)) {
            } else if self.is_flexible(a) || self.is_flexible(b) {
                self.meet(a, b)?;
            } else if ours.symbol() == theirs.symbol() && (self.store.has_atoms(a) || self.store.has_atoms(b)) {
                stack.extend(ours.parts().rev().zip(theirs.parts().rev()));
            } else {
                return Err(Failure::Clash);
            }
        }
        Ok(())
    }

    /// For a pair in which an unknown without a value comes first on some side.
    fn meet(&mut self, a: Formula, b: Formula) -> Result<(), Failure> {
        let (a, b) = if self.is_flexible(a) { (a, b) } else { (b, a) };
        for (flexible, other) in [(a, b), (b, a)] {
            let Some(places) = self.places(flexible).filter(|_| self.is_flexible(flexible)) else { continue };
            match self.with_places(other, &places) {
                Some(value) => return self.bind(self.store.head(flexible), value),
                // The value of an unknown may drop the bound variable that is in the way.
                None if self.unknowns_in([other]).is_empty() => return Err(Failure::Clash),
                None => {}
            }
        }
        self.state.waiting.push((a, b));
        Ok(())
    }

    /// The numbers that are the arguments of a pattern.
    fn places(&self, formula: Formula) -> Option<Vec<u32>> {
        let number =
            |&term: &Formula| if let Shape::Bound(number) = self.store.shape(term) { Some(number) } else { None };
        let numbers: Vec<u32> = self.store.arguments(formula).iter().map(number).collect::<Option<_>>()?;
        (FxHashSet::from_iter(&numbers).len() == numbers.len()).then_some(numbers)
    }

    /// The formula with each loose number turned into its position among `places`, if it has no others.
    fn with_places(&mut self, formula: Formula, places: &[u32]) -> Option<Formula> {
        let loose = self.store.loose(formula);
        if loose == 0 {
            return Some(formula);
        }
        let stray = terms::variable(self.store, "");
        let mut images = vec![stray; loose as usize];
        for (at, &number) in (0..).zip(places).filter(|(_, number)| **number < loose) {
            images[number as usize] = self.store.intern(Shape::Bound(at));
        }
        *self.work += images.len();
        Some(self.store.fill(formula, &images)).filter(|&value| !self.store.occurs(stray, value))
    }
}
