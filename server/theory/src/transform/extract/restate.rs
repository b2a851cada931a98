//! Makes an extracted proof fit the place where it is to be written.
//!
//! Its lines come from theorems that were proved elsewhere, so they may have a connective that the language
//! here lacks, or an atom or a context that cannot be named. No rule in the proof mentions such a
//! connective, so it is erased, and the atoms and contexts are substituted away. A theorem that cannot be
//! cited here becomes a lemma.

use super::{Lemma, Theorems};
use crate::build::{Built, Instance, Map, instantiate, mentioned};
use crate::formulas::{Language, walk};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Inference, Members, Node, Origin, Proof, Proofs, Rule, Sequent, Shape, Store};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What can be written somewhere.
pub trait Place {
    fn language(&self) -> Language;

    /// Whether the language has a formula's outermost symbol, which is a spare connective.
    #[doc(hidden)]
    fn has_spare(&self, store: &Store, formula: Formula) -> bool {
        let spare =
            if let Node::Prefix(spare, _) | Node::Infix(spare, ..) = store.node(formula) { Some(spare) } else { None };
        spare.is_some_and(|spare| self.language().spares.has(spare))
    }

    /// Whether the name of an atom means something else here.
    fn hides(&self, atom: &str) -> bool;

    /// Whether a theorem or a derived rule is declared above.
    fn sees(&self, rule: &Arc<Rule>) -> bool;
}

pub struct Restater<'a> {
    pub proofs: &'a mut Proofs,
    pub theorems: &'a mut dyn Theorems,
    pub place: &'a dyn Place,
    pub meter: &'a mut Meter,
}

impl Restater<'_> {
    /// A proof of the same sequent, and the lemmas that it cites. Steps that fit stay the very same.
    pub fn restate(&mut self, proof: Proof, lemmas: &[Lemma]) -> Result<(Proof, Vec<Lemma>), Stuck> {
        let mut restatement = Restatement {
            theorems: self.theorems,
            place: self.place,
            meter: self.meter,
            given: lemmas.iter().map(|lemma| (Arc::as_ptr(&lemma.rule), lemma.proof)).collect(),
            cited: FxHashMap::default(),
            restated: Vec::new(),
        };
        Ok((restatement.proof(self.proofs, proof)?, restatement.restated))
    }
}

/// The work on one result.
struct Restatement<'a> {
    theorems: &'a mut dyn Theorems,
    place: &'a dyn Place,
    meter: &'a mut Meter,
    /// The lemmas that extraction has stated.
    given: FxHashMap<*const Rule, Proof>,
    /// What is cited in place of each rule.
    cited: FxHashMap<*const Rule, Arc<Rule>>,
    /// Each after those that it cites.
    restated: Vec<Lemma>,
}

impl Restatement<'_> {
    fn proof(&mut self, proofs: &mut Proofs, root: Proof) -> Built {
        let steps = proofs.steps_of(root);
        self.meter.charge(steps.len())?;
        let images = Images::of(proofs, &steps, self.place);
        instantiate(proofs, steps, &images, &mut FxHashMap::default(), |proofs, step| self.step(proofs, step))
    }

    fn step(&mut self, proofs: &mut Proofs, step: &Instance<Proof, Images>) -> Built {
        let old = proofs.rule(step.original).cloned();
        let rule = old.as_ref().map(|rule| self.citable(proofs, rule)).transpose()?;
        if rule.as_ref().map(Arc::as_ptr) == old.as_ref().map(Arc::as_ptr)
            && proofs.sequent(step.original).formulas().all(|formula| !step.map.0.contains_key(&formula))
            && proofs.premises(step.original) == step.premises
        {
            return Ok(step.original);
        }
        let conclusion = step.sequent(proofs);
        Ok(match (step.inference(proofs), rule) {
            (Inference::Instance(_, both), Some(rule)) => proofs.infer(&rule, both, step.premises, conclusion)?,
            (_, Some(rule)) => proofs.repeat(&rule, step.premises[0], conclusion)?,
            (_, None) => proofs.assume(conclusion)?,
        })
    }

    /// The rule itself, or the lemma that stands in for it.
    fn citable(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Arc<Rule>, Stuck> {
        if rule.origin() == Origin::Primitive {
            return Ok(rule.clone());
        }
        if let Some(known) = self.cited.get(&Arc::as_ptr(rule)) {
            return Ok(known.clone());
        }
        let cited = in_language(&mut proofs.store, rule, self.place)?;
        let given = self.given.get(&Arc::as_ptr(rule)).copied();
        if given.is_some() || !Arc::ptr_eq(&cited, rule) || !self.place.sees(rule) {
            let proof = match given {
                Some(proof) => proof,
                None => self.theorems.proof_of(proofs, rule)?.ok_or(Error::Conclusion)?,
            };
            let proof = deep(|| self.proof(proofs, proof))?;
            self.restated.push(Lemma { rule: cited.clone(), proof, is_copy: given.is_none() });
        }
        self.cited.insert(Arc::as_ptr(rule), cited.clone());
        Ok(cited)
    }
}

