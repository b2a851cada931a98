//! Makes an extracted proof fit the place where it is to be written.
//!
//! Its lines come from theorems that were proved elsewhere, so they may have a connective that the language
//! here lacks, or an atom or a context that cannot be named. No rule in the proof mentions such a
//! connective, so it is erased, and the atoms and contexts are substituted away. A theorem that cannot be
//! cited here becomes a lemma.

use super::{Lemma, Theorems};
use crate::build::Built;
use crate::formulas::{Language, walk};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{
    Error, Formula, Inference, Members, Node, Origin, Proof, Proofs, Rule, Sequent, Store, Substitution,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What can be written somewhere.
pub trait Place {
    fn language(&self) -> Language;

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

/// The lemmas of one result.
#[derive(Default)]
struct Lemmas {
    /// Those that extraction has stated.
    given: FxHashMap<*const Rule, Proof>,
    /// What is cited in place of each rule.
    cited: FxHashMap<*const Rule, Arc<Rule>>,
    /// Each after those that it cites.
    restated: Vec<Lemma>,
}

impl Restater<'_> {
    /// A proof of the same sequent, and the lemmas that it cites. Steps that fit stay the very same.
    pub fn restate(&mut self, proof: Proof, lemmas: &[Lemma]) -> Result<(Proof, Vec<Lemma>), Stuck> {
        let given = lemmas.iter().map(|lemma| (Arc::as_ptr(&lemma.rule), lemma.proof)).collect();
        let mut lemmas = Lemmas { given, ..Lemmas::default() };
        Ok((self.proof(proof, &mut lemmas)?, lemmas.restated))
    }

    fn proof(&mut self, root: Proof, lemmas: &mut Lemmas) -> Built {
        let steps = self.proofs.steps_of(root);
        self.meter.charge(steps.len())?;
        let images = Images::of(self.proofs, &steps, self.place);
        let mut changed = FxHashMap::<Proof, Proof>::default();
        for step in steps {
            let old = self.proofs.rule(step).cloned();
            let rule = old.as_ref().map(|rule| self.citable(rule, lemmas)).transpose()?;
            let is_same = rule.as_ref().map(Arc::as_ptr) == old.as_ref().map(Arc::as_ptr)
                && self.proofs.sequent(step).formulas().all(|formula| !images.0.contains_key(&formula))
                && self.proofs.premises(step).iter().all(|premise| !changed.contains_key(premise));
            if !is_same {
                let new = |premise: &Proof| *changed.get(premise).unwrap_or(premise);
                let premises: Vec<Proof> = self.proofs.premises(step).iter().map(new).collect();
                changed.insert(step, self.step(step, rule, &premises, &images)?);
            }
        }
        Ok(*changed.get(&root).unwrap_or(&root))
    }

    fn step(&mut self, step: Proof, rule: Option<Arc<Rule>>, premises: &[Proof], images: &Images) -> Built {
        let conclusion = images.sequent(self.proofs.sequent(step));
        Ok(match (self.proofs.inference(step).clone(), rule) {
            (Inference::Instance(_, inner), Some(rule)) => {
                let substitution = images.after(&self.proofs.store, &rule, &inner);
                self.proofs.infer(&rule, substitution, premises, conclusion)?
            }
            (_, Some(rule)) => self.proofs.repeat(&rule, premises[0], conclusion)?,
            (_, None) => self.proofs.assume(conclusion)?,
        })
    }

    /// The rule itself, or the lemma that stands in for it.
    fn citable(&mut self, rule: &Arc<Rule>, lemmas: &mut Lemmas) -> Result<Arc<Rule>, Stuck> {
        if rule.origin() == Origin::Primitive {
            return Ok(rule.clone());
        }
        if let Some(known) = lemmas.cited.get(&Arc::as_ptr(rule)) {
            return Ok(known.clone());
        }
        let cited = self.in_language(rule)?;
        let given = lemmas.given.get(&Arc::as_ptr(rule)).copied();
        if given.is_some() || !Arc::ptr_eq(&cited, rule) || !self.place.sees(rule) {
            let proof = match given {
                Some(proof) => proof,
                None => self.theorems.proof_of(self.proofs, rule)?.ok_or(Error::Conclusion)?,
            };
            let proof = deep(|| self.proof(proof, lemmas))?;
            lemmas.restated.push(Lemma { rule: cited.clone(), proof, is_copy: given.is_none() });
        }
        lemmas.cited.insert(Arc::as_ptr(rule), cited.clone());
        Ok(cited)
    }

    fn in_language(&mut self, rule: &Arc<Rule>) -> Result<Arc<Rule>, Error> {
        let store = &mut self.proofs.store;
        let language = self.place.language();
        let formulas = || rule.rows().flat_map(Sequent::formulas);
        if formulas().all(|formula| language.covers(store, formula)) {
            return Ok(rule.clone());
        }
        let images = Images::new(store, formulas().collect(), language, |_, _| false);
        let premises = rule.premises().iter().map(|row| images.sequent(row)).collect();
        Ok(Arc::new(Rule::of_rows(store, rule.name(), Origin::Derived, premises, images.sequent(rule.conclusion()))?))
    }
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
        let all = steps.iter().flat_map(formulas).collect();
        Images::new(&mut proofs.store, all, place.language(), |store, variable| {
            let is_unwritable =
                if let Node::Atom(name) = store.node(variable) { place.hides(store.text(name)) } else { true };
            is_unwritable && !kept.contains(&variable)
        })
    }

    fn new(
        store: &mut Store,
        roots: Vec<Formula>,
        language: Language,
        goes: impl Fn(&Store, Formula) -> bool,
    ) -> Images {
        let mut images = Images(FxHashMap::default());
        for formula in walk::subformulas(store, roots) {
            let image = match store.node(formula) {
                Node::Atom(_) if goes(store, formula) => Some(Formula::TOP),
                Node::Context(_) | Node::Slot(_) if goes(store, formula) => None,
                node if node.operand().is_some_and(|inner| images.get(inner).is_none()) => None,
                Node::Box(inner) if !language.has_box => images.get(inner),
                Node::Dia(inner) if !language.has_dia => images.get(inner),
                Node::Prefix(spare, inner) | Node::Infix(spare, _, inner) if !language.spares.has(spare) => {
                    images.get(inner)
                }
                node if node.parts().all(|part| !images.0.contains_key(&part)) => continue,
                node => Some(store.make(node.map(|part| images.get(part).unwrap_or(part)))),
            };
            images.0.insert(formula, image);
        }
        images
    }

    fn get(&self, formula: Formula) -> Option<Formula> {
        self.0.get(&formula).copied().unwrap_or(Some(formula))
    }

    fn members(&self, members: &[Formula]) -> Members {
        members.iter().filter_map(|&member| self.get(member)).collect()
    }

    fn sequent(&self, sequent: &Sequent) -> Sequent {
        Sequent { left: self.members(&sequent.left), right: self.members(&sequent.right) }
    }

    /// The substitution that instantiates `rule` as `inner` does, and then changes the formulas.
    fn after(&self, store: &Store, rule: &Rule, inner: &Substitution) -> Substitution {
        let image = |letter| Some((letter, self.get(inner.letter(letter))?));
        let mut both = Substitution::of_letters(walk::letters(store, rule).into_iter().filter_map(image));
        for variable in walk::variables(store, rule.rows().flat_map(Sequent::formulas)) {
            both.set_context(variable, self.members(inner.context(variable).map_or(&[variable], |members| members)));
        }
        both
    }
}
