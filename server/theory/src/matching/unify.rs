//! Unification of formulas whose letters live in separate spaces.
//!
//! A term is a formula and a space. In [`GROUND`] nothing is a variable; in any other space every
//! atom and every `Δ` is. No formula is built until a solution is read off.
//!
//! A pair in which a term of such a space starts with a quantifier or a sign is only noted, among the bindings.

use crate::formulas::walk;
use crate::work::deep;
use harrop_kernel::{Formula, Members, Shape, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(crate) const GROUND: u32 = 0;
pub(crate) const RULE: u32 = 1;

/// Stands for an empty right side.
pub(super) const NOTHING: Formula = Formula::NAMELESS_SLOT;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Term(pub Formula, pub u32);

impl Term {
    pub fn right(right: Option<Formula>, space: u32) -> Term {
        right.map_or(Term(NOTHING, GROUND), |formula| Term(formula, space))
    }
}

/// This many bindings are found by scanning, and the rest through a table.
const SCANNED: usize = 12;

/// After this many pairs, one unification starts to remember them, so that sharing costs nothing.
const UNREMEMBERED: usize = 256;

/// A pattern with at most this many symbols is walked as a tree.
const SMALL: u32 = 200;

pub(crate) struct Unifier {
    trail: SmallVec<[(Term, Term); SCANNED]>,
    later: FxHashMap<Term, Term>,
    /// The one letter that may take a context: that which a structural rule adds or merges.
    structural: Option<Term>,
    pub work: usize,
}

impl Unifier {
    pub fn new(structural: Option<Term>) -> Unifier {
        Unifier { trail: SmallVec::new(), later: FxHashMap::default(), structural, work: 0 }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (variable, _) in self.trail.iter().skip(mark.max(SCANNED)) {
            self.later.remove(variable);
        }
        self.trail.truncate(mark);
    }

    pub fn value(&self, variable: Term) -> Option<Term> {
        let scanned = self.trail.iter().take(SCANNED).find(|binding| binding.0 == variable).map(|binding| binding.1);
        scanned.or_else(|| if self.trail.len() > SCANNED { self.later.get(&variable).copied() } else { None })
    }

    /// The bindings, and the pairs that have been put off.
    pub(super) fn pairs(&self) -> &[(Term, Term)] {
        &self.trail
    }

    fn bind(&mut self, variable: Term, value: Term) {
        if self.trail.len() >= SCANNED {
            self.later.insert(variable, value);
        }
        self.trail.push((variable, value));
    }

    /// Follows bindings until the term is no bound variable. Gives its symbol, and whether it is a variable.
    #[inline]
    fn settle(&self, store: &Store, mut term: Term) -> (Term, Shape, bool) {
        loop {
            let shape = store.shape(term.0);
            if term.1 == GROUND {
                return (term, shape, false);
            }
            if !matches!(shape, Shape::Atom(_) | Shape::Slot(_) | Shape::Context(_)) {
                return (if store.has_atoms(term.0) { term } else { Term(term.0, GROUND) }, shape, false);
            }
            match self.value(term) {
                Some(value) => term = value,
                None => return (term, shape, true),
            }
        }
    }

    /// Makes the terms equal, or changes nothing.
    pub fn unify(&mut self, store: &Store, a: Term, b: Term) -> bool {
        let mark = self.mark();
        let is_plain = a.1 != GROUND && b.1 == GROUND && store.size(a.0) <= SMALL;
        let is_equal = if is_plain { self.fit(store, a, b.0) } else { self.equate(store, a, b) };
        if !is_equal {
            self.undo(mark);
        }
        is_equal
    }

    /// The usual case: a small pattern against a formula without variables.
    fn fit(&mut self, store: &Store, pattern: Term, formula: Formula) -> bool {
        self.work += 1;
        let shape = store.shape(pattern.0);
        if matches!(shape, Shape::Atom(_) | Shape::Slot(_) | Shape::Context(_)) {
            return match self.value(pattern) {
                Some(Term(known, GROUND)) => known == formula,
                None if !store.has_context(formula) => {
                    self.bind(pattern, Term(formula, GROUND));
                    true
                }
                _ => self.equate(store, pattern, Term(formula, GROUND)),
            };
        }
        if shape.is_first_order() {
            return self.equate(store, pattern, Term(formula, GROUND));
        }
        let mut fit = |part, formula| self.fit(store, Term(part, pattern.1), formula);
        match (shape, store.shape(formula)) {
            (Shape::And(p, q), Shape::And(r, s))
            | (Shape::Or(p, q), Shape::Or(r, s))
            | (Shape::Imp(p, q), Shape::Imp(r, s)) => fit(q, s) && fit(p, r),
            (_, other) => shape.symbol() == other.symbol() && shape.parts().zip(other.parts()).all(|(p, r)| fit(p, r)),
        }
    }

    fn equate(&mut self, store: &Store, a: Term, b: Term) -> bool {
        let mut stack = SmallVec::<[(Term, Term); 16]>::new();
        let (mut seen, start) = (FxHashSet::default(), self.work);
        stack.push((a, b));
        while let Some((a, b)) = stack.pop() {
            self.work += 1;
            let ((a, a_shape, a_is_variable), (b, b_shape, b_is_variable)) =
                (self.settle(store, a), self.settle(store, b));
            let takes = |variable: Term, value: Term| {
                store.has_context(variable.0)
                    || !store.has_context(value.0)
                    || Some(variable) == self.structural && store.variable(value.0).is_some_and(|it| it != NOTHING)
            };
            if a == b {
            } else if a_is_variable && takes(a, b) {
                self.bind(a, b);
            } else if b_is_variable && takes(b, a) {
                self.bind(b, a);
            } else if let Some((first, second)) = put_off(store, a, b).or_else(|| put_off(store, b, a)) {
                self.bind(first, second);
            } else if a.1 == GROUND && b.1 == GROUND
                || a_shape.symbol() != b_shape.symbol()
                || a_is_variable
                || b_is_variable
            {
                return false;
            } else if self.work - start < UNREMEMBERED || seen.insert((a, b)) {
                stack.extend(a_shape.parts().zip(b_shape.parts()).map(|(p, r)| (Term(p, a.1), Term(r, b.1))));
            }
        }
        true
    }

    /// The formula that a term stands for, with unbound letters left as they are. `None` if a
    /// letter would have to contain itself.
    pub fn resolve(
        &self,
        store: &mut Store,
        term: Term,
        memo: &mut FxHashMap<Term, Option<Formula>>,
    ) -> Option<Formula> {
        let (term, _, is_variable) = self.settle(store, term);
        if term.1 == GROUND || is_variable {
            return Some(term.0);
        }
        if let Some(&known) = memo.get(&term) {
            return known;
        }
        memo.insert(term, None);
        let mut values = Vec::new();
        for letter in walk::atoms(store, [term.0]) {
            values.push((letter, deep(|| self.resolve(store, Term(letter, term.1), memo))?));
        }
        let result = Some(Substitution::of_letters(values).formula(store, term.0));
        memo.insert(term, result);
        result
    }

    /// The values of one space's letters and `Δ`s.
    pub fn substitution(&self, store: &mut Store, space: u32) -> Option<Substitution> {
        let mut memo = FxHashMap::default();
        let (mut letters, mut slots) = (SmallVec::<[_; 8]>::new(), SmallVec::<[_; 2]>::new());
        for &(variable, value) in self.trail.iter().filter(|binding| binding.0.1 == space) {
            let pair = (variable.0, if value.1 == GROUND { value.0 } else { self.resolve(store, value, &mut memo)? });
            if store.has_context(variable.0) { slots.push(pair) } else { letters.push(pair) }
        }
        let mut substitution = Substitution::of_letters(letters.iter().copied());
        for &(slot, value) in &slots {
            substitution
                .set_context(slot, if value == NOTHING { Members::new() } else { Members::from_slice(&[value]) });
        }
        Some(substitution)
    }
}

/// The pair, if it is left to [`super::second_order`]: the first is first-order, and their tops do not clash.
#[inline]
fn put_off(store: &Store, a: Term, b: Term) -> Option<(Term, Term)> {
    let is_first_order = a.1 != GROUND && store.shape(a.0).is_first_order();
    let may_fit = || store.is_letter(store.head(a.0)) || store.shape(a.0).symbol() == store.shape(b.0).symbol();
    (is_first_order && may_fit() && !store.has_context(b.0)).then_some((a, b))
}
