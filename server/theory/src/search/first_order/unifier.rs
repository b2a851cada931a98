//! Terms that a backward search leaves open, and the eigenvariables that they must not capture.
//!
//! Both are made up in turn, and taken back in turn. An unknown may stand for a term whose eigenvariables are all older.

use crate::formulas::{terms, walk};
use crate::work::deep;
use harrop_kernel::{Formula, Sequent, Sort, Store, Substitution};
use rustc_hash::FxHashMap;

/// Unknowns can stand for terms of exponential size. It gives up on one after so much work, and no proof has a larger one.
pub(super) const MAX_TERM_SIZE: u32 = 100_000;

/// The work of writing a symbol out, where that of looking at one is 1.
const RESOLVE_COST: usize = 5;

#[derive(Clone, Copy)]
enum Slot {
    Eigenvariable,
    /// It may have the eigenvariables before this position.
    Open(usize),
    Solved(Formula),
}

#[derive(Default)]
pub(super) struct Unifier {
    slots: Vec<Slot>,
    /// The variable for each position, and the other way round. They are used again.
    variables: Vec<Formula>,
    positions: FxHashMap<Formula, usize>,
    /// The slots that have changed, with what they were.
    trail: Vec<(usize, Slot)>,
    /// The symbols that it has looked at.
    pub work: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    slots: usize,
    trail: usize,
}

