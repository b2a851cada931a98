//! Fits the moves to a goal, by unification and then by matching.

use super::moves::Move;
use crate::build::Builder;
use crate::formulas::members::{distinct, is_subset, placed, width};
use crate::formulas::{terms, walk};
use crate::matching::{self, Match, Request};
use crate::rules::Silence;
use crate::search::first_order::backtracking::{Backtracking, Path, Then, Tried};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Proof, Sequent, Shape, Side, Substitution};

/// The work that one match is charged, and each symbol that it sees or makes.
const MATCH_COST: usize = 300;
const SYMBOL_COST: usize = 30;

/// How many results of one match are tried.
const MAX_MATCHES: usize = 16;

#[derive(Clone)]
pub(super) struct Goal {
    pub sequent: Sequent,
    /// The free moves whose formulas are still there.
    pub done: Vec<(usize, Sequent)>,
}

pub(super) enum Step {
    Fact(Proof),
    Rule(usize, Substitution, Sequent),
}

/// A move, and as much of its conclusion as has been fitted to the goal.
#[derive(Clone)]
struct Fitting {
    at: usize,
    on: Sequent,
    values: Vec<(Formula, Formula)>,
}

pub(super) struct RuleProver<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub moves: &'a [Move],
    pub facts: &'a [Proof],
    pub silent: Silence,
    pub meter: &'a mut Meter,
    pub path: Path<Step>,
}

impl Backtracking for RuleProver<'_, '_> {
    type Goal = Goal;
    type Step = Step;

    fn path(&mut self) -> &mut Path<Step> {
        &mut self.path
    }

    fn is_settled(&mut self, goal: &Goal) -> bool {
        goal.sequent.formulas().all(|member| self.path.unifier.is_settled(&self.builder.proofs.store, member))
    }

    fn steps(&mut self, goal: &Goal, depth: usize, then: Then<Self>) -> Tried {
        for &fact in self.facts {
            self.attempt(|this| this.use_fact(goal, fact, &this.builder.proofs.sequent(fact).clone(), 0, then))?;
        }
        for (at, next) in self.moves.iter().enumerate() {
            let is_choice = !next.is_free && !next.rule.premises().is_empty();
            let mut is_final = false;
            self.fit(
                goal,
                Fitting { at, on: Sequent::default(), values: Vec::new() },
                &mut |this, fitting, is_sure| {
                    if is_final || goal.done.iter().any(|done| done.0 == at && done.1 == fitting.on) {
                        return Ok(());
                    }
                    let costs = is_choice || !is_sure && !next.rule.premises().is_empty();
                    this.path.is_cut_short |= costs && depth == 0;
                    let Some(depth) = depth.checked_sub(usize::from(costs)) else { return Ok(()) };
                    for (values, premises) in this.premises(goal, fitting)? {
                        is_final |= !is_choice && is_sure;
                        this.step(Step::Rule(at, values, goal.sequent.clone()), &premises, depth, then)?;
                    }
                    Ok(())
                },
            )?;
            if is_final {
                break;
            }
        }
        Ok(())
    }
}

impl RuleProver<'_, '_> {
    /// Unifies the members of a fact, from one on, with members of the goal.
    fn use_fact(&mut self, goal: &Goal, fact: Proof, stated: &Sequent, from: usize, then: Then<Self>) -> Tried {
        self.meter.charge(width(&goal.sequent))?;
        let Some((side, member)) = placed(stated).nth(from) else {
            let resolved = self.path.unifier.resolve_sequent(&mut self.builder.proofs.store, &goal.sequent);
            self.path.steps.push(Step::Fact(fact));
            return if self.silent.fits(stated, &resolved) { then(self) } else { Ok(()) };
        };
        distinct(&goal.sequent[side]).into_iter().try_for_each(|own| {
            self.attempt(|this| match this.path.unifier.unify(&this.builder.proofs.store, member, own) {
                true => deep(|| this.use_fact(goal, fact, stated, from + 1, then)),
                false => Ok(()),
            })
        })
    }

    /// Calls `each` for every way to fit the remaining patterns to members, and says whether it has solved no unknown.
    fn fit(
        &mut self,
        goal: &Goal,
        fitting: Fitting,
        each: &mut dyn FnMut(&mut Self, &Fitting, bool) -> Tried,
    ) -> Tried {
        let Some(&(side, pattern)) = self.moves[fitting.at].patterns.get(fitting.on.formulas().count()) else {
            return each(self, &fitting, true);
        };
        self.meter.charge(4 * goal.sequent[side].len() + std::mem::take(&mut self.path.unifier.work))?;
        for member in distinct(&goal.sequent[side]).into_iter().rev() {
            let (mut fitting, mark) = (fitting.clone(), self.path.unifier.mark());
            fitting.on[side].push(member);
            self.attempt(|this| match this.lay(pattern, member, &mut fitting.values) {
                true => {
                    let has_kept = this.path.unifier.has_kept(mark);
                    deep(|| {
                        this.fit(goal, fitting, &mut |this, fitting, is_sure| each(this, fitting, is_sure && has_kept))
                    })
                }
                false => Ok(()),
            })?;
        }
        Ok(())
    }

