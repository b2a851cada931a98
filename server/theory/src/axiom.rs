//! The formula Ax_R of a rule R in the general form, and the proofs that each gives the other.
//!
//! Empty conjunctions are left out where the paper writes `⊤ → …`, which changes neither the
//! meaning nor whether the formula is constructive.

use crate::build::Built;
use crate::form::Form;
use crate::{Builder, Role};
use harrop_kernel::{Formula, Node, Proof, Rule, Store, Substitution};
use std::sync::Arc;

fn fold(store: &mut Store, parts: &[Formula], join: fn(Formula, Formula) -> Node, unit: Formula) -> Formula {
    parts.iter().rev().copied().reduce(|rest, part| store.make(join(part, rest))).unwrap_or(unit)
}

pub fn conjunction(store: &mut Store, parts: &[Formula]) -> Formula {
    fold(store, parts, Node::And, Formula::TOP)
}

pub fn disjunction(store: &mut Store, parts: &[Formula]) -> Formula {
    fold(store, parts, Node::Or, Formula::BOT)
}

fn implication(store: &mut Store, hypotheses: &[Formula], right: Option<Formula>) -> Formula {
    let (antecedent, consequent) = (conjunction(store, hypotheses), right.unwrap_or(Formula::BOT));
    if hypotheses.is_empty() { consequent } else { store.make(Node::Imp(antecedent, consequent)) }
}

/// The conjuncts of Ax_R's antecedent, and its consequent.
fn parts(store: &mut Store, form: &Form) -> (Vec<Formula>, Formula) {
    let others = form.premises.iter().filter(|premise| !form.is_case(premise));
    let mut hypotheses: Vec<Formula> =
        others.map(|premise| implication(store, &premise.left, premise.sole())).collect();
    hypotheses.extend(&form.conclusion.left);
    let cases: Vec<Formula> = form.cases().map(|case| conjunction(store, &case.left)).collect();
    let consequent = if form.slot.is_some() { Some(disjunction(store, &cases)) } else { form.conclusion.sole() };
    (hypotheses, consequent.unwrap_or(Formula::BOT))
}

/// Ax_R.
pub fn formula(store: &mut Store, form: &Form) -> Formula {
    let (hypotheses, consequent) = parts(store, form);
    implication(store, &hypotheses, Some(consequent))
}

impl Builder<'_> {
    /// From proofs of formulas, a proof of their conjunction.
    fn all(&mut self, proofs: &[Proof]) -> Built {
        let Some((&last, others)) = proofs.split_last() else { return self.top() };
        others.iter().rev().try_fold(last, |rest, &first| self.and_intro(first, rest))
    }

    fn ids(&mut self, formulas: &[Formula]) -> Result<Vec<Proof>, crate::Stuck> {
        formulas.iter().map(|&formula| self.id(formula)).collect()
    }

    /// Replaces `formulas` on the left by their conjunction.
    fn pack(&mut self, formulas: &[Formula], mut proof: Proof) -> Built {
        let Some((&last, others)) = formulas.split_last() else { return Ok(proof) };
        let mut rest = last;
        for &first in others.iter().rev() {
            proof = self.and_left(first, rest, proof)?;
            rest = self.make(Node::And(first, rest));
        }
        Ok(proof)
    }

    /// Moves `formulas` to the right, as [`implication`] writes them.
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
                    proof = self.left(Role::LOr, &[case, rest], &[case_proof, proof])?;
                    rest = self.make(Node::Or(case, rest));
                }
                self.cut(consequent, proof)?
            }
        };
        self.fit(proof, rule.conclusion())
    }
}
