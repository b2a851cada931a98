//! The instances of a rule, or of a statement, in which some of its rows are given sequents.

use crate::formulas::members::{as_set, difference, distinct, minus, placed};
use crate::formulas::walk;
use crate::matching::{GROUND, RULE, Term, Unifier};
use crate::rules::Silence;
use crate::structural::trusted::{Case, Statement};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Rule, Sequent, Side, Store, Substitution};

/// No more ways to share a sequent among contexts are tried.
const MAX_SPLITS: usize = 256;

/// The work of one way.
const SPLIT_COST: usize = 10;

pub(super) struct Query<'a> {
    pub rule: &'a Rule,
    /// If it is one, and so may have copies.
    pub statement: Option<&'a Statement>,
    /// Each row, and what it is to be.
    pub rows: &'a [(&'a Sequent, &'a Sequent)],
    /// The values that are settled already.
    pub seed: &'a Substitution,
    /// A row may differ from its sequent by these steps.
    pub silence: Silence,
    pub case: &'a Case,
}

/// A formula of a row, and what it may match.
struct Principal {
    row: usize,
    side: Side,
    pattern: Formula,
    candidates: Members,
    /// It is the formula of which a context holds copies, and so takes no member for itself.
    is_copied: bool,
}

impl Query<'_> {
    pub fn instances(&self, store: &mut Store, meter: &mut Meter) -> Result<Vec<Substitution>, Stuck> {
        let mut unifier = Unifier::new(None);
        for &(letter, value) in self.seed.letters() {
            unifier.unify(store, Term(letter, RULE), Term(value, GROUND));
        }
        let (principals, mut found) = (self.principals(store), Vec::new());
        let mut rests: Vec<Sequent> = self.rows.iter().map(|row| row.1.clone()).collect();
        self.extend(store, &principals, &mut unifier, &mut rests, &mut found, meter)?;
        for values in &mut found {
            self.seed.contexts().iter().for_each(|(variable, members)| values.set_context(*variable, members.clone()));
        }
        Ok(found)
    }

    fn copied(&self, member: Formula) -> Option<Formula> {
        self.statement.filter(|it| it.copies.contains(&member)).map(|it| it.subject)
    }

    fn principals(&self, store: &mut Store) -> Vec<Principal> {
        let mut principals = Vec::new();
        for (row, &(patterns, sequent)) in self.rows.iter().enumerate() {
            for (side, pattern) in placed(patterns) {
                if let Some(pattern) = self.copied(pattern).filter(|_| self.seed.letters().is_empty()) {
                    let elements: Members =
                        sequent[side].iter().filter_map(|&it| self.case.element(store, it)).collect();
                    principals.push(Principal { row, side, pattern, candidates: distinct(&elements), is_copied: true });
                } else if !store.has_context(pattern) {
                    principals.push(Principal {
                        row,
                        side,
                        pattern,
                        candidates: distinct(&sequent[side]),
                        is_copied: false,
                    });
                }
            }
        }
        principals
    }

    fn extend(
        &self,
        store: &mut Store,
        principals: &[Principal],
        unifier: &mut Unifier,
        rests: &mut [Sequent],
        found: &mut Vec<Substitution>,
        meter: &mut Meter,
    ) -> Result<(), Stuck> {
        let [Principal { row, side, pattern, candidates, is_copied }, later @ ..] = principals else {
            let letters = unifier.substitution(store, RULE).unwrap_or_default();
            if self.rule.conditions().iter().all(|it| self.case.atomic.contains(&it.under(&letters).subject())) {
                found.extend(self.with_contexts(store, letters, rests, meter)?);
            }
            return Ok(());
        };
        meter.charge(1 + candidates.len())?;
        for &member in candidates {
            let (mark, before) = (unifier.mark(), rests[*row][*side].clone());
            let is_there = *is_copied || before.contains(&member);
            if is_there && unifier.unify(store, Term(*pattern, RULE), Term(member, GROUND)) {
                if !is_copied {
                    rests[*row][*side] = difference(&before, &[member]);
                }
                self.extend(store, later, unifier, rests, found, meter)?;
                rests[*row][*side] = before;
                unifier.undo(mark);
            }
        }
        Ok(())
    }

    fn with_contexts(
        &self,
        store: &mut Store,
        mut values: Substitution,
        rests: &[Sequent],
        meter: &mut Meter,
    ) -> Result<Vec<Substitution>, Stuck> {
        for variable in walk::variables(store, self.rows.iter().flat_map(|row| row.0.formulas())) {
            values.set_context(variable, self.seed.context(variable).cloned().unwrap_or_default());
        }
        let mut all = vec![values.clone()];
        for (&(patterns, sequent), rest) in self.rows.iter().zip(rests) {
            let contexts = Sequent::from_sides(|side| {
                patterns[side].iter().copied().filter(|&it| store.has_context(it)).collect()
            });
            let (mut rest, set) = (minus(rest, &values.sequent(store, &contexts)), as_set(sequent));
            // Where formulas can be copied and dropped at will, it does no harm to keep even the principal ones.
            Side::BOTH
                .into_iter()
                .filter(|&side| self.silence[side].is_both())
                .for_each(|it| rest[it] = set[it].clone());
            for (side, member) in placed(&rest) {
                let ways = self.ways(store, &values, &contexts[side], side, member);
                let extended = |values: &Substitution, way: &[(Formula, Formula)]| {
                    let mut values = values.clone();
                    for &(variable, value) in way {
                        let members = values.context(variable).into_iter().flatten().copied().chain([value]).collect();
                        values.set_context(variable, members);
                    }
                    values
                };
                all = all.iter().flat_map(|it| ways.iter().map(|way| extended(it, way))).take(MAX_SPLITS).collect();
                meter.charge(SPLIT_COST * all.len())?;
            }
        }
        Ok(all)
    }

    /// Where a member can go. Each way says which variables get what.
    fn ways(
        &self,
        store: &mut Store,
        values: &Substitution,
        contexts: &[Formula],
        side: Side,
        member: Formula,
    ) -> Vec<Vec<(Formula, Formula)>> {
        let (silent, mut takers) = (self.silence[side], Vec::new());
        let above = walk::variables(store, self.rule.premises().iter().flat_map(Sequent::formulas));
        for &context in contexts {
            let Some(variable) = store.variable(context).filter(|&it| self.seed.context(it).is_none()) else {
                continue;
            };
            match self.copied(context).map(|subject| values.formula(store, subject)) {
                Some(subject) if self.case.element(store, member) == Some(subject) => {
                    return vec![vec![(variable, member)]];
                }
                None if !silent.weakening || above.contains(&variable) => {
                    takers.extend(walk::behind(store, context, member).map(|value| (variable, value)));
                }
                _ => {}
            }
        }
        takers.truncate(if above.is_empty() { 1 } else { usize::MAX });
        if silent.is_both() || silent.weakening && takers.is_empty() {
            return vec![takers];
        }
        let singly = takers.iter().map(|&taker| vec![taker]);
        singly.chain((silent.contraction && takers.len() > 1).then(|| takers.clone())).collect()
    }
}
