//! Builds the steps that use a [`Principle`].

use super::builder::{Builder, Built};
use crate::formulas::walk;
use crate::rules::Principle;
use crate::rules::form::Form;
use crate::work::Stuck;
use harrop_kernel::{Formula, Proof, Sequent, Shape, Substitution};

impl Builder<'_> {
    /// From a proof of the left side of the principle's instance at `a`, a proof of its right side.
    pub fn by_principle(&mut self, principle: Principle, a: Formula, argument: Proof) -> Built {
        let missing = Stuck::for_want_of(principle);
        let rule = self.calculus().rules_for(principle).first().ok_or(missing)?;
        let substitution = principle.in_one_step(&mut self.proofs.store, rule, a).ok_or(missing)?;
        let mut premises = Vec::new();
        for row in rule.premises() {
            let right = substitution.members(&mut self.proofs.store, &row.right).pop().ok_or(missing)?;
            premises.push(self.id(right)?);
        }
        let proof = self.infer(rule, substitution, &premises)?;
        let mut proof = self.or_bottom(proof)?;
        let (from, to) = principle.sides(&mut self.proofs.store, [a; 2]);
        if self.right(proof) != Some(to) {
            let known = if self.uses(proof, from) { self.id(from)? } else { argument };
            proof = self.mp(proof, known)?;
            if known == argument {
                return Ok(proof);
            }
        }
        self.cut(argument, proof)
    }

    /// Replaces `a` on the left by `□a`: with a rule like `LBox` if there is one, and otherwise with `T_a` and a cut.
    pub(crate) fn box_left(&mut self, a: Formula, user: Proof) -> Built {
        if !self.uses(user, a) {
            return Ok(user);
        }
        let opens = |form: &Form, letter| form.slot.is_some() && form.premises == [Sequent::new([letter], form.slot)];
        self.in_one_rule(Principle::Ta, opens, a, user).unwrap_or_else(|| {
            let boxed = self.intern(Shape::Box(a));
            let lemma = self.id(boxed).and_then(|id| self.by_principle(Principle::Ta, a, id))?;
            self.cut(lemma, user)
        })
    }

    /// From a proof of `a`, a proof of `◇a`: with a rule like `RDia` if there is one.
    pub(crate) fn dia_right(&mut self, a: Formula, proof: Proof) -> Built {
        let whole = self.intern(Shape::Dia(a));
        let adds = |form: &Form, letter| form.slot.is_none() && form.premises == [Sequent::new([], Some(letter))];
        match self.in_one_rule(Principle::Tb, adds, a, proof) {
            Some(Ok(direct)) if self.right(direct) == Some(whole) => Ok(direct),
            _ => self.by_principle(Principle::Tb, a, proof),
        }
    }

    /// Applies a rule for the principle that has one letter, and a form that passes the test.
    fn in_one_rule(
        &mut self,
        principle: Principle,
        passes: impl Fn(&Form, Formula) -> bool,
        value: Formula,
        premise: Proof,
    ) -> Option<Built> {
        let store = &self.proofs.store;
        let (rule, form, letter) = self.calculus().rules_for(principle).iter().find_map(|rule| {
            let (form, &[letter]) = (Form::of(store, rule).ok()?, &walk::letters(store, rule)[..]) else { return None };
            passes(&form, letter).then_some((rule, form, letter))
        })?;
        let mut substitution = Substitution::of_letters([(letter, value)]);
        if let Some(slot) = form.slot {
            substitution.set_context(slot, self.right(premise).into_iter().collect());
        }
        self.gather(rule, &mut substitution, form.context?, &[premise]);
        Some(self.infer(rule, substitution, &[premise]))
    }
}