    /// Lays a pattern over a formula. What depends on a letter with arguments, or on a bound variable, is left to matching.
    fn lay(&mut self, pattern: Formula, formula: Formula, values: &mut Vec<(Formula, Formula)>) -> bool {
        let (store, unifier) = (&mut self.builder.proofs.store, &mut self.path.unifier);
        let formula = if terms::is_variable(store, formula) { unifier.resolve(store, formula) } else { formula };
        match store.shape(pattern) {
            Shape::Apply(head, _) if store.is_letter(head) => true,
            _ if store.is_letter(pattern) => match values.iter().find(|known| known.0 == pattern) {
                Some(known) => unifier.unify(store, known.1, formula),
                None => {
                    values.push((pattern, formula));
                    store.loose(formula) == 0
                }
            },
            // The goal has an unknown where the rule has a function.
            _ if !unifier.is_settled(store, formula)
                && terms::is_variable(store, formula)
                && store.loose(pattern) == 0 =>
            {
                let new: Vec<_> =
                    walk::atoms(store, [pattern]).into_iter().filter(|&it| terms::is_variable(store, it)).collect();
                for letter in new {
                    values
                        .extend(values.iter().all(|known| known.0 != letter).then(|| (letter, unifier.unknown(store))));
                }
                let term = Substitution::of_letters(values.iter().copied()).formula(store, pattern);
                unifier.unify(store, term, formula)
            }
            shape => {
                let other = store.shape(formula);
                shape.symbol() == other.symbol()
                    && shape.parts().zip(other.parts()).all(|(a, b)| self.lay(a, b, values))
            }
        }
    }

    /// The instances of a move that has been fitted, with their premises. A side with contraction keeps the move's formulas.
    fn premises(&mut self, goal: &Goal, fitting: &Fitting) -> Result<Vec<(Substitution, Vec<Goal>)>, Stuck> {
        let (store, unifier) = (&mut self.builder.proofs.store, &mut self.path.unifier);
        let Move { rule, open_letters, is_free, .. } = &self.moves[fitting.at];
        let (stated, on) = (unifier.resolve_sequent(store, &goal.sequent), unifier.resolve_sequent(store, &fitting.on));
        let (before, size) = (store.work(), on.formulas().map(|it| store.size(it) as usize).sum::<usize>());
        let keeps =
            |side| self.silent[side].is_both() && !rule.premises().is_empty() && (side == Side::Left || rule.is_wide());
        let doubled =
            Sequent::from_sides(|side| [&stated[side][..], if keeps(side) { &on[side] } else { &[] }].concat().into());
        let mut value = |letter| {
            if rule.fresh().any(|it| it == letter) { unifier.eigenvariable(store) } else { unifier.unknown(store) }
        };
        let mut letters = open_letters.clone();
        letters.sort_by_key(|&letter| rule.fresh().any(|it| it == letter));
        let with: Vec<_> = letters.into_iter().map(|letter| (letter, value(letter))).collect();
        let on = [&on.left[..], if rule.is_wide() || stated.right.len() > 1 { &on.right } else { &[] }];
        let request = Request { open_letters, with: &with, on, ..Request::plain(rule, &doubled, self.silent) };
        let mut done = goal.done.clone();
        let is_kept = Side::BOTH.into_iter().all(|side| keeps(side) || fitting.on[side].is_empty());
        done.extend((*is_free && is_kept).then(|| (fitting.at, fitting.on.clone())));
        let is_news = |premise: &Sequent| match self.silent.left.is_both() {
            true => Side::BOTH.into_iter().any(|side| !is_subset(&distinct(&premise[side]), &stated[side])),
            false => !premise.same(&stated),
        };
        let premise = |sequent: Sequent| {
            let merged =
                |side| if self.silent[side].is_both() { distinct(&sequent[side]) } else { sequent[side].clone() };
            Goal { sequent: Sequent::from_sides(merged), done: done.clone() }
        };
        let found = matching::find_up_to(store, request, MAX_MATCHES).unwrap_or_default().into_iter();
        self.meter.charge(MATCH_COST + SYMBOL_COST * (size + width(&stated) + (store.work() - before) as usize))?;
        let found = found.filter(|found| found.goals.iter().all(is_news));
        Ok(found
            .map(|Match { substitution, goals, .. }| (substitution, goals.into_iter().map(premise).collect()))
            .collect())
    }
}
