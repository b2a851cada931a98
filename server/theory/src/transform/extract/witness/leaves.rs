//! The leaves of the goal: what remains after choosing disjuncts, and witnesses among the terms that are offered.

use super::state::{Leaves, Task, Unfolding};
use crate::work::Stuck;
use harrop_kernel::{Formula, Quantifier, Shape};

/// The work of computing a witness. A larger one stays as it is written.
const VALUE_SHARE: u64 = 2_000_000;

impl Leaves {
    pub fn has(&self, formula: Formula) -> bool {
        self.all.contains(&formula)
    }

    /// Each `∃` on the way to a leaf, the outermost first, with its witness.
    pub fn witnesses(&self, leaf: Formula) -> Vec<(Formula, Formula)> {
        let above = |formula| self.wanted.get(&formula).copied().flatten();
        let way = std::iter::successors(above(leaf), |step| above(step.0));
        let mut witnesses: Vec<_> = way.filter_map(|(formula, term)| Some((formula, term?))).collect();
        witnesses.reverse();
        witnesses
    }
}

impl Unfolding<'_, '_> {
    /// Aims at a part of the goal, which comes from a formula by the choice of a disjunct or a witness.
    pub(super) fn want(&mut self, part: Formula, from: Option<(Formula, Option<Formula>)>) -> Result<(), Stuck> {
        let mut stack = vec![(part, from)];
        while let Some((formula, from)) = stack.pop() {
            if self.leaves.wanted.contains_key(&formula) {
                continue;
            }
            self.leaves.wanted.insert(formula, from);
            self.leaves.first.get_or_insert(formula);
            match self.run.builder.shape(formula) {
                Shape::Or(a, b) if self.leaves.has_witnesses => {
                    stack.extend([b, a].map(|disjunct| (disjunct, Some((formula, None)))))
                }
                Shape::Quantified(Quantifier::Exists, _) if self.leaves.has_witnesses => {
                    let offered = self.meetings.get(&formula).into_iter().flat_map(|meetings| &meetings.terms);
                    self.tasks.extend(offered.map(|&term| Task::Offer(formula, term)));
                }
                _ => {
                    self.leaves.all.insert(formula);
                    self.leaves.derived.extend(self.is_derived(formula).then_some(formula));
                }
            }
        }
        self.run.note(part.into())
    }

    /// For a part of the goal that has met a term. In arithmetic the witness is the term's numeral.
    pub(super) fn offer(&mut self, formula: Formula, term: Formula) -> Result<(), Stuck> {
        if self.leaves.has(formula) {
            return Ok(());
        }
        let witness = if self.zero.is_some() { self.value(term, VALUE_SHARE)?.unwrap_or(term) } else { term };
        let instances = [self.meet(formula, term)?, self.meet(formula, witness)?];
        self.link_to_value([term, witness], instances);
        self.want(instances[1], Some((formula, Some(witness))))
    }

    /// The first, with any term for each witness.
    pub(super) fn any_leaf(&mut self) -> Result<Formula, Stuck> {
        let mut formula = self.leaves.first.unwrap_or(Formula::BOT);
        while self.leaves.wanted.contains_key(&formula) && !self.leaves.has(formula) {
            formula = match self.run.builder.shape(formula) {
                Shape::Or(first, _) => first,
                _ => {
                    let instance = self.meet(formula, self.any_term)?;
                    self.want(instance, Some((formula, Some(self.any_term))))?;
                    instance
                }
            };
        }
        Ok(formula)
    }
}
