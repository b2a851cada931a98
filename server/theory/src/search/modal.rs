//! The modal principles that a calculus derives, and the decision procedure that has `T`, `4` and `D` built in.

use super::backward::Task;
use super::decide::{Decider, Decision, Logic, Principles, extension};
use super::short::{Aim, short};
use crate::build::Builder;
use crate::formulas::Language;
use crate::semantics::{Condition, Finder, Kripke, Referee};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent, Store};

/// The work of refuting one principle, on frames of up to so many worlds, and of deriving it.
const PRINCIPLE_SHARE: u64 = 300_000;
const PRINCIPLE_WORLDS: usize = 3;

/// It goes on where it was stopped.
pub(super) struct ModalProver {
    pub principles: Principles,
    logic: Logic,
    decider: Option<Decider>,
    has_proved: bool,
}

impl ModalProver {
    pub fn new(builder: &mut Builder, meter: &mut Meter) -> Result<ModalProver, Stuck> {
        let logic = Logic::within(builder.calculus());
        let principles = match logic {
            Some(_) => Principles::of(builder, |builder, statement| derive(builder, statement, meter))?,
            None => Principles::default(),
        };
        let language = Language::of_rules(&builder.proofs.store, &builder.calculus().primitives);
        Ok(ModalProver { principles, logic: logic.unwrap_or(Logic::of(language)), decider: None, has_proved: false })
    }

    /// What its frames are in the textbooks.
    pub fn conditions(&self) -> Vec<Condition> {
        [&self.principles.conditions(), self.logic.conditions()].concat()
    }

    /// Decides the goal. If it fails, the result is a model for the referee to judge.
    pub fn decide(&mut self, store: &mut Store, goal: &Sequent, meter: &mut Meter) -> Result<Option<Kripke>, Stuck> {
        let decider = match &mut self.decider {
            Some(decider) => decider,
            none => none.insert(extension::constructive(store, self.logic, &self.principles, goal, Vec::new(), meter)?),
        };
        let decision = decider.run(meter)?;
        self.has_proved = matches!(decision, Decision::Proved(_));
        let Decision::Refuted(world) = decision else { return Ok(None) };
        decider.unfold(store, world, meter).map(Some)
    }

    pub fn has_proved(&self) -> bool {
        self.has_proved
    }

    /// The proof, if [`ModalProver::decide`] has found that there is one.
    pub fn proof(&mut self, builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
        match &mut self.decider {
            Some(decider) if self.has_proved => decider.prove(builder, &self.principles, goal, meter),
            _ => Ok(None),
        }
    }
}

/// A failing search is slow, so a small frame gets the chance to refute the principle first.
fn derive(builder: &mut Builder, statement: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let store = &builder.proofs.store;
    let referee = Referee::new(store, builder.calculus(), statement, Vec::new());
    let refute = |meter: &mut Meter| Finder::new(Vec::new()).find(store, &referee, PRINCIPLE_WORLDS, meter);
    if meter.share(PRINCIPLE_SHARE, refute)?.is_some() {
        return Ok(None);
    }
    let task = Task { goal: statement, facts: &[] };
    meter.share(PRINCIPLE_SHARE, |meter| Ok(short(builder, task, Aim::Rule, meter)?.proof()))
}
