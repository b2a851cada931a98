//! Extraction that follows the goal up the proof, and needs no cut.
//!
//! From the root it goes through each premise that keeps the goal, and through the proofs of the theorems and derived
//! rules on the way. If all branches end in the same target, the steps that it has passed are made again with that as
//! their right side. So the result is the given proof, in the given calculus, and each line is visited once.

use super::goal::Goal;
use super::passage::Passage;
use super::{Theorems, budget};
use crate::build::{Builder, Built};
use crate::formulas::members::{difference, sorted};
use crate::formulas::walk;
use crate::matching;
use crate::portable::Packed;
use crate::rules::Standard;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Inference, Members, Origin, Proof, Rule, Sequent, Shape};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Where a branch ends.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim<'a> {
    /// At the leaf that a right rule picks.
    Picked,
    /// At a leaf, even one that a step proves on the side, as an antecedent or to cut with.
    AnyLeaf,
    /// At the first step that proves one of these on the side, or has it as a hypothesis.
    Antecedent(&'a [Formula]),
}

/// A step, with the members of its right side that come from the goal.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    step: Proof,
    parts: Members,
    /// How many of the goal's hypotheses are on the left by now.
    assumed: usize,
}

/// What is done at a place.
enum Move {
    /// This proves the target.
    End(Proof),
    /// This proof does without the step: it is a premise, or the proof of what the step cites.
    Skip(Place),
    /// The step is made again. A premise without a part of the goal stays as it is.
    Again(Passage, Vec<Place>),
}

impl Move {
    fn above(&self) -> &[Place] {
        match self {
            Move::End(_) => &[],
            Move::Skip(place) => std::slice::from_ref(place),
            Move::Again(_, premises) => premises,
        }
    }
}

/// The branches of a proof that all end in one target.
#[doc(hidden)]
pub struct Branches {
    /// `None` if any target will do, as where each branch ends in `LBot`.
    pub target: Option<Formula>,
    /// Each comes after those above it, so the root is last.
    moves: Vec<(Place, Move)>,
}

struct Climb<'a, 'b> {
    builder: &'a mut Builder<'b>,
    theorems: &'a mut dyn Theorems,
    goal: &'a Goal,
    aim: Aim<'a>,
    /// The goal's disjunctions and leaves.
    disjuncts: FxHashSet<Formula>,
    /// The formulas at which a branch may end.
    ends: FxHashSet<Formula>,
    target: Option<Formula>,
    /// The proofs of the instances of theorems.
    opened: FxHashMap<(*const Rule, Sequent), Proof>,
}

