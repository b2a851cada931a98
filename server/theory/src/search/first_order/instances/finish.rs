//! Turns lemmas into proofs. Once the instances are known, the propositional prover does the rest.
//!
//! Each clause that a lemma has used becomes one more hypothesis, and is taken away again afterwards, the latest first. So a
//! new constant is gone from the others by the time that `LEx` binds it.

use super::stock::{Lemma, Source, Stock};
use crate::build::{Builder, Built, Quantifiers};
use crate::formulas::{terms, walk};
use crate::search::decide::{Decider, Logic, Principles, System};
use crate::search::first_order::background::ExcludedMiddle;
use crate::search::textbook;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Proof, Quantifier, Sequent, Shape, Side};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Finisher<'a, 'b> {
    pub stock: &'a Stock,
    pub builder: &'a mut Builder<'b>,
    pub quantifiers: &'a Quantifiers,
    pub excluded_middle: Option<ExcludedMiddle>,
    pub meter: &'a mut Meter,
    /// The lemmas that have been proved, by their clauses.
    pub proved: FxHashMap<u32, Proof>,
}

/// A hypothesis that stands for a clause.
enum Loan<'a> {
    /// The instance of a formula that is at hand, which its left rule takes away.
    Instance(Formula, &'a [Formula]),
    /// What a proof gives, from formulas that are at hand.
    Proved(Proof),
    /// `(∃x A(x) → G) ∨ A(c)`, where `G` is the goal.
    Witness(Formula, &'a [Formula]),
}

impl<'a> Finisher<'a, '_> {
    /// Proves its claim from some of its hypotheses.
    pub fn lemma(&mut self, lemma: &'a Lemma) -> Built {
        let proof = self.goal(lemma)?;
        match (self.builder.shape(lemma.claim), lemma.eigenvariable) {
            (_, Some(variable)) => self.quantifiers.apply(self.builder, Side::Right, lemma.claim, variable, proof),
            (Shape::Imp(antecedent, _), _) if lemma.claim != lemma.goal => self.builder.imp_intro(antecedent, proof),
            _ => Ok(proof),
        }
    }

    fn goal(&mut self, lemma: &'a Lemma) -> Built {
        let mut at_hand = lemma.hypotheses.clone();
        at_hand.extend(walk::conjuncts(&self.builder.proofs.store, &lemma.hypotheses));
        let mut loans = Vec::new();
        for clause in self.clauses(lemma) {
            let (formula, loan) = self.borrow(clause, lemma.goal, &at_hand)?;
            self.meter.charge(at_hand.len())?;
            at_hand.extend(walk::conjuncts(&self.builder.proofs.store, &[formula]).into_iter().chain([formula]));
            loans.push((formula, loan));
        }
        let left = walk::conjuncts(&self.builder.proofs.store, &at_hand);
        let mut proof = self.propositional(&Sequent::new(left, [lemma.goal]))?;
        for (formula, loan) in loans.into_iter().rev() {
            self.meter.charge(at_hand.len())?;
            proof = self.fold(formula, proof).and_then(|proof| self.repay(formula, loan, proof))?;
        }
        lemma.hypotheses.iter().try_fold(proof, |proof, &hypothesis| self.fold(hypothesis, proof))
    }

    /// Those of its refutation that have a source, as they were made.
    fn clauses(&self, lemma: &Lemma) -> Vec<u32> {
        let mut stack: Vec<u32> = lemma.resolution.iter().flat_map(|resolution| resolution.clauses()).collect();
        let mut seen = FxHashSet::default();
        while let Some(clause) = stack.pop() {
            let resolution = &self.stock.table.recorder.clauses[clause as usize].resolution;
            let is_new = seen.insert(clause);
            stack.extend(resolution.iter().filter(|_| is_new).flat_map(|resolution| resolution.clauses()));
        }
        let mut clauses: Vec<u32> = seen.into_iter().filter(|clause| self.stock.sources.contains_key(clause)).collect();
        clauses.sort_unstable();
        clauses
    }

    fn borrow(&mut self, clause: u32, goal: Formula, at_hand: &[Formula]) -> Result<(Formula, Loan<'a>), Stuck> {
        let store = &mut self.builder.proofs.store;
        let proof = match &self.stock.sources[&clause] {
            source @ (Source::Instance(whole, terms) | Source::Witness(whole, terms)) => {
                let instance = terms.iter().fold(*whole, |formula, &term| terms::instance(store, formula, term));
                let is_witness = matches!(source, Source::Witness(..));
                let is_universal = matches!(store.shape(*whole), Shape::Quantified(Quantifier::All, _));
                if (is_universal || is_witness) && at_hand.contains(whole) {
                    return Ok((instance, Loan::Instance(*whole, terms)));
                } else if is_witness {
                    let denial = store.intern(Shape::Imp(*whole, goal));
                    return Ok((store.intern(Shape::Or(denial, instance)), Loan::Witness(*whole, terms)));
                }
                let (side, id) = (if is_universal { Side::Left } else { Side::Right }, self.builder.id(instance)?);
                self.quantifiers.apply_all(self.builder, side, *whole, terms, id)?
            }
            Source::Lemma(lemma) => match self.proved.get(&clause) {
                Some(&known) => known,
                None => deep(|| self.lemma(lemma)).map(|proof| *self.proved.entry(clause).or_insert(proof))?,
            },
            Source::Classical(law) => {
                self.excluded_middle.ok_or(Error::Conclusion)?.prove(self.builder, self.quantifiers, *law)?
            }
        };
        let mut missing = self.builder.proofs.sequent(proof).left.clone();
        missing.retain(|member| !at_hand.contains(member));
        let proof = self.builder.imp_intro_all(&missing, proof)?;
        Ok((self.builder.right(proof).ok_or(Error::Conclusion)?, Loan::Proved(proof)))
    }

    fn repay(&mut self, formula: Formula, loan: Loan, proof: Proof) -> Built {
        let Finisher { builder, quantifiers, .. } = self;
        match (loan, builder.shape(formula)) {
            _ if !builder.uses(proof, formula) => Ok(proof),
            (Loan::Instance(whole, terms), _) => quantifiers.apply_all(builder, Side::Left, whole, terms, proof),
            (Loan::Proved(lemma), _) => builder.cut(lemma, proof),
            // The proof serves twice: for a witness, which gives the denial, and for that.
            (Loan::Witness(whole, terms), Shape::Or(denial, instance)) => {
                let with = |builder: &mut Builder, case| {
                    builder.or_intro(denial, instance, case).and_then(|it| builder.cut(it, proof))
                };
                let witnessed = builder.id(instance).and_then(|id| with(builder, id))?;
                let denied = quantifiers.apply_all(builder, Side::Left, whole, terms, witnessed)?;
                builder.imp_intro(whole, denied).and_then(|denied| with(builder, denied))
            }
            (Loan::Witness(..), _) => Err(Error::Conclusion.into()),
        }
    }

    /// Replaces the conjuncts of a formula on the left by the whole.
    fn fold(&mut self, formula: Formula, proof: Proof) -> Built {
        let Shape::And(a, b) = self.builder.shape(formula) else { return Ok(proof) };
        self.meter.charge(1)?;
        let proof = deep(|| self.fold(b, proof).and_then(|proof| self.fold(a, proof)))?;
        self.builder.and_left(a, b, proof)
    }

    fn propositional(&mut self, goal: &Sequent) -> Built {
        let Finisher { builder, meter, .. } = self;
        if let Some(proof) = textbook::prove(builder, goal, meter)? {
            return Ok(proof);
        }
        let mut decider = Decider::new(&builder.proofs.store, System::of(Logic::Lj), goal, Vec::new(), meter)?;
        Ok(decider.prove(builder, &Principles::default(), goal, meter)?.ok_or(Error::Conclusion)?)
    }
}
