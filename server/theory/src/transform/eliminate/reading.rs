//! From a kernel proof to nodes, with all that it cites unfolded.

use super::nodes::Id;
use super::{Eliminator, Obstacle};
use crate::build::Instance;
use crate::work::deep;
use harrop_kernel::{Inference, Origin, Proof, Rule, Sequent, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(super) struct Read {
    pub node: Id,
    /// Whether the steps that it was read from may stand in the result as they are.
    may_stay: bool,
}

/// The row of a derived rule's premise under the values at hand, and its proof.
type Supplied = (Sequent, Read);

impl Eliminator<'_> {
    pub(super) fn read(&mut self, root: Proof) -> Result<Read, Obstacle> {
        self.read_instance(root, None, &[])
    }

    /// A cited proof comes with the values of its rule.
    fn read_instance(
        &mut self,
        root: Proof,
        values: Option<&Substitution>,
        supplied: &[Supplied],
    ) -> Result<Read, Obstacle> {
        let (is_cited, outer) = (values.is_some(), &values.cloned().unwrap_or_default());
        let mut made = FxHashMap::<Proof, Read>::default();
        for original in self.prover.proofs.steps_of(root) {
            let proofs = &mut *self.prover.proofs;
            let step = Instance { original, map: outer, premises: &[] };
            let premises: Vec<Read> = proofs.premises(original).iter().map(|premise| made[premise]).collect();
            let nodes: Vec<Id> = premises.iter().map(|premise| premise.node).collect();
            let may_all_stay = premises.iter().all(|premise| premise.may_stay);
            let is_own = |rule| self.prover.ledger.setting().has_rule(rule);
            let is_allowed = self.is_stepping || proofs.rule(original).is_some_and(is_own);
            let read = match step.inference(proofs) {
                Inference::Assumed => {
                    let wanted = step.sequent(proofs);
                    supplied.iter().find(|it| it.0.same(&wanted)).ok_or(Obstacle::Assumption)?.1
                }
                Inference::Instance(rule, values) if rule.origin() == Origin::Derived => {
                    let read = self.unfold(&rule, values, &premises)?;
                    Read { may_stay: may_all_stay && read.may_stay && (self.cited.may_stay)(&rule), ..read }
                }
                Inference::Instance(rule, values) if rule.structural().is_none() => {
                    Read { node: self.make(&rule, values, &nodes)?, may_stay: may_all_stay && is_allowed }
                }
                Inference::Instance(..) | Inference::Repeated(_) => {
                    let wanted = step.sequent(proofs);
                    Read { node: self.fit(nodes[0], &wanted)?, may_stay: may_all_stay && is_allowed }
                }
            };
            if !is_cited && read.may_stay {
                self.nodes.originals.entry(read.node).or_default().push(original);
            }
            made.insert(original, read);
        }
        Ok(made[&root])
    }

    fn unfold(&mut self, rule: &Arc<Rule>, values: Substitution, premises: &[Read]) -> Result<Read, Obstacle> {
        let key = (Arc::as_ptr(rule), values, premises.iter().map(|premise| premise.node).collect());
        if let Some(&known) = self.unfolded.get(&key) {
            return Ok(known);
        }
        let root = self.cited.theorems.proof_of(self.prover.proofs, rule)?.ok_or(Obstacle::Assumption)?;
        let rows = rule.premises().iter().map(|row| key.1.sequent(&mut self.prover.proofs.store, row));
        let supplied: Vec<Supplied> = rows.zip(premises.iter().map(|it| Read { may_stay: true, ..*it })).collect();
        let read = deep(|| self.read_instance(root, Some(&key.1), &supplied))?;
        self.unfolded.insert(key, read);
        Ok(read)
    }
}