impl Branches {
    /// `None` if a branch ends elsewhere, if two disagree, or if the instances of theorems pass the budget.
    pub fn follow(
        builder: &mut Builder,
        theorems: &mut dyn Theorems,
        goal: &Goal,
        root: Proof,
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Option<Branches>, Stuck> {
        let (store, parts) = (&builder.proofs.store, builder.proofs.sequent(root).right.clone());
        let disjuncts = walk::disjuncts(store, &goal.alternatives).into_iter().collect();
        let ends = match aim {
            Aim::Picked | Aim::AnyLeaf => walk::leaves(store, &goal.alternatives).into_iter().collect(),
            Aim::Antecedent(antecedents) => antecedents.iter().copied().collect(),
        };
        let share = budget(builder.proofs);
        let mut climb =
            Climb { builder, theorems, goal, aim, disjuncts, ends, target: None, opened: Default::default() };
        let root = Place { step: root, parts, assumed: 0 };
        let moves = unless_a_rule_is_wanting(meter.share(share, |meter| climb.run(root, meter)))?;
        Ok(moves.map(|moves| Branches { target: climb.target, moves }))
    }

    /// What becomes of each step, with [`Goal::with`] the target at the root. `None` if the calculus lacks a silent rule.
    pub fn remake(
        &self,
        builder: &mut Builder,
        goal: &Goal,
        target: Formula,
        meter: &mut Meter,
    ) -> Result<Option<FxHashMap<Proof, Proof>>, Stuck> {
        // The new right side, by the number of hypotheses that have left it.
        let mut rights = vec![target];
        for &hypothesis in goal.hypotheses.iter().rev() {
            rights.push(builder.intern(Shape::Imp(hypothesis, rights[rights.len() - 1])));
        }
        rights.reverse();
        let mut made = FxHashMap::<&Place, Proof>::default();
        for (place, next) in &self.moves {
            meter.charge(1)?;
            let above = next.above().iter().map(|above| made.get(above).copied().unwrap_or(above.step));
            let proof = remade(builder, place, next, rights[place.assumed], &above.collect::<Vec<_>>());
            let Some(proof) = unless_a_rule_is_wanting(proof.map(Some))? else { return Ok(None) };
            made.insert(place, proof);
        }
        Ok(Some(self.moves.iter().map(|(place, _)| (place.step, made[place])).collect()))
    }
}

fn remade(builder: &mut Builder, place: &Place, next: &Move, new: Formula, above: &[Proof]) -> Built {
    let proof = match next {
        Move::End(proof) => *proof,
        Move::Skip(_) => above[0],
        Move::Again(passage, _) => passage.again(builder, place.step, new, above)?,
    };
    let old = builder.proofs.sequent(place.step);
    let wanted = Sequent::new(old.left.clone(), difference(&old.right, &place.parts).into_iter().chain([new]));
    // With weakening alone, the copies of a leaf on the right cannot be merged.
    let is_reached = builder.calculus().silent().right.fits(&builder.proofs.sequent(proof).right, &wanted.right);
    if is_reached { builder.fit(proof, &wanted) } else { Err(Stuck::MissingRule(Standard::WideRc)) }
}

fn unless_a_rule_is_wanting<T>(result: Result<Option<T>, Stuck>) -> Result<Option<T>, Stuck> {
    result.or_else(|stuck| if stuck.is_want_of_rule() { Ok(None) } else { Err(stuck) })
}

impl Climb<'_, '_> {
    fn run(&mut self, root: Place, meter: &mut Meter) -> Result<Option<Vec<(Place, Move)>>, Stuck> {
        let (mut moves, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack: Vec<(Place, Option<Move>)> = vec![(root, None)];
        while let Some((place, chosen)) = stack.pop() {
            if let Some(chosen) = chosen {
                moves.push((place, chosen));
            } else if !place.parts.is_empty() && seen.insert(place.clone()) {
                meter.charge(place.parts.len())?;
                let Some(chosen) = self.choose(&place, meter)? else { return Ok(None) };
                let above = chosen.above().to_vec();
                stack.push((place, Some(chosen)));
                stack.extend(above.into_iter().rev().map(|place| (place, None)));
            }
        }
        Ok(Some(moves))
    }

    /// `None` if the branch ends here without the target of the others.
    fn choose(&mut self, place: &Place, meter: &mut Meter) -> Result<Option<Move>, Stuck> {
        if let Some((target, proof)) = self.end(place) {
            return Ok(self.agrees(&[target]).then_some(Move::End(proof)));
        }
        let is_structural = self.builder.proofs.rule(place.step).is_some_and(|rule| rule.structural().is_some());
        let shortcut = self.premise_instead(place);
        if shortcut.is_some() && (is_structural || self.aim != Aim::Picked) {
            return Ok(shortcut.map(Move::Skip));
        }
        if let Some((passage, premises)) = self.passage(place) {
            return Ok(self.agrees(&passage.principal).then_some(Move::Again(passage, premises)));
        }
        match shortcut {
            Some(premise) => Ok(Some(Move::Skip(premise))),
            None => Ok(self.open(place.step, meter)?.map(|step| Move::Skip(Place { step, ..place.clone() }))),
        }
    }

    fn agrees(&mut self, targets: &[Formula]) -> bool {
        targets.iter().all(|&target| *self.target.get_or_insert(target) == target)
    }

    fn has_hypotheses(&self, place: &Place) -> bool {
        place.assumed < self.goal.hypotheses.len()
    }

    /// A target that ends the branch here, and its proof.
    fn end(&mut self, place: &Place) -> Option<(Formula, Proof)> {
        let (proofs, silent) = (&*self.builder.proofs, self.builder.calculus().silent());
        let own = proofs.sequent(place.step);
        let right = own.sole().filter(|_| !self.has_hypotheses(place))?;
        let Aim::Antecedent(_) = self.aim else { return self.ends.contains(&right).then_some((right, place.step)) };
        let is_end = |formula: &Formula| self.ends.contains(formula) && self.target.is_none_or(|it| it == *formula);
        let proves_end = |&premise: &Proof| {
            let above = proofs.sequent(premise);
            Some((above.sole().filter(is_end)?, premise)).filter(|_| silent.left.fits(&above.left, &own.left))
        };
        if let Some(found) = proofs.premises(place.step).iter().find_map(proves_end) {
            return Some(found);
        }
        let target = own.left.iter().copied().find(is_end)?;
        let (rule, goal) =
            (self.builder.calculus().rule(Standard::Id, Some(target))?, Sequent::new(own.left.clone(), [target]));
        let request = matching::Request::plain(rule, &goal, silent);
        let found = matching::find(&mut self.builder.proofs.store, request).ok()?.pop()?;
        Some((target, self.builder.conclude(rule, found.substitution, &[], &goal).ok()?))
    }

    /// A premise that has only parts of the goal beyond the rest of the step's own sequent, as that of `ROr1` has.
    fn premise_instead(&self, place: &Place) -> Option<Place> {
        let (proofs, silent) = (&*self.builder.proofs, self.builder.calculus().silent());
        let own = proofs.sequent(place.step);
        let rest = difference(&own.right, &place.parts);
        let is_part = |member: &mut Formula| {
            place.parts.contains(member) || !self.has_hypotheses(place) && self.disjuncts.contains(member)
        };
        proofs.premises(place.step).iter().find_map(|&step| {
            let above = proofs.sequent(step);
            let mut parts = difference(&above.right, &rest);
            parts.retain(is_part);
            let fits = (silent.right.weakening || !parts.is_empty())
                && silent.right.fits(&difference(&above.right, &parts), &rest)
                && silent.left.fits(&above.left, &own.left);
            fits.then_some(Place { step, parts, assumed: place.assumed })
        })
    }

    /// `None` if the rule acts on a part that is no target.
    fn passage(&mut self, place: &Place) -> Option<(Passage, Vec<Place>)> {
        let has_hypotheses = self.has_hypotheses(place);
        let passage = Passage::of(self.builder.proofs, place.step, &place.parts, has_hypotheses)?;
        if passage.principal.iter().any(|part| has_hypotheses || !self.ends.contains(part)) {
            return None;
        }
        let (proofs, assumed) = (&*self.builder.proofs, place.assumed + usize::from(passage.assumes()));
        let premises = proofs.premises(place.step).iter().zip(passage.above(proofs, place.step)?);
        Some((passage, premises.map(|(&step, parts)| Place { step, parts, assumed }).collect()))
    }

    /// The steps that a theorem or a derived rule stands for here.
    fn open(&mut self, step: Proof, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
        let proofs = &mut *self.builder.proofs;
        let Inference::Instance(rule, substitution) = proofs.inference(step).clone() else { return Ok(None) };
        let premises = proofs.premises(step).to_vec();
        let key = premises.is_empty().then(|| (Arc::as_ptr(&rule), sorted(proofs.sequent(step))));
        if let Some(&known) = key.as_ref().and_then(|key| self.opened.get(key)) {
            return Ok(Some(known));
        }
        let own = if rule.origin() == Origin::Derived { self.theorems.proof_of(proofs, &rule)? } else { None };
        let Some(own) = own else { return Ok(None) };
        let (steps, before) = (Packed::new(proofs, own), proofs.count() as u64 + proofs.store.work());
        let proof = self.builder.follow(&steps, &rule, &substitution, &premises)?;
        meter.charge((self.builder.proofs.count() as u64 + self.builder.proofs.store.work() - before) as usize)?;
        self.opened.extend(key.map(|key| (key, proof)));
        Ok(Some(proof))
    }
}
