//! Answers a proof's questions about the proofs before it. One that is wanted whole is elaborated again.

use super::item::Item;
use crate::calculi::Assessment;
use crate::proofs::{Earlier, SearchGoal, SearchResult, Trace, elaborate};
use crate::source::Control;
use crate::statements::Entity;
use harrop_kernel::{Proof, Proofs, Rule};
use harrop_theory::rules::Calculus;
use harrop_theory::transform::extract::Theorems;
use harrop_theory::work::{Stuck, deep};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct EarlierProofs<'a> {
    /// The declaration that asks.
    item: Item<'a>,
    control: Control,
    /// The proofs that are in the caller's arena already.
    known: FxHashMap<*const Rule, Option<Proof>>,
}

/// A declaration's proof, step by step.
pub struct Elaboration<'a> {
    pub proofs: Proofs,
    pub trace: Trace,
    /// It supplies further proofs to the same arena.
    pub earlier: EarlierProofs<'a>,
}

impl<'a> Item<'a> {
    pub fn earlier(&self, control: &Control) -> EarlierProofs<'a> {
        EarlierProofs { item: *self, control: control.clone(), known: FxHashMap::default() }
    }

    /// Runs the declaration's steps again.
    pub fn elaborate(&self, control: &Control) -> Elaboration<'a> {
        let mut proofs = Proofs::new(self.store().clone());
        let mut earlier = self.earlier(control);
        let trace = elaborate(self.declaration(), &mut earlier, &mut proofs, control);
        Elaboration { proofs, trace, earlier }
    }
}

impl Earlier for EarlierProofs<'_> {
    fn rules(&self) -> Calculus {
        self.item.rules()
    }

    fn permitted_rules(&self) -> Option<Calculus> {
        self.item.permitted_rules()
    }

    fn assessment(&self) -> Result<Arc<Assessment>, Stuck> {
        self.item.assess(self.item.calculus(), &mut self.control.meter(u64::MAX))
    }

    fn entity_of(&self, rule: &Arc<Rule>) -> Option<&Arc<Entity>> {
        self.item.module.home_of_rule(rule)?.entity()
    }

    fn dependencies_of(&self, rule: &Arc<Rule>) -> Option<Vec<&Arc<Entity>>> {
        Some(self.item.module.home_of_rule(rule).filter(Item::is_complete)?.dependencies().collect())
    }

    fn search(&self, goal: SearchGoal, rules: &Arc<Calculus>) -> Result<Arc<SearchResult>, Stuck> {
        self.item.module.basis.shelves.search(goal, &self.item.outline.shared, rules, &self.control)
    }
}

impl Theorems for EarlierProofs<'_> {
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck> {
        if let Some(&known) = self.known.get(&Arc::as_ptr(rule)) {
            return Ok(known);
        }
        let Some(home) = self.item.module.home_of_rule(rule) else { return Ok(None) };
        home.outcome().ok_or(Stuck::Interrupted)?;
        let control = self.control.clone();
        let asker = std::mem::replace(&mut self.item, home);
        let letters = proofs.store.letters().to_vec();
        let trace = deep(|| elaborate(home.declaration(), self, proofs, &control));
        proofs.store.regard_as_letters(letters);
        self.item = asker;
        if trace.outcome.is_provisional || control.cancel.is_set() {
            return Err(Stuck::Interrupted);
        }
        let proof = trace.root.filter(|&root| proofs.derives(root, rule));
        self.known.insert(Arc::as_ptr(rule), proof);
        Ok(proof)
    }
}
