//! The structural steps between a proof and a goal.

use super::{Closer, Found};
use crate::formulas::members::{difference, distinct, minus};
use crate::matching;
use crate::structural::auxiliary::added;
use crate::structural::contexts::padded;
use crate::structural::trusted::{Role, Statement};
use harrop_kernel::{Formula, Inference, Members, Proof, Rule, Sequent, Side, Substitution};
use std::sync::Arc;

impl Closer<'_> {
    /// A proof of part of the goal that weakening completes, no higher than `most`, if contraction makes one of this proof.
    pub(super) fn fit(&mut self, proof: Proof, goal: &Sequent, most: Option<i32>) -> Found {
        self.meter.charge(1)?;
        if !Side::BOTH.into_iter().all(|side| self.may_fit(proof, goal, side)) {
            return Ok(None);
        }
        let mut part = proof;
        for side in Side::BOTH {
            let Some(next) = self.contract(part, goal, side)? else { return Ok(None) };
            part = next;
        }
        let Some(whole) = self.weaken(part, goal)? else { return Ok(None) };
        let excess = self.audit.excess(self.proofs, whole).ok().and_then(|excess| *excess.first()?);
        Ok(most.is_none_or(|most| excess.is_some_and(|excess| excess <= most)).then_some(part))
    }

    fn may_fit(&mut self, proof: Proof, goal: &Sequent, side: Side) -> bool {
        difference(&self.proofs.sequent(proof)[side], &goal[side]).into_iter().all(|member| {
            let element = self.case.element(&mut self.proofs.store, member);
            goal[side].contains(&member) || element.is_some_and(|it| goal[side].contains(&it))
        })
    }

    /// Gets rid of the members on one side that the goal has no room for.
    fn contract(&mut self, mut proof: Proof, goal: &Sequent, side: Side) -> Found {
        loop {
            let known = self.proofs.sequent(proof)[side].clone();
            let surplus = difference(&known, &goal[side]);
            let step = match (surplus.iter().find(|it| !goal[side].contains(it)), &distinct(&surplus)[..]) {
                (_, []) => return Ok(Some(proof)),
                (Some(&copies), _) => self.merge(proof, &known, copies, side)?,
                (None, _) if !self.silence[side].contraction => None,
                (None, &[formula]) if !self.proofs.store.has_context(formula) => {
                    self.change(proof, Role::Contraction(side), |tool| {
                        Substitution::of_letters([(tool.subject, formula)])
                    })?
                }
                (None, members) => {
                    self.change(proof, Role::Contractions(side), |tool| giving(tool.counted, members))?
                }
            };
            let Some(step) = step else { return Ok(None) };
            proof = step;
        }
    }

    /// Replaces a context of copies, and all that are like it, by one formula.
    fn merge(&mut self, proof: Proof, known: &[Formula], copies: Formula, side: Side) -> Found {
        let store = &mut self.proofs.store;
        let Some(element) = self.case.element(store, copies) else { return Ok(None) };
        let all: Members = known.iter().copied().filter(|&it| self.case.element(store, it) == Some(element)).collect();
        for tool in self.with_role(|role| role == Role::Merging(side)) {
            let Some(mut seed) = matching::instance(&mut self.proofs.store, tool.subject, element) else { continue };
            let keeps_one = tool.rule.premises()[0][side].contains(&tool.subject);
            seed.set_context(tool.copies[0], difference(&all, &[element][..usize::from(keeps_one)]));
            if let Some(&step) = self.steps_from(tool, &[proof], &seed)?.first() {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    fn change(&mut self, proof: Proof, role: Role, seed: impl Fn(&Statement) -> Substitution) -> Found {
        let Some(&tool) = self.with_role(|it| it == role).first() else { return Ok(None) };
        Ok(self.steps_from(tool, &[proof], &seed(tool))?.first().copied())
    }

    /// From a proof of part of the goal, a proof of the goal. What is new goes into the contexts of the last rules if it can.
    pub(super) fn weaken(&mut self, mut proof: Proof, goal: &Sequent) -> Found {
        if self.proofs.sequent(proof).same(goal) {
            return Ok(Some(proof));
        }
        let weakenings = self.with_role(|role| matches!(role, Role::Weakening(_)));
        while self.proofs.rule(proof).is_some_and(|rule| weakenings.iter().any(|it| Arc::ptr_eq(&it.rule, rule))) {
            proof = self.proofs.premises(proof)[0];
        }
        let missing = minus(goal, self.proofs.sequent(proof));
        if let Some(step) = self.pad(proof, &missing)? {
            return Ok(Some(step));
        }
        for side in Side::BOTH.into_iter().filter(|&side| !missing[side].is_empty()) {
            let step = self.change(proof, Role::Weakening(side), |tool| giving(added(tool), &missing[side]))?;
            let Some(step) = step else { return Ok(None) };
            proof = step;
        }
        Ok(Some(proof).filter(|&proof| self.proofs.sequent(proof).same(goal)))
    }

    fn pad(&mut self, proof: Proof, missing: &Sequent) -> Found {
        let Inference::Instance(rule, values) = self.proofs.inference(proof).clone() else { return Ok(None) };
        let is_own = self.task.ledger.setting().has_rule(&rule);
        let Some(values) = padded(&mut self.proofs.store, &rule, &values, missing).filter(|_| is_own) else {
            return Ok(None);
        };
        let premises = self.proofs.premises(proof).to_vec();
        self.step_from_parts(&rule, values, &premises)
    }

    /// One step, from proofs of parts of its premises.
    pub(super) fn step_from_parts(&mut self, rule: &Arc<Rule>, values: Substitution, parts: &[Proof]) -> Found {
        let mut premises = Vec::new();
        for (row, &part) in rule.premises().iter().zip(parts) {
            let wanted = values.sequent(&mut self.proofs.store, row);
            let Some(premise) = self.weaken(part, &wanted)? else { return Ok(None) };
            premises.push(premise);
        }
        self.step(rule, values, &premises)
    }
}

fn giving(variable: Option<Formula>, members: &[Formula]) -> Substitution {
    let mut seed = Substitution::default();
    variable.into_iter().for_each(|variable| seed.set_context(variable, members.into()));
    seed
}
