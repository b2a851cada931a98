//! The step `auto`, and the cache of searches.

use super::{By, Elaborator};
use crate::calculi::model_summary;
use crate::source::{Diagnostic, Severity, quote};
use crate::statements::Failed;
use crate::workspace::{Env, Rests, hint, not_constructive};
use harrop_grammar::Span;
use harrop_grammar::ast::StepId;
use harrop_kernel::{Proof, Proofs, Sequent, Store};
use harrop_theory::portable::{Formulas, Packed};
use harrop_theory::search::{self, Found, Model};
use harrop_theory::{Builder, Kit, Meter, Stuck};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// How many results, and how many proof steps in all, one generation of the cache holds.
const MAX_RESULTS: usize = 2048;
const MAX_STEPS: usize = 500_000;

pub enum Outcome {
    Proof(Packed),
    Unprovable(Option<Arc<Model>>),
    Unknown,
}

/// A goal, whether it has a right side, and the addresses of the rules at hand.
type Key = (Formulas, bool, Vec<usize>);

#[derive(Default)]
struct Generation {
    /// The kit keeps the rules alive, and so their addresses taken.
    results: FxHashMap<Key, (Arc<Kit>, Arc<Outcome>)>,
    steps: usize,
}

/// Results by goal, so that an edit beside an `auto` does not search again. When the young
/// generation is full, the old one is dropped.
#[derive(Default)]
pub struct Searches(Mutex<[Generation; 2]>);

impl Searches {
    /// Searches in an arena of its own, so that the result depends on the goal and the kit alone.
    pub fn run(
        &self,
        env: &Env,
        store: &Store,
        kit: &Arc<Kit>,
        goal: &Sequent,
        meter: &mut Meter,
    ) -> Result<Arc<Outcome>, Stuck> {
        let rules = kit.primitives.iter().chain(kit.derived()).map(|rule| Arc::as_ptr(rule) as usize);
        let has_wide_rule = env.calculus().members.len() > kit.primitives.len();
        let rules = rules.chain(has_wide_rule.then_some(0)).collect();
        let key = (Formulas::pack(store, &goal.formulas().collect::<Vec<_>>()), goal.right.is_some(), rules);
        let generations = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = generations().iter().find_map(|generation| generation.results.get(&key)) {
            return Ok(known.1.clone());
        }
        let mut proofs = Proofs::new(env.store().clone());
        let mut left = key.0.unpack(&mut proofs.store);
        let right = goal.right.and_then(|_| left.pop());
        let outcome = Arc::new(
            match search::prove(&mut Builder { proofs: &mut proofs, kit }, &Sequent::new(left, right), meter)? {
                Found::Proof(proof) => Outcome::Proof(Packed::new(&proofs, proof)),
                Found::Unprovable(model) if !has_wide_rule => Outcome::Unprovable(model.map(Arc::new)),
                _ => Outcome::Unknown,
            },
        );
        let [young, old] = &mut *generations();
        if young.results.len() >= MAX_RESULTS || young.steps >= MAX_STEPS {
            *old = std::mem::take(young);
        }
        young.steps += proofs.count();
        young.results.insert(key, (kit.clone(), outcome.clone()));
        Ok(outcome)
    }

    /// A proof of `goal` in `proofs`, if search finds one.
    pub fn prove(
        &self,
        env: &Env,
        proofs: &mut Proofs,
        kit: &Arc<Kit>,
        goal: &Sequent,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stuck> {
        match &*self.run(env, &proofs.store, kit, goal, meter)? {
            Outcome::Proof(packed) => Ok(Some(packed.unpack(proofs)?)),
            _ => Ok(None),
        }
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn auto(&mut self, id: StepId, goal: &Sequent) -> Result<By, Failed> {
        let (span, calculus) = (self.lower.tree[id].span, self.env.calculus());
        if calculus.is_broken {
            return Err(Failed);
        }
        let mut meter = self.opener.control.meter(search::BUDGET);
        let outcome = match self.env.searches.run(&self.env, &self.proofs.store, &self.kit, goal, &mut meter) {
            Ok(outcome) => outcome,
            Err(stuck) => return self.put_off(stuck, span),
        };
        let shown = |this: &Self| (this.notation().quote_sequent(&this.proofs.store, goal), quote(&calculus.name));
        match &*outcome {
            Outcome::Proof(packed) => {
                let work = self.proofs.store.work();
                let proof = packed.unpack(self.proofs);
                self.lower.work_limit += self.proofs.store.work() - work;
                let proof = proof.or_else(|error| self.stuck(error.into(), span))?;
                Ok(self.found(proof, span))
            }
            Outcome::Unprovable(model) => {
                let (goal, calculus) = shown(self);
                let why = model.as_ref().map_or("the search was complete".into(), |model| model_summary(model));
                self.trace.countermodels.extend(model.clone().map(|model| (id, model)));
                let has_premises = self.trace.facts.iter().any(|fact| fact.source.is_none() && fact.proof.is_some());
                let aside = if has_premises { " without the rule's premises, which `auto` does not use" } else { "" };
                self.lower.fail("unprovable", span, format!("{goal} is not provable in {calculus}{aside}: {why}"))
            }
            Outcome::Unknown => {
                let (goal, calculus) = shown(self);
                let message = format!(
                    "`auto` found no proof of {goal} in {calculus} within its budget; whether there is one is unknown"
                );
                self.lower.fail("not-found", span, message + ", so try a step or two by hand")
            }
        }
    }

    /// Leaves an interrupted step for a patient check.
    pub(super) fn put_off(&mut self, stuck: Stuck, span: Span) -> Result<By, Failed> {
        if stuck != Stuck::Interrupted {
            return self.stuck(stuck, span);
        }
        self.trace.body.is_provisional = true;
        self.lower.diagnostics.push(Diagnostic::new(Severity::Hint, "searching", span, "still at work…"));
        Ok(By::Nothing)
    }

    /// Takes a proof that no step spells out, with the hint if it is not constructive.
    pub(super) fn found(&mut self, proof: Proof, span: Span) -> By {
        let calculus = self.env.calculus();
        if calculus.members.iter().any(|member| member.is_not_constructive()) {
            let mut rests = Rests::default();
            let steps = self.proofs.steps_of(proof);
            steps
                .iter()
                .filter_map(|&step| calculus.position_of_rule(self.proofs.rule(step)?))
                .for_each(|at| rests.insert(at));
            if rests.members(calculus).any(|member| member.is_not_constructive()) {
                self.lower
                    .diagnostics
                    .push(hint(span, format!("this step uses {}", not_constructive(rests.members(calculus)))));
            }
        }
        By::Proof(proof)
    }
}
