//! Redoes the steps of a proof under a substitution, with only the hypotheses that they need.

use super::builder::{Builder, Built};
use crate::formulas::members::{Lookup, difference, distinct, is_subset};
use crate::formulas::walk;
use crate::portable::{Packed, Step};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Proofs, Rule, Sequent, Side, Store, Substitution};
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

/// The substitution that instantiates `rule` as `inner` and then `outer` do.
pub fn compose(store: &mut Store, rule: &Rule, inner: &Substitution, outer: &Substitution) -> Substitution {
    if *outer == Substitution::default() {
        return inner.clone();
    }
    let letters = walk::letters(store, rule).into_iter();
    let mut both = Substitution::of_letters(letters.map(|letter| (letter, outer.formula(store, inner.letter(letter)))));
    for variable in walk::variables(store, rule.rows().flat_map(Sequent::formulas)) {
        let members = inner.members(store, &[variable]);
        both.set_context(variable, outer.members(store, &members));
    }
    both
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

    /// Redoes the silent steps that end in `sequent`. If it `may_trim`, only those on the right.
    fn refit(&mut self, premise: Proof, sequent: &Sequent, outer: &Substitution, may_trim: bool) -> Built {
        let wanted = outer.sequent(&mut self.proofs.store, sequent);
        if may_trim { self.fit_side(premise, Side::Right, &wanted.right) } else { self.fit(premise, &wanted) }
    }

    /// Redoes one step under `outer`, on premises that have been redone already. The result has
    /// the step's right side and part of its left side.
    pub(crate) fn redo(&mut self, step: Proof, outer: &Substitution, premises: &[Proof]) -> Built {
        let may_trim = self.may_trim(step, outer, premises);
        let (rule, inner) = match self.proofs.inference(step) {
            Inference::Assumed => return Ok(step),
            Inference::Instance(rule, _) | Inference::Repeated(rule) if may_trim && changes_left_alone(rule) => {
                return Ok(premises[0]);
            }
            Inference::Instance(rule, inner) => (rule.clone(), inner.clone()),
            Inference::Repeated(_) => {
                return self.refit(premises[0], &self.proofs.sequent(step).clone(), outer, may_trim);
            }
        };
        let mut substitution = compose(&mut self.proofs.store, &rule, &inner, outer);
        if !may_trim {
            return self.instance(&rule, substitution, premises);
        }
        self.narrow(&rule, &mut substitution, premises, Side::Left);
        let old_premises = self.proofs.premises(step).iter().map(|&premise| essential(self.proofs, premise));
        let is_unchanged =
            substitution == inner && old_premises.eq(premises.iter().map(|&p| essential(self.proofs, p)));
        let proof = if is_unchanged { step } else { self.instance(&rule, substitution, premises)? };
        match premises.iter().find(|&&premise| self.subsumes(premise, proof)) {
            Some(&premise) => Ok(premise),
            None => self.merge(proof, Side::Left),
        }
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
        let may_trim = self.calculus().is_structural() && rule.structural().is_none();
        let mut made: Vec<Proof> = Vec::new();
        for Step { sequent, inference, premises: above } in derivation.steps(&mut self.proofs.store) {
            let above: Vec<Proof> = above.iter().map(|&at| made[at]).collect();
            made.push(match inference {
                Inference::Assumed => {
                    premises[rule.premises().iter().position(|row| row.same(&sequent)).ok_or(Error::PremiseCount)?]
                }
                Inference::Instance(rule, _) | Inference::Repeated(rule) if may_trim && changes_left_alone(&rule) => {
                    above[0]
                }
                Inference::Instance(rule, inner) => {
                    let substitution = compose(&mut self.proofs.store, &rule, &inner, outer);
                    match may_trim {
                        true => self.infer_narrowly(&rule, substitution, &above)?,
                        false => self.instance(&rule, substitution, &above)?,
                    }
                }
                Inference::Repeated(_) => self.refit(above[0], &sequent, outer, may_trim)?,
            });
        }
        let last = *made.last().ok_or(Error::Conclusion)?;
        // With these premises the derivation may take a detour.
        Ok(made.into_iter().find(|&step| may_trim && self.subsumes(step, last)).unwrap_or(last))
    }

    /// Redoes a whole proof under `outer`. The map takes each old step to its new one.
    pub fn redo_all(
        &mut self,
        proof: Proof,
        outer: &Substitution,
        meter: &mut Meter,
    ) -> Result<rustc_hash::FxHashMap<Proof, Proof>, Stuck> {
        let steps = self.proofs.steps_of(proof);
        let mut redone = rustc_hash::FxHashMap::with_capacity_and_hasher(steps.len(), Default::default());
        for step in steps {
            meter.charge(1)?;
            let premises: smallvec::SmallVec<[Proof; 4]> =
                self.proofs.premises(step).iter().map(|p| redone[p]).collect();
            redone.insert(step, self.redo(step, outer, &premises)?);
        }
        Ok(redone)
    }
}
