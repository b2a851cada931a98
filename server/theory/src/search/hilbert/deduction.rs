//! The deduction theorem as a procedure. It reads a sequent proof as a term, and discharges hypotheses by bracket abstraction.

use super::detach;
use super::terms::{Reason, TERM_COST, Term, Terms};
use crate::build::Map;
use crate::rules::hilbert::ModusPonens;
use crate::rules::{Calculus, Standard};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Inference, Proof, Proofs, Rule, Shape, Store, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The work of finding one template.
const TEMPLATE_SHARE: u64 = 3_000_000;

type Made = Result<Term, Stuck>;

/// A proof over the letters `p`, `q` and `r`, from hypotheses.
#[derive(Clone)]
struct Template {
    term: Term,
    hypotheses: Vec<Term>,
}

pub(super) struct Deduction {
    pub terms: Terms,
    letters: [Formula; 3],
    /// `p → p`.
    identity: Template,
    /// From `q` to `p → q`.
    constant: Template,
    /// From `p → q → r` and `p → q` to `p → r`.
    chain: Template,
}

/// What is done with a hypothesis, in each term that rests on it.
#[derive(Clone, Copy)]
enum Change {
    Discharge,
    ProveBy(Term),
}

impl Deduction {
    /// `None` unless the axioms and modus ponens give the three templates.
    pub fn new(
        store: &mut Store,
        mut terms: Terms,
        rules: &[Arc<Rule>],
        meter: &mut Meter,
    ) -> Result<Option<Deduction>, Stuck> {
        let mut rules = rules.to_vec();
        rules.retain(|rule| rule.premises().is_empty() || ModusPonens::of(store, rule).is_some());
        let letters @ [p, q, r] = ["#p", "#q", "#r"].map(|name| store.atom(name));
        let [p_p, p_q, p_r, q_r] = [(p, p), (p, q), (p, r), (q, r)].map(|(a, b)| store.intern(Shape::Imp(a, b)));
        let p_q_r = store.intern(Shape::Imp(p, q_r));
        let mut templates = Vec::new();
        for (given, goal) in [(&[q][..], p_q), (&[p_q_r, p_q], p_r), (&[], p_p)] {
            let hypotheses: Vec<Term> = given.iter().map(|&formula| terms.hypothesis(formula)).collect();
            let find = |meter: &mut Meter| detach::prove(store, &mut terms, &rules, &hypotheses, goal, meter);
            let Some(term) = meter.share(TEMPLATE_SHARE, find)? else { return Ok(None) };
            templates.push(Template { term, hypotheses });
        }
        let [constant, chain, identity] = [0, 1, 2].map(|at| templates[at].clone());
        Ok(Some(Deduction { terms, letters, identity, constant, chain }))
    }

    /// `proof` is in the calculus `sequents`.
    pub fn translate(&mut self, proofs: &mut Proofs, sequents: &Calculus, proof: Proof, meter: &mut Meter) -> Made {
        let mut made = FxHashMap::<Proof, Term>::default();
        for step in proofs.steps_of(proof) {
            let premises: Vec<Term> = proofs.premises(step).iter().map(|premise| made[premise]).collect();
            let right = proofs.sequent(step).sole().ok_or(Error::Conclusion)?;
            let term = match proofs.inference(step).clone() {
                Inference::Assumed => self.terms.known(proofs, step).ok_or(Error::Conclusion)?,
                Inference::Repeated(_) => premises[0],
                Inference::Instance(rule, letters) => {
                    let store = &mut proofs.store;
                    let [p, q] = ["p", "q"].map(|name| letters.letter(store.atom(name)));
                    let change = |this: &mut Self, store: &mut Store, term, hypothesis, change, meter: &mut Meter| {
                        this.change(store, term, (hypothesis, change), &mut FxHashMap::default(), meter)
                    };
                    match sequents.standard_of(&rule) {
                        Some(Standard::Id) => self.terms.hypothesis(right),
                        Some(Standard::Lw | Standard::Lc) => premises[0],
                        Some(Standard::RImp) => change(self, store, premises[0], p, Change::Discharge, meter)?,
                        Some(Standard::Cut) => {
                            change(self, store, premises[1], p, Change::ProveBy(premises[0]), meter)?
                        }
                        Some(Standard::LImp) => {
                            let implication = self.terms.hypothesis(store.intern(Shape::Imp(p, q)));
                            let consequent = self.terms.detach(store, implication, premises[0])?;
                            change(self, store, premises[1], q, Change::ProveBy(consequent), meter)?
                        }
                        _ => self.terms.step(store, &rule, &letters, premises)?,
                    }
                }
            };
            made.insert(step, term);
        }
        Ok(made[&proof])
    }