impl Unifier {
    pub fn mark(&self) -> Mark {
        Mark { slots: self.slots.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.trail.drain(mark.trail..).rev().for_each(|(at, slot)| self.slots[at] = slot);
        self.slots.truncate(mark.slots);
    }

    /// Whether all the unknowns that there were at the mark are as they were.
    pub fn has_kept(&self, mark: Mark) -> bool {
        self.trail[mark.trail..].iter().all(|change| change.0 >= mark.slots)
    }

    pub fn unknown(&mut self, store: &mut Store) -> Formula {
        self.add(store, Slot::Open(self.slots.len()))
    }

    pub fn eigenvariable(&mut self, store: &mut Store) -> Formula {
        self.add(store, Slot::Eigenvariable)
    }

    fn add(&mut self, store: &mut Store, slot: Slot) -> Formula {
        let at = self.slots.len();
        if at == self.variables.len() {
            self.variables.push(terms::unnamed(store, &format!("v{at}")));
            self.positions.insert(self.variables[at], at);
        }
        self.slots.push(slot);
        self.variables[at]
    }

    fn slot(&self, store: &Store, formula: Formula) -> Option<(usize, Slot)> {
        let at = *store.sign(formula).and_then(|_| self.positions.get(&formula))?;
        Some((at, self.slots[at]))
    }

    /// Counts one more symbol, and says whether that is too many since the caller last took the work.
    fn tires(&mut self) -> bool {
        self.work += 1;
        self.work > MAX_TERM_SIZE as usize
    }

    fn set(&mut self, at: usize, slot: Slot) {
        self.trail.push((at, std::mem::replace(&mut self.slots[at], slot)));
    }

    /// If it fails, it may have solved some unknowns all the same.
    pub fn unify(&mut self, store: &Store, a: Formula, b: Formula) -> bool {
        match (self.slot(store, a), self.slot(store, b)) {
            _ if a == b => true,
            _ if self.tires() => false,
            (Some((_, Slot::Solved(value))), _) => deep(|| self.unify(store, value, b)),
            (_, Some((_, Slot::Solved(value)))) => deep(|| self.unify(store, a, value)),
            (Some((at, Slot::Open(scope))), other) if !matches!(other, Some((later, Slot::Open(_))) if later > at) => {
                self.solve(store, at, scope, b)
            }
            (_, Some((at, Slot::Open(scope)))) => self.solve(store, at, scope, a),
            _ => {
                let (a, b) = (store.shape(a), store.shape(b));
                a.symbol() == b.symbol() && a.parts().zip(b.parts()).all(|(a, b)| deep(|| self.unify(store, a, b)))
            }
        }
    }

    fn solve(&mut self, store: &Store, at: usize, scope: usize, term: Formula) -> bool {
        let suits = store.sort(term) == Sort::TERM && store.loose(term) == 0 && self.confine(store, at, scope, term);
        if suits {
            self.set(at, Slot::Solved(term));
        }
        suits
    }

    /// Whether a term can do without the unknown at a position, and without the eigenvariables from `scope` on.
    fn confine(&mut self, store: &Store, at: usize, scope: usize, term: Formula) -> bool {
        match self.slot(store, term) {
            _ if self.tires() => false,
            Some((other, Slot::Eigenvariable)) => other < scope,
            Some((_, Slot::Solved(value))) => deep(|| self.confine(store, at, scope, value)),
            Some((other, Slot::Open(own))) => {
                if own > scope {
                    self.set(other, Slot::Open(scope));
                }
                other != at
            }
            None => store.shape(term).parts().all(|part| deep(|| self.confine(store, at, scope, part))),
        }
    }

    /// Whether it has no open unknown.
    pub fn is_settled(&mut self, store: &Store, formula: Formula) -> bool {
        match self.slot(store, formula) {
            _ if self.tires() => false,
            Some((_, Slot::Open(_))) => false,
            Some((_, Slot::Solved(value))) => deep(|| self.is_settled(store, value)),
            _ => {
                !store.has_atoms(formula) || store.shape(formula).parts().all(|it| deep(|| self.is_settled(store, it)))
            }
        }
    }

    /// With the values of its unknowns.
    pub fn resolve(&mut self, store: &mut Store, formula: Formula) -> Formula {
        self.resolve_once(store, formula, &mut FxHashMap::default())
    }

    fn resolve_once(&mut self, store: &mut Store, formula: Formula, done: &mut FxHashMap<Formula, Formula>) -> Formula {
        self.work += RESOLVE_COST;
        let resolved = match (self.slot(store, formula), store.shape(formula)) {
            _ if done.contains_key(&formula) => return done[&formula],
            (Some((_, Slot::Solved(value))), _) => deep(|| self.resolve_once(store, value, done)),
            _ if self.trail.is_empty() || !store.has_atoms(formula) || !store.is_first_order(formula) => {
                return formula;
            }
            (_, shape) => {
                let resolved = shape.map(|part| deep(|| self.resolve_once(store, part, done)));
                if resolved == shape { formula } else { store.intern(resolved) }
            }
        };
        *done.entry(formula).or_insert(resolved)
    }

    pub fn resolve_sequent(&mut self, store: &mut Store, sequent: &Sequent) -> Sequent {
        Sequent::from_sides(|side| sequent[side].iter().map(|&member| self.resolve(store, member)).collect())
    }

    pub fn resolve_values(&mut self, store: &mut Store, values: &Substitution) -> Substitution {
        let letters: Vec<_> =
            values.letters().iter().map(|&(letter, value)| (letter, self.resolve(store, value))).collect();
        let mut resolved = Substitution::of_letters(letters);
        for (context, members) in values.contexts() {
            resolved.set_context(*context, members.iter().map(|&member| self.resolve(store, member)).collect());
        }
        resolved
    }

    /// Gives the open unknowns one value: a constant or a variable of the goal, if it has any. It says whether all values are small.
    pub fn settle_all(&mut self, store: &mut Store, goal: &Sequent) -> bool {
        let own = walk::signs(store, goal.formulas()).into_iter().find(|(_, sign)| sign.is_term && sign.arity == 0);
        let value = own.map_or_else(|| terms::unnamed(store, "any"), |(term, _)| term);
        for at in 0..self.slots.len() {
            if let Slot::Open(_) = self.slots[at] {
                self.set(at, Slot::Solved(value));
            }
        }
        let done = &mut FxHashMap::default();
        (0..self.slots.len()).all(|at| {
            let value = self.resolve_once(store, self.variables[at], done);
            store.size(value) <= MAX_TERM_SIZE
        })
    }
}
