//! The search itself, in rounds of growing depth. A goal is answered by all its outcomes that no other covers.

use super::moves::{Move, Route};
use super::outcomes::{Goal, Kind, Kinds, Outcome, Passage, Reason};
use super::step::Step;
use crate::formulas::members::{as_set, is_empty, minus, plus, those, union, width};
use crate::search::patterns::Fit;
use crate::search::reuse::Reuse;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Sequent, Side, Store};
use rustc_hash::FxHashMap;

/// How many goals may be open at once, and how many goals and outcomes are remembered.
const MAX_OPEN: usize = 1000;
const MAX_KNOWN: usize = 500_000;

/// The work of a goal, a step or an outcome, besides its width.
const COST: usize = 30;

/// The outcomes of a goal.
#[derive(Clone, Default)]
struct Answer {
    /// Positions among all outcomes.
    found: Vec<usize>,
    /// One of them covers all that there could be.
    is_final: bool,
    /// More depth may give more.
    is_cut_short: bool,
}

/// A step that is being tried, and where its outcomes go.
struct Attempt<'a> {
    at: usize,
    step: &'a Step,
    goal: &'a Goal,
    depth: usize,
    answer: &'a mut Answer,
}

pub(super) struct Solver<'a> {
    store: &'a mut Store,
    kinds: Kinds<'a>,
    moves: &'a [Move],
    facts: Vec<Sequent>,
    meter: &'a mut Meter,
    outcomes: Vec<Outcome>,
    /// Each with the depth that it had.
    known: FxHashMap<Goal, (usize, Answer)>,
    open: usize,
}

impl<'a> Solver<'a> {
    pub fn new(
        store: &'a mut Store,
        reuse: &'a Reuse,
        moves: &'a [Move],
        facts: Vec<Sequent>,
        meter: &'a mut Meter,
    ) -> Self {
        let kinds = Kinds::new(reuse);
        Solver { store, kinds, moves, facts, meter, outcomes: Vec::new(), known: FxHashMap::default(), open: 0 }
    }

    pub fn into_outcomes(self) -> Vec<Outcome> {
        self.outcomes
    }

    /// The position of an outcome that proves the sequent.
    pub fn run(&mut self, sequent: &Sequent, deepest: usize) -> Result<Option<usize>, Stuck> {
        let must = self.kinds.counted(self.store, sequent);
        let set = minus(sequent, &must);
        let goal = Goal { set: as_set(&set), must, ..Goal::default() };
        for depth in 0..=deepest {
            let answer = self.solve(&goal, depth)?;
            if !answer.found.is_empty() || !answer.is_cut_short {
                return Ok(answer.found.first().copied());
            }
        }
        Ok(None)
    }

    fn solve(&mut self, goal: &Goal, depth: usize) -> Result<Answer, Stuck> {
        self.meter.charge(COST + width(&goal.set) + width(&goal.must) + width(&goal.may))?;
        let key = goal.key();
        if let Some((_, answer)) = self.known.get(&key).filter(|(had, answer)| *had >= depth || !answer.is_cut_short) {
            return Ok(answer.clone());
        } else if self.open == MAX_OPEN || self.known.len() + self.outcomes.len() > MAX_KNOWN {
            return Err(Stuck::Budget);
        }
        self.open += 1;
        let mut answer = deep(|| self.work_on(goal, depth))?;
        self.open -= 1;
        answer.is_cut_short &= !answer.is_final;
        self.known.insert(key, (depth, answer.clone()));
        Ok(answer)
    }

    fn work_on(&mut self, goal: &Goal, depth: usize) -> Result<Answer, Stuck> {
        let (mut answer, pool) = (Answer::default(), plus(&goal.must, &goal.may));
        for at in 0..self.facts.len() {
            let needs = self.merged(goal, &self.facts[at].clone());
            if is_empty(&minus(&needs, &plus(&pool, &goal.set))) {
                self.offer(goal, Outcome { needs, slack: [false; 2], reason: Reason::Fact(at) }, &mut answer)?;
            }
        }
        let closing = self.moves.partition_point(|next| next.routes.is_empty());
        self.try_moves(0..closing, goal, depth, &mut answer)?;
        match if answer.is_final { None } else { self.sure_step(goal)? } {
            Some((at, step)) => self.try_step(Attempt { at, step: &step, goal, depth, answer: &mut answer })?,
            None => self.try_moves(closing..self.moves.len(), goal, depth, &mut answer)?,
        }
        Ok(answer)
    }

