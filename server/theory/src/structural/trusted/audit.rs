//! Whether a derivation settles its case.

use super::case::{Case, Given};
use super::induction::{Induction, Lemma, Measure};
use super::setting::Setting;
use super::statement::Statement;
use crate::formulas::members::difference;
use crate::formulas::walk;
use harrop_kernel::{Formula, Inference, Proof, Proofs, Sequent, Store, Substitution};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Flaw {
    /// A case is missing or stuck.
    Cases,
    /// The derivation ends in another sequent.
    Conclusion,
    /// It assumes what its case does not give.
    Assumption,
    /// It uses a rule that is neither in the calculus nor proved, or uses one beyond its conditions.
    Rule,
    /// It uses the induction hypothesis at a measure that is not smaller.
    Measure,
    /// It may be higher than the proof that it replaces.
    Height,
}

/// For each hypothesis, by how much a proof is higher than the proof of that hypothesis, at most. An axiom has height 0.
pub type Excess = SmallVec<[Option<i32>; 2]>;

pub struct Audit<'a> {
    setting: &'a Setting,
    proved: &'a [Arc<Lemma>],
    induction: &'a Induction,
    statement: &'a Statement,
    case: &'a Case,
    givens: Vec<(Given, Sequent)>,
    known: FxHashMap<Proof, Excess>,
}

impl<'a> Audit<'a> {
    pub fn new(
        proofs: &mut Proofs,
        setting: &'a Setting,
        proved: &'a [Arc<Lemma>],
        induction: &'a Induction,
        statement: &'a Statement,
        case: &'a Case,
    ) -> Audit<'a> {
        let givens = case.givens(&mut proofs.store, statement);
        Audit { setting, proved, induction, statement, case, givens, known: FxHashMap::default() }
    }

    pub fn close(&mut self, proofs: &mut Proofs, proof: Proof) -> Result<(), Flaw> {
        let wanted = self.case.instance.sequent(&mut proofs.store, self.statement.rule.conclusion());
        if !proofs.sequent(proof).same(&wanted) {
            return Err(Flaw::Conclusion);
        }
        let is_no_higher = matches!(self.excess(proofs, proof)?[..], [Some(..=0), ..]);
        if is_no_higher || self.induction.measure != Measure::PreservedHeight { Ok(()) } else { Err(Flaw::Height) }
    }

    /// Checks the steps of a derivation, and bounds its height.
    pub fn excess(&mut self, proofs: &mut Proofs, proof: Proof) -> Result<Excess, Flaw> {
        if let Some(known) = self.known.get(&proof) {
            return Ok(known.clone());
        }
        let premises = proofs.premises(proof).to_vec();
        let above = premises.into_iter().map(|it| self.excess(proofs, it)).collect::<Result<Vec<_>, _>>()?;
        let hypotheses = 0..self.statement.rule.premises().len();
        let excess: Excess = match proofs.inference(proof).clone() {
            Inference::Repeated(_) => return Err(Flaw::Rule),
            Inference::Assumed => {
                let given = self.givens.iter().find(|it| it.1.same(proofs.sequent(proof))).ok_or(Flaw::Assumption)?.0;
                hypotheses.map(|at| (at == given.hypothesis).then_some(-i32::from(given.premise.is_some()))).collect()
            }
            Inference::Instance(rule, values) => {
                if !rule.conditions().iter().all(|it| self.case.atomic.contains(&it.under(&values).subject())) {
                    return Err(Flaw::Rule);
                } else if self.setting.has_rule(&rule) {
                    hypotheses.map(|at| self.above_rule(at, &above)).collect()
                } else {
                    let own = self.induction.statements.iter().find(|it| Arc::ptr_eq(&it.rule, &rule));
                    let lemma = || {
                        self.proved
                            .iter()
                            .map(|it| (&it.statement, it.induction.measure))
                            .find(|it| Arc::ptr_eq(&it.0.rule, &rule))
                    };
                    let (used, measure) =
                        own.map(|it| (it, self.induction.measure)).or_else(lemma).ok_or(Flaw::Rule)?;
                    self.check_use(&mut proofs.store, used, &values)?;
                    if own.is_some() && !self.is_smaller(&mut proofs.store, used, &values, &above) {
                        return Err(Flaw::Measure);
                    }
                    let kept = above.first().filter(|_| measure == Measure::PreservedHeight);
                    kept.cloned().unwrap_or_else(|| hypotheses.map(|_| None).collect())
                }
            }
        };
        self.known.insert(proof, excess.clone());
        Ok(excess)
    }

    fn above_rule(&self, hypothesis: usize, above: &[Excess]) -> Option<i32> {
        let is_no_axiom = self.givens.iter().any(|it| it.0.hypothesis == hypothesis && it.0.premise.is_some());
        above.iter().try_fold(-i32::from(is_no_axiom), |most, premise| Some(most.max(premise[hypothesis]? + 1)))
    }

    /// A statement is proved for formulas of the language, and for copies of its subject.
    fn check_use(&self, store: &mut Store, used: &Statement, values: &Substitution) -> Result<(), Flaw> {
        let subject = values.formula(store, used.subject);
        let copies = values.members(store, &used.copies);
        let are_copies = copies.into_iter().all(|member| self.case.element(store, member) == Some(subject));
        let is_in_language = values.letters().iter().all(|it| self.setting.is_in_language(store, it.1));
        if are_copies && is_in_language { Ok(()) } else { Err(Flaw::Rule) }
    }

    fn is_smaller(&self, store: &mut Store, used: &Statement, values: &Substitution, above: &[Excess]) -> bool {
        let (ours, instance) = (self.statement, &self.case.instance);
        if self.induction.measure == Measure::FormulaThenHeight {
            let (subject, theirs) = (instance.formula(store, ours.subject), values.formula(store, used.subject));
            if theirs != subject {
                return is_shorter(store, theirs, subject);
            }
        }
        match (ours.counted, used.counted) {
            _ if used.rank != ours.rank => used.rank < ours.rank,
            (Some(ours), Some(theirs)) => {
                let (ours, theirs) = (instance.members(store, &[ours]), values.members(store, &[theirs]));
                let has_lost_formula = difference(&ours, &theirs).iter().any(|&it| !store.has_context(it));
                has_lost_formula && difference(&theirs, &ours).is_empty()
            }
            (None, None) if above.len() == ours.rule.premises().len() => above
                .iter()
                .enumerate()
                .map(|(at, premise)| premise[at])
                .sum::<Option<i32>>()
                .is_some_and(|sum| sum < 0),
            _ => false,
        }
    }
}

/// Whether one formula has fewer symbols than another, whatever their letters stand for.
fn is_shorter(store: &Store, one: Formula, other: Formula) -> bool {
    let occurrences = |letter, whole| {
        let mut counts = FxHashMap::<Formula, u64>::default();
        for part in walk::subformulas(store, [whole]) {
            let within = store.shape(part).parts().fold(0, |sum, it| counts[&it].saturating_add(sum));
            counts.insert(part, within.max(u64::from(part == letter)));
        }
        counts[&whole]
    };
    store.size(one) < store.size(other)
        && store.size(other) < u32::MAX
        && walk::atoms(store, [one]).into_iter().all(|letter| occurrences(letter, one) <= occurrences(letter, other))
}
