//! The facts of a case: what it gives, and what follows from that by the induction hypothesis.

use super::Closer;
use crate::formulas::members::width;
use crate::formulas::walk;
use crate::structural::trusted::{Excess, Role, Statement};
use crate::work::Stuck;
use harrop_kernel::{Members, Proof, Sequent, Substitution};
use std::sync::Arc;

const MAX_FACTS: usize = 120;

impl Closer<'_> {
    /// With each last step once more, without the contexts that only its conclusion has.
    pub(super) fn assume_givens(&mut self) -> Result<(), Stuck> {
        for (_, sequent) in self.case.givens(&mut self.proofs.store, self.task.statement) {
            self.facts.push(self.proofs.assume(sequent)?);
        }
        let mut start = 0;
        for last in &self.case.lasts {
            let premises = self.facts[start..start + last.rule.premises().len()].to_vec();
            start += premises.len();
            let above = walk::variables(&self.proofs.store, last.rule.premises().iter().flat_map(Sequent::formulas));
            let mut values = last.instance.clone();
            let unused = last.instance.contexts().iter().filter(|it| !above.contains(&it.0));
            unused.for_each(|it| values.set_context(it.0, Members::new()));
            // Weakening goes into the contexts of such a step, and need not guess how they were split.
            if values != last.instance || matches!(self.task.statement.role, Role::Weakening(_)) {
                let step = self.step(&last.rule, values, &premises)?;
                self.facts.extend(step);
            }
        }
        Ok(())
    }

    /// One round, in which each step uses a fact past the first `old`. It says whether there are new facts.
    pub(super) fn add_consequences(&mut self, old: usize) -> Result<bool, Stuck> {
        let count = self.facts.len();
        for tool in self.usable.clone() {
            if self.goes_forward(tool) {
                self.add_steps(tool, &Substitution::default(), old, count)?;
            }
        }
        // Where formulas cannot be copied at will, a search from the goal would have to guess which ones to copy.
        if let Some(last) = self.case.lasts.last().filter(|_| self.effort.is_inventive && !self.silence.left.is_both())
        {
            let seed = Substitution::of_letters(last.instance.letters().iter().copied());
            self.add_steps(&Statement::of_rule(last.rule.clone(), Role::Foreign), &seed, old, count)?;
        }
        Ok(self.facts.len() > count)
    }

    /// Those in which each step uses a fact between `old` and `count`.
    fn add_steps(&mut self, tool: &Statement, seed: &Substitution, old: usize, count: usize) -> Result<(), Stuck> {
        let mut choices = vec![Vec::new()];
        for _ in tool.rule.premises() {
            let longer = |choice: Vec<usize>| (0..count).map(move |at| [&choice[..], &[at]].concat());
            choices = choices.into_iter().flat_map(longer).collect();
            self.meter.charge(choices.len())?;
        }
        for choice in choices.into_iter().filter(|choice| choice.iter().any(|&at| at >= old)) {
            let premises: Vec<Proof> = choice.iter().map(|&at| self.facts[at]).collect();
            for step in self.steps_from(tool, &premises, seed)? {
                if self.facts.len() < MAX_FACTS && self.is_news(step)? {
                    self.facts.push(step);
                }
            }
        }

        Ok(())
    }

    fn goes_forward(&self, tool: &Statement) -> bool {
        let is_own = self.task.induction.statements.iter().any(|it| Arc::ptr_eq(&it.rule, &tool.rule));
        let is_about_contraction = matches!(self.task.statement.role, Role::Contraction(_));
        match tool.role {
            Role::Contraction(_) => is_own || self.effort.is_inventive,
            Role::Inversion { .. } | Role::Inversions { .. } => {
                is_own || is_about_contraction || self.effort.is_inventive
            }
            Role::Mix | Role::MixAfter(_) => is_own,
            Role::Cut => is_own || self.task.statement.role == Role::Foreign,
            _ => false,
        }
    }

    /// Whether no fact says as much, by a proof that is known to be as low.
    fn is_news(&mut self, step: Proof) -> Result<bool, Stuck> {
        self.meter.charge(self.facts.len() * (1 + width(self.proofs.sequent(step))))?;
        let is_as_low = |old: &Excess, new: &Excess| {
            old.iter().zip(new).all(|(old, new)| new.is_none_or(|new| old.is_some_and(|old| old <= new)))
        };
        let new = self.audit.excess(self.proofs, step).unwrap_or_default();
        Ok(!self.facts.clone().into_iter().any(|fact| {
            let (known, wanted) = (self.proofs.sequent(fact), self.proofs.sequent(step));
            let says_as_much = self.silence.fits(known, wanted) && width(known) <= width(wanted);
            says_as_much && self.audit.excess(self.proofs, fact).is_ok_and(|old| is_as_low(&old, &new))
        }))
    }
}
