//! Eliminates cuts by running the proof that cut is admissible.
//!
//! A proof is [read](reading) into [`nodes`], with its lemmas and derived rules unfolded. A step by an admissible rule is
//! replaced by [`running`] that rule's cases: [`values`] finds the case that the last steps belong to, and its derivation is
//! followed. The result goes through the kernel, so its soundness owes nothing to the induction.
//!
//! Two things keep the work near the size of the result. Where weakening is admissible, a node has only the formulas that it
//! needs, and weakening costs nothing until the end. And a cut goes up the smaller of its two proofs.

mod nodes;
mod reading;
mod running;
mod values;

use super::extract::Theorems;
use crate::formulas::members::width;
use crate::structural::trusted::{Lemma, Role};
use crate::structural::{Property, Prover};
use crate::work::{Stuck, deep};
use harrop_kernel::{Error, Inference, Proof, Rule, Sequent, Substitution};
use nodes::{Id, Nodes};
use running::Pace;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The work of one elimination, which counts members of sequents, and what each member of the given proof adds to that.
const BUDGET: u64 = 10_000_000;
const BUDGET_PER_MEMBER: u64 = 50;

/// A result with more steps than this, besides as many as the given proof has, is of no use to a reader.
const MAX_STEPS: usize = 50_000;

#[derive(Debug)]
pub enum Obstacle {
    /// Cut has not been shown admissible.
    NoTheorem,
    /// The proof has a rule from outside the calculus that does not follow from what is proved.
    Unjustified(Arc<Rule>),
    /// It rests on a hole or a premise.
    Assumption,
    Stuck(Stuck),
}

impl From<Stuck> for Obstacle {
    fn from(stuck: Stuck) -> Obstacle {
        Obstacle::Stuck(stuck)
    }
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Obstacle {
        Obstacle::Stuck(error.into())
    }
}

/// The proofs of what is cited, and whether the result may go on citing it if it has no cut.
pub struct Cited<'a> {
    pub theorems: &'a mut dyn Theorems,
    pub may_stay: &'a dyn Fn(&Arc<Rule>) -> bool,
}

pub struct Eliminator<'a> {
    prover: Prover<'a>,
    cited: Cited<'a>,
    nodes: Nodes,
    recipes: running::Recipes,
    /// What each derived rule has come to, by its values and its premises.
    unfolded: FxHashMap<(*const Rule, Substitution, Vec<Id>), reading::Read>,
    /// Whether just one step is taken. Then a logical step stays even if it is idle, and so does a cut that is not its subject.
    is_stepping: bool,
    /// For that step: the cut rule in which the smaller cuts are written, and how.
    restating: Option<(Arc<Rule>, Vec<Arc<Lemma>>)>,
}

impl<'a> Eliminator<'a> {
    /// The prover has [run](Prover::run).
    pub fn new(mut prover: Prover<'a>, cited: Cited<'a>) -> Result<Self, Stuck> {
        prover.mirror_cut()?;
        let nodes = Nodes::new(&prover.proofs.store, &prover.ledger);
        Ok(Eliminator {
            prover,
            cited,
            nodes,
            recipes: Default::default(),
            unfolded: Default::default(),
            is_stepping: false,
            restating: None,
        })
    }

    fn set_budget(&mut self, root: Proof) {
        let proofs = &*self.prover.proofs;
        let members: usize = proofs.steps_of(root).into_iter().map(|step| 1 + width(proofs.sequent(step))).sum();
        self.prover.meter.limit_to(BUDGET + BUDGET_PER_MEMBER * members as u64);
    }

    /// A proof of `goal` in the rules of the calculus, without cut. `root` proves that, up to weakening and contraction.
    pub fn eliminate(mut self, root: Proof, goal: &Sequent) -> Result<Proof, Obstacle> {
        self.set_budget(root);
        let read = self.read(root)?;
        let node = self.clear(read.node)?;
        self.finish(node, root, goal)
    }

    /// A proof of the same sequent, in which only the cut at its end is reduced, and only by one case. If one of its premises ends in a cut,
    /// that is reduced instead.
    pub fn reduce(mut self, root: Proof) -> Result<Proof, Obstacle> {
        self.set_budget(root);
        self.is_stepping = true;
        let mut cut = root;
        while self.prover.proofs.rule(cut).is_some_and(|rule| rule.structural().is_some()) {
            cut = self.prover.proofs.premises(cut)[0];
        }
        let Inference::Instance(rule, values) = self.prover.proofs.inference(cut).clone() else {
            return Err(Obstacle::Assumption);
        };
        let mut premises = Vec::new();
        for premise in self.prover.proofs.premises(cut).to_vec() {
            premises.push(self.read(premise)?.node);
        }
        let node = self.reduce_topmost(&rule, values, &premises)?;
        self.finish(node, root, &self.prover.proofs.sequent(root).clone())
    }

    fn reduce_topmost(&mut self, rule: &Arc<Rule>, values: Substitution, premises: &[Id]) -> Result<Id, Obstacle> {
        let mut premises = premises.to_vec();
        if let Some(at) = premises.iter().position(|&premise| self.nodes.ends_in_foreign_step(premise)) {
            let above = self.nodes[premises[at]].clone();
            premises[at] = deep(|| self.reduce_topmost(&above.rule, above.values, &above.premises))?;
            return self.make(rule, values, &premises);
        }
        self.require(rule)?;
        self.restating = Some((rule.clone(), self.prover.restatements(rule)?));
        self.apply(rule, values, &premises, Pace::UntilProgress)
    }

    /// Sees to it that a rule from outside the calculus is a lemma.
    fn require(&mut self, rule: &Arc<Rule>) -> Result<(), Obstacle> {
        match self.prover.justify(rule)? {
            true => Ok(()),
            false if Property::Cut.holds(&self.prover.ledger) => Err(Obstacle::Unjustified(rule.clone())),
            false => Err(Obstacle::NoTheorem),
        }
    }

    fn lemma(&self, role: Role) -> Result<Arc<Lemma>, Obstacle> {
        self.prover.ledger.lemma(role).cloned().ok_or(Obstacle::NoTheorem)
    }

    fn finish(&mut self, node: Id, original: Proof, goal: &Sequent) -> Result<Proof, Obstacle> {
        let node = self.fit(node, goal)?;
        let result = self.nodes.proof(self.prover.proofs, node, goal, self.prover.meter)?;
        let [new, old] = [result, original].map(|root| self.prover.proofs.steps_of(root).len());
        if new <= MAX_STEPS + old { Ok(result) } else { Err(Stuck::Budget.into()) }
    }
}
