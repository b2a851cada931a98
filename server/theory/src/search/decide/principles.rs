//! The proofs of the modal principles in a calculus.
//!
//! A calculus has one if a rule's Ax_R states it, or else if a short search derives it. So a published calculus gets the
//! methods of the library's calculus for the same logic.

use crate::build::{Builder, Built};
use crate::formulas::Language;
use crate::matching;
use crate::rules::form::Form;
use crate::rules::{Principle, axiom};
use crate::semantics::Condition;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Proof, Sequent, Store, Substitution};

/// Those of one calculus, each with a proof of its formula.
#[derive(Default)]
pub(in crate::search) struct Principles(Vec<(Principle, Proof)>);

fn letters(store: &mut Store) -> [Formula; 2] {
    ["p", "q"].map(|name| store.atom(name))
}

impl Principles {
    /// `derive` is asked for those that no rule states, unless every rule is one of them.
    pub fn of(
        builder: &mut Builder,
        mut derive: impl FnMut(&mut Builder, &Sequent) -> Result<Option<Proof>, Stuck>,
    ) -> Result<Principles, Stuck> {
        let (calculus, store) = (builder.calculus(), &mut builder.proofs.store);
        let (language, letters) = (Language::of_rules(store, &calculus.primitives), letters(store));
        let mut wanted = Principle::ALL.map(|principle| (principle, principle.formula(store, letters))).to_vec();
        wanted.retain(|&(_, formula)| language.covers(store, formula));
        let (mut found, mut has_other_rules) = (Principles::default(), false);
        for rule in calculus.primitives.iter().filter(|rule| calculus.standard_of(rule).is_none()) {
            let Some(form) = Form::of(&builder.proofs.store, rule).ok().filter(|_| rule.conditions().is_empty()) else {
                has_other_rules = true;
                continue;
            };
            let stated = axiom::formula(&mut builder.proofs.store, &form);
            let mut is_known = false;
            for &(principle, formula) in &wanted {
                let Some(letters) = matching::instance(&mut builder.proofs.store, stated, formula) else { continue };
                is_known |= matching::instance(&mut builder.proofs.store, formula, stated).is_some();
                found.0.extend(builder.axiom_from_rule(rule, &form, &letters).ok().map(|proof| (principle, proof)));
            }
            has_other_rules |= !is_known;
        }
        for (principle, formula) in wanted.into_iter().filter(|_| has_other_rules) {
            if !found.has(principle) {
                found.0.extend(derive(builder, &Sequent::new([], Some(formula)))?.map(|proof| (principle, proof)));
            }
        }
        Ok(found)
    }

    pub fn has(&self, principle: Principle) -> bool {
        self.0.iter().any(|known| known.0 == principle)
    }

    pub fn conditions(&self) -> Vec<Condition> {
        self.0.iter().filter_map(|known| Condition::of_principle(known.0)).collect()
    }

    /// A proof of an instance.
    pub fn prove(&self, builder: &mut Builder, principle: Principle, values: [Formula; 2], meter: &mut Meter) -> Built {
        let &(_, proof) = self.0.iter().find(|known| known.0 == principle).ok_or(Error::Conclusion)?;
        let substitution = Substitution::of_letters(letters(&mut builder.proofs.store).into_iter().zip(values));
        Ok(builder.redo_all(proof, &substitution, meter)?[&proof])
    }

    /// From a proof of the antecedent of the instance at `value`, a proof of its consequent.
    pub fn apply(
        &self,
        builder: &mut Builder,
        principle: Principle,
        value: Formula,
        argument: Proof,
        meter: &mut Meter,
    ) -> Built {
        if principle == Principle::FourB && builder.calculus().has_principle(Principle::FourB) {
            return builder.by_principle(Principle::FourB, value, argument);
        }
        let implication = self.prove(builder, principle, [value; 2], meter)?;
        builder.mp(implication, argument)
    }
}
