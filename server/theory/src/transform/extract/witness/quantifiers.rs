//! The terms that quantified formulas meet.
//!
//! A `∀` meets the terms at which it is asked, and an `∃` those that it is offered. A line by a quantifier rule has a range, which
//! its quantified formulas share. For the library's rules that comes to this: `LAll` asks, `REx` offers, and `RAll` and `LEx`
//! open their premise at each term that their formula meets, now or later.

use super::state::{Range, Reason, Task, Unfolding};
use crate::build::Axiom;
use crate::formulas::{terms, walk};
use crate::judge::readings::Ranges;
use crate::work::Stuck;
use harrop_kernel::{Formula, Members, Quantifier, Rule, Shape, Substitution};
use std::rc::Rc;
use std::sync::Arc;

impl Unfolding<'_, '_> {
    /// Gives the instance, which the quantified formula now has a clause for.
    pub(super) fn meet(&mut self, formula: Formula, term: Formula) -> Result<Formula, Stuck> {
        if let Some(&known) = self.met.get(&(formula, term)) {
            return Ok(known);
        }
        let store = &mut self.run.builder.proofs.store;
        let instance = terms::instance(store, formula, term);
        match terms::quantified(store, formula) {
            Some((Quantifier::All, _)) if self.axioms.has(Axiom::Instantiation) => {
                self.add_clause(&[formula], instance, 2, Reason::Instantiation(term));
            }
            Some((Quantifier::Exists, _)) if self.axioms.has(Axiom::Introduction) => {
                self.add_clause(&[instance], formula, 2, Reason::Introduction(term));
            }
            _ => {}
        }
        self.run.note(instance.into())?;
        self.met.insert((formula, term), instance);
        let meetings = self.meetings.entry(formula).or_default();
        meetings.terms.push(term);
        self.tasks.extend(meetings.ranges.iter().map(|&range| Task::Join(range, term)));
        self.tasks.extend(meetings.twins.iter().map(|&(equation, pair)| Task::Mirror(equation, pair, term)));
        self.tasks.extend(self.leaves.wanted.contains_key(&formula).then_some(Task::Offer(formula, term)));
        Ok(instance)
    }

    /// For a line that has fired, which is the instance of a first-order rule under `values`.
    pub(super) fn start_range(&mut self, line: usize, rule: &Arc<Rule>, values: &Substitution) -> Result<(), Stuck> {
        let store = &mut self.run.builder.proofs.store;
        let read = || Rc::new(Ranges::of(store, rule, self.axioms, self.computes));
        let ranges = self.rules.entry(Arc::as_ptr(rule)).or_insert_with(read).clone();
        let own: Members = ranges.terms.iter().map(|&term| values.formula(store, term)).collect();
        let formulas: Members = ranges.quantified.iter().map(|&formula| values.formula(store, formula)).collect();
        let is_quantified = |part: &Formula| terms::quantified(store, *part).is_some();
        let quantifiers =
            walk::subformulas(store, ranges.quantified.iter().copied()).into_iter().filter(is_quantified).count();
        for transport in &ranges.transports {
            let [equation, a, b] = transport.map(|it| values.formula(&mut self.run.builder.proofs.store, it));
            self.hold(Task::Link(equation, [a, b]), &[equation]);
        }
        // One quantifier alone has no other to pass its terms on to.
        let is_alone = quantifiers == 0 || quantifiers == 1 && !own.is_empty();
        if is_alone && rule.fresh().next().is_none() && ranges.inductive.is_empty() {
            let mut pairs = formulas.iter().flat_map(|&formula| own.iter().map(move |&term| (formula, term)));
            return pairs.try_for_each(|(formula, term)| self.meet(formula, term).map(drop));
        }
        let range = self.ranges.len();
        self.ranges.push(Range { line, rule: ranges.clone(), terms: Vec::new(), members: Vec::new() });
        self.unseeded.push(range);
        self.tasks.extend(own.iter().map(|&term| Task::Join(range, term)));
        ranges.quantified.iter().zip(formulas).for_each(|(&pattern, formula)| self.gather(range, pattern, formula));
        Ok(())
    }

