//! Proofs while they are worked on. Where weakening is admissible, a premise may prove just a part of its row.

use crate::build::Built;
use crate::formulas::members::{is_empty, minus, sorted, width};
use crate::rules::{Silence, Silent};
use crate::structural::contexts::{bare_context, narrowed, padded};
use crate::structural::is_structural;
use crate::structural::trusted::{Ledger, Role};
use crate::work::{Meter, deep};
use harrop_kernel::{Error, Proof, Proofs, Rule, Sequent, Side, Store, Structural, Substitution};
use rustc_hash::FxHashMap;
use std::ops::Index;
use std::sync::Arc;

/// The work of one step, besides its width.
pub(super) const STEP_COST: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

#[derive(Clone)]
pub(super) struct Node {
    pub rule: Arc<Rule>,
    pub values: Substitution,
    pub premises: Vec<Id>,
    pub sequent: Sequent,
    /// Its steps as a tree.
    pub size: u64,
    /// Whether its rule is from outside the calculus, and whether that of any of its steps is.
    pub is_foreign: bool,
    pub has_foreign: bool,
}

pub(super) struct Nodes {
    nodes: Vec<Node>,
    /// The sides that are kept as small as they can be.
    trimming: Silence,
    /// The calculus's own rule of weakening for each side.
    weakenings: [Option<Arc<Rule>>; 2],
    /// The steps of the given proof that can stay as they are, if a node is still there in the end.
    pub originals: FxHashMap<Id, Vec<Proof>>,
    proved: FxHashMap<Sequent, Proof>,
}

impl Index<Id> for Nodes {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }
}

impl Nodes {
    pub fn new(store: &Store, ledger: &Ledger) -> Nodes {
        let setting = ledger.setting();
        let weakenings = Side::BOTH.map(|side| {
            let is_it = |rule: &&Arc<Rule>| {
                rule.structural_side() == Some(side) && rule.structural() == Some(Structural::Weakening)
            };
            setting.rules.iter().find(is_it).cloned()
        });
        let silent = |side| {
            let can_pad = setting.rules.iter().all(|rule| bare_context(store, rule, side).is_some());
            let is_possible =
                weakenings[side as usize].is_some() || can_pad && ledger.lemma(Role::Weakening(side)).is_some();
            Silent { weakening: is_possible && (side == Side::Left || setting.is_wide), contraction: false }
        };
        let trimming = Silence { left: silent(Side::Left), right: silent(Side::Right) };
        Nodes { nodes: Vec::new(), trimming, weakenings, originals: Default::default(), proved: Default::default() }
    }

    /// Whether a node will do as a proof of a sequent.
    pub fn serves(&self, id: Id, wanted: &Sequent) -> bool {
        self.trimming.fits(&self[id].sequent, wanted)
    }

    pub fn trims(&self, side: Side) -> bool {
        self.trimming[side].weakening
    }

    /// The values without what the premises do not need, and the conclusion then.
    pub fn narrowed(
        &self,
        store: &mut Store,
        rule: &Rule,
        values: &Substitution,
        premises: &[Id],
    ) -> (Substitution, Sequent) {
        let needs: Vec<&Sequent> = premises.iter().map(|&premise| &self[premise].sequent).collect();
        let values = narrowed(store, rule, values, &needs, self.trimming);
        let conclusion = values.sequent(store, rule.conclusion());
        (values, conclusion)
    }

    pub fn push(
        &mut self,
        rule: &Arc<Rule>,
        values: Substitution,
        premises: &[Id],
        sequent: Sequent,
        is_foreign: bool,
    ) -> Id {
        let size = premises.iter().fold(1, |size: u64, &premise| size.saturating_add(self[premise].size));
        let has_foreign = is_foreign || premises.iter().any(|&premise| self[premise].has_foreign);
        let premises = premises.to_vec();
        self.nodes.push(Node { rule: rule.clone(), values, premises, sequent, size, is_foreign, has_foreign });
        Id(self.nodes.len() - 1)
    }

    /// Weakenings and contractions at the end do not count.
    pub fn ends_in_foreign_step(&self, mut id: Id) -> bool {
        while is_structural(&self[id].rule) {
            id = self[id].premises[0];
        }
        self[id].is_foreign
    }

    /// The kernel's proof of a sequent that a node serves.
    pub fn proof(&mut self, proofs: &mut Proofs, id: Id, goal: &Sequent, meter: &mut Meter) -> Built {
        meter.charge(STEP_COST + 2 * width(goal))?;
        let key = sorted(goal);
        if let Some(&known) = self.proved.get(&key) {
            return Ok(known);
        }
        let has_rule = |side: Side| Silent { weakening: self.weakenings[side as usize].is_some(), contraction: false };
        let by_rules = Silence { left: has_rule(Side::Left), right: has_rule(Side::Right) };
        let originals = self.originals.get(&id).into_iter().flatten();
        let mut proof = match originals.copied().rfind(|&original| by_rules.fits(proofs.sequent(original), goal)) {
            Some(original) => original,
            None => {
                let mut missing = minus(goal, &self[id].sequent);
                Side::BOTH.into_iter().filter(|&side| by_rules[side].weakening).for_each(|side| missing[side].clear());
                deep(|| self.step(proofs, id, &missing, meter))?
            }
        };
        for side in Side::BOTH {
            let mut wider = proofs.sequent(proof).clone();
            if let Some(rule) = self.weakenings[side as usize].as_ref().filter(|_| wider[side].len() < goal[side].len())
            {
                wider[side] = goal[side].clone();
                proof = proofs.repeat(rule, proof, wider)?;
            }
        }
        if !proofs.sequent(proof).same(goal) {
            return Err(Error::Conclusion.into());
        }
        Ok(*self.proved.entry(key).or_insert(proof))
    }

    /// The node's own step, with more in its contexts.
    fn step(&mut self, proofs: &mut Proofs, id: Id, more: &Sequent, meter: &mut Meter) -> Built {
        let Node { rule, mut values, premises, .. } = self[id].clone();
        if !is_empty(more) {
            values = padded(&mut proofs.store, &rule, &values, more).ok_or(Error::Conclusion)?;
        }
        let mut proved = Vec::new();
        for (row, premise) in rule.premises().iter().zip(premises) {
            let wanted = values.sequent(&mut proofs.store, row);
            proved.push(self.proof(proofs, premise, &wanted, meter)?);
        }
        let conclusion = values.sequent(&mut proofs.store, rule.conclusion());
        Ok(proofs.infer(&rule, values, &proved, conclusion)?)
    }
}
