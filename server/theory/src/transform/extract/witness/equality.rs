//! Equations and induction, as clauses.
//!
//! Two formulas that differ by the sides of a derived equation are *linked*: each gives the other, their parts are linked, and
//! they meet the same terms. An induction links its formula at a closed term to that at the term's numeral, and ranges over the
//! smaller numerals.

use super::state::{Reason, Task, Unfolding};
use crate::formulas::terms::{self, Builtin};
use crate::work::Stuck;
use harrop_kernel::{Formula, Shape};

impl Unfolding<'_, '_> {
    pub(super) fn link(&mut self, equation: Formula, [a, b]: [Formula; 2]) -> Result<(), Stuck> {
        if a == b || self.linked.contains(&[b, a]) || !self.linked.insert([a, b]) {
            return Ok(());
        }
        for (from, to) in [(a, b), (b, a)] {
            self.run.note(from.into())?;
            self.add_clause(&[equation, from], to, 4, Reason::Transport);
        }
        match [a, b].map(|formula| self.run.builder.shape(formula)) {
            _ if self.is_settled(a) => {}
            [Shape::Quantified(..), _] => {
                for formula in [a, b] {
                    let meetings = self.meetings.entry(formula).or_default();
                    meetings.twins.push((equation, [a, b]));
                    self.tasks.extend(meetings.terms.iter().map(|&term| Task::Mirror(equation, [a, b], term)));
                }
            }
            [shape, _] if shape.is_first_order() => {}
            [ours, theirs] => {
                self.tasks.extend(ours.parts().zip(theirs.parts()).map(|(a, b)| Task::Link(equation, [a, b])))
            }
        }
        Ok(())
    }

    pub(super) fn mirror(&mut self, equation: Formula, [a, b]: [Formula; 2], term: Formula) -> Result<(), Stuck> {
        let instances = [self.meet(a, term)?, self.meet(b, term)?];
        self.link(equation, instances)
    }

    /// The numeral of a term, if it has one.
    pub(super) fn value(&mut self, term: Formula, share: u64) -> Result<Option<Formula>, Stuck> {
        let store = &mut self.run.builder.proofs.store;
        if self.numerals.value(store, term).is_some() {
            return Ok(Some(term));
        }
        let mut compute = |meter: &mut _| self.closure.compute(store, &mut self.numerals, term, meter);
        if share == u64::MAX { compute(self.run.meter) } else { self.run.meter.share(share, compute) }
    }

    /// Links a formula at a term to the same at its numeral.
    pub(super) fn link_to_value(&mut self, [term, numeral]: [Formula; 2], formulas: [Formula; 2]) {
        let equation = Builtin::Equal.apply(&mut self.run.builder.proofs.store, &[term, numeral]);
        if term != numeral {
            self.add_clause(&[], equation, 8, Reason::Computed);
            self.hold(Task::Link(equation, formulas), &[equation]);
        }
    }

    /// What it takes for an induction to hold at a term that has joined its range.
    pub(super) fn count_down(&mut self, range: usize, term: Formula) -> Result<(), Stuck> {
        let (line, ranges) = (self.ranges[range].line, self.ranges[range].rule.clone());
        if ranges.inductive.is_empty() {
            return Ok(());
        }
        let Some(numeral) = self.value(term, u64::MAX)? else {
            self.without_value.get_or_insert(term);
            return Ok(());
        };
        let smaller = terms::predecessor(&self.run.builder.proofs.store, numeral);
        self.tasks.extend(smaller.map(|smaller| Task::Join(range, smaller)));
        let inference = (term != numeral).then(|| self.inference(line, &self.environment(line, &[]))).flatten();
        for body in
            inference.iter().flat_map(|(_, values)| ranges.inductive.iter().map(|&letter| values.letter(letter)))
        {
            let formulas = [term, numeral].map(|it| self.run.builder.proofs.store.apply(body, &[it]));
            self.link_to_value([term, numeral], formulas);
        }
        Ok(())
    }
}