    /// One that loses nothing.
    fn sure_step(&mut self, goal: &Goal) -> Result<Option<(usize, Step)>, Stuck> {
        for (at, next) in self.moves.iter().enumerate().filter(|(_, next)| next.is_invertible && goal.focus.is_none()) {
            for fit in next.pattern.fits(self.store, &goal.must, &Sequent::default(), self.meter)? {
                let step = Step::new(self.store, &mut self.kinds, next, goal, fit);
                if let Some(step) = step.filter(|step| step.keeps_all && !step.costs_depth) {
                    return Ok(Some((at, step)));
                }
            }
        }
        Ok(None)
    }

    fn try_moves(
        &mut self,
        range: std::ops::Range<usize>,
        goal: &Goal,
        depth: usize,
        answer: &mut Answer,
    ) -> Result<(), Stuck> {
        let pool = plus(&goal.must, &goal.may);
        for at in range {
            let next = &self.moves[at];
            let symbol = goal.focus.map(|(side, formula)| (side, self.store.shape(formula).symbol()));
            if answer.is_final || symbol.is_some() && next.symbol != symbol && !next.routes.is_empty() {
                continue;
            }
            let has_focus =
                |fit: &Fit| goal.focus.is_none_or(|(side, formula)| fit.principals[side].contains(&formula));
            for fit in next.pattern.fits(self.store, &pool, &goal.set, self.meter)?.into_iter().filter(has_focus) {
                self.meter.charge(COST + width(&pool) + width(&goal.set))?;
                if !answer.is_final
                    && let Some(mut step) = Step::new(self.store, &mut self.kinds, next, goal, fit)
                {
                    if !next.is_eager() || step.costs_depth {
                        step.focus(self.store, &mut self.kinds, self.moves, next);
                    }
                    self.try_step(Attempt { at, step: &step, goal, depth, answer })?;
                }
            }
        }
        Ok(())
    }

    fn try_step(&mut self, mut attempt: Attempt) -> Result<(), Stuck> {
        let Some(depth) = attempt.depth.checked_sub(usize::from(attempt.step.costs_depth)) else {
            attempt.answer.is_cut_short = true;
            return Ok(());
        };
        attempt.depth = depth;
        self.follow_routes(&mut attempt, &mut Vec::new())
    }

    /// Tries each way along the next route, given those along the earlier ones.
    fn follow_routes(&mut self, attempt: &mut Attempt, passed: &mut Vec<Passage>) -> Result<(), Stuck> {
        let (next, step) = (&self.moves[attempt.at], attempt.step);
        let Some((route, later)) = (match step.is_reversed {
            true => next.routes[..next.routes.len() - passed.len()].split_last(),
            false => next.routes[passed.len()..].split_first(),
        }) else {
            let mut routes = passed.clone();
            if step.is_reversed {
                routes.reverse();
            }
            return self.conclude(attempt, routes);
        };
        let taken = passed.iter().fold(Sequent::default(), |all, passage| plus(&all, &passage.share));
        let has = |route: &Route, side: Side| route.contexts[side as usize].is_some();
        let is_last = |side: Side| {
            let can_go_elsewhere =
                later.iter().any(|route| has(route, side)) || passed.iter().any(|it| it.slack[side as usize]);
            has(route, side) && !can_go_elsewhere && next.sinks[side as usize].is_none()
        };
        let must = those(&minus(&step.must, &taken), |side, _| is_last(side));
        let pool = those(&minus(&plus(&step.must, &step.may), &taken), |side, _| has(route, side));
        let offer = Goal {
            set: those(&attempt.goal.set, |side, _| has(route, side)),
            may: minus(&pool, &must),
            must,
            focus: None,
        };
        let start =
            Passage { share: Sequent::default(), slack: Side::BOTH.map(|side| has(route, side)), premises: Vec::new() };
        for passage in self.passages(attempt, &route.premises, &offer, start)? {
            if !attempt.answer.is_final {
                passed.push(passage);
                self.follow_routes(attempt, passed)?;
                passed.pop();
            }
        }
        Ok(())
    }

