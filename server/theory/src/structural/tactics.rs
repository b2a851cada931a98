//! Grows the tree of cases for one statement. A case is split only if it cannot be settled as it is.

use super::closing::{Effort, Task, close};
use super::trusted::{Case, End, Given, Split, Tree};
use crate::formulas::members::distinct;
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Proofs, Shape};

const QUICK: Effort = Effort { depth: 1, is_inventive: false, share: 100_000 };
const FULL: Effort = Effort { depth: 3, is_inventive: true, share: 200_000 };

/// How often a letter is split, and then a letter of that.
const LETTER_DEPTH: usize = 3;

#[derive(Clone, Copy)]
pub(super) enum Tactic {
    /// By the last steps of these hypotheses, in this order.
    Lasts(&'static [usize]),
    /// By the form of the subject.
    Forms,
    /// By whether the counted context is empty.
    Members,
}

pub(super) struct Grower<'a> {
    pub proofs: &'a mut Proofs,
    pub meter: &'a mut Meter,
    pub task: Task<'a>,
    /// Whether it goes on after a case that is stuck, so that all of them can be shown.
    pub is_thorough: bool,
}

type Grown = Result<End, Stuck>;

impl Tree {
    /// The cases that are not split, from first to last.
    pub fn leaves(&self) -> Vec<&Tree> {
        if let End::Split(_, parts) = &self.end { parts.iter().flat_map(Tree::leaves).collect() } else { vec![self] }
    }

    pub fn is_closed(&self) -> bool {
        self.end.is_closed()
    }
}

impl Case {
    /// Whether nothing is known of how a given proof ends.
    pub fn is_leaf(&self, given: Given) -> bool {
        given.premise.is_some() || self.lasts.iter().all(|last| last.hypothesis != given.hypothesis)
    }
}

impl End {
    fn is_closed(&self) -> bool {
        match self {
            End::Derived(_) => true,
            End::Split(_, parts) => parts.iter().all(Tree::is_closed),
            End::Stuck => false,
        }
    }
}

