//! Proofs of a Hilbert system that may still rest on hypotheses.

use crate::build::{Builder, Built};
use crate::formulas::members::{difference, distinct};
use crate::rules::Standard;
use crate::rules::hilbert::ModusPonens;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Members, Proof, Proofs, Rule, Shape, Store, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The work of one term.
pub(super) const TERM_COST: usize = 50;

/// A position among the terms. Its premises come before it.
pub(super) type Term = usize;

#[derive(Clone)]
pub(super) enum Reason {
    Hypothesis,
    Known(Proof),
    /// Modus ponens, from an implication and its antecedent.
    Detached(Term, Term),
    Rule(Arc<Rule>, Substitution, Vec<Term>),
}

pub(super) struct Line {
    pub formula: Formula,
    pub reason: Reason,
    pub hypotheses: Members,
}

pub(super) struct Terms {
    pub lines: Vec<Line>,
    rule: Arc<Rule>,
    modus_ponens: ModusPonens,
    /// The first term for each formula and its hypotheses, which serves for all.
    first: FxHashMap<(Formula, Members), Term>,
}

impl Terms {
    /// `None` unless one of the rules is modus ponens.
    pub fn new(store: &Store, rules: &[Arc<Rule>]) -> Option<Terms> {
        let (rule, modus_ponens) = rules.iter().find_map(|rule| Some((rule.clone(), ModusPonens::of(store, rule)?)))?;
        Some(Terms { lines: Vec::new(), rule, modus_ponens, first: FxHashMap::default() })
    }

    fn push(&mut self, formula: Formula, reason: Reason, hypotheses: Members) -> Term {
        let mut key = hypotheses.clone();
        key.sort_unstable();
        if let Some(&closed) = self.first.get(&(formula, Members::new())) {
            return closed;
        }
        *self.first.entry((formula, key)).or_insert_with(|| {
            self.lines.push(Line { formula, reason, hypotheses });
            self.lines.len() - 1
        })
    }

    fn hypotheses(&self, premises: &[Term]) -> Members {
        distinct(&Members::from_iter(premises.iter().flat_map(|&term| self.lines[term].hypotheses.iter().copied())))
    }

    pub fn hypothesis(&mut self, formula: Formula) -> Term {
        self.push(formula, Reason::Hypothesis, Members::from_slice(&[formula]))
    }

    pub fn known(&mut self, proofs: &Proofs, fact: Proof) -> Option<Term> {
        Some(self.push(proofs.sequent(fact).sole()?, Reason::Known(fact), Members::new()))
    }

    pub fn detach(&mut self, store: &Store, implication: Term, argument: Term) -> Result<Term, Stuck> {
        let Shape::Imp(_, consequent) = store.shape(self.lines[implication].formula) else {
            return Err(Error::Conclusion.into());
        };
        Ok(self.push(consequent, Reason::Detached(implication, argument), self.hypotheses(&[implication, argument])))
    }

    /// `letters` may set contexts too, which are passed over.
    pub fn step(
        &mut self,
        store: &mut Store,
        rule: &Arc<Rule>,
        letters: &Substitution,
        premises: Vec<Term>,
    ) -> Result<Term, Stuck> {
        if Arc::ptr_eq(rule, &self.rule) {
            return self.detach(store, premises[self.modus_ponens.major], premises[1 - self.modus_ponens.major]);
        }
        let formula = letters.formula(store, rule.conclusion().sole().ok_or(Error::Conclusion)?);
        let (letters, hypotheses) =
            (Substitution::of_letters(letters.letters().iter().copied()), self.hypotheses(&premises));
        Ok(self.push(formula, Reason::Rule(rule.clone(), letters, premises), hypotheses))
    }

    /// Sends a term through the kernel, with these members on the left wherever the rules have a context for them.
    pub fn realise(&self, builder: &mut Builder, term: Term, left: &[Formula], meter: &mut Meter) -> Built {
        Realiser { terms: self, builder, meter, made: FxHashMap::default() }.proof(term, left)
    }
}

struct Realiser<'a, 'b> {
    terms: &'a Terms,
    builder: &'a mut Builder<'b>,
    meter: &'a mut Meter,
    /// By the term, and whether the left side is empty.
    made: FxHashMap<(Term, bool), Proof>,
}

impl Realiser<'_, '_> {
    fn proof(&mut self, term: Term, left: &[Formula]) -> Built {
        if let Some(&known) = self.made.get(&(term, left.is_empty())) {
            return Ok(known);
        }
        self.meter.charge(TERM_COST + left.len())?;
        let Terms { lines, rule, modus_ponens, .. } = self.terms;
        let formula = lines[term].formula;
        let proof = match &lines[term].reason {
            Reason::Known(proof) => *proof,
            Reason::Hypothesis => {
                let id = self.builder.renaming(Standard::Id, &[])?;
                let mut substitution = id.substitution(&[formula], &[]);
                substitution.set_context(id.context, difference(left, &[formula]));
                self.builder.instance(&id.rule, substitution, &[])?
            }
            &Reason::Detached(implication, argument) => {
                let letters = [(modus_ponens.antecedent, lines[argument].formula), (modus_ponens.consequent, formula)];
                let premises = if modus_ponens.major == 0 { [implication, argument] } else { [argument, implication] };
                self.step(rule, Substitution::of_letters(letters), &premises, left)?
            }
            Reason::Rule(rule, letters, premises) => self.step(rule, letters.clone(), premises, left)?,
        };
        self.made.insert((term, left.is_empty()), proof);
        Ok(proof)
    }

    fn step(&mut self, rule: &Arc<Rule>, mut substitution: Substitution, premises: &[Term], left: &[Formula]) -> Built {
        let own = &rule.conclusion().left;
        for &context in rule.rows().flat_map(|row| &row.left) {
            substitution.set_context(context, if own.contains(&context) { left.into() } else { Members::new() });
        }
        let mut proofs = Vec::new();
        for (row, &premise) in rule.premises().iter().zip(premises) {
            let left = if row.left == *own && !own.is_empty() { left } else { &[] };
            proofs.push(deep(|| self.proof(premise, left))?);
        }
        self.builder.instance(rule, substitution, &proofs)
    }
}
