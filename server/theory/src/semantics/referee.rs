//! What makes a model a countermodel in a calculus.

use super::kripke::Model;
use super::validity;
use crate::rules::Calculus;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Rule, Sequent, Store};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Referee {
    pub goal: Sequent,
    /// The sequents that a proof may assume. They hold at every world.
    pub facts: Vec<Sequent>,
    /// The calculus, without the rules of CK, which are valid on every frame.
    pub rules: Vec<Arc<Rule>>,
}

impl Referee {
    pub fn new(calculus: &Calculus, goal: &Sequent, facts: Vec<Sequent>) -> Referee {
        Referee { goal: goal.clone(), facts, rules: calculus.frame_rules().cloned().collect() }
    }

    /// Whether models give all its symbols a meaning. They give none to a spare connective.
    pub fn can_judge(&self, store: &Store) -> bool {
        let rows = self.rules.iter().flat_map(|rule| rule.rows()).chain(&self.facts).chain([&self.goal]);
        rows.flat_map(Sequent::formulas).all(|formula| store.spares(formula).is_empty())
    }

    /// Whether the goal fails at world 0, the facts hold, and every rule is valid on the frame.
    pub fn confirms(&self, store: &Store, model: &Model, meter: &mut Meter) -> Result<bool, Stuck> {
        if !self.can_judge(store)
            || !model.refutes(store, &self.goal)
            || self.facts.iter().any(|fact| model.failing_world(store, fact).is_some())
        {
            return Ok(false);
        }
        for rule in &self.rules {
            if validity::violation(store, model, rule, meter)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
