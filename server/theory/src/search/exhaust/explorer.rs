//! The least set of provable goals, depth first.
//!
//! A goal that is open further down counts as failed. If it is proved after all, the failures are forgotten and the search starts
//! again. So in the last round each step of a failed goal has a failed premise, and none of them has a proof of least height.

use super::pruning::Pruning;
use super::steps::{Goal, Lister, Loose, Step, Stop};
use crate::build::Builder;
use crate::formulas::members::width;
use crate::search::patterns::Pattern;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Proof, Sequent, Store};
use rustc_hash::FxHashMap;

/// How many goals may be open at once, and how many are remembered.
const MAX_DEPTH: usize = 1000;
const MAX_GOALS: usize = 500_000;

/// By how many symbols a formula, and by how many members a sequent, may pass the size of all that was given.
const GROWTH: usize = 16;

enum Failure {
    Open,
    /// It is open, and a step has failed for that.
    Assumed,
    Closed,
}

enum Reason {
    Fact(usize),
    Step(Box<Step>),
}

pub(super) struct Explorer<'a> {
    patterns: &'a [Pattern],
    loose: Loose<'a>,
    pub pruning: Option<Pruning>,
    root: Goal,
    facts: Vec<Goal>,
    bound: usize,
    /// With the position of each in `reasons`, where premises come first.
    proved: FxHashMap<Sequent, usize>,
    reasons: Vec<Reason>,
    failed: FxHashMap<Sequent, Failure>,
    has_erred: bool,
}

impl<'a> Explorer<'a> {
    /// The rows are the goal and then the facts.
    pub fn new(store: &Store, patterns: &'a [Pattern], rows: &[Sequent], loose: Loose<'a>) -> Self {
        let sizes = rows.iter().flat_map(Sequent::formulas).map(|formula| store.size(formula) as usize);
        Explorer {
            patterns,
            loose,
            pruning: None,
            root: loose.goal(&rows[0]),
            facts: rows[1..].iter().map(|row| loose.goal(row)).collect(),
            bound: sizes.fold(GROWTH, usize::saturating_add),
            proved: FxHashMap::default(),
            reasons: Vec::new(),
            failed: FxHashMap::default(),
            has_erred: false,
        }
    }

    /// Whether the goal is provable, with the loose formulas as they are.
    pub fn run(&mut self, store: &mut Store, meter: &mut Meter) -> Result<bool, Stop> {
        loop {
            let is_proved = self.prove(store, &self.root.clone(), 0, meter)?;
            if is_proved || !std::mem::take(&mut self.has_erred) {
                return Ok(is_proved);
            }
            self.failed.clear();
        }
    }

    fn prove(&mut self, store: &mut Store, goal: &Goal, depth: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let key = goal.key();
        meter.charge(self.facts.len() + width(&key))?;
        if self.proved.contains_key(&key) {
            return Ok(true);
        } else if let Some(failure) = self.failed.get_mut(&key) {
            *failure = if let Failure::Closed = failure { Failure::Closed } else { Failure::Assumed };
            return Ok(false);
        }
        if self.pruning.map_or(Ok(false), |pruning| pruning.cuts_off(store, &key, meter))? {
            self.failed.insert(key, Failure::Closed);
            return Ok(false);
        }
        let is_grown = key.formulas().any(|formula| store.size(formula) as usize > self.bound);
        let is_full = depth > MAX_DEPTH || self.proved.len() + self.failed.len() > MAX_GOALS;
        if is_grown || width(&goal.strict) > self.bound || is_full {
            return Err(Stop::Beyond);
        }
        self.failed.insert(key.clone(), Failure::Open);
        let Some(reason) = deep(|| self.work_on(store, goal, depth, meter))? else {
            self.failed.insert(key, Failure::Closed);
            return Ok(false);
        };
        self.has_erred |= matches!(self.failed.remove(&key), Some(Failure::Assumed));
        self.proved.insert(key, self.reasons.len());
        self.reasons.push(reason);
        Ok(true)
    }

    /// A premise that includes the goal is no harder. So if it fails the goal does, and a step with only such premises is the
    /// only one to try.
    fn work_on(
        &mut self,
        store: &mut Store,
        goal: &Goal,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Option<Reason>, Stop> {
        if let Some(at) = self.facts.iter().position(|fact| goal.includes(fact)) {
            return Ok(Some(Reason::Fact(at)));
        }
        let is_sure = |step: &Step| step.premises.iter().all(|premise| premise.includes(goal));
        let (mut lister, mut steps) = (Lister { store, meter, loose: self.loose, goal }, Vec::new());
        for (at, pattern) in self.patterns.iter().enumerate() {
            let mut own = lister.steps(at, pattern)?;
            own.retain(|step| !step.premises.iter().any(|premise| goal.includes(premise)));
            if let Some(sure) = own.iter().position(is_sure) {
                steps = vec![own.swap_remove(sure)];
                break;
            }
            steps.append(&mut own);
        }
        'steps: for step in steps {
            let (easy, others): (Vec<_>, Vec<_>) = step.premises.iter().partition(|premise| premise.includes(goal));
            for premise in others {
                if !self.prove(store, premise, depth + 1, meter)? {
                    continue 'steps;
                }
            }
            for premise in easy {
                if !self.prove(store, premise, depth + 1, meter)? {
                    return Ok(None);
                }
            }
            return Ok(Some(Reason::Step(Box::new(step))));
        }
        Ok(None)
    }

    /// The proof that a run without loose formulas has found. `None` if it takes a letter for an atom.
    pub fn proof(&self, builder: &mut Builder, facts: &[Proof], meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
        let mut made: Vec<Option<Proof>> = Vec::new();
        for reason in &self.reasons {
            meter.charge(1)?;
            made.push(match reason {
                Reason::Fact(at) => Some(facts[*at]),
                Reason::Step(step) => {
                    let premises: Option<Vec<Proof>> =
                        step.premises.iter().map(|it| made[self.proved[&it.key()]]).collect();
                    let rule = &self.patterns[step.pattern].rule;
                    premises.and_then(|premises| builder.instance(rule, step.substitution.clone(), &premises).ok())
                }
            });
        }
        Ok(made.pop().flatten())
    }
}
