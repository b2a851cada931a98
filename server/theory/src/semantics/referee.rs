//! What makes a model a countermodel in a calculus.

use super::kripke::{self, Model};
use super::validity;
use crate::formulas::walk;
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
    can_judge: bool,
}

/// A model that a referee has confirmed.
pub(crate) struct Confirmed(Model);

impl Confirmed {
    pub fn model(&self) -> &Model {
        &self.0
    }

    pub fn into_model(self) -> Model {
        self.0
    }
}

impl Referee {
    pub fn new(store: &Store, calculus: &Calculus, goal: &Sequent, facts: Vec<Sequent>) -> Referee {
        let rules: Vec<Arc<Rule>> = calculus.frame_rules().cloned().collect();
        let rows = rules.iter().flat_map(|rule| rule.rows()).chain(&facts).chain([goal]);
        let formulas = walk::subformulas(store, rows.flat_map(Sequent::formulas));
        let can_judge = formulas.into_iter().all(|formula| kripke::has_meaning(store.shape(formula)));
        Referee { goal: goal.clone(), facts, rules, can_judge }
    }

    /// Whether models give all its symbols a meaning.
    pub fn can_judge(&self) -> bool {
        self.can_judge
    }

    /// The model, if the goal fails at world 0, the facts hold, and every rule is valid on the frame.
    pub fn confirm(&self, store: &Store, model: Model, meter: &mut Meter) -> Result<Option<Confirmed>, Stuck> {
        if !self.can_judge
            || !model.refutes(store, &self.goal)
            || self.facts.iter().any(|fact| model.failing_world(store, fact).is_some())
        {
            return Ok(None);
        }
        for rule in &self.rules {
            if validity::violation(store, &model, rule, meter)?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(Confirmed(model)))
    }
}
