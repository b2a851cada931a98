//! Bound variables, which are numbers: each counts the quantifiers between itself and its own.
//!
//! So formulas that differ only in the names of bound variables are the same formula, and nothing can be captured. A number
//! that reaches past the formula is *loose*. In the body of a quantifier the loose `0` is its variable. In the value of a
//! letter with arguments, the loose numbers are the places of those arguments, from `0` on.

use crate::{Formula, Members, Quantifier, Shape, Sign, Store};
use rustc_hash::{FxHashMap, FxHashSet};

#[doc(hidden)]
impl Store {
    pub fn sign(&self, formula: Formula) -> Option<Sign> {
        if let Shape::Sign(sign) = self.shape(formula) { Some(sign) } else { None }
    }

    /// The sign before its arguments, or else the formula itself.
    pub fn head(&self, formula: Formula) -> Formula {
        if let Shape::Apply(head, _) = self.shape(formula) { head } else { formula }
    }

    /// Those of a sign that is applied to some.
    pub fn arguments(&self, formula: Formula) -> Members {
        if let Shape::Apply(_, list) = self.shape(formula) { self.listed(list) } else { Members::new() }
    }

    fn listed(&self, mut list: Formula) -> Members {
        let mut terms = Members::new();
        while let Shape::Arguments(first, rest) = self.shape(list) {
            terms.push(first);
            list = rest;
        }
        terms.push(list);
        terms
    }

    /// A sign before these terms, or the value of a letter with them in its places.
    pub fn apply(&mut self, head: Formula, terms: &[Formula]) -> Formula {
        match terms.iter().rev().copied().reduce(|rest, first| self.intern(Shape::Arguments(first, rest))) {
            Some(list) => self.remake(Shape::Apply(head, list)),
            None => head,
        }
    }

    /// [`Store::intern`], where a letter's value may have taken the place of its sign.
    #[inline]
    pub(crate) fn remake(&mut self, shape: Shape) -> Formula {
        if let Shape::Apply(value, list) = shape
            && self.sign(value).is_none_or(|sign| sign.arity == 0)
        {
            return self.fill(value, &self.listed(list));
        }
        self.intern(shape)
    }

    /// `body` with these terms for its loose numbers. Those of the terms stay loose.
    pub fn fill(&mut self, body: Formula, terms: &[Formula]) -> Formula {
        self.rewrite(body, &|store, part, depth| store.loose(part) > depth, &mut |store, leaf, depth| {
            let Shape::Bound(number) = store.shape(leaf) else { return leaf };
            terms.get((number - depth) as usize).map_or(leaf, |&term| store.shift(term, depth))
        })
    }

    /// A term, moved under so many more quantifiers.
    pub fn shift(&mut self, term: Formula, by: u32) -> Formula {
        self.rewrite(term, &|store, part, _| by > 0 && store.loose(part) > 0, &mut |store, leaf, _| {
            if let Shape::Bound(number) = store.shape(leaf) { store.intern(Shape::Bound(number + by)) } else { leaf }
        })
    }

    /// The opposite of [`Store::fill`], for a formula without loose numbers.
    pub fn hollow(&mut self, formula: Formula, variables: &[Formula]) -> Formula {
        let oldest = variables.iter().min();
        let may_have_one =
            |store: &Store, part, _| store.has_atoms(part) && oldest.is_some_and(|&oldest| oldest <= part);
        self.rewrite(formula, &may_have_one, &mut |store, leaf, depth| {
            let place = variables.iter().position(|&variable| variable == leaf);
            place.map_or(leaf, |place| store.intern(Shape::Bound(depth + place as u32)))
        })
    }

    /// Binds a variable of a formula without loose numbers.
    pub fn quantify(&mut self, quantifier: Quantifier, variable: Formula, formula: Formula) -> Formula {
        let body = self.hollow(formula, &[variable]);
        self.intern(Shape::Quantified(quantifier, body))
    }

    /// Whether a letter is a part of a formula. If it is a variable, it is then free there.
    pub fn occurs(&self, letter: Formula, formula: Formula) -> bool {
        let (mut seen, mut stack) = (FxHashSet::default(), Members::from_slice(&[formula]));
        while let Some(next) = stack.pop() {
            if next == letter {
                return true;
            } else if next > letter && self.has_atoms(next) && seen.insert(next) {
                stack.extend(self.shape(next).parts());
            }
        }
        false
    }

    /// Replaces the leaves of the parts that `enter` admits. Both are told how many quantifiers are above. It visits a
    /// shared part once for each such depth.
    fn rewrite(
        &mut self,
        root: Formula,
        enter: &dyn Fn(&Store, Formula, u32) -> bool,
        image: &mut dyn FnMut(&mut Store, Formula, u32) -> Formula,
    ) -> Formula {
        if !enter(self, root, 0) {
            return root;
        }
        let (mut done, mut stack) = (FxHashMap::default(), vec![(root, 0)]);
        while let Some(&(next, depth)) = stack.last() {
            let shape = self.shape(next);
            let inner = depth + u32::from(matches!(shape, Shape::Quantified(..)));
            if let Some(part) = shape.parts().find(|&it| enter(self, it, inner) && !done.contains_key(&(it, inner))) {
                stack.push((part, inner));
                continue;
            }
            let result = match shape.parts().next() {
                None => image(self, next, depth),
                Some(_) => self.intern(shape.map(|part| done.get(&(part, inner)).copied().unwrap_or(part))),
            };
            done.insert((next, depth), result);
            stack.pop();
        }
        done[&(root, 0)]
    }
}
