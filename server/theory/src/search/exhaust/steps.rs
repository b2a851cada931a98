//! Every way in which a rule can end a proof of a sequent.

use crate::formulas::members::{as_set, is_subset, minus, placed, plus, sorted, those, width};
use crate::search::patterns::{Fit, Pattern};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Sequent, Side, Store, Substitution};
use rustc_hash::FxHashSet;

/// The work of one premise, besides its width.
const PREMISE_COST: usize = 20;

/// In how many ways the members of one goal may be shared out. It bounds the memory.
const MAX_SPLITS: usize = 20_000;

pub(super) enum Stop {
    /// The search would not be complete.
    Beyond,
    Stuck(Stuck),
}

impl Stop {
    /// What a search has come to. `None` if it would not be complete.
    pub fn ending(result: Result<bool, Stop>) -> Result<Option<bool>, Stuck> {
        match result {
            Ok(is_proved) => Ok(Some(is_proved)),
            Err(Stop::Beyond) => Ok(None),
            Err(Stop::Stuck(stuck)) => Err(stuck),
        }
    }
}

impl From<Stuck> for Stop {
    fn from(stuck: Stuck) -> Stop {
        Stop::Stuck(stuck)
    }
}

/// The formulas that may be copied and dropped at will.
#[derive(Clone, Copy)]
pub(super) struct Loose<'a> {
    /// `None` stands for all.
    pub only: Option<&'a FxHashSet<Formula>>,
    /// A right side with room for one formula has none.
    pub has_right: bool,
}

#[derive(Clone)]
pub(super) struct Goal {
    /// Each once.
    pub loose: Sequent,
    pub strict: Sequent,
}

pub(super) struct Step {
    pub pattern: usize,
    pub substitution: Substitution,
    pub premises: Vec<Goal>,
}

impl Loose<'_> {
    fn has(self, side: Side, member: Formula) -> bool {
        (side == Side::Left || self.has_right) && self.only.is_none_or(|only| only.contains(&member))
    }

    pub fn goal(self, sequent: &Sequent) -> Goal {
        let loose = those(sequent, |side, member| self.has(side, member));
        let strict = those(sequent, |side, member| !self.has(side, member));
        Goal { loose: as_set(&loose), strict }
    }
}

impl Goal {
    pub fn key(&self) -> Sequent {
        sorted(&plus(&self.loose, &self.strict))
    }

    /// Whether it is the other with more loose members, or with the same. Then it is provable if the other is.
    pub fn includes(&self, other: &Goal) -> bool {
        Side::BOTH.into_iter().all(|side| is_subset(&other.loose[side], &self.loose[side]))
            && self.strict.same(&other.strict)
    }
}

/// Lists the steps by one rule.
pub(super) struct Lister<'a> {
    pub store: &'a mut Store,
    pub meter: &'a mut Meter,
    pub loose: Loose<'a>,
    pub goal: &'a Goal,
}

impl Lister<'_> {
    /// `at` is the pattern's position.
    pub fn steps(&mut self, at: usize, pattern: &Pattern) -> Result<Vec<Step>, Stop> {
        let mut steps = Vec::new();
        for Fit { letters, principals } in pattern.fits(self.store, &self.goal.strict, &self.goal.loose, self.meter)? {
            if !pattern.is_determined {
                return Err(Stop::Beyond);
            }
            let shares = self.loose_shares(pattern)?;
            for shares in self.splits(pattern, shares, &minus(&self.goal.strict, &principals))? {
                let mut substitution = letters.clone();
                pattern
                    .contexts
                    .iter()
                    .zip(shares)
                    .for_each(|(it, share)| substitution.set_context(it.variable, share));
                let mut premises = Vec::new();
                for row in pattern.rule.premises() {
                    let premise = substitution.sequent(self.store, row);
                    self.meter.charge(PREMISE_COST + 2 * width(&premise))?;
                    premises.push(self.loose.goal(&premise));
                }
                steps.push(Step { pattern: at, substitution, premises });
            }
        }
        Ok(steps)
    }

    /// Each context gets every loose member that it can take. That does no harm, as long as they are loose in the premises too.
    fn loose_shares(&mut self, pattern: &Pattern) -> Result<Vec<Members>, Stop> {
        let mut shares = Vec::new();
        for context in &pattern.contexts {
            let taken = placed(&self.goal.loose).filter_map(|(side, member)| context.takes(self.store, side, member));
            let share: Members = taken.collect();
            for (side, place) in pattern.rule.premises().iter().flat_map(placed) {
                let is_unchanged = side == context.side && place == context.member;
                if self.store.variable(place) == Some(context.variable)
                    && !is_unchanged
                    && !share.iter().all(|&member| self.loose.has(side, self.store.prefixed(place, member)))
                {
                    return Err(Stop::Beyond);
                }
            }
            shares.push(share);
        }
        Ok(shares)
    }

    /// Every way to add the strict members to the shares. One way is enough for a rule without premises.
    fn splits(&mut self, pattern: &Pattern, shares: Vec<Members>, strict: &Sequent) -> Result<Vec<Vec<Members>>, Stop> {
        let most = if pattern.rule.premises().is_empty() { 1 } else { usize::MAX };
        let mut splits = vec![shares];
        for (side, member) in placed(strict) {
            let takers = pattern.contexts.iter().enumerate();
            let takers = takers.filter_map(|(at, context)| Some((at, context.takes(self.store, side, member)?)));
            let takers: Vec<(usize, Formula)> = takers.take(most).collect();
            if splits.len() * takers.len() > MAX_SPLITS {
                return Err(Stop::Beyond);
            }
            self.meter.charge(splits.len() * if takers.len() > 1 { takers.len() * PREMISE_COST } else { 1 })?;
            if let [(at, value)] = takers[..] {
                splits.iter_mut().for_each(|split| split[at].push(value));
                continue;
            }
            let extended = |split: &Vec<Members>, (at, value): (usize, Formula)| {
                let mut split = split.clone();
                split[at].push(value);
                split
            };
            let mut seen = FxHashSet::default();
            splits = splits.iter().flat_map(|split| takers.iter().map(|&taker| extended(split, taker))).collect();
            splits.retain(|split| {
                seen.insert(Vec::from_iter(split.iter().map(|it| sorted(&Sequent::new(it.clone(), [])))))
            });
        }
        Ok(splits)
    }
}
