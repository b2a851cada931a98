//! Extraction without cut.
//!
//! It goes up from the root through the one premise of each step that keeps the goal, until a right rule has picked a
//! leaf. Failing that, it takes an antecedent that a step on the way has proved. The steps that it has passed are then
//! made again with the new right side, so the result is the given proof in the given calculus.

use super::goal::{Goal, Targets};
use crate::build::Built;
use crate::{Builder, Meter, Role, Stuck, matching, walk};
use harrop_kernel::{Error, Formula, Inference, Members, Node, Proof, Rule, Sequent, Store, Substitution};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[doc(hidden)]
pub struct Branch {
    pub target: Formula,
    pub is_leaf: bool,
    /// A proof of [`Goal::with`] the target.
    pub proof: Proof,
}

/// A step that is to be made again.
#[derive(Clone, Copy)]
struct Passed {
    step: Proof,
    /// The letter or the `Δ` that stands for the goal in its rule.
    variable: Formula,
    premise: usize,
}

/// The top of the branch, and how many of the passed steps lie under it.
#[derive(Clone, Copy)]
struct Top {
    target: Formula,
    proof: Proof,
    height: usize,
}

struct Climb<'a, 'b> {
    builder: &'a mut Builder<'b>,
    goal: &'a Goal,
    leaves: FxHashSet<Formula>,
    parts: FxHashSet<Formula>,
    antecedents: FxHashSet<Formula>,
    first_leaf: Formula,
    passed: Vec<Passed>,
    /// How many of the goal's hypotheses are on the left by now.
    assumed: usize,
    antecedent: Option<Top>,
}

/// `None` if the branch ends or forks before it has reached a target.
#[doc(hidden)]
pub fn follow_branch(
    builder: &mut Builder,
    goal: &Goal,
    root: Proof,
    meter: &mut Meter,
) -> Result<Option<Branch>, Stuck> {
    let store = &builder.proofs.store;
    let Targets { leaves, antecedents, .. } = goal.targets(store);
    let mut climb = Climb {
        first_leaf: leaves[0],
        leaves: leaves.into_iter().collect(),
        parts: walk::disjuncts(store, &goal.alternatives).into_iter().collect(),
        antecedents: antecedents.into_iter().collect(),
        builder,
        goal,
        passed: Vec::new(),
        assumed: 0,
        antecedent: None,
    };
    let leaf = climb.run(root, meter)?;
    let Some(top) = leaf.or(climb.antecedent) else { return Ok(None) };
    let passed = std::mem::take(&mut climb.passed);
    let proof = passed[..top.height].iter().rev().try_fold(top.proof, |above, &step| climb.again(step, above))?;
    Ok(Some(Branch { target: top.target, is_leaf: leaf.is_some(), proof }))
}

impl Climb<'_, '_> {
    /// The top of a branch that proves a leaf.
    fn run(&mut self, mut step: Proof, meter: &mut Meter) -> Result<Option<Top>, Stuck> {
        loop {
            meter.charge(1 + self.builder.proofs.sequent(step).left.len())?;
            if self.assumed == self.goal.hypotheses.len() {
                if let Some(top) = self.look(step) {
                    return Ok(Some(top));
                }
                if let Some(premise) = self.premise_for(step, &self.parts) {
                    step = premise;
                    continue;
                }
            }
            let is_single = |rule: &Arc<Rule>| !rule.is_wide() && self.builder.right(step).is_some();
            let Some(rule) = self.builder.proofs.rule(step).cloned().filter(is_single) else { return Ok(None) };
            let may_assume = self.assumed < self.goal.hypotheses.len();
            let Some(variable) = goal_variable(&self.builder.proofs.store, &rule, may_assume) else { return Ok(None) };
            let mut keeping = (0..rule.premises().len()).filter(|&at| rule.premises()[at].sole() == Some(variable));
            let is_kept = rule.conclusion().sole() == Some(variable);
            match (keeping.next(), keeping.next()) {
                (Some(premise), None) => {
                    self.passed.push(Passed { step, variable, premise });
                    self.assumed += usize::from(!is_kept);
                    step = self.builder.proofs.premises(step)[premise];
                }
                (None, _) if is_kept => return self.anything(step, variable).map(Some),
                _ => return Ok(None),
            }
        }
    }

