//! Supplies the proofs of cited theorems, by elaborating them again into the caller's arena.

use super::elaborate;
use crate::source::Control;
use crate::workspace::{Body, Env};
use harrop_kernel::{Proof, Proofs, Rule};
use harrop_theory::extract::Theorems;
use harrop_theory::{Stuck, deep};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Opener<'a> {
    env: Env<'a>,
    pub control: Control,
    known: FxHashMap<*const Rule, Option<Proof>>,
    /// The key, stamp and result of each declaration that was opened.
    pub opened: Vec<(u64, u64, Arc<Body>)>,
}

impl<'a> Opener<'a> {
    pub fn new(env: Env<'a>, control: &Control) -> Self {
        Opener { env, control: control.clone(), known: FxHashMap::default(), opened: Vec::new() }
    }
}

impl Theorems for Opener<'_> {
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck> {
        if let Some(&known) = self.known.get(&Arc::as_ptr(rule)) {
            return Ok(known);
        }
        let Some(home) = self.env.home_of_rule(rule) else { return Ok(None) };
        let (Some(entity), Some(body)) = (home.entity(), home.body()) else { return Err(Stuck::Interrupted) };
        self.opened.push((entity.key, entity.stamp, body.clone()));
        let trace = deep(|| elaborate(home, proofs, self));
        if trace.body.is_provisional || self.control.cancel.is_set() {
            return Err(Stuck::Interrupted);
        }
        let proof = trace.root.filter(|&root| proofs.derives(root, rule));
        self.known.insert(Arc::as_ptr(rule), proof);
        Ok(proof)
    }
}
