//! The ways to search for one goal, and what they remember between their turns.

use super::backward::{self, Effort, Task};
use super::decide::{Decider, Decision, Logic, Principles, System, further_rules, with_instances};
use super::refuter::Refuter;
use super::{joining, labelled, textbook};
use crate::build::Builder;
use crate::matching::Contexts;
use crate::rules::Calculus;
use crate::rules::form::Form;
use crate::semantics::{Model, Referee, confirm_and_shrink};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Proofs, Rule, Sequent};
use std::sync::Arc;

pub enum Found {
    Proof(Proof),
    /// With a confirmed countermodel. It is missing only if a complete search has left no budget to confirm one.
    Unprovable(Option<Model>),
    Unknown,
}

/// The rules that a method builds with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    Declared,
    /// With those that Harrop derives. Where it derives none, the methods of the decision procedure are left out.
    Derivable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// The decision procedure for the logic within the calculus.
    Decide(Rules),
    /// These two wait until that has refuted the goal. The number is that of the instances of each further rule.
    Textbook(Rules),
    Instances(Rules, usize),
    /// Every step that an author could type, with the declared rules that pass one context on.
    Thorough,
    /// The same without the rules that have open letters.
    ThoroughWithoutGuesses,
    /// The same as [`Method::Thorough`] with all the rules, where that leaves some out.
    ThoroughWithSplits,
    /// With the work of each of its passes. A smaller share only cuts it short, and never changes the proof.
    Focused(u64),
    /// The same, only where there are wide rules. The other methods reach those by way of LJ, which reads worse.
    FocusedIfWide(u64),
    /// A turn of the [`Refuter`].
    Refute,
    /// The same, only where all further rules come as instances, which are slow to give up. Elsewhere a proof is cheaper.
    RefuteEarly,
    /// The proof that the refuter has come upon.
    Extended,
    Labelled,
}

impl Method {
    /// Whether it takes the goal as it stands. The others take it [joined](joining).
    fn works_backward(self) -> bool {
        use Method::*;
        matches!(self, Thorough | ThoroughWithoutGuesses | ThoroughWithSplits | Focused(_) | FocusedIfWide(_))
    }
}

/// The decision procedure for one calculus.
#[derive(Default)]
struct Base {
    decider: Option<Decider>,
    /// Once it has refuted the goal: the rules that may still prove it.
    further: Option<Vec<Arc<Rule>>>,
}

pub(super) struct Search<'a> {
    proofs: &'a mut Proofs,
    calculi: [&'a Calculus; 2],
    task: Task<'a>,
    bases: [Base; 2],
    refuter: Option<Refuter>,
}

impl<'a> Search<'a> {
    pub fn new(builder: &'a mut Builder, derivable: &'a Calculus, task: Task<'a>) -> Self {
        Search {
            calculi: [builder.calculus(), derivable],
            proofs: builder.proofs,
            task,
            bases: Default::default(),
            refuter: None,
        }
    }

    pub fn worlds_tried(&self) -> usize {
        self.refuter.as_ref().map_or(0, Refuter::worlds_tried)
    }

    /// A method that runs out of budget, or wants a rule, finds nothing.
    pub fn attempt(&mut self, method: Method, share: u64, meter: &mut Meter) -> Result<Found, Stuck> {
        match self.run(method, share, meter) {
            Err(stuck) if stuck == Stuck::Budget || stuck.is_want_of_rule() => Ok(Found::Unknown),
            other => other,
        }
    }

    fn run(&mut self, method: Method, share: u64, meter: &mut Meter) -> Result<Found, Stuck> {
        let task = self.task;
        let goal =
            &if method.works_backward() { task.goal.clone() } else { joining::join(&mut self.proofs.store, task.goal) };
        let rules = match method {
            Method::Decide(rules) | Method::Textbook(rules) | Method::Instances(rules, _) => rules,
            Method::Thorough | Method::ThoroughWithoutGuesses if task.facts.is_empty() => Rules::Declared,
            _ => Rules::Derivable,
        };
        let (calculus, base) = (self.calculi[rules as usize], &mut self.bases[rules as usize]);
        let builder = &mut Builder::new(self.proofs, calculus);
        let proof = match method {
            Method::Decide(Rules::Derivable) if calculus.same(self.calculi[0]) => None,
            Method::Decide(_) => match base.decide(builder, goal, task.goal, share, meter)? {
                Found::Proof(proof) => Some(proof),
                other => return Ok(other),
            },
            Method::Textbook(_) if base.further.is_none() => None,
            Method::Textbook(_) => textbook::prove(builder, goal, meter)?,
            Method::Instances(_, most) => {
                meter.share(share, |meter| base.with_instances(builder, goal, most, meter))?
            }
            Method::Thorough | Method::ThoroughWithoutGuesses => {
                let plain = (rules == Rules::Declared).then(|| with_one_context(builder));
                let builder = &mut Builder::new(builder.proofs, plain.as_ref().unwrap_or(calculus));
                match method {
                    Method::Thorough => backward::thorough(builder, task, share, meter)?,
                    _ => backward::thorough_with(builder, task, &[], share, meter)?,
                }
            }
            Method::ThoroughWithSplits if with_one_context(builder).primitives.len() == calculus.primitives.len() => {
                None
            }
            Method::ThoroughWithSplits => backward::thorough(builder, task, share, meter)?,
            Method::FocusedIfWide(_) if !calculus.has_wide_rules() => None,
            Method::Focused(pass) | Method::FocusedIfWide(pass) => {
                let effort = Effort { depths: [10_000; 2], share: pass, cuts: true };
                meter.share(share, |meter| Ok(backward::focused(builder, task, effort, meter)?.proof()))?
            }
            Method::RefuteEarly if !self.bases[Rules::Declared as usize].has_only_general_rules(builder) => None,
            Method::Refute | Method::RefuteEarly => {
                let refuter = refuter(&mut self.refuter, builder, task, meter)?;
                let model = refuter.turn(&mut builder.proofs.store, share, meter)?;
                return Ok(model.map_or(Found::Unknown, |model| Found::Unprovable(Some(model))));
            }
            Method::Extended => match self.refuter.as_mut().and_then(Refuter::prover) {
                Some((decider, principles)) if Logic::within(calculus).is_some() => {
                    decider.prove(builder, principles, goal, meter)?
                }
                _ => None,
            },
            Method::Labelled => {
                let principles = &refuter(&mut self.refuter, builder, task, meter)?.principles;
                meter.share(share, |meter| labelled::prove(builder, principles, goal, meter))?
            }
        };
        let Some(proof) = proof else { return Ok(Found::Unknown) };
        let proof = textbook::tidy(builder, proof, goal, task.facts, meter)?;
        let proof = if method.works_backward() { proof } else { joining::split(builder, proof, task.goal)? };
        builder.fit(proof, task.goal).map(Found::Proof)
    }
}

