//! The smallest proof of a formula in a Hilbert system, by condensed detachment: each use of a rule has letters of its own, which
//! unification settles.

use super::terms::{Term, Terms};
use crate::formulas::walk;
use crate::matching::{self, GROUND, RULE, Unifier};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Store};
use std::cmp::Reverse;
use std::sync::Arc;

const MAX_STEPS: usize = 15;

/// The work of trying one rule on one goal, besides the symbols that it compares.
const TRY_COST: usize = 3;

#[derive(Clone, Copy)]
enum Choice {
    Given(Term),
    /// A position among the rules.
    Rule(usize),
}

struct Prover<'a> {
    store: &'a mut Store,
    terms: &'a mut Terms,
    rules: &'a [Arc<Rule>],
    given: &'a [Term],
    meter: &'a mut Meter,
    unifier: Unifier,
    /// An atom of the goal.
    filler: Formula,
    /// The last is next.
    goals: Vec<matching::Term>,
    /// The proof so far, each step before its premises. The position of a step gives the space of its letters.
    choices: Vec<Choice>,
}

pub(super) fn prove(
    store: &mut Store,
    terms: &mut Terms,
    rules: &[Arc<Rule>],
    given: &[Term],
    goal: Formula,
    meter: &mut Meter,
) -> Result<Option<Term>, Stuck> {
    let goals = vec![matching::Term(goal, GROUND)];
    let filler = walk::atoms(store, [goal]).first().copied().unwrap_or(goal);
    let mut prover =
        Prover { store, terms, rules, given, meter, unifier: Unifier::new(None), filler, goals, choices: Vec::new() };
    (1..=MAX_STEPS).find_map(|steps| prover.solve(steps).transpose()).transpose()
}

impl Prover<'_> {
    /// The premises of a rule by their positions, the largest first.
    fn premises(&self, rule: &Rule) -> Vec<(usize, Formula)> {
        let mut premises: Vec<_> = rule.premises().iter().flat_map(|row| row.sole()).enumerate().collect();
        premises.sort_by_key(|&(_, formula)| Reverse(self.store.size(formula)));
        premises
    }

    fn solve(&mut self, steps: usize) -> Result<Option<Term>, Stuck> {
        if self.choices.len() + self.goals.len() > steps {
            return Ok(None);
        }
        let Some(goal) = self.goals.pop() else { return self.finish() };
        let (space, open) = (RULE + self.choices.len() as u32, self.goals.len());
        for choice in self.given.iter().map(|&term| Choice::Given(term)).chain((0..self.rules.len()).map(Choice::Rule))
        {
            let conclusion = match choice {
                Choice::Given(term) => matching::Term(self.terms.lines[term].formula, GROUND),
                Choice::Rule(at) => matching::Term(self.rules[at].conclusion().right[0], space),
            };
            let mark = self.unifier.mark();
            let fits = self.unifier.unify(self.store, conclusion, goal);
            self.meter.charge(TRY_COST + std::mem::take(&mut self.unifier.work))?;
            if !fits {
                continue;
            } else if let Choice::Rule(at) = choice {
                let premises = self.premises(&self.rules[at]).into_iter().rev();
                self.goals.extend(premises.map(|(_, formula)| matching::Term(formula, space)));
            }
            self.choices.push(choice);
            if let Some(term) = self.solve(steps)? {
                return Ok(Some(term));
            }
            self.choices.pop();
            self.goals.truncate(open);
            self.unifier.undo(mark);
        }
        self.goals.push(goal);
        Ok(None)
    }

    /// A letter that nothing has settled gets the filler.
    fn finish(&mut self) -> Result<Option<Term>, Stuck> {
        for (space, &choice) in (RULE..).zip(&self.choices) {
            let Choice::Rule(at) = choice else { continue };
            for letter in walk::letters(self.store, &self.rules[at]) {
                self.unifier.unify(self.store, matching::Term(letter, space), matching::Term(self.filler, GROUND));
            }
        }
        self.term(&mut 0)
    }

    /// The proof that starts at the `next` choice. `None` if a letter would have to contain itself.
    fn term(&mut self, next: &mut usize) -> Result<Option<Term>, Stuck> {
        let (choice, space) = (self.choices[*next], RULE + *next as u32);
        *next += 1;
        let rule = match choice {
            Choice::Given(term) => return Ok(Some(term)),
            Choice::Rule(at) => &self.rules[at],
        };
        self.meter.charge(TRY_COST * self.unifier.mark())?;
        let Some(letters) = self.unifier.substitution(self.store, space) else { return Ok(None) };
        let mut premises = vec![0; rule.premises().len()];
        for (at, _) in self.premises(rule) {
            let Some(premise) = self.term(next)? else { return Ok(None) };
            premises[at] = premise;
        }
        self.terms.step(self.store, rule, &letters, premises).map(Some)
    }
}
