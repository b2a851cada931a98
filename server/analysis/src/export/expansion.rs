//! Expands a proof to primitive rules, with nothing silent.
//!
//! The expansion goes through the kernel once more, and a sequent that has been proved is never
//! proved again.

use harrop_kernel::{Error, Inference, Origin, Proof, Proofs, Rule, Sequent, Structural, Substitution};
use harrop_theory::build::compose;
use harrop_theory::formulas::members::{difference, sorted, width};
use harrop_theory::transform::extract::Theorems;
use harrop_theory::work::{Meter, Stuck, deep};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) fn expand(
    proofs: &mut Proofs,
    theorems: &mut dyn Theorems,
    root: Proof,
    meter: Meter,
) -> Result<Proof, Stuck> {
    let mut expansion =
        Expansion { proofs, theorems, meter, proved: FxHashMap::default(), orders: FxHashMap::default() };
    expansion.expand(root, &Substitution::default(), &[])
}

struct Expansion<'a> {
    proofs: &'a mut Proofs,
    theorems: &'a mut dyn Theorems,
    meter: Meter,
    /// By their sequents, with the sides sorted.
    proved: FxHashMap<Sequent, Proof>,
    /// The steps of each proof that has been expanded, oldest first.
    orders: FxHashMap<Proof, Arc<[Proof]>>,
}

impl Expansion<'_> {
    /// The instance of a proof in primitive steps. `premises` prove the instances of what it assumes.
    fn expand(&mut self, root: Proof, outer: &Substitution, premises: &[Proof]) -> Result<Proof, Stuck> {
        let order = self.orders.entry(root).or_insert_with(|| self.proofs.steps_of(root).into()).clone();
        let mut made: Vec<Proof> = Vec::with_capacity(order.len());
        for &step in order.iter() {
            let wanted = self.instance_of(step, outer)?;
            let expanded = |premise: &Proof| Some(made[order.binary_search(premise).ok()?]);
            let above: Vec<Proof> = self.proofs.premises(step).iter().filter_map(expanded).collect();
            made.push(match self.proofs.inference(step).clone() {
                Inference::Assumed => {
                    let proves_it = |&premise: &Proof| self.proofs.sequent(premise).same(&wanted);
                    premises.iter().copied().find(proves_it).ok_or(Error::PremiseCount)?
                }
                Inference::Repeated(rule) => self.unroll(&rule, above[0], &wanted)?,
                Inference::Instance(rule, inner) => {
                    let substitution = compose(&mut self.proofs.store, &rule, &inner, outer);
                    self.apply(&rule, substitution, &above, wanted)?
                }
            });
        }
        Ok(made[made.len() - 1])
    }

    fn instance_of(&mut self, step: Proof, substitution: &Substitution) -> Result<Sequent, Stuck> {
        let sequent = self.proofs.sequent(step).clone();
        let work_before = self.proofs.store.work();
        let instance = substitution.sequent(&mut self.proofs.store, &sequent);
        self.meter.charge(1 + (self.proofs.store.work() - work_before) as usize / 8)?;
        Ok(instance)
    }

    fn apply(
        &mut self,
        rule: &Arc<Rule>,
        substitution: Substitution,
        premises: &[Proof],
        conclusion: Sequent,
    ) -> Result<Proof, Stuck> {
        self.meter.charge(1 + width(&conclusion))?;
        let key = sorted(&conclusion);
        if let Some(&known) = self.proved.get(&key) {
            return Ok(known);
        }
        let proof = match rule.origin() {
            Origin::Primitive => self.proofs.infer(rule, substitution, premises, conclusion)?,
            Origin::Derived => {
                let root = self.theorems.proof_of(self.proofs, rule)?.ok_or(Error::Conclusion)?;
                deep(|| self.expand(root, &substitution, premises))?
            }
        };
        Ok(*self.proved.entry(key).or_insert(proof))
    }

    /// One weakening or contraction for each formula by which the proof differs from `wanted`.
    fn unroll(&mut self, rule: &Arc<Rule>, mut proof: Proof, wanted: &Sequent) -> Result<Proof, Stuck> {
        let side = rule.structural_side().ok_or(Error::NotStructural)?;
        let (known, kept) = (&self.proofs.sequent(proof)[side], &wanted[side.other()]);
        let is_weakening = rule.structural() == Some(Structural::Weakening);
        let changes = if is_weakening { difference(&wanted[side], known) } else { difference(known, &wanted[side]) };
        let ending = rule.conclusion()[side.other()].first().copied();
        let variable = ending.filter(|&ending| self.proofs.store.has_context(ending));
        let kept_letter = ending.filter(|_| variable.is_none()).zip(kept.first().copied());
        // The letter, and then the context.
        let mut changing = rule.conclusion()[side].clone();
        changing.sort_by_key(|&member| self.proofs.store.has_context(member));
        for formula in changes {
            let mut substitution = Substitution::of_letters([(changing[0], formula)].into_iter().chain(kept_letter));
            let merged = if is_weakening { &[][..] } else { &[formula, formula] };
            substitution.set_context(changing[1], difference(&self.proofs.sequent(proof)[side], merged));
            if let Some(variable) = variable {
                substitution.set_context(variable, kept.clone());
            }
            let conclusion = substitution.sequent(&mut self.proofs.store, rule.conclusion());
            proof = self.apply(rule, substitution, &[proof], conclusion)?;
        }
        Ok(proof)
    }
}
