//! Finds the value of a letter from all the places where its arguments are no pattern.
//!
//! The value keeps what the formulas in those places have in common, and has an argument wherever each of them has that. So
//! `A(s)` and `A(t)` give the places where two formulas differ, and `A(n)` alone gives every occurrence of `n`.

use super::solver::{Failure, Solver};
use crate::work::deep;
use harrop_kernel::{Formula, Members, Shape, Sort};

/// One unknown, and for each of its places the arguments and what it has to be there.
struct Places {
    unknown: Formula,
    arguments: Vec<Members>,
    targets: Members,
}

impl Solver<'_> {
    /// Gives values until no pair waits. If the step `leaves_goals`, a letter with one place has to be told its arguments, and
    /// to use one.
    pub fn guess(&mut self, leaves_goals: bool) -> Result<(), Failure> {
        let Some(places) = self.best_places()? else { return Ok(()) };
        let go_on = |solver: &mut Self, value| {
            solver.bind(places.unknown, value)?;
            solver.unify_all(Vec::new())?;
            deep(|| solver.guess(leaves_goals))
        };
        if let Some(sign) = self.common_sign(&places)
            && self.attempt(|solver| go_on(solver, sign))?.is_some()
        {
            return Ok(());
        }
        let is_loose_end = leaves_goals && places.targets.len() == 1;
        if let Some(&open) = self.unknowns_in(places.arguments[0].iter().copied()).first().filter(|_| is_loose_end) {
            return Err(Failure::Open(open));
        }
        let value = self.generalise(&places.arguments, &places.targets, 0)?;
        if is_loose_end && self.store.loose(value) == 0 {
            return Err(Failure::Clash);
        }
        let value = self.known(value)?;
        go_on(self, value)
    }

    /// `None`, with nothing changed, after a clash.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Failure>) -> Result<Option<T>, Failure> {
        let before = self.state.clone();
        match work(self) {
            Err(Failure::Clash) => {
                self.state = before;
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Those of the unknown about which most is known.
    fn best_places(&mut self) -> Result<Option<Places>, Failure> {
        let mut all: Vec<Places> = Vec::new();
        for (a, b) in self.state.waiting.clone() {
            let (a, b) = (self.known(a)?, self.known(b)?);
            for (flexible, target) in [(a, b), (b, a)].into_iter().filter(|pair| self.is_flexible(pair.0)) {
                let unknown = self.store.head(flexible);
                let at = all.iter().position(|known| known.unknown == unknown).unwrap_or_else(|| {
                    all.push(Places { unknown, arguments: Vec::new(), targets: Members::new() });
                    all.len() - 1
                });
                all[at].arguments.push(self.store.arguments(flexible));
                all[at].targets.push(target);
            }
        }
        let doubt = |places: &Places| {
            let in_targets = self.unknowns_in(places.targets.iter().copied()).len();
            (in_targets, self.unknowns_in(places.arguments.iter().flatten().copied()).len())
        };
        Ok(all.into_iter().min_by_key(doubt))
    }

    /// The sign that all the targets start with, if it has as many arguments as the unknown.
    fn common_sign(&self, places: &Places) -> Option<Formula> {
        let head = self.store.head(places.targets[0]);
        let fits = self.store.sign(head)?.arity == self.store.sign(places.unknown)?.arity;
        (fits && places.targets.iter().all(|&target| self.store.head(target) == head)).then_some(head)
    }

    /// A part of the value, under `depth` of its own quantifiers.
    fn generalise(&mut self, arguments: &[Members], targets: &[Formula], depth: u32) -> Result<Formula, Failure> {
        self.charge(targets.len() * (1 + arguments[0].len()))?;
        let is_constant = targets.iter().all(|&target| target == targets[0]) && self.store.loose(targets[0]) <= depth;
        let may_hide = |place: usize| {
            arguments.iter().all(|row| row[place] == arguments[0][place])
                && self.store.size(arguments[0][place]) <= self.store.size(targets[0])
        };
        if is_constant && !(0..arguments[0].len()).any(may_hide) {
            return Ok(targets[0]);
        }
        let count = if self.store.sort(targets[0]) == Sort::TERM { arguments[0].len() } else { 0 };
        let mut columns = Vec::new();
        for place in 0..count {
            let column: Result<Members, Failure> = arguments.iter().map(|row| self.known(row[place])).collect();
            columns.push(Members::from_iter(column?.into_iter().map(|term| self.store.shift(term, depth))));
        }
        let mut place = columns.iter().position(|column| column[..] == *targets);
        if place.is_none() {
            if let Some(value) = self.attempt(|solver| deep(|| solver.imitate(arguments, targets, depth)))? {
                return Ok(value);
            }
            for (at, column) in columns.iter().enumerate() {
                let fit = |solver: &mut Self| column.iter().zip(targets).try_for_each(|(&a, &b)| solver.unify(a, b));
                if self.attempt(fit)?.is_some() {
                    place = Some(at);
                    break;
                }
            }
        }
        Ok(self.store.intern(Shape::Bound(depth + place.ok_or(Failure::Clash)? as u32)))
    }

    /// The symbol that all the targets start with, over the generalisations of their parts.
    fn imitate(&mut self, arguments: &[Members], targets: &[Formula], depth: u32) -> Result<Formula, Failure> {
        let shapes: Vec<Shape> = targets.iter().map(|&target| self.store.shape(target)).collect();
        let is_outer = matches!(shapes[0], Shape::Bound(number) if number >= depth);
        if is_outer || shapes.iter().any(|shape| shape.symbol() != shapes[0].symbol()) {
            return Err(Failure::Clash);
        }
        let depth = depth + u32::from(matches!(shapes[0], Shape::Quantified(..)));
        let mut parts = Vec::new();
        for at in 0..shapes[0].parts().count() {
            let targets: Members = shapes.iter().filter_map(|shape| shape.parts().nth(at)).collect();
            parts.push(self.generalise(arguments, &targets, depth)?);
        }
        let mut parts = parts.into_iter();
        Ok(self.store.intern(shapes[0].map(|old| parts.next().unwrap_or(old))))
    }
}