    /// Makes members of the formulas that stand where a part of the rule has its outermost quantifiers.
    fn gather(&mut self, range: usize, pattern: Formula, formula: Formula) {
        let store = &self.run.builder.proofs.store;
        let (mut stack, mut seen) = (vec![(pattern, formula)], rustc_hash::FxHashSet::default());
        while let Some((pattern, formula)) = stack.pop() {
            match store.shape(pattern) {
                _ if !store.is_first_order(pattern) || !seen.insert((pattern, formula)) => {}
                Shape::Quantified(_, body) => {
                    let (Range { terms, members, .. }, meetings) =
                        (&mut self.ranges[range], self.meetings.entry(formula).or_default());
                    self.tasks.extend(terms.iter().map(|&term| Task::Spread(range, members.len(), term)));
                    self.tasks.extend(meetings.terms.iter().map(|&term| Task::Join(range, term)));
                    members.push((body, formula));
                    meetings.ranges.push(range);
                }
                shape if shape.is_first_order() => {}
                shape => stack.extend(shape.parts().zip(store.shape(formula).parts())),
            }
        }
    }

    pub(super) fn spread(&mut self, range: usize, member: usize, term: Formula) -> Result<(), Stuck> {
        let (body, formula) = self.ranges[range].members[member];
        self.meet(formula, term).map(|instance| self.gather(range, body, instance))
    }

    pub(super) fn join(&mut self, range: usize, term: Formula) -> Result<(), Stuck> {
        if !self.in_range.insert((range, term)) {
            return Ok(());
        }
        let Range { line, terms, members, .. } = &mut self.ranges[range];
        terms.push(term);
        self.tasks.extend((0..members.len()).map(|member| Task::Spread(range, member, term)));
        let count = self.run.builder.proofs.rule(self.lines[*line].step).map_or(0, |rule| rule.fresh().count());
        // Each choice of terms for the eigenvariables comes up once: when its newest term joins, by the first place of that.
        for first in 0..count {
            let terms = &self.ranges[range].terms;
            let sizes: Vec<usize> =
                (0..count).map(|at| if at == first { 1 } else { terms.len() - usize::from(at < first) }).collect();
            for mut number in 0..sizes.iter().fold(1, |all: usize, &size| all.saturating_mul(size)) {
                let pick = |(at, &size): (usize, &usize)| {
                    let position = std::mem::replace(&mut number, 0);
                    number = position / size;
                    if at == first { term } else { self.ranges[range].terms[position % size] }
                };
                let choice: Members = sizes.iter().enumerate().map(pick).collect();
                self.open_at(range, &choice)?;
            }
        }
        self.count_down(range, term)
    }

    /// Opens the premises of a range's line, with these terms for its eigenvariables.
    fn open_at(&mut self, range: usize, terms: &[Formula]) -> Result<(), Stuck> {
        let (line, ranges) = (self.ranges[range].line, self.ranges[range].rule.clone());
        let environment = self.environment(line, terms);
        self.run.meter.charge(terms.len())?;
        self.open_premises(line, &environment, true)?;
        let Some((rule, values)) = self.inference(line, &environment) else { return Ok(()) };
        for &pattern in &ranges.dependent {
            let formula = values.formula(&mut self.run.builder.proofs.store, pattern);
            self.gather(range, pattern, formula);
        }
        self.note_premises(&rule, &values)
    }

    /// The test of a rule takes it that there is some term.
    pub(super) fn seed_ranges(&mut self) {
        let empty = self.unseeded.drain(..).filter(|&range| self.ranges[range].terms.is_empty());
        self.tasks.extend(empty.map(|range| Task::Join(range, self.any_term)));
    }
}
