//! The search for a countermodel in any calculus, in turns.
//!
//! The finder comes first, since its models are the smallest. A large goal is beyond it, and is left to the decision
//! procedure: in a classical logic, and then in the calculus's own. The referee has the last word on each model.

use super::backward::Task;
use super::decide::{Decider, Decision, Logic, Principles, extension};
use super::joining;
use super::short::{Aim, short};
use crate::build::Builder;
use crate::formulas::Language;
use crate::semantics::{Condition, Finder, Model, Referee, confirm_and_shrink};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent, Store};

/// Before the decision procedure has had its turn, frames have at most this many worlds. In the end they have at most so many.
const FEW_WORLDS: usize = 4;
const MAX_WORLDS: usize = 32;

/// The work of refuting one principle, on frames of up to so many worlds, and of deriving it.
const PRINCIPLE_SHARE: u64 = 300_000;
const PRINCIPLE_WORLDS: usize = 3;

/// A decision procedure gets this many times the share of a finder.
const DECIDER_SHARES: u64 = 4;

pub(super) struct Refuter {
    referee: Referee,
    pub principles: Principles,
    logic: Logic,
    conditions: Vec<Condition>,
    /// For the frames that meet the conditions, if there are any conditions, and then for all.
    finders: Vec<Finder>,
    classical: Turns,
    constructive: Turns,
}

/// A decision procedure that is made at its first turn, and is over once its model has been judged.
#[derive(Default)]
struct Turns {
    decider: Option<Decider>,
    decision: Option<Decision>,
    is_over: bool,
}

impl Refuter {
    pub fn new(builder: &mut Builder, referee: Referee, meter: &mut Meter) -> Result<Refuter, Stuck> {
        let principles = match Logic::within(builder.calculus()) {
            Some(_) => Principles::of(builder, |builder, statement| derive(builder, statement, meter))?,
            None => Principles::default(),
        };
        let language = Language::of_rules(&builder.proofs.store, &builder.calculus().primitives);
        let logic = Logic::within(builder.calculus()).unwrap_or(Logic::of(language));
        let mut conditions = principles.conditions();
        conditions.extend(logic.conditions());
        let customary = (!conditions.is_empty()).then(|| Finder::new(conditions.clone()));
        let finders = customary.into_iter().chain([Finder::new(Vec::new())]).collect();
        let (classical, constructive) = Default::default();
        Ok(Refuter { referee, principles, logic, conditions, finders, classical, constructive })
    }

    /// The decision procedure for the calculus's principles, if it has proved the goal.
    pub fn prover(&mut self) -> Option<(&mut Decider, &Principles)> {
        let Some(Decision::Proved(_)) = self.constructive.decision else { return None };
        Some((self.constructive.decider.as_mut()?, &self.principles))
    }

    /// No countermodel has as few worlds as this.
    pub fn worlds_tried(&self) -> usize {
        self.finders.last().map_or(0, Finder::worlds_tried)
    }

    pub fn turn(&mut self, store: &mut Store, share: u64, meter: &mut Meter) -> Result<Option<Model>, Stuck> {
        if let Some(model) = self.find(store, FEW_WORLDS, share, meter)? {
            return Ok(Some(model));
        }
        for is_classical in [true, false] {
            let found =
                meter.share(share.saturating_mul(DECIDER_SHARES), |meter| self.decide(store, is_classical, meter))?;
            if found.is_some() {
                return Ok(found);
            }
        }
        self.find(store, MAX_WORLDS, share, meter)
    }

    fn find(&mut self, store: &Store, most: usize, share: u64, meter: &mut Meter) -> Result<Option<Model>, Stuck> {
        let Refuter { referee, conditions, finders, constructive, .. } = self;
        for finder in finders.iter_mut().filter(|_| !matches!(constructive.decision, Some(Decision::Proved(_)))) {
            if let Some(model) = meter.share(share, |meter| finder.find(store, referee, most, meter))? {
                return confirm_and_shrink(store, referee, &model, conditions, meter);
            }
        }
        Ok(None)
    }

    fn decide(&mut self, store: &mut Store, is_classical: bool, meter: &mut Meter) -> Result<Option<Model>, Stuck> {
        let Refuter { referee, principles, logic, conditions, .. } = self;
        let turns = if is_classical { &mut self.classical } else { &mut self.constructive };
        let goal = &joining::join(store, &referee.goal);
        let decider = match &mut turns.decider {
            _ if turns.is_over => return Ok(None),
            Some(decider) => decider,
            none if is_classical => none.insert(extension::classical(store, principles, goal, meter)?),
            none => none.insert(extension::constructive(store, *logic, principles, goal, Vec::new(), meter)?),
        };
        let Decision::Refuted(world) = *turns.decision.insert(decider.run(meter)?) else { return Ok(None) };
        let model = confirm_and_shrink(store, referee, &decider.unfold(store, world, meter)?, conditions, meter)?;
        turns.is_over = true;
        Ok(model)
    }
}

/// A failing search is slow, so a small frame gets the chance to refute the principle first.
fn derive(builder: &mut Builder, statement: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let referee = Referee::new(builder.calculus(), statement, Vec::new());
    let refute =
        |meter: &mut Meter| Finder::new(Vec::new()).find(&builder.proofs.store, &referee, PRINCIPLE_WORLDS, meter);
    if meter.share(PRINCIPLE_SHARE, refute)?.is_some() {
        return Ok(None);
    }
    let task = Task { goal: statement, facts: &[] };
    meter.share(PRINCIPLE_SHARE, |meter| Ok(short(builder, task, Aim::Rule, meter)?.proof()))
}
