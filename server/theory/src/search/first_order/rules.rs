//! Backward search with first-order rules as they stand. It asks nothing of the calculus, and promises nothing.
//!
//! A term that only the premises have stays open. Where a rule has a term or a formula twice, or a symbol, the goal's members are
//! unified to make it fit. Matching does the rest. No formula is guessed, so there is no cut and no induction.

use super::backtracking::{Backtracking, Path, Then, Tried};
use crate::build::{Builder, Built, Quantifiers};
use crate::formulas::members::{distinct, is_subset, placed, width};
use crate::formulas::{terms, walk};
use crate::matching::{self, Match, Request};
use crate::rules::{Silence, Standard};
use crate::search::backward::{Task, inverse_premises};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Proof, Rule, Sequent, Shape, Side, Store, Substitution};
use std::sync::Arc;

/// How many choices a branch may have.
const MAX_DEPTH: usize = 15;

/// The work that one match is charged, besides the goal's size, and how many of its results are tried.
const MATCH_COST: usize = 300;
const MAX_MATCHES: usize = 16;

/// A larger rule is not tried.
const MAX_SIZE: u32 = 200;

struct Move {
    rule: Arc<Rule>,
    /// The members of its conclusion that are no contexts.
    patterns: Vec<(Side, Formula)>,
    open_letters: Vec<Formula>,
    /// Whether it loses nothing, and so is never taken back.
    is_free: bool,
}

#[derive(Clone)]
struct Goal {
    sequent: Sequent,
    /// The free moves whose formulas are still there.
    done: Vec<(usize, Sequent)>,
}

enum Step {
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

struct RuleProver<'a, 'b> {
    builder: &'a mut Builder<'b>,
    moves: &'a [Move],
    facts: &'a [Proof],
    silent: Silence,
    meter: &'a mut Meter,
    path: Path<Step>,
}

/// The share is for the search alone.
pub(super) fn prove(builder: &mut Builder, task: Task, share: u64, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let (moves, silent) = (&moves(builder), builder.calculus().silent());
    let path = meter.share(share, |meter| {
        let mut prover = RuleProver { builder, moves, facts: task.facts, silent, meter, path: Path::default() };
        Ok(prover.run(&Goal { sequent: task.goal.clone(), done: Vec::new() }, MAX_DEPTH)?.then_some(prover.path))
    })?;
    let path = path.and_then(|mut path| path.unifier.settle_all(&mut builder.proofs.store, task.goal).then_some(path));
    path.map(|path| replay(builder, moves, path)).transpose()
}

/// Those without premises come first, and then the free ones.
fn moves(builder: &Builder) -> Vec<Move> {
    let (store, calculus) = (&builder.proofs.store, builder.calculus());
    let mut moves = Vec::new();
    for rule in &calculus.primitives {
        let (open_letters, asked) = (walk::open_letters(store, rule), walk::asked_letters(store, rule));
        let is_silent =
            calculus.standard_of(rule).is_some_and(|it| it.is_silent() && calculus.has(it) && it != Standard::Rw);
        let is_guess = |letter: &Formula| !terms::is_variable(store, *letter) || !open_letters.contains(letter);
        let largest = |rows: &[Sequent]| rows.iter().flat_map(Sequent::formulas).map(|it| store.size(it)).max();
        let size = largest(std::slice::from_ref(rule.conclusion()));
        if is_silent || asked.iter().any(is_guess) || size.max(largest(rule.premises())) > Some(MAX_SIZE) {
            continue;
        }
        let is_strong = rule.fresh().next().is_some() && Quantifiers::is_usual(store, rule);
        let is_inverse =
            is_strong && !calculus.has_wide_rules() || !inverse_premises(store, calculus, rule, false).contains(&false);
        let is_free = is_inverse && asked.is_empty() && largest(rule.premises()) < size;
        let patterns = placed(rule.conclusion()).filter(|(_, member)| !store.has_context(*member)).collect();
        moves.push(Move { rule: rule.clone(), patterns, open_letters, is_free });
    }
    moves.sort_by_key(|next| (!next.rule.premises().is_empty(), !next.is_free, next.rule.premises().len()));
    moves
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
        self.meter.charge(
            MATCH_COST + 20 * on.formulas().map(|it| store.size(it) as usize).sum::<usize>() + 10 * width(&stated),
        )?;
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
        let on = [&on.left[..], if rule.is_wide() { &on.right } else { &[] }];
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
        let found = found.filter(|found| found.goals.iter().all(is_news));
        Ok(found
            .map(|Match { substitution, goals, .. }| (substitution, goals.into_iter().map(premise).collect()))
            .collect())
    }
}

/// From the last step on. Where silent steps allow it, a step is left out if one of its premises proves its goal.
fn replay(builder: &mut Builder, moves: &[Move], Path { steps, mut unifier, .. }: Path<Step>) -> Built {
    let (mut stack, silent) = (Vec::<Proof>::new(), builder.calculus().silent());
    for step in steps.into_iter().rev() {
        let proof = match step {
            Step::Fact(fact) => fact,
            Step::Rule(at, values, goal) => {
                let (store, rule): (&mut Store, _) = (&mut builder.proofs.store, &moves[at].rule);
                let (values, goal) = (unifier.resolve_values(store, &values), unifier.resolve_sequent(store, &goal));
                let first = stack.len().checked_sub(rule.premises().len()).ok_or(Error::Conclusion)?;
                let premises: Vec<Proof> = stack.drain(first..).rev().collect();
                match premises.iter().find(|&&premise| silent.fits(builder.proofs.sequent(premise), &goal)) {
                    Some(&enough) => enough,
                    None => builder.conclude_narrowly(rule, values, &premises, &goal)?,
                }
            }
        };
        stack.push(proof);
    }
    Ok(stack.pop().ok_or(Error::Conclusion)?)
}
