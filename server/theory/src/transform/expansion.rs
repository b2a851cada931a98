//! Expands a proof to primitive rules, with nothing silent.
//!
//! The expansion goes through the kernel once more, and a sequent that has been proved is never
//! proved again.

use super::extract::Theorems;
use crate::build::{Built, Instance, instantiate, keep_apart};
use crate::formulas::members::{difference, sorted, width};
use crate::work::{Meter, deep};
use harrop_kernel::{Error, Inference, Origin, Proof, Proofs, Rule, Sequent, Structural, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub fn expand(proofs: &mut Proofs, theorems: &mut dyn Theorems, root: Proof, meter: Meter) -> Built {
    let mut expansion = Expansion { theorems, meter, proved: FxHashMap::default(), orders: FxHashMap::default() };
    expansion.expand(proofs, root, &Substitution::default(), &[])
}

struct Expansion<'a> {
    theorems: &'a mut dyn Theorems,
    meter: Meter,
    /// By their sequents, with the sides sorted.
    proved: FxHashMap<Sequent, Proof>,
    /// The steps of each proof that has been expanded, oldest first.
    orders: FxHashMap<Proof, Arc<[Proof]>>,
}

impl Expansion<'_> {
    /// The instance of a proof in primitive steps. `premises` prove the instances of what it assumes.
    fn expand(&mut self, proofs: &mut Proofs, root: Proof, outer: &Substitution, premises: &[Proof]) -> Built {
        let order = self.orders.entry(root).or_insert_with(|| proofs.steps_of(root).into()).clone();
        let make = |proofs: &mut Proofs, step: &Instance<_, _>| self.step(proofs, step, premises);
        instantiate(proofs, order.iter().copied(), outer, &mut FxHashMap::default(), make)
    }

    fn step(&mut self, proofs: &mut Proofs, step: &Instance<Proof, Substitution>, assumed: &[Proof]) -> Built {
        let work_before = proofs.store.work();
        let wanted = step.sequent(proofs);
        self.meter.charge(1 + (proofs.store.work() - work_before) as usize / 8)?;
        match step.inference(proofs) {
            Inference::Assumed => {
                let proves_it = |&premise: &Proof| proofs.sequent(premise).same(&wanted);
                Ok(assumed.iter().copied().find(proves_it).ok_or(Error::PremiseCount)?)
            }
            Inference::Repeated(rule) => self.unroll(proofs, &rule, step.premises[0], &wanted),
            Inference::Instance(rule, substitution) => self.apply(proofs, &rule, substitution, step.premises, wanted),
        }
    }

    fn apply(
        &mut self,
        proofs: &mut Proofs,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        conclusion: Sequent,
    ) -> Built {
        self.meter.charge(1 + width(&conclusion))?;
        let key = sorted(&conclusion);
        if let Some(&known) = self.proved.get(&key) {
            return Ok(known);
        }
        let proof = match rule.origin() {
            Origin::Primitive => proofs.infer(rule, substitution, premises, conclusion)?,
            Origin::Derived => {
                let root = self.theorems.proof_of(proofs, rule)?.ok_or(Error::Conclusion)?;
                let (root, substitution) = keep_apart(proofs, root, &substitution, &mut self.meter)?;
                deep(|| self.expand(proofs, root, &substitution, premises))?
            }
        };
        Ok(*self.proved.entry(key).or_insert(proof))
    }

    /// One weakening or contraction for each formula by which the proof differs from `wanted`.
    fn unroll(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>, mut proof: Proof, wanted: &Sequent) -> Built {
        let side = rule.structural_side().ok_or(Error::NotStructural)?;
        let (known, kept) = (&proofs.sequent(proof)[side], &wanted[side.other()]);
        let is_weakening = rule.structural() == Some(Structural::Weakening);
        let changes = if is_weakening { difference(&wanted[side], known) } else { difference(known, &wanted[side]) };
        let side_formula = rule.conclusion()[side.other()].first().copied();
        let variable = side_formula.filter(|&side_formula| proofs.store.has_context(side_formula));
        let kept_letter = side_formula.filter(|_| variable.is_none()).zip(kept.first().copied());
        // The letter, and then the context.
        let mut changing = rule.conclusion()[side].clone();
        changing.sort_by_key(|&member| proofs.store.has_context(member));
        for formula in changes {
            let mut substitution = Substitution::of_letters([(changing[0], formula)].into_iter().chain(kept_letter));
            let merged = if is_weakening { &[][..] } else { &[formula, formula] };
            substitution.set_context(changing[1], difference(&proofs.sequent(proof)[side], merged));
            if let Some(variable) = variable {
                substitution.set_context(variable, kept.clone());
            }
            let conclusion = substitution.sequent(&mut proofs.store, rule.conclusion());
            proof = self.apply(proofs, rule, substitution, &[proof], conclusion)?;
        }
        Ok(proof)
    }
}
