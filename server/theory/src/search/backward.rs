//! Backward search with a calculus's rules as they stand, to a growing depth.
//!
//! It asks nothing of the calculus, and promises nothing. A letter that the goal leaves open is
//! tried with each subformula of the first goal.

use crate::matching::{self, Request};
use crate::{Builder, Meter, Role, Stuck, walk};
use harrop_kernel::{Formula, Proof, Rule, Sequent};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_DEPTH: usize = 16;

/// The work that one match is charged, besides the goal's width.
const MATCH_COST: usize = 20;

struct Search<'a, 'b> {
    builder: &'a mut Builder<'b>,
    meter: &'a mut Meter,
    values: Vec<Formula>,
    failed: FxHashMap<Sequent, usize>,
    proved: FxHashMap<Sequent, Proof>,
}

/// A rule, and its open letters.
type Move = (Arc<Rule>, Vec<Formula>);

pub(super) fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let store = &builder.proofs.store;
    let mut values = walk::subformulas(store, goal.formulas());
    values.retain(|&value| !store.is_opaque(value));
    prove_with(builder, goal, values, meter)
}

/// The same, with these values for open letters.
pub(super) fn prove_with(
    builder: &mut Builder,
    goal: &Sequent,
    values: Vec<Formula>,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let (kit, store) = (builder.kit, &builder.proofs.store);
    let rules = kit
        .primitives
        .iter()
        .filter(|rule| rule.structural() != Some(harrop_kernel::Structural::Weakening) || !kit.has(Role::Lw));
    let mut moves: Vec<Move> = rules.map(|rule| (rule.clone(), walk::open_letters(store, rule))).collect();
    moves.retain(|(_, open)| open.len() <= 2);
    moves.sort_by_key(|(rule, open)| (open.len(), rule.structural().is_some(), rule.premises().len()));
    let mut search = Search { builder, meter, values, failed: FxHashMap::default(), proved: FxHashMap::default() };
    (1..=MAX_DEPTH).find_map(|depth| search.prove(&moves, goal, depth).transpose()).transpose()
}

impl Search<'_, '_> {
    fn prove(&mut self, moves: &[Move], goal: &Sequent, depth: usize) -> Result<Option<Proof>, Stuck> {
        let mut key = goal.clone();
        key.left.sort_unstable();
        if self.proved.contains_key(&key) || depth == 0 || self.failed.get(&key).is_some_and(|&tried| tried >= depth) {
            return Ok(self.proved.get(&key).copied());
        }
        for (rule, open) in moves.iter().filter(|(rule, _)| depth > 1 || rule.premises().is_empty()) {
            let width = self.values.len();
            for tuple in 0..width.saturating_pow(open.len() as u32) {
                let digits = [tuple % width.max(1), tuple / width.max(1)];
                let with: Vec<_> = open.iter().zip(digits).map(|(&letter, at)| (letter, self.values[at])).collect();
                if let Some(proof) = self.try_rule(moves, (rule, open), &with, goal, depth)? {
                    self.proved.insert(key, proof);
                    return Ok(Some(proof));
                }
            }
        }
        self.failed.insert(key, depth);
        Ok(None)
    }

    fn try_rule(
        &mut self,
        moves: &[Move],
        (rule, open_letters): (&Arc<Rule>, &[Formula]),
        with: &[(Formula, Formula)],
        goal: &Sequent,
        depth: usize,
    ) -> Result<Option<Proof>, Stuck> {
        self.meter.charge(MATCH_COST + goal.left.len() * rule.conclusion().left.len())?;
        let silent = self.builder.kit.silent();
        let request = Request { rule, open_letters, goal, on: &[], with, facts: &[], silent };
        let matches = match matching::find(&mut self.builder.proofs.store, request) {
            Err(matching::Mismatch::TooHard) => return Err(Stuck::Budget),
            other => other.unwrap_or_default(),
        };
        for found in matches {
            let premises = found.goals.iter().map(|premise| self.prove(moves, premise, depth - 1).transpose());
            if let Some(premises) = premises.collect::<Option<Result<Vec<Proof>, Stuck>>>() {
                return self.builder.conclude(rule, found.substitution, &premises?, goal).map(Some);
            }
        }
        Ok(None)
    }
}