fn in_language(store: &mut Store, rule: &Arc<Rule>, place: &dyn Place) -> Result<Arc<Rule>, Error> {
    let images = Images::new(store, rule.rows().flat_map(Sequent::formulas).collect(), place, |_, _| false);
    if images.0.is_empty() {
        return Ok(rule.clone());
    }
    let premises = rule.premises().iter().map(|row| images.sequent(store, row)).collect();
    let conclusion = images.sequent(store, rule.conclusion());
    Ok(Arc::new(
        Rule::of_rows(store, rule.name(), Origin::Derived, premises, conclusion)?.provided(rule.conditions().to_vec()),
    ))
}

/// The formulas that change, with what they become. A context becomes nothing.
struct Images(FxHashMap<Formula, Option<Formula>>);

impl Images {
    /// For the steps of a proof, the root last. The variables of what it proves and assumes stay.
    fn of(proofs: &mut Proofs, steps: &[Proof], place: &dyn Place) -> Images {
        let formulas = |&step: &Proof| proofs.sequent(step).formulas();
        let stated = steps.iter().filter(|&&step| proofs.rule(step).is_none()).chain(steps.last());
        let kept: FxHashSet<Formula> =
            walk::subformulas(&proofs.store, stated.flat_map(formulas)).into_iter().collect();
        let all = steps.iter().flat_map(|&step| mentioned(proofs, step)).collect();
        Images::new(&mut proofs.store, all, place, |store, variable| {
            let is_unwritable =
                if let Shape::Atom(name) = store.shape(variable) { place.hides(store.text(name)) } else { true };
            is_unwritable && !kept.contains(&variable)
        })
    }

    fn new(
        store: &mut Store,
        roots: Vec<Formula>,
        place: &dyn Place,
        goes: impl Fn(&Store, Formula) -> bool,
    ) -> Images {
        let (mut images, language) = (Images(FxHashMap::default()), place.language());
        for formula in walk::subformulas(store, roots) {
            let image = match store.shape(formula) {
                Shape::Atom(_) if goes(store, formula) => Some(Formula::TOP),
                Shape::Context(_) | Shape::Slot(_) if goes(store, formula) => None,
                shape if store.operand(shape).is_some_and(|inner| images.get(inner).is_none()) => None,
                Shape::Box(inner) if !language.has_box => images.get(inner),
                Shape::Dia(inner) if !language.has_dia => images.get(inner),
                shape if shape.spare().is_some() && !place.has_spare(store, formula) => {
                    images.get(shape.parts().next_back().unwrap_or(Formula::TOP))
                }
                shape if shape.parts().all(|part| !images.0.contains_key(&part)) => continue,
                shape => Some(store.intern(shape.map(|part| images.get(part).unwrap_or(part)))),
            };
            images.0.insert(formula, image);
        }
        images
    }

    fn get(&self, formula: Formula) -> Option<Formula> {
        self.0.get(&formula).copied().unwrap_or(Some(formula))
    }
}

impl Map for Images {
    /// Only a context becomes nothing, and no letter takes one.
    fn formula(&self, _: &mut Store, formula: Formula) -> Formula {
        self.get(formula).unwrap_or(formula)
    }

    fn members(&self, _: &mut Store, members: &[Formula]) -> Members {
        members.iter().filter_map(|&member| self.get(member)).collect()
    }
}
