//! A short search for a proof of `⇒ ⊥`.
//!
//! Search makes little of a rule outside the general form. So the instances of such rules at `⊤` and `⊥` are
//! tried forward, and each conclusion that is reached joins the calculus as a lemma.

use super::answer::Answer;
use super::backward::{self, Task};
use super::stages::prove_briefly;
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::Calculus;
use crate::rules::form::Form;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Origin, Proof, Proofs, Rule, Sequent, Shape, Store, Substitution};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The work of the whole search, of each goal in it, and of a second try that may cut with the constants.
const BUDGET: u64 = 6_000_000;
const GOAL_SHARE: u64 = 600_000;
const BACKWARD_SHARE: u64 = 50_000;

/// How many of a rule's variables take both constants. The rest are `⊥`.
const MAX_VARIED: usize = 5;

const CONSTANTS: [Formula; 2] = [Formula::BOT, Formula::TOP];

/// Whether it finds one, which the kernel has then checked. `store` holds the calculus's rules.
pub fn proves_falsity(store: &Store, calculus: &Calculus) -> bool {
    find_falsity(store, calculus, &mut Meter::new(u64::MAX, &Default::default())) == Ok(true)
}

/// The same, for a caller who may interrupt it.
#[doc(hidden)]
pub fn find_falsity(store: &Store, calculus: &Calculus, meter: &mut Meter) -> Result<bool, Stuck> {
    let mut prover =
        FalsityProver { proofs: calculus.arena(store), calculus: calculus.clone(), known: FxHashSet::default() };
    Ok(meter.share(BUDGET, |meter| prover.run(meter).map(Some))? == Some(true))
}

struct FalsityProver {
    proofs: Proofs,
    calculus: Calculus,
    /// The statements of the lemmas.
    known: FxHashSet<Sequent>,
}

impl FalsityProver {
    fn run(&mut self, meter: &mut Meter) -> Result<bool, Stuck> {
        let mut rules = self.calculus.primitives.clone();
        rules.retain(|rule| self.calculus.standard_of(rule).is_none() && Form::of(&self.proofs.store, rule).is_err());
        rules.retain(|rule| rule.conditions().is_empty() && !rule.is_first_order());
        while self.prove(&Sequent::new([], Some(Formula::BOT)), meter)?.is_none() {
            let before = self.known.len();
            for rule in &rules {
                for substitution in constant_instances(&self.proofs.store, rule) {
                    self.try_instance(rule, substitution, meter)?;
                }
            }
            if self.known.len() == before {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn prove(&mut self, goal: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
        meter.charge(1)?;
        let builder = &mut Builder::new(&mut self.proofs, &self.calculus);
        match meter.share(GOAL_SHARE, |meter| prove_briefly(builder, builder.calculus(), goal, meter).map(Some))? {
            Some(Answer::Proof(proof)) => Ok(Some(proof)),
            Some(Answer::Unprovable(_)) => Ok(None),
            _ => backward::thorough_with(builder, Task { goal, facts: &[] }, &CONSTANTS, BACKWARD_SHARE, meter),
        }
    }

    fn try_instance(&mut self, rule: &Arc<Rule>, substitution: Substitution, meter: &mut Meter) -> Result<(), Stuck> {
        let conclusion = substitution.sequent(&mut self.proofs.store, rule.conclusion());
        let is_trivial = conclusion.left.contains(&Formula::BOT) || conclusion.right.contains(&Formula::TOP);
        if is_trivial || self.known.contains(&conclusion) {
            return Ok(());
        }
        let mut premises = Vec::new();
        for row in rule.premises() {
            let goal = substitution.sequent(&mut self.proofs.store, row);
            let Some(proof) = self.prove(&goal, meter)? else { return Ok(()) };
            premises.push(proof);
        }
        self.proofs.infer(rule, substitution, &premises, conclusion.clone())?;
        let lemma = Rule::of_rows(&self.proofs.store, rule.name(), Origin::Derived, Vec::new(), conclusion.clone())?;
        self.calculus.primitives.push(Arc::new(lemma));
        self.known.insert(conclusion);
        Ok(())
    }
}

/// Each letter and `Δ` is `⊥` or `⊤`, and each context is `⊥` or empty.
fn constant_instances(store: &Store, rule: &Rule) -> Vec<Substitution> {
    let mut variables = walk::subformulas(store, rule.rows().flat_map(Sequent::formulas));
    variables.retain(|&formula| store.shape(formula).parts().next().is_none() && !CONSTANTS.contains(&formula));
    let instance = |choices: usize| {
        let value = |at: usize| CONSTANTS[if at < MAX_VARIED { choices >> at & 1 } else { 0 }];
        let values = || variables.iter().enumerate().map(|(at, &variable)| (variable, value(at)));
        let mut substitution = Substitution::of_letters(values().filter(|&(variable, _)| !store.has_context(variable)));
        for (variable, value) in values().filter(|&(variable, _)| store.has_context(variable)) {
            let is_empty = value == Formula::TOP && matches!(store.shape(variable), Shape::Context(_));
            substitution.set_context(variable, if is_empty { Members::new() } else { Members::from_slice(&[value]) });
        }
        substitution
    };
    (0..1 << variables.len().min(MAX_VARIED)).map(instance).collect()
}
