//! Extraction from first-order proofs, which gives witnesses.
//!
//! It is the same chaining over the same clauses for the connectives. But its lines are *instances*, in which terms stand for the
//! eigenvariables, and there may be no end of those. So it starts from the last line, and opens the premises of an instance only
//! once its left side is derived (`unfolding`). The terms come from the quantifier rules (`quantifiers`), and equations and
//! induction pass them on (`equality`). It works in rounds, which is fair, and stops at the first leaf.
//!
//! Each instance is opened once, at a cost that is linear in its size. No bound on their number can be given, so there is a budget.

mod assemble;
mod costs;
mod equality;
mod instances;
mod leaves;
mod quantifiers;
mod state;
mod templates;
mod unfolding;

use super::clauses::Run;
use super::{Derived, Link, Targets, Theorems};
use crate::build::{Axioms, Builder};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof};
use state::{Task, Unfolding};

/// The work of one extraction, besides that for the steps that the arena holds. It bounds the memory too.
pub const BUDGET: u64 = 12_000_000;

/// From this round on, a range without terms is given one now and then. Until then only if nothing else is left to do.
const PATIENCE: usize = 256;

pub enum Outcome {
    /// With each `∃` on the way to the leaf, and its witness.
    Found(Derived, Vec<(Formula, Formula)>),
    /// With a term for which an induction found no numeral, if there was one.
    Nothing(Option<Formula>),
    TooLarge,
}

/// How far the targets are taken apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// No lemma is stated for such a result.
    Disjuncts,
    Witnesses,
}

/// Derives a target from the instances of the lines of `proof`.
pub fn derive(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    proof: Proof,
    targets: &Targets,
    depth: Depth,
    meter: &mut Meter,
) -> Result<Outcome, Stuck> {
    let found = unfolded(builder, theorems, proof, (targets, depth), meter, |unfolding, target| match target {
        None => Ok(Outcome::Nothing(unfolding.without_value)),
        Some(target) => {
            let (proof, lemmas) = unfolding.assemble(target, depth == Depth::Witnesses)?;
            let (is_leaf, steps) = (unfolding.leaves.has(target), std::mem::take(&mut unfolding.templates.images));
            Ok(Outcome::Found(Derived { target, is_leaf, proof, lemmas, steps }, unfolding.leaves.witnesses(target)))
        }
    });
    found.or_else(|stuck| if stuck == Stuck::Budget { Ok(Outcome::TooLarge) } else { Err(stuck) })
}

/// The chain to the target that [`derive`] reaches. It is empty if there is none.
pub fn explain(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    proof: Proof,
    targets: &Targets,
    meter: &mut Meter,
) -> Result<Vec<Link>, Stuck> {
    unfolded(builder, theorems, proof, (targets, Depth::Witnesses), meter, |unfolding, target| {
        Ok(target.map(|target| unfolding.links(target)).unwrap_or_default())
    })
}

/// Chains, and hands the result to `finish`. Each of the two has the budget.
fn unfolded<T>(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    proof: Proof,
    (targets, depth): (&Targets, Depth),
    meter: &mut Meter,
    finish: impl FnOnce(&mut Unfolding, Option<Formula>) -> Result<T, Stuck>,
) -> Result<T, Stuck> {
    let budget = BUDGET + super::BUDGET_PER_STEP * builder.proofs.count() as u64;
    let (axioms, whole) = (Axioms::of(builder), meter.limit_to(budget));
    let mut unfolding = Unfolding::new(Run::new(builder, meter), theorems, &axioms, targets, depth == Depth::Witnesses);
    let target = unfolding.saturate(proof, targets);
    unfolding.run.meter.restore(whole);
    unfolding.run.meter.limit_to(2 * budget);
    let result = target.and_then(|target| finish(&mut unfolding, target));
    meter.restore(whole);
    result
}

impl Unfolding<'_, '_> {
    /// A leaf, or else an antecedent. After the first of those, it goes on for about as long again.
    fn saturate(&mut self, proof: Proof, targets: &Targets) -> Result<Option<Formula>, Stuck> {
        if !self.run.can_cut() {
            return Ok(None);
        }
        self.run.start(targets)?;
        targets.leaves.iter().try_for_each(|&leaf| self.want(leaf, None))?;
        let root = self.templates.read_given(self.run.builder, self.theorems, proof, self.run.meter)?;
        self.open(root, &Default::default(), None)?;
        let (mut round, mut last_round) = (0, usize::MAX);
        while self.follow_facts()?.is_none() && round < last_round {
            round += 1;
            if self.tasks.is_empty() || round >= PATIENCE && round.is_power_of_two() {
                self.seed_ranges();
            }
            if self.tasks.is_empty() {
                break;
            }
            std::mem::take(&mut self.tasks).into_iter().try_for_each(|task| self.perform(task))?;
            if last_round == usize::MAX && self.antecedent(targets).is_some() {
                last_round = 2 * round + PATIENCE;
            }
        }
        Ok(self.follow_facts()?.or_else(|| self.antecedent(targets)))
    }

    /// Derives all that the clauses give, and gives the cheapest leaf.
    fn follow_facts(&mut self) -> Result<Option<Formula>, Stuck> {
        for formula in self.new_facts() {
            self.leaves.derived.extend(self.leaves.has(formula).then_some(formula));
        }
        if self.leaves.derived.is_empty() && self.is_derived(Formula::BOT) {
            let leaf = self.any_leaf()?;
            self.run.explode_to(leaf.into());
            self.new_facts();
            self.leaves.derived.extend(self.is_derived(leaf).then_some(leaf));
        }
        Ok(self.leaves.derived.iter().copied().min_by_key(|&leaf| self.run.chain.cost(leaf.into())))
    }

    /// One that is a hypothesis too is no news.
    fn antecedent(&self, targets: &Targets) -> Option<Formula> {
        let derived = targets.antecedents.iter().filter_map(|&it| Some((it, self.run.chain.cost(it.into())?)));
        derived.min_by_key(|&(formula, cost)| (targets.given.contains(&formula), cost)).map(|found| found.0)
    }

    fn perform(&mut self, task: Task) -> Result<(), Stuck> {
        let store = &self.run.builder.proofs.store;
        let (count, work) = (store.count(), store.work());
        match task {
            Task::Fire(line) => self.fire(line)?,
            Task::Offer(formula, term) => self.offer(formula, term)?,
            Task::Join(range, term) => self.join(range, term)?,
            Task::Spread(range, member, term) => self.spread(range, member, term)?,
            Task::Link(equation, pair) => self.link(equation, pair)?,
            Task::Mirror(equation, pair, term) => self.mirror(equation, pair, term)?,
        }
        let store = &self.run.builder.proofs.store;
        self.run
            .meter
            .charge(costs::TASK_COST + costs::FORMULA_COST * (store.count() - count) + (store.work() - work) as usize)
    }
}