    fn change(
        &mut self,
        store: &mut Store,
        term: Term,
        (hypothesis, change): (Formula, Change),
        done: &mut FxHashMap<Term, Term>,
        meter: &mut Meter,
    ) -> Made {
        if let Some(&known) = done.get(&term) {
            return Ok(known);
        }
        meter.charge(TERM_COST)?;
        let formula_of = |this: &Self, term: Term| this.terms.lines[term].formula;
        let rests_on_it = |this: &Self, term: Term| this.terms.lines[term].hypotheses.contains(&hypothesis);
        let formula = formula_of(self, term);
        let changed = match (self.terms.lines[term].reason.clone(), change) {
            (_, Change::ProveBy(_)) if !rests_on_it(self, term) => term,
            (_, Change::Discharge) if !rests_on_it(self, term) => {
                self.fill(store, self.constant.clone(), &[hypothesis, formula], &[term])?
            }
            (Reason::Hypothesis, Change::ProveBy(proof)) => proof,
            (Reason::Hypothesis, Change::Discharge) => self.fill(store, self.identity.clone(), &[hypothesis], &[])?,
            (Reason::Detached(function, argument), Change::Discharge)
                if formula_of(self, argument) == hypothesis && !rests_on_it(self, function) =>
            {
                function
            }
            (Reason::Detached(function, argument), _) => {
                let middle = formula_of(self, argument);
                let function = deep(|| self.change(store, function, (hypothesis, change), done, meter))?;
                let argument = deep(|| self.change(store, argument, (hypothesis, change), done, meter))?;
                match change {
                    Change::ProveBy(_) => self.terms.detach(store, function, argument)?,
                    Change::Discharge => {
                        self.fill(store, self.chain.clone(), &[hypothesis, middle, formula], &[function, argument])?
                    }
                }
            }
            (Reason::Known(_) | Reason::Rule(..), _) => return Err(Error::Conclusion.into()),
        };
        done.insert(term, changed);
        Ok(changed)
    }

    /// A template with these formulas for its letters, and these terms for its hypotheses.
    fn fill(&mut self, store: &mut Store, template: Template, formulas: &[Formula], proofs: &[Term]) -> Made {
        let outer = Substitution::of_letters(self.letters.into_iter().zip(formulas.iter().copied()));
        let given: Vec<(Term, Term)> = template.hypotheses.into_iter().zip(proofs.iter().copied()).collect();
        self.instance(store, template.term, &outer, &given)
    }

    fn instance(&mut self, store: &mut Store, term: Term, outer: &Substitution, given: &[(Term, Term)]) -> Made {
        if let Some(&(_, proof)) = given.iter().find(|pair| pair.0 == term) {
            return Ok(proof);
        }
        match self.terms.lines[term].reason.clone() {
            Reason::Detached(function, argument) => {
                let (function, argument) =
                    (self.instance(store, function, outer, given)?, self.instance(store, argument, outer, given)?);
                self.terms.detach(store, function, argument)
            }
            Reason::Rule(axiom, letters, _) => {
                let letters = outer.after(store, &axiom, &letters);
                self.terms.step(store, &axiom, &letters, Vec::new())
            }
            Reason::Hypothesis | Reason::Known(_) => Ok(term),
        }
    }
}
