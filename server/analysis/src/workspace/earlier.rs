//! Answers a proof's questions about the proofs before it. One that is wanted whole is elaborated again.

use super::item::Env;
use super::module::Body;
use crate::proofs::{Earlier, Finding, SearchGoal, SearchResult, Trace, elaborate};
use crate::source::Control;
use crate::statements::Entity;
use harrop_kernel::{Proof, Proofs, Rule, Sequent};
use harrop_theory::extract::Theorems;
use harrop_theory::{Kit, Meter, Stuck, deep};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct EarlierProofs<'a> {
    /// The declaration that asks.
    env: Env<'a>,
    control: Control,
    /// The proofs that are in the caller's arena already.
    known: FxHashMap<*const Rule, Option<Proof>>,
    pub opened: Vec<(u64, u64, Arc<Body>)>,
    pub is_volatile: std::cell::Cell<bool>,
}

/// A declaration's proof, step by step.
pub struct Elaboration<'a> {
    pub proofs: Proofs,
    pub trace: Trace,
    /// It supplies further proofs to the same arena.
    pub earlier: EarlierProofs<'a>,
}

impl<'a> Env<'a> {
    pub fn earlier(&self, control: &Control) -> EarlierProofs<'a> {
        EarlierProofs {
            env: *self,
            control: control.clone(),
            known: FxHashMap::default(),
            opened: Vec::new(),
            is_volatile: false.into(),
        }
    }

    /// Runs the declaration's steps again.
    pub fn elaborate(&self, control: &Control) -> Elaboration<'a> {
        let mut proofs = Proofs::new(self.store().clone());
        let mut earlier = self.earlier(control);
        let trace = elaborate(*self, &mut earlier, &mut proofs, control);
        Elaboration { proofs, trace, earlier }
    }
}

impl EarlierProofs<'_> {
    /// A proof of `goal` in `proofs`, if `auto` would find one.
    pub fn find_proof(&self, proofs: &mut Proofs, kit: &Arc<Kit>, goal: &Sequent) -> Option<Proof> {
        let mut meter = self.control.meter(harrop_theory::search::BUDGET);
        match &self.search(SearchGoal::new(&proofs.store, goal), kit, &mut meter).ok()?.finding {
            Finding::Proof(packed) => packed.unpack(proofs).ok(),
            Finding::Unprovable(_) | Finding::Unknown => None,
        }
    }
}

impl Earlier for EarlierProofs<'_> {
    fn kit(&self) -> Kit {
        self.env.kit()
    }

    fn entity_of(&self, rule: &Arc<Rule>) -> Option<&Arc<Entity>> {
        self.env.home_of_rule(rule)?.entity()
    }

    fn dependencies_of(&self, rule: &Arc<Rule>) -> Option<Vec<&Arc<Entity>>> {
        self.is_volatile.set(true);
        Some(self.env.home_of_rule(rule).filter(Env::is_complete)?.dependencies().collect())
    }

    fn search(&self, goal: SearchGoal, kit: &Arc<Kit>, meter: &mut Meter) -> Result<Arc<SearchResult>, Stuck> {
        self.env.searches.search(goal, self.env.store(), kit, meter)
    }
}

impl Theorems for EarlierProofs<'_> {
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck> {
        if let Some(&known) = self.known.get(&Arc::as_ptr(rule)) {
            return Ok(known);
        }
        let Some(home) = self.env.home_of_rule(rule) else { return Ok(None) };
        let (Some(entity), Some(body)) = (home.entity(), home.body()) else { return Err(Stuck::Interrupted) };
        self.opened.push((entity.key, entity.stamp, body.clone()));
        let control = self.control.clone();
        let asker = std::mem::replace(&mut self.env, home);
        let trace = deep(|| elaborate(home, self, proofs, &control));
        self.env = asker;
        if trace.outcome.is_provisional || control.cancel.is_set() {
            return Err(Stuck::Interrupted);
        }
        let proof = trace.root.filter(|&root| proofs.derives(root, rule));
        self.known.insert(Arc::as_ptr(rule), proof);
        Ok(proof)
    }
}
