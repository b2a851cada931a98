//! The proofs that a rule R and its formula Ax_R give each other.

use super::builder::{Builder, Built};
use crate::rules::Standard;
use crate::rules::axiom::{conjunction, parts};
use crate::rules::form::Form;
use crate::work::Stuck;
use harrop_kernel::{Formula, Proof, Rule, Shape, Substitution};
use std::sync::Arc;

impl Builder<'_> {
    /// From proofs of formulas, a proof of their conjunction.
    fn all(&mut self, proofs: &[Proof]) -> Built {
        let Some((&last, others)) = proofs.split_last() else { return self.top() };
        others.iter().rev().try_fold(last, |rest, &first| self.and_intro(first, rest))
    }

    fn ids(&mut self, formulas: &[Formula]) -> Result<Vec<Proof>, Stuck> {
        formulas.iter().map(|&formula| self.id(formula)).collect()
    }

    /// Replaces `formulas` on the left by their conjunction.
    fn pack(&mut self, formulas: &[Formula], mut proof: Proof) -> Built {
        let Some((&last, others)) = formulas.split_last() else { return Ok(proof) };
        let mut rest = last;
        for &first in others.iter().rev() {
            proof = self.and_left(first, rest, proof)?;
            rest = self.intern(Shape::And(first, rest));
        }
        Ok(proof)
    }

    /// Moves `formulas` to the right, as Ax_R has them.
    fn discharge(&mut self, formulas: &[Formula], proof: Proof) -> Built {
        let proof = self.or_bottom(proof)?;
        if formulas.is_empty() {
            return Ok(proof);
        }
        let (packed, antecedent) = (self.pack(formulas, proof)?, conjunction(&mut self.proofs.store, formulas));
        self.imp_intro(antecedent, packed)
    }

    /// Proves the instance of Ax_R under `letters` with one use of the rule.
    pub fn axiom_from_rule(&mut self, rule: &Arc<Rule>, form: &Form, letters: &Substitution) -> Built {
        let store = &mut self.proofs.store;
        let premises = form.premises.iter().map(|premise| letters.sequent(store, premise)).collect();
        let form = Form { premises, conclusion: letters.sequent(store, &form.conclusion), ..*form };
        let (hypotheses, consequent) = parts(store, &form);
        let mut premises = Vec::new();
        for premise in &form.premises {
            let ids = self.ids(&premise.left)?;
            let wanted = premise.sole().unwrap_or(Formula::BOT);
            premises.push(if form.is_case(premise) {
                let case = self.all(&ids)?;
                self.inject(case, consequent)?
            } else {
                let proof = if ids.is_empty() {
                    self.id(wanted)
                } else {
                    self.all(&ids).and_then(|all| self.imp_left(all, wanted))
                };
                self.explode(proof?, premise.sole())?
            });
        }
        let mut substitution = letters.clone();
        if let Some(slot) = form.slot {
            substitution.set_context(slot, [consequent].into_iter().collect());
        }
        if let Some(context) = form.context {
            self.gather(rule, &mut substitution, context, &premises);
        }
        let proof = self.infer(rule, substitution, &premises)?;
        self.discharge(&hypotheses, proof)
    }

    /// Derives the rule from a proof of Ax_R. `premises` prove the rule's premises.
    pub fn rule_from_axiom(&mut self, rule: &Rule, form: &Form, premises: &[Proof], axiom: Proof) -> Built {
        let right = form.conclusion.sole();
        let (mut hypotheses, mut cases) = (Vec::new(), Vec::new());
        for (premise, &proof) in form.premises.iter().zip(premises) {
            if form.is_case(premise) {
                cases.push((conjunction(&mut self.proofs.store, &premise.left), self.pack(&premise.left, proof)?));
            } else {
                hypotheses.push(self.discharge(&premise.left, proof)?);
            }
        }
        hypotheses.extend(self.ids(&form.conclusion.left)?);
        let consequent = if hypotheses.is_empty() {
            axiom
        } else {
            let antecedent = self.all(&hypotheses)?;
            self.mp(axiom, antecedent)?
        };
        let proof = match cases.pop() {
            None => self.explode(consequent, right)?,
            Some((mut rest, mut proof)) => {
                for (case, case_proof) in cases.into_iter().rev() {
                    proof = self.left(Standard::LOr, &[case, rest], &[case_proof, proof])?;
                    rest = self.intern(Shape::Or(case, rest));
                }
                self.cut(consequent, proof)?
            }
        };
        self.fit(proof, rule.conclusion())
    }
}
