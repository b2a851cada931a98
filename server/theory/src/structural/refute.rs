//! Looks for a counterexample among the instances of stuck cases.
//!
//! A candidate starts with an atom for each letter and nothing in its contexts. Its premises are made provable one by one, each
//! by giving one variable a small formula. It is dropped as soon as its conclusion is provable too. Guesses guide all that, and
//! only what the full search confirms counts.

use super::candidate::Candidate;
use super::fillers::Fillers;
use super::trusted::{Role, Setting};
use crate::build::Builder;
use crate::formulas::members::{distinct, sorted};
use crate::formulas::walk;
use crate::rules::Calculus;
use crate::search::{Answer, Estimator, Stage, Unprovable, prove_at};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof, Proofs, Sequent, Shape, Substitution};
use rustc_hash::FxHashMap;

/// The work of making a candidate, of a search where there is no guess, and of one that confirms.
const CANDIDATE_COST: usize = 150;
const GUESS_SHARE: u64 = 100_000;
const CONFIRM_SHARE: u64 = 20_000_000;

pub struct Counterexample {
    /// That of the statement which it refutes.
    pub role: Role,
    /// Its last step is by the property, and the rest is in the calculus.
    pub proof: Proof,
    /// Why the calculus alone does not prove its sequent.
    pub ground: Unprovable,
}

pub(super) struct Refuter<'a> {
    proofs: &'a mut Proofs,
    calculus: &'a Calculus,
    fillers: Fillers,
    estimator: &'a Estimator,
    guesses: FxHashMap<Sequent, Option<bool>>,
}

type Refuted = Result<Option<Counterexample>, Stuck>;

