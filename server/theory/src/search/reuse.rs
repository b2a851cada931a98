//! The rules that drop or copy a formula of some form, known by their shapes. `Lw` and `Lc` do so for every form.

use crate::build::{Builder, Built};
use crate::formulas::members::{difference, minus, placed};
use crate::formulas::walk;
use crate::matching;
use crate::rules::Calculus;
use harrop_kernel::{Error, Formula, Proof, Rule, Sequent, Side, Store, Structural, Substitution};
use std::sync::Arc;

pub(super) struct Reuse(Vec<Form>);

/// A rule from `Γ ⇒ Δ`, or from `Γ, F, F ⇒ Δ`, to `Γ, F ⇒ Δ`; or the same on the right.
struct Form {
    rule: Arc<Rule>,
    kind: Structural,
    side: Side,
    formula: Formula,
    context: Formula,
    /// All that the other side has: a context, a letter of its own, or nothing.
    other: Option<Formula>,
}

impl Form {
    fn of(store: &Store, rule: &Arc<Rule>, side: Side) -> Option<Form> {
        let ([premise], conclusion) = (rule.premises(), rule.conclusion()) else { return None };
        let is_context = |member| store.variable(member) == Some(member);
        let (context, formula) = match conclusion[side][..] {
            [context, formula] | [formula, context] if is_context(context) && !store.has_context(formula) => {
                (context, formula)
            }
            _ => return None,
        };
        let is_own_letter = |it| walk::atoms(store, [it]) == [it] && !walk::atoms(store, [formula]).contains(&it);
        let other = match conclusion[side.other()][..] {
            [] => None,
            [other] if other != context && (is_context(other) || is_own_letter(other)) => Some(other),
            _ => return None,
        };
        let kind = match difference(&premise[side], &[context])[..] {
            _ if premise[side.other()] != conclusion[side.other()] || !premise[side].contains(&context) => return None,
            [] => Structural::Weakening,
            [first, second] if [first, second] == [formula; 2] => Structural::Contraction,
            _ => return None,
        };
        Some(Form { rule: rule.clone(), kind, side, formula, context, other })
    }

    /// The values of its letters, if it acts on this member.
    fn letters(&self, store: &mut Store, member: Formula) -> Option<Substitution> {
        if self.rule.structural().is_some() {
            return Some(Substitution::of_letters([(self.formula, member)]));
        }
        matching::instance(store, self.formula, member).filter(|letters| self.rule.unmet(store, letters).is_none())
    }

    /// One step down from `proof`.
    fn apply(&self, builder: &mut Builder, proof: Proof, member: Formula, letters: Substitution) -> Built {
        let (store, known) = (&builder.proofs.store, builder.proofs.sequent(proof));
        let copies = if self.kind == Structural::Contraction { 2 } else { 0 };
        let (rest, kept) = (difference(&known[self.side], &[member; 2][..copies]), known[self.side.other()].clone());
        if store.has_context(member) {
            let mut below = known.clone();
            below[self.side] = rest.into_iter().chain([member]).collect();
            return Ok(builder.proofs.repeat(&self.rule, proof, below)?);
        }
        let passive = self.other.filter(|&other| !store.has_context(other)).zip(kept.first().copied());
        let mut substitution = Substitution::of_letters(letters.letters().iter().copied().chain(passive));
        substitution.set_context(self.context, rest);
        if let Some(other) = self.other.filter(|&other| store.has_context(other)) {
            substitution.set_context(other, kept);
        }
        builder.instance(&self.rule, substitution, &[proof])
    }
}

impl Reuse {
    pub fn of(store: &Store, calculus: &Calculus) -> Reuse {
        let forms = |rule| Side::BOTH.into_iter().find_map(|side| Form::of(store, rule, side));
        Reuse(calculus.primitives.iter().filter_map(forms).collect())
    }

    pub fn has_rule(&self, rule: &Arc<Rule>, kind: Structural) -> bool {
        self.0.iter().any(|form| form.kind == kind && Arc::ptr_eq(&form.rule, rule))
    }

    pub fn allows(&self, store: &mut Store, kind: Structural, side: Side, member: Formula) -> bool {
        self.find(store, kind, side, member).is_some()
    }

    fn find(&self, store: &mut Store, kind: Structural, side: Side, member: Formula) -> Option<(&Form, Substitution)> {
        let mut forms = self.0.iter().filter(|form| form.kind == kind && form.side == side);
        forms.find_map(|form| Some((form, form.letters(store, member)?)))
    }

    /// Merges and adds members, until a proof proves `wanted`.
    pub fn fit(&self, builder: &mut Builder, mut proof: Proof, wanted: &Sequent) -> Built {
        let known = builder.proofs.sequent(proof);
        let changes = [(Structural::Contraction, minus(known, wanted)), (Structural::Weakening, minus(wanted, known))];
        for (kind, members) in changes {
            for (side, member) in placed(&members) {
                let (form, letters) =
                    self.find(&mut builder.proofs.store, kind, side, member).ok_or(Error::Conclusion)?;
                proof = form.apply(builder, proof, member, letters)?;
            }
        }
        Ok(proof)
    }
}