fn is_general(builder: &Builder, rule: &Rule) -> bool {
    Form::of(&builder.proofs.store, rule).is_ok()
}

fn with_one_context(builder: &Builder) -> Calculus {
    let mut plain = builder.calculus().clone();
    plain
        .primitives
        .retain(|rule| Contexts::of(&builder.proofs.store, rule, false).is_some_and(|it| !it.are_several()));
    plain
}

fn refuter<'a>(
    known: &'a mut Option<Refuter>,
    builder: &mut Builder,
    task: Task,
    meter: &mut Meter,
) -> Result<&'a mut Refuter, Stuck> {
    let facts = task.facts.iter().map(|&fact| builder.proofs.sequent(fact).clone()).collect();
    Ok(match known {
        Some(refuter) => refuter,
        none => none.insert(Refuter::new(builder, Referee::new(builder.calculus(), task.goal, facts), meter)?),
    })
}

impl Base {
    /// The share is for the decision alone. Its proof or its model is worth all the budget. `goal` is the `stated` one, joined.
    fn decide(
        &mut self,
        builder: &mut Builder,
        goal: &Sequent,
        stated: &Sequent,
        share: u64,
        meter: &mut Meter,
    ) -> Result<Found, Stuck> {
        let Some(logic) = Logic::within(builder.calculus()).filter(|_| self.further.is_none()) else {
            return Ok(Found::Unknown);
        };
        let decider = match &mut self.decider {
            Some(decider) => decider,
            none => none.insert(Decider::new(&builder.proofs.store, System::of(logic), goal, Vec::new(), meter)?),
        };
        // Where the logic is the whole calculus, no other method can do better.
        let is_all = builder.calculus().primitives.iter().all(|rule| logic.has_rule(builder.calculus(), rule));
        let world = match meter.share(if is_all { u64::MAX } else { share }, |meter| decider.run(meter).map(Some))? {
            None => return Ok(Found::Unknown),
            Some(Decision::Refuted(world)) => world,
            Some(Decision::Proved(_)) => {
                let proof = match textbook::prove(builder, goal, meter)? {
                    None => decider.prove(builder, &Principles::default(), goal, meter)?,
                    short => short,
                };
                return Ok(proof.map_or(Found::Unknown, Found::Proof));
            }
        };
        if !self.further.insert(further_rules(builder, logic, meter)?).is_empty() {
            return Ok(Found::Unknown);
        }
        let (store, referee) = (&builder.proofs.store, Referee::new(builder.calculus(), stated, Vec::new()));
        let confirm = |meter: &mut Meter| {
            confirm_and_shrink(store, &referee, &decider.unfold(store, world, meter)?, logic.conditions(), meter)
                .map(Some)
        };
        let is_complete = referee.can_judge(store) && !builder.calculus().has_wide_rules() && goal == stated;
        Ok(match meter.share(u64::MAX, confirm)? {
            Some(Some(confirmed)) => Found::Unprovable(Some(confirmed)),
            None if is_complete => Found::Unprovable(None),
            // A model that the referee rejects shows that the decision was about something else.
            Some(None) | None => Found::Unknown,
        })
    }

    fn has_only_general_rules(&self, builder: &Builder) -> bool {
        self.further.as_ref().is_some_and(|further| further.iter().all(|rule| is_general(builder, rule)))
    }

    fn with_instances(
        &self,
        builder: &mut Builder,
        goal: &Sequent,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stuck> {
        match (Logic::within(builder.calculus()), &self.further) {
            (Some(logic), Some(further)) if further.iter().any(|rule| is_general(builder, rule)) => {
                with_instances(builder, logic, goal, further, most, meter)
            }
            _ => Ok(None),
        }
    }
}
