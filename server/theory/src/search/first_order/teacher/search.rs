//! The search for a teacher's proof.
//!
//! Invertible rules come first. A hypothesis is used in one go, through `∀`, `∧` and `→`, until it gives the goal or ends in `⊥`, `∨`
//! or `∃`. Only that costs depth.

use crate::build::{Axioms, Builder};
use crate::formulas::terms;
use crate::rules::definitions::Definition;
use crate::search::first_order::backtracking::{Backtracking, Path, Then, Tried};
use crate::search::first_order::lemmas;
use crate::work::{Meter, deep};
use harrop_kernel::{Formula, Members, Quantifier, Sequent, Shape, Side, Store};
use rustc_hash::FxHashMap;

/// The work that one look at a goal is charged, and one try of the equations.
const GOAL_COST: usize = 30;
const EQUATIONS_SHARE: u64 = 50_000;

#[derive(Clone)]
pub(super) enum Step {
    Id(Formula),
    Top,
    /// `LBot`, for this right side.
    Bottom(Formula),
    /// The rule for a formula's connective. For `∨` on the right, the next steps prove one of its parts.
    Connective(Side, Formula),
    Quantifier(Side, Formula, Formula),
    Reflexivity(Formula),
    Equations(Sequent),
}

#[derive(Clone)]
pub(super) struct Goal {
    left: Members,
    /// How many of those have been looked at for `LAnd` and `LEx`, and how many for `LOr`.
    opened: usize,
    split: usize,
    right: Formula,
    /// The right sides that have needed a hypothesis since the left side last grew.
    earlier: Members,
}

pub(super) struct Teacher<'a, 'b> {
    builder: &'a mut Builder<'b>,
    axioms: &'a Axioms,
    meter: &'a mut Meter,
    has_definitions: bool,
    pub path: Path<Step>,
    instances: FxHashMap<(Formula, Formula), Formula>,
    equations: FxHashMap<Sequent, bool>,
}

/// Where the use of a hypothesis is to end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Goal,
    News,
}

impl Goal {
    pub fn of(sequent: &Sequent) -> Goal {
        let right = sequent.sole().unwrap_or(Formula::BOT);
        Goal { left: sequent.left.clone(), opened: 0, split: 0, right, earlier: Members::new() }
    }

    fn toward(&self, right: Formula) -> Goal {
        Goal { right, ..self.clone() }
    }

    fn with(mut self, formula: Formula) -> Goal {
        if !self.left.contains(&formula) {
            self.left.push(formula);
            self.earlier.clear();
        }
        self
    }
}

impl Backtracking for Teacher<'_, '_> {
    type Goal = Goal;
    type Step = Step;

    fn path(&mut self) -> &mut Path<Step> {
        &mut self.path
    }

    fn is_settled(&mut self, goal: &Goal) -> bool {
        let store = &self.builder.proofs.store;
        [goal.right].iter().chain(goal.left.iter().rev()).all(|&member| self.path.unifier.is_settled(store, member))
    }

    fn steps(&mut self, goal: &Goal, depth: usize, then: Then<Self>) -> Tried {
        self.meter.charge(GOAL_COST + goal.left.len() + std::mem::take(&mut self.path.unifier.work))?;
        match goal.right {
            right if goal.left.contains(&right) => return self.step(Step::Id(right), &[], depth, then),
            Formula::TOP => return self.step(Step::Top, &[], depth, then),
            right if goal.left.contains(&Formula::BOT) => return self.step(Step::Bottom(right), &[], depth, then),
            _ => {}
        }
        let Some((step, premises)) = self.invertible(goal) else { return self.choose(goal, depth, then) };
        // A hypothesis may give a whole formula, which then need not be taken apart.
        if matches!(step, Step::Connective(Side::Right, _) | Step::Quantifier(Side::Right, ..)) {
            self.hypotheses(goal, End::Goal, depth, then)?;
        }
        self.step(step, &premises, depth, then)
    }
}