impl<'a> Refuter<'a> {
    pub fn new(
        proofs: &'a mut Proofs,
        setting: &Setting,
        calculus: &'a Calculus,
        estimator: &'a Estimator,
    ) -> Refuter<'a> {
        let fillers = Fillers::new(&proofs.store, setting);
        Refuter { fillers, proofs, calculus, estimator, guesses: FxHashMap::default() }
    }

    /// The formulas that it gives to variables have at most so many new connectives in all.
    pub fn refute(&mut self, candidates: &[Candidate], most: usize, meter: &mut Meter) -> Refuted {
        let tries = (0..=most).flat_map(|allowance| candidates.iter().map(move |candidate| (candidate, allowance)));
        let mut results = tries.map(|(candidate, allowance)| self.refine(candidate, allowance, meter));
        results.find(|it| !matches!(it, Ok(None))).unwrap_or(Ok(None))
    }

    fn refine(&mut self, candidate: &Candidate, allowance: usize, meter: &mut Meter) -> Refuted {
        let conclusion = candidate.conclusion(&mut self.proofs.store);
        let is_provable = self.guess(&conclusion, meter)?;
        if is_provable.unwrap_or(self.estimator.applies()) {
            return Ok(None);
        }
        let mut unproved = None;
        for premise in &candidate.premises {
            if unproved.is_none() && self.guess(premise, meter)? != Some(true) {
                unproved = Some(premise);
            }
        }
        let Some(premise) = unproved else { return is_provable.map_or(Ok(None), |_| self.confirm(candidate, meter)) };
        for size in 0..=allowance {
            for refinement in self.refinements(candidate, premise, size) {
                meter.charge(CANDIDATE_COST)?;
                let instance = refinement.sequent(&mut self.proofs.store, premise);
                // Where a premise needs two formulas, the first brings nothing yet. That is tried once, in place of a connective.
                let is_enough = self.guess(&instance, meter)? == Some(true);
                let cost = if is_enough { size } else { 1 };
                if is_enough || (size, allowance) == (0, 1) {
                    let next = candidate.refined(&mut self.proofs.store, &refinement);
                    if let Some(found) = self.refine(&next, allowance - cost, meter)? {
                        return Ok(Some(found));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Each gives one variable of the premise a formula with so many new connectives.
    fn refinements(&mut self, candidate: &Candidate, premise: &Sequent, size: usize) -> Vec<Substitution> {
        let store = &mut self.proofs.store;
        let conclusion = candidate.conclusion(store);
        let known = [premise].into_iter().chain(&candidate.premises).chain([&conclusion]).flat_map(Sequent::formulas);
        let known: Vec<Formula> = known.filter(|&it| !store.has_context(it)).collect();
        let (fillers, mut refinements) = (self.fillers.of_size(store, &known, premise, size), Vec::new());
        for variable in distinct(&walk::variables(store, premise.formulas())).into_iter().filter(|_| size == 0) {
            let rest = matches!(store.shape(variable), Shape::Context(_)).then_some(variable);
            for &filler in &fillers {
                let mut refinement = Substitution::default();
                refinement.set_context(variable, [filler].into_iter().chain(rest).collect());
                refinements.push(refinement);
            }
        }
        for letter in walk::atoms(store, premise.formulas()) {
            let suits = |&&it: &&Formula| {
                it != letter && (!candidate.atomic.contains(&letter) || candidate.atomic.contains(&it))
            };
            refinements.extend(fillers.iter().filter(suits).map(|&it| Substitution::of_letters([(letter, it)])));
        }
        refinements
    }

    /// Of the sequent without its contexts.
    fn guess(&mut self, sequent: &Sequent, meter: &mut Meter) -> Result<Option<bool>, Stuck> {
        let store = &mut self.proofs.store;
        let goal = Sequent::from_sides(|side| walk::proper(store, &sequent[side]));
        let key = sorted(&goal);
        if let Some(&known) = self.guesses.get(&key) {
            return Ok(known);
        }
        let guess = match self.estimator.estimate(store, &goal, meter)? {
            None if !self.estimator.applies() => {
                match self.search(&goal, Stage::Alone(self.calculus), GUESS_SHARE, meter)? {
                    Answer::Unknown => None,
                    answer => Some(matches!(answer, Answer::Proof(_))),
                }
            }
            guess => guess,
        };
        self.guesses.insert(key, guess);
        meter.charge(1).map(|()| guess)
    }

    fn search(&mut self, goal: &Sequent, stage: Stage, share: u64, meter: &mut Meter) -> Result<Answer, Stuck> {
        let builder = &mut Builder::new(self.proofs, self.calculus);
        let answer = meter.share(share, |meter| prove_at(builder, stage, goal, meter).map(Some));
        answer.map(|answer| answer.unwrap_or(Answer::Unknown))
    }

    fn confirm(&mut self, candidate: &Candidate, meter: &mut Meter) -> Refuted {
        let (store, rule) = (&mut self.proofs.store, &candidate.statement.rule);
        let values = candidate.ground(store);
        let conclusion = values.sequent(store, rule.conclusion());
        if !self.fillers.can_spell(store, &conclusion) {
            return Ok(None);
        }
        let Answer::Unprovable(ground) = self.search(&conclusion, Stage::Alone(self.calculus), CONFIRM_SHARE, meter)?
        else {
            return Ok(None);
        };
        let mut premises = Vec::new();
        for row in rule.premises() {
            let goal = values.sequent(&mut self.proofs.store, row);
            // The search that goes step by step finds the shortest proof, if it finds one.
            let answer = match self.search(&goal, Stage::Last, GUESS_SHARE, meter)? {
                Answer::Unknown => self.search(&goal, Stage::Alone(self.calculus), CONFIRM_SHARE, meter)?,
                answer => answer,
            };
            let Answer::Proof(proof) = answer else { return Ok(None) };
            premises.push(proof);
        }
        Ok(self.proofs.infer(rule, values, &premises, conclusion).ok().map(|proof| Counterexample {
            role: candidate.statement.role,
            proof,
            ground,
        }))
    }
}
