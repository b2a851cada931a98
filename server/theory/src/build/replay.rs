//! Sends the instances of steps through the kernel, with only the hypotheses that they need.

use super::builder::{Builder, Built};
use super::instantiate::{Instance, Original, instantiate};
use crate::formulas::members::{Lookup, difference, distinct, is_subset};
use crate::formulas::walk;
use crate::portable::{Packed, Step};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Proofs, Rule, Sequent, Side, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The step under any weakenings and contractions on the left at the end of a proof.
pub fn essential(proofs: &Proofs, mut proof: Proof) -> Proof {
    while proofs.rule(proof).is_some_and(|rule| changes_left_alone(rule)) {
        proof = proofs.premises(proof)[0];
    }
    proof
}

fn changes_left_alone(rule: &Rule) -> bool {
    rule.structural_side() == Some(Side::Left)
}

impl Builder<'_> {
    /// Shrinks each context that stands on this side alone to the members that some premise needs.
    pub(crate) fn narrow(&mut self, rule: &Rule, substitution: &mut Substitution, premises: &[Proof], side: Side) {
        let store = &self.proofs.store;
        let elsewhere = walk::variables(store, rule.rows().flat_map(|row| &row[side.other()]).copied());
        let is_used = |context: &&(Formula, Members)| !elsewhere.contains(&context.0) && !context.1.is_empty();
        let contexts: Vec<(Formula, Members)> = substitution.contexts().iter().filter(is_used).cloned().collect();
        if contexts.is_empty() || !self.calculus().silent()[side].is_both() {
            return;
        }
        contexts.iter().for_each(|context| substitution.set_context(context.0, Members::new()));
        let mut needs = Vec::new();
        for (row, &premise) in rule.premises().iter().zip(premises) {
            let active = substitution.members(&mut self.proofs.store, &row[side]);
            needs.push(difference(&self.proofs.sequent(premise)[side], &active));
        }
        let needs: Vec<Lookup> = needs.iter().map(|need| Lookup::new(need)).collect();
        let store = &mut self.proofs.store;
        for (variable, members) in contexts {
            let mut places = Vec::new();
            for (row, need) in rule.premises().iter().zip(&needs) {
                let occurrences = row[side].iter().filter(|&&member| store.variable(member) == Some(variable));
                places.extend(occurrences.map(|&place| (need, place)));
            }
            let mut kept = distinct(&members);
            kept.retain(|member| places.iter().any(|&(need, place)| need.has(store.prefixed(place, *member))));
            substitution.set_context(variable, kept);
        }
    }

    /// Like [`Builder::conclude`], but a side on which the calculus can put members back keeps only those that are needed.
    pub(crate) fn conclude_narrowly(
        &mut self,
        rule: &Arc<Rule>,
        mut substitution: Substitution,
        premises: &[Proof],
        goal: &Sequent,
    ) -> Built {
        let sides = self.calculus().silent().free_sides();
        if sides.is_empty() {
            return self.conclude(rule, substitution, premises, goal);
        }
        sides.iter().for_each(|&side| self.narrow(rule, &mut substitution, premises, side));
        let proof = self.instance(rule, substitution, premises)?;
        let proof = sides.iter().try_fold(proof, |proof, &side| self.merge(proof, side))?;
        if sides.contains(&Side::Right) { Ok(proof) } else { self.fit_side(proof, Side::Right, &goal.right) }
    }

    /// One instance of a rule, whose contexts on the left keep only what its premises need.
    pub(crate) fn infer_narrowly(
        &mut self,
        rule: &Arc<Rule>,
        mut substitution: Substitution,
        premises: &[Proof],
    ) -> Built {
        self.narrow(rule, &mut substitution, premises, Side::Left);
        self.infer(rule, substitution, premises)
    }

    /// Whether hypotheses can be put back wherever this step would lose them.
    fn may_trim(&self, step: Proof, outer: &Substitution, premises: &[Proof]) -> bool {
        let right = self.right_under(step, outer);
        self.is_structural_at(&right)
            && premises.iter().all(|&premise| self.is_structural_at(&self.proofs.sequent(premise).right))
    }

    /// A step's right side with the variables filled in, and the letters left as they are.
    fn right_under(&self, step: Proof, outer: &Substitution) -> Members {
        let filled = |member| outer.context(member).cloned().unwrap_or_else(|| Members::from_slice(&[member]));
        self.proofs.sequent(step).right.iter().copied().flat_map(filled).collect()
    }

    /// Redoes a repeated structural rule. If it `may_trim`, only on the right.
    fn refit(&mut self, step: &Instance<impl Original, Substitution>, may_trim: bool) -> Built {
        let (premise, wanted) = (step.premises[0], step.sequent(self.proofs));
        if may_trim { self.fit_side(premise, Side::Right, &wanted.right) } else { self.fit(premise, &wanted) }
    }

    /// Proves the right side of a step's instance, from part of its left side.
    pub(crate) fn redo(&mut self, step: &Instance<Proof, Substitution>) -> Built {
        let &Instance { original, premises, .. } = step;
        let may_trim = self.may_trim(original, step.map, premises);
        if may_trim && self.proofs.rule(original).is_some_and(|rule| changes_left_alone(rule)) {
            return Ok(premises[0]);
        }
        let (rule, mut substitution) = match step.inference(self.proofs) {
            Inference::Assumed => return Ok(original),
            Inference::Repeated(_) => return self.refit(step, may_trim),
            Inference::Instance(rule, substitution) => (rule, substitution),
        };
        if !may_trim {
            return self.instance(&rule, substitution, premises);
        }
        self.narrow(&rule, &mut substitution, premises, Side::Left);
        let is_unchanged = self.is_step(original, &substitution, premises);
        let proof = if is_unchanged { original } else { self.instance(&rule, substitution, premises)? };
        match premises.iter().find(|&&premise| self.subsumes(premise, proof)) {
            Some(&premise) => Ok(premise),
            None => self.merge(proof, Side::Left),
        }
    }

    /// Whether a step has this substitution and, up to weakening and contraction on the left, these premises.
    fn is_step(&self, step: Proof, substitution: &Substitution, premises: &[Proof]) -> bool {
        let essential = |&premise: &Proof| essential(self.proofs, premise);
        matches!(self.proofs.inference(step), Inference::Instance(_, own) if own == substitution)
            && self.proofs.premises(step).iter().map(essential).eq(premises.iter().map(essential))
    }

    /// Whether one proof has the other's right side, and no further hypothesis.
    fn subsumes(&self, one: Proof, other: Proof) -> bool {
        let (one, other) = (self.proofs.sequent(one), self.proofs.sequent(other));
        one.right == other.right && is_subset(&one.left, &other.left)
    }

    /// The instance under `outer` of a proof that may assume the premises of `rule`, for which there are these proofs.
    pub(crate) fn follow(
        &mut self,
        derivation: &Packed,
        rule: &Rule,
        outer: &Substitution,
        premises: &[Proof],
    ) -> Built {
        let calculus = self.calculus();
        let may_trim = calculus.is_structural() && rule.structural().is_none();
        let (steps, mut made) = (derivation.steps(&mut self.proofs.store), FxHashMap::default());
        let last = instantiate(self.proofs, steps, outer, &mut made, |proofs, step| match step.original.inference {
            Inference::Assumed => {
                let at = rule.premises().iter().position(|row| row.same(&step.original.sequent));
                Ok(premises[at.ok_or(Error::PremiseCount)?])
            }
            _ => Builder::new(proofs, calculus).follow_step(step, may_trim),
        })?;
        // With these premises the derivation may take a detour.
        let mut in_order = (0..made.len()).map(|position| made[&position]);
        Ok(in_order.find(|&step| may_trim && self.subsumes(step, last)).unwrap_or(last))
    }

    fn follow_step(&mut self, step: &Instance<Step, Substitution>, may_trim: bool) -> Built {
        if let Inference::Instance(rule, _) | Inference::Repeated(rule) = &step.original.inference
            && may_trim
            && changes_left_alone(rule)
        {
            return Ok(step.premises[0]);
        }
        match step.inference(self.proofs) {
            Inference::Instance(rule, both) if may_trim => self.infer_narrowly(&rule, both, step.premises),
            Inference::Instance(rule, both) => self.instance(&rule, both, step.premises),
            _ => self.refit(step, may_trim),
        }
    }

    /// Redoes a whole proof under `outer`. The map takes each old step to its new one.
    pub fn redo_all(
        &mut self,
        proof: Proof,
        outer: &Substitution,
        meter: &mut Meter,
    ) -> Result<FxHashMap<Proof, Proof>, Stuck> {
        let (steps, calculus, mut redone) = (self.proofs.steps_of(proof), self.calculus(), FxHashMap::default());
        instantiate(self.proofs, steps, outer, &mut redone, |proofs, step| {
            meter.charge(1)?;
            Builder::new(proofs, calculus).redo(step)
        })?;
        Ok(redone)
    }
}
