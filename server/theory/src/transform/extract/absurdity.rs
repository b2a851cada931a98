//! A proof of `⊥` from a propositional rule that is not classically valid.
//!
//! The falsifying valuation gives an instance without atoms, and LJ proves or refutes such a
//! formula by evaluating it. No search is involved.

use crate::build::{Builder, Built};
use crate::formulas::walk;
use crate::rules::Standard;
use crate::semantics::frames::{self, Frame, Validity};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Proof, Rule, Sequent, Shape, Substitution, first_order};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// For each formula `A`: `Ok` with a proof of `⇒ A`, or `Err` with a proof of `A ⇒ ⊥`.
type Values = FxHashMap<Formula, Result<Proof, Proof>>;

impl Builder<'_> {
    pub(super) fn absurdity(&mut self, rule: &Arc<Rule>, meter: &mut Meter) -> Built {
        let store = &mut self.proofs.store;
        let Validity::Invalid(witness) = frames::entailment(store, rule, Frame::Reflexive, meter)? else {
            return Err(Error::Conclusion.into());
        };
        let constant = |value| if value { Formula::TOP } else { Formula::BOT };
        let (contexts, letters): (Vec<_>, Vec<_>) =
            witness.values.iter().map(|value| (value.0, constant(value.2))).partition(|pair| store.has_context(pair.0));
        let mut substitution = Substitution::of_letters(letters);
        for (variable, value) in contexts {
            substitution.set_context(variable, [value].into_iter().collect());
        }
        let rows: Vec<Sequent> = rule.rows().map(|row| substitution.sequent(store, row)).collect();
        let mut values = Values::default();
        for formula in walk::subformulas(store, rows.iter().flat_map(Sequent::formulas)) {
            let value = self.evaluate(formula, &values)?;
            values.insert(formula, value);
        }
        let mut premises = Vec::new();
        for row in &rows[..rows.len() - 1] {
            premises.push(match row.left.iter().find_map(|member| values[member].err()) {
                Some(refutation) => self.explode(refutation, row.sole())?,
                None => row.sole().and_then(|right| values[&right].ok()).ok_or(Error::Conclusion)?,
            });
        }
        let proof = self.infer(rule, substitution, &premises)?;
        let mut proof = self.or_bottom(proof)?;
        let conclusion = &rows[rows.len() - 1];
        for known in conclusion.left.iter().filter_map(|member| values[member].ok()) {
            proof = self.cut(known, proof)?;
        }
        match conclusion.sole().and_then(|right| values[&right].err()) {
            Some(refutation) => self.cut(proof, refutation),
            None => Ok(proof),
        }
    }

    fn evaluate(&mut self, formula: Formula, values: &Values) -> Result<Result<Proof, Proof>, Stuck> {
        Ok(match self.shape(formula) {
            Shape::Top => Ok(self.top()?),
            Shape::And(a, b) => match (values[&a], values[&b]) {
                (Ok(first), Ok(second)) => Ok(self.and_intro(first, second)?),
                (Err(refutation), _) | (_, Err(refutation)) => Err(self.and_left(a, b, refutation)?),
            },
            Shape::Or(a, b) => match (values[&a], values[&b]) {
                (Err(first), Err(second)) => Err(self.left(Standard::LOr, &[a, b], &[first, second])?),
                (Ok(proof), _) | (_, Ok(proof)) => Ok(self.or_intro(a, b, proof)?),
            },
            Shape::Imp(a, b) => match (values[&a], values[&b]) {
                (Ok(argument), Err(refutation)) => Err(self.left(Standard::LImp, &[a, b], &[argument, refutation])?),
                (_, Ok(proof)) => Ok(self.imp_intro(a, proof)?),
                (Err(refutation), _) => {
                    let proof = self.explode(refutation, Some(b))?;
                    Ok(self.imp_intro(a, proof)?)
                }
            },
            Shape::Bot => Err(self.id(Formula::BOT)?),
            Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Box(_)
            | Shape::Dia(_)
            | Shape::Prefix(..)
            | Shape::Infix(..)
            | Shape::Constant(_)
            | first_order!() => return Err(Error::Conclusion.into()),
        })
    }
}