impl Grower<'_> {
    pub fn grow(&mut self, tactic: Tactic) -> Result<Tree, Stuck> {
        let statement = self.task.statement;
        let case = Case::whole(&mut self.proofs.store, self.task.ledger.setting(), statement);
        let end = match (tactic, self.close(&case, QUICK)?) {
            (_, End::Derived(proof)) => End::Derived(proof),
            (Tactic::Lasts(order), _) => self.by_lasts(&case, order)?,
            (Tactic::Forms, _) => self.by_forms(&case, LETTER_DEPTH)?,
            (Tactic::Members, _) => {
                let counted = case.instance.members(&mut self.proofs.store, statement.counted.as_slice());
                let plain = Effort { is_inventive: false, ..FULL };
                self.each(&case, Split::Context(counted[0]), |grower, part| grower.close(part, plain))?
            }
        };
        Ok(Tree { case, end })
    }

    fn close(&mut self, case: &Case, effort: Effort) -> Grown {
        let proof = close(self.proofs, self.task, case, effort, self.meter)?;
        // A share that has run out may have been the last of the budget.
        self.meter.charge(0).map(|()| proof.map_or(End::Stuck, End::Derived))
    }

    fn split(&mut self, case: &Case, split: Split) -> Result<Option<Vec<Case>>, Stuck> {
        case.split(&mut self.proofs.store, self.task.ledger.setting(), self.task.statement, split, self.meter)
    }

    fn each(&mut self, case: &Case, split: Split, mut grow: impl FnMut(&mut Self, &Case) -> Grown) -> Grown {
        let (Some(cases), mut parts) = (self.split(case, split)?, Vec::new()) else { return Ok(End::Stuck) };
        for case in cases {
            let end = grow(self, &case)?;
            if !end.is_closed() && !self.is_thorough {
                return Ok(End::Stuck);
            }
            parts.push(Tree { case, end });
        }
        Ok(End::Split(split, parts))
    }

    /// For a case that a quick search has not settled.
    fn by_lasts(&mut self, case: &Case, order: &[usize]) -> Grown {
        let Some((&hypothesis, later)) = order.split_first() else {
            let end = self.close(case, FULL)?;
            let variables = self.telling_contexts(case);
            return if end.is_closed() { Ok(end) } else { self.by_contexts(case, &variables) };
        };
        // Before any part gets a longer search, the whole case has one. That settles what inversion is needed for.
        let (mut whole, is_last) = (None, later.is_empty());
        let parts = self.each(case, Split::Last(hypothesis), |grower, part| {
            if matches!(whole, Some(End::Derived(_))) {
                return Ok(End::Stuck);
            }
            let end = grower.close(part, QUICK)?;
            if !end.is_closed() && is_last && whole.is_none() && whole.insert(grower.close(case, FULL)?).is_closed() {
                return Ok(end);
            }
            if end.is_closed() { Ok(end) } else { grower.by_lasts(part, later) }
        })?;
        Ok(whole.filter(End::is_closed).unwrap_or(parts))
    }

    /// The contexts whose being empty may matter: those behind a prefix, those of copies, and a right side for one formula.
    fn telling_contexts(&mut self, case: &Case) -> Members {
        let store = &mut self.proofs.store;
        let mut members: Vec<_> =
            case.givens(store, self.task.statement).iter().flat_map(|it| it.1.formulas()).collect();
        members.retain(|&it| {
            !matches!(store.shape(it), Shape::Context(_)) || case.copies.iter().any(|copies| copies.0 == it)
        });
        distinct(&walk::variables(store, members))
    }

    /// Some rules need a formula to work on, and a context that is not empty has one.
    fn by_contexts(&mut self, case: &Case, variables: &[Formula]) -> Grown {
        for (at, &variable) in variables.iter().enumerate() {
            let Some(Ok([empty, other])) = self.split(case, Split::Context(variable))?.map(<[Case; 2]>::try_from)
            else {
                continue;
            };
            let (later, has_copies) = (&variables[at + 1..], case.copies.iter().any(|copies| copies.0 == variable));
            let other = Tree { end: self.settle(&other, if has_copies { later } else { &[] })?, case: other };
            if other.is_closed() {
                let empty = Tree { end: self.settle(&empty, later)?, case: empty };
                return Ok(if empty.is_closed() {
                    End::Split(Split::Context(variable), vec![empty, other])
                } else {
                    End::Stuck
                });
            }
        }
        Ok(End::Stuck)
    }

    fn settle(&mut self, case: &Case, variables: &[Formula]) -> Grown {
        let end = self.close(case, QUICK)?;
        if end.is_closed() {
            return Ok(end);
        }
        for hypothesis in 0..self.task.statement.rule.premises().len() {
            if self.split(case, Split::Last(hypothesis))?.is_some_and(|cases| cases.is_empty()) {
                return Ok(End::Split(Split::Last(hypothesis), Vec::new()));
            }
        }
        self.by_contexts(case, variables)
    }

    fn by_forms(&mut self, case: &Case, depth: usize) -> Grown {
        let store = &mut self.proofs.store;
        let subject = case.instance.formula(store, self.task.statement.subject);
        for letter in walk::atoms(store, [subject]).into_iter().filter(|_| depth > 0) {
            let end = self.each(case, Split::Letter(letter), |grower, part| {
                let end = grower.close(part, FULL)?;
                let was_thorough = std::mem::take(&mut grower.is_thorough);
                let end = if end.is_closed() { Ok(end) } else { grower.by_forms(part, depth - 1) };
                grower.is_thorough = was_thorough;
                end
            })?;
            if end.is_closed() || self.is_thorough {
                return Ok(end);
            }
        }
        Ok(End::Stuck)
    }
}