    /// The ways to prove these premises of one route. Each has to use what those before it need, and may use more if they have slack.
    fn passages(
        &mut self,
        attempt: &mut Attempt,
        premises: &[usize],
        offer: &Goal,
        so_far: Passage,
    ) -> Result<Vec<Passage>, Stuck> {
        let [at, ref rest @ ..] = *premises else { return Ok(vec![so_far]) };
        let premise = &attempt.step.premises[at];
        let must = union(&offer.must, &self.kinds.counted(self.store, &so_far.share));
        let may = those(&minus(&plus(&offer.must, &offer.may), &must), |side, member| {
            so_far.slack[side as usize] || self.kinds.of(self.store, side, member) != Kind::Strict
        });
        let answer = self.solve(&premise.goal(&offer.set, &must, &may), attempt.depth)?;
        attempt.answer.is_cut_short |= answer.is_cut_short;
        let mut passages = Vec::new();
        for found in answer.found {
            let Outcome { needs, slack, .. } = &self.outcomes[found];
            let further = Passage {
                share: union(&so_far.share, &minus(needs, &premise.members)),
                slack: [0, 1].map(|side| so_far.slack[side] && slack[side]),
                premises: [&so_far.premises[..], &[found]].concat(),
            };
            passages.extend(self.passages(attempt, rest, offer, further)?);
        }
        Ok(passages)
    }

    fn conclude(&mut self, attempt: &mut Attempt, routes: Vec<Passage>) -> Result<(), Stuck> {
        let Attempt { at, step, goal, .. } = *attempt;
        let next = &self.moves[at];
        let places =
            next.routes.iter().zip(&routes).flat_map(|(route, passage)| route.premises.iter().zip(&passage.premises));
        let mut premises: Vec<(&usize, &usize)> = places.collect();
        premises.sort_unstable();
        let needs: Vec<&Sequent> = premises.into_iter().map(|(_, &found)| &self.outcomes[found].needs).collect();
        let (substitution, used) = step.narrowed(self.store, next, goal, &needs);
        let needs = self.merged(goal, &routes.iter().fold(used, |all, passage| plus(&all, &passage.share)));
        let slack = [0, 1].map(|side| next.sinks[side].is_some() || routes.iter().any(|passage| passage.slack[side]));
        let reason = Reason::Step { at, substitution, routes };
        self.offer(goal, Outcome { needs, slack, reason }, attempt.answer)
    }

    /// With each reusable member of the goal once at most.
    fn merged(&self, goal: &Goal, members: &Sequent) -> Sequent {
        let reusable = those(members, |side, member| goal.set[side].contains(&member));
        plus(&minus(members, &reusable), &as_set(&reusable))
    }

    /// Keeps an outcome, if it accounts for all that has to be used and no other covers it.
    fn offer(&mut self, goal: &Goal, outcome: Outcome, answer: &mut Answer) -> Result<(), Stuck> {
        self.meter.charge((1 + answer.found.len()) * (COST + width(&outcome.needs)))?;
        let (store, kinds) = (&mut *self.store, &mut self.kinds);
        let taken = kinds.taken(store, goal, &outcome);
        if !kinds.absorbs(store, outcome.slack, &minus(&goal.must, &outcome.needs))
            || answer.found.iter().any(|&known| kinds.covers(store, goal, &self.outcomes[known], &taken, outcome.slack))
        {
            return Ok(());
        }
        answer.found.retain(|&known| {
            let (known, taken) = (&self.outcomes[known], kinds.taken(store, goal, &self.outcomes[known]));
            !kinds.covers(store, goal, &outcome, &taken, known.slack)
        });
        answer.is_final |= is_empty(&taken) && kinds.absorbs(store, outcome.slack, &goal.may);
        answer.found.push(self.outcomes.len());
        self.outcomes.push(outcome);
        Ok(())
    }
}