impl<'a, 'b> Teacher<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, axioms: &'a Axioms, meter: &'a mut Meter) -> Self {
        let has_definitions = !Definition::all(&builder.proofs.store, builder.calculus()).is_empty();
        let (path, instances, equations) = Default::default();
        Teacher { builder, axioms, meter, has_definitions, path, instances, equations }
    }

    fn store(&mut self) -> &mut Store {
        &mut self.builder.proofs.store
    }

    /// The step for a quantified formula at a new variable, and the instance.
    fn open(&mut self, side: Side, formula: Formula) -> (Step, Formula) {
        let (store, unifier) = (&mut self.builder.proofs.store, &mut self.path.unifier);
        let is_strong = matches!(store.shape(formula), Shape::Quantified(Quantifier::All, _)) == (side == Side::Right);
        let term = if is_strong { unifier.eigenvariable(store) } else { unifier.unknown(store) };
        let instance = self.instances.entry((formula, term)).or_insert_with(|| {
            unifier.work += 10 * store.size(formula) as usize;
            terms::instance(store, formula, term)
        });
        (Step::Quantifier(side, formula, term), *instance)
    }

    fn invertible(&mut self, goal: &Goal) -> Option<(Step, Vec<Goal>)> {
        let on_right = Step::Connective(Side::Right, goal.right);
        match self.builder.shape(goal.right) {
            Shape::Imp(a, b) => return Some((on_right, vec![goal.toward(b).with(a)])),
            Shape::Quantified(Quantifier::All, _) => {
                let (step, instance) = self.open(Side::Right, goal.right);
                return Some((step, vec![goal.toward(instance)]));
            }
            _ => {}
        }
        for (at, &member) in goal.left.iter().enumerate().skip(goal.opened) {
            let rest = || Goal { opened: at + 1, ..goal.clone() };
            match self.builder.shape(member) {
                Shape::And(a, b) => return Some((Step::Connective(Side::Left, member), vec![rest().with(a).with(b)])),
                Shape::Quantified(Quantifier::Exists, _) => {
                    let (step, instance) = self.open(Side::Left, member);
                    return Some((step, vec![rest().with(instance)]));
                }
                _ => {}
            }
        }
        if let Shape::And(a, b) = self.builder.shape(goal.right) {
            return Some((on_right, vec![goal.toward(a), goal.toward(b)]));
        }
        goal.left.iter().enumerate().skip(goal.split).find_map(|(at, &member)| match self.builder.shape(member) {
            Shape::Or(a, b) if !goal.left.contains(&a) && !goal.left.contains(&b) => {
                let cases = [a, b].map(|case| Goal { split: at + 1, ..goal.clone() }.with(case));
                Some((Step::Connective(Side::Left, member), cases.into()))
            }
            _ => None,
        })
    }

    fn choose(&mut self, goal: &Goal, depth: usize, then: Then<Self>) -> Tried {
        let (store, unifier) = (&mut self.builder.proofs.store, &mut self.path.unifier);
        let right = unifier.resolve(store, goal.right);
        if goal.earlier.iter().any(|&earlier| unifier.resolve(store, earlier) == right) {
            return Ok(());
        }
        self.hypotheses(goal, End::Goal, depth, then)?;
        match self.builder.shape(goal.right) {
            Shape::Or(a, b) => {
                let step = Step::Connective(Side::Right, goal.right);
                [a, b].into_iter().try_for_each(|part| self.step(step.clone(), &[goal.toward(part)], depth, then))?;
            }
            Shape::Quantified(..) => self.attempt(|this| {
                let (step, instance) = this.open(Side::Right, goal.right);
                this.step(step, &[goal.toward(instance)], depth, then)
            })?,
            _ if self.axioms.has_equality() => self.by_equations(goal, right, then)?,
            _ => {}
        }
        self.hypotheses(goal, End::News, depth, then)
    }

    /// Those that ask for nothing come first, and among equals the latest.
    fn hypotheses(&mut self, goal: &Goal, end: End, depth: usize, then: Then<Self>) -> Tried {
        let store = &self.builder.proofs.store;
        let body = |member| std::iter::successors(Some(member), |&it| Some(terms::quantified(store, it)?.1)).last();
        let mut members: Members = goal.left.iter().rev().copied().collect();
        members.sort_by_key(|&member| body(member).is_some_and(|body| matches!(store.shape(body), Shape::Imp(..))));
        for member in members {
            let shape = self.builder.shape(member);
            if end == End::Goal && !matches!(shape, Shape::And(..))
                || matches!(shape, Shape::Imp(..) | Shape::Quantified(Quantifier::All, _))
            {
                self.attempt(|this| this.follow(goal, member, &[], end, depth, then))?;
            }
        }
        Ok(())
    }

    /// Whether a formula has the goal's symbol at one of its ends, or has some news there.
    fn may_end(&mut self, formula: Formula, right: Formula, end: End) -> bool {
        let store = &self.builder.proofs.store;
        let (shape, symbol) = (store.shape(formula), |it| store.shape(store.head(it)).symbol());
        self.path.unifier.work += 1;
        match shape {
            _ if end == End::Goal && symbol(formula) == symbol(right) => true,
            Shape::Bot | Shape::Or(..) | Shape::Quantified(Quantifier::Exists, _) => end == End::News,
            Shape::Imp(_, part) | Shape::Quantified(_, part) => deep(|| self.may_end(part, right, end)),
            Shape::And(a, b) => deep(|| self.may_end(a, right, end) || self.may_end(b, right, end)),
            _ => false,
        }
    }

    /// Goes on from a part of a hypothesis, which the steps of `chain` have reached.
    fn follow(
        &mut self,
        goal: &Goal,
        part: Formula,
        chain: &[Step],
        end: End,
        depth: usize,
        then: Then<Self>,
    ) -> Tried {
        if !self.may_end(part, goal.right, end) {
            return Ok(());
        }
        self.meter.charge(GOAL_COST + chain.len() + std::mem::take(&mut self.path.unifier.work))?;
        let longer = |step| [chain, &[step]].concat();
        let connective = || longer(Step::Connective(Side::Left, part));
        self.attempt(|this| {
            match end == End::Goal && this.path.unifier.unify(&this.builder.proofs.store, part, goal.right) {
                true => this.unwind(goal, chain, depth, &mut |this| this.step(Step::Id(part), &[], depth, then)),
                false => Ok(()),
            }
        })?;
        deep(|| match self.builder.shape(part) {
            Shape::Quantified(Quantifier::All, _) => self.attempt(|this| {
                let (step, instance) = this.open(Side::Left, part);
                this.follow(goal, instance, &longer(step), end, depth, then)
            }),
            Shape::And(a, b) => {
                [a, b].into_iter().try_for_each(|it| self.follow(goal, it, &connective(), end, depth, then))
            }
            Shape::Imp(_, b) => self.follow(goal, b, &connective(), end, depth, then),
            _ if end == End::Goal || goal.left.contains(&part) || part == goal.right => Ok(()),
            _ if depth == 0 => {
                self.path.is_cut_short = true;
                Ok(())
            }
            _ => self.unwind(goal, chain, depth, &mut |this| this.prove(&goal.clone().with(part), depth - 1, then)),
        })
    }

    /// Takes the steps of a chain, and proves the antecedents that it has passed.
    fn unwind(&mut self, goal: &Goal, chain: &[Step], depth: usize, then: Then<Self>) -> Tried {
        let [step, rest @ ..] = chain else { return then(self) };
        let rest = &mut |this: &mut Self| this.unwind(goal, rest, depth, then);
        self.attempt(|this| {
            this.path.steps.push(step.clone());
            let Step::Connective(_, whole) = *step else { return rest(this) };
            let Shape::Imp(antecedent, _) = this.builder.shape(whole) else { return rest(this) };
            let mut premise = goal.toward(antecedent);
            premise.earlier.push(goal.right);
            this.path.is_cut_short |= depth == 0;
            depth.checked_sub(1).map_or(Ok(()), |depth| this.prove(&premise, depth, rest))
        })
    }

    /// `right` is the goal's, with the values of its unknowns.
    fn by_equations(&mut self, goal: &Goal, right: Formula, then: Then<Self>) -> Tried {
        if let Some((a, b)) = terms::sides(self.store(), right) {
            self.attempt(|this| match this.path.unifier.unify(&this.builder.proofs.store, a, b) {
                true => this.step(Step::Reflexivity(a), &[], 0, then),
                false => Ok(()),
            })?;
        }
        let (store, unifier) = (&mut self.builder.proofs.store, &mut self.path.unifier);
        let mut left: Members = goal.left.iter().map(|&member| unifier.resolve(store, member)).collect();
        left.retain(|member| matches!(store.shape(*member), Shape::Apply(..)) && unifier.is_settled(store, *member));
        let has_equations = self.has_definitions || left.iter().any(|&member| terms::sides(store, member).is_some());
        if !has_equations || !unifier.is_settled(store, right) {
            return Ok(());
        }
        let sequent = Sequent::new(left, [right]);
        if !self.equations.contains_key(&sequent) {
            let try_them = |meter: &mut Meter| lemmas::one(self.builder, self.axioms, &sequent.left, right, meter);
            let follows = self.meter.share(EQUATIONS_SHARE, try_them)?.is_some();
            self.equations.insert(sequent.clone(), follows);
        }
        if self.equations[&sequent] { self.step(Step::Equations(sequent), &[], 0, then) } else { Ok(()) }
    }
}