    /// A leaf that the step or `id` proves. The first antecedent that a premise or `id` proves is noted.
    fn look(&mut self, step: Proof) -> Option<Top> {
        let height = self.passed.len();
        if let Some(target) = self.builder.right(step).filter(|right| self.leaves.contains(right)) {
            return Some(Top { target, proof: step, height });
        }
        if self.antecedent.is_none() {
            let proved = self.premise_for(step, &self.antecedents);
            let proof = proved.or_else(|| self.by_identity(step));
            self.antecedent = proof.and_then(|proof| Some(Top { target: self.builder.right(proof)?, proof, height }));
        }
        None
    }

    /// A premise that proves one of `wanted` from the step's own left side.
    fn premise_for(&self, step: Proof, wanted: &FxHashSet<Formula>) -> Option<Proof> {
        let proofs = &*self.builder.proofs;
        let own = proofs.sequent(step);
        proofs.premises(step).iter().copied().find(|&premise| {
            let above = proofs.sequent(premise);
            above.sole().is_some_and(|right| wanted.contains(&right) && Some(right) != own.sole())
                && self.builder.kit.silent().left.fits(&above.left, &own.left)
        })
    }

    /// An initial sequent with the step's left side, which has an antecedent.
    fn by_identity(&mut self, step: Proof) -> Option<Proof> {
        let left = self.builder.proofs.sequent(step).left.clone();
        let target = left.iter().copied().find(|member| self.antecedents.contains(member))?;
        let rule = self.builder.kit.rule(Role::Id, Some(target))?;
        let goal = Sequent::new(left, [target]);
        let request = matching::Request::plain(rule, &goal, self.builder.kit.silent());
        let found = matching::find(&mut self.builder.proofs.store, request).ok()?.pop()?;
        self.builder.conclude(rule, found.substitution, &[], &goal).ok()
    }

    /// A step that concludes any right side, with the first leaf for that.
    fn anything(&mut self, step: Proof, variable: Formula) -> Result<Top, Stuck> {
        let to_come = self.goal.hypotheses[self.assumed..].iter().rev();
        let right = to_come.fold(self.first_leaf, |rest, &hypothesis| self.builder.make(Node::Imp(hypothesis, rest)));
        let premises = self.builder.proofs.premises(step).to_vec();
        let proof = self.with_goal(step, variable, right, &premises)?;
        Ok(Top { target: self.first_leaf, proof, height: self.passed.len() })
    }

    /// A passed step, over the new proof of its premise.
    fn again(&mut self, Passed { step, variable, premise }: Passed, above: Proof) -> Built {
        let right = self.builder.right(above).ok_or(Error::Conclusion)?;
        if let Inference::Repeated(_) = self.builder.proofs.inference(step) {
            let left = self.builder.proofs.sequent(step).left.clone();
            return self.builder.fit(above, &Sequent::new(left, [right]));
        }
        let mut premises = self.builder.proofs.premises(step).to_vec();
        premises[premise] = above;
        self.with_goal(step, variable, right, &premises)
    }

    fn with_goal(&mut self, step: Proof, variable: Formula, value: Formula, premises: &[Proof]) -> Built {
        let Inference::Instance(rule, old) = self.builder.proofs.inference(step).clone() else {
            return Err(Error::Conclusion.into());
        };
        let is_slot = self.builder.proofs.store.is_opaque(variable);
        let others = old.letters().iter().copied().filter(|&(letter, _)| letter != variable);
        let mut new = Substitution::of_letters(others.chain((!is_slot).then_some((variable, value))));
        old.contexts().iter().for_each(|(context, members)| new.set_context(*context, members.clone()));
        if is_slot {
            new.set_context(variable, Members::from_slice(&[value]));
        }
        self.builder.instance(&rule, new, premises)
    }
}

/// The letter or `Δ` that ends the conclusion, after an antecedent if `may_assume`, and occurs only as a whole right side.
fn goal_variable(store: &Store, rule: &Rule, may_assume: bool) -> Option<Formula> {
    let right = rule.conclusion().sole()?;
    let (antecedent, variable) = match store.node(right) {
        Node::Imp(antecedent, consequent) if may_assume => (Some(antecedent), consequent),
        _ => (None, right),
    };
    let rights = rule.premises().iter().filter_map(|row| row.sole()).filter(|&right| right != variable);
    let elsewhere = rule.rows().flat_map(|row| row.left.iter().copied()).chain(rights).chain(antecedent);
    let is_variable = matches!(store.node(variable), Node::Atom(_) | Node::Slot(_) | Node::Context(_));
    (is_variable && !walk::atoms(store, elsewhere).contains(&variable)).then_some(variable)
}
