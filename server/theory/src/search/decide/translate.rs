//! Turns the refutations of the decision procedure into sequent proofs.
//!
//! Towards a goal `G`, a clause is the sequent that has `G` on its right, and on its left `A` for each
//! negative literal and `A → G` for each positive one. Resolution is then `RImp` and a cut. A Horn
//! clause that gives its head needs no such detour, and neither does what follows from such clauses alone: that is
//! derived forward, in sequents that stay narrow.

use super::demands::{Decider, Decision};
use super::level::{Level, Schema, Source};
use super::principles::Principles;
use super::recorder::{Literal, Resolution};
use crate::build::{Builder, Built};
use crate::rules::form::Form;
use crate::rules::{Principle, Standard};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Proof, Sequent, Shape, first_order};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that one resolution step is charged, besides its width.
const STEP_COST: usize = 60;

/// A level, and a clause of it.
type ClauseId = (usize, u32);

struct Translation<'a, 'b> {
    decider: &'a Decider,
    builder: &'a mut Builder<'b>,
    principles: &'a Principles,
    meter: &'a mut Meter,
    /// For each level and clause, whether it follows from the given Horn clauses.
    is_horn: Vec<Vec<bool>>,
    horn: FxHashMap<ClauseId, Proof>,
    towards: FxHashMap<(ClauseId, Formula), Proof>,
    denied: FxHashMap<(Proof, Formula), Proof>,
}

impl Decider {
    /// Runs it, and translates the result. `None` if the goal is refuted.
    pub fn prove(
        &mut self,
        builder: &mut Builder,
        principles: &Principles,
        goal: &Sequent,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stuck> {
        let Decision::Proved(refutation) = self.run(meter)? else { return Ok(None) };
        let (horn, towards, denied) = Default::default();
        let is_horn = self.levels.iter().map(horn_clauses).collect();
        let mut translation = Translation { decider: self, builder, principles, meter, is_horn, horn, towards, denied };
        let proof = translation.refutation(refutation)?;
        builder.explode(proof, goal.sole()).map(Some)
    }
}

fn horn_clauses(level: &Level) -> Vec<bool> {
    let mut is_horn = Vec::new();
    for (clause, number) in level.classical.recorder.clauses.iter().zip(0..) {
        is_horn.push(match &clause.resolution {
            Some(resolution) => resolution.clauses().all(|earlier| is_horn[earlier as usize]),
            None => !matches!(level.sources.get(&number), None | Some(Source::OrLeft(_))),
        });
    }
    is_horn
}

impl Translation<'_, '_> {
    fn refutation(&mut self, refutation: usize) -> Built {
        let refutation = &self.decider.refutations[refutation];
        match &refutation.resolution {
            Some(resolution) => self.resolve(refutation.level, resolution, refutation.goal),
            None => self.builder.id(refutation.goal),
        }
    }

    fn resolve(&mut self, level: usize, resolution: &Resolution, goal: Formula) -> Built {
        if resolution.clauses().all(|clause| self.is_horn((level, clause))) {
            let proof = self.chain(level, resolution)?;
            return self.reach(proof, goal);
        }
        let mut proof = self.towards((level, resolution.first), goal)?;
        for &(literal, clause) in &resolution.steps {
            self.charge_step(proof)?;
            let pivot = self.decider.levels[level].variables.formulas[literal.variable() as usize];
            let clause = (level, clause);
            proof = if literal.is_true() && (pivot == goal || self.is_horn(clause)) {
                let lemma = if pivot == goal { self.towards(clause, goal)? } else { self.horn(clause)? };
                self.builder.cut(lemma, proof)?
            } else if pivot == goal {
                proof
            } else {
                let other = self.towards(clause, goal)?;
                let (using, denying) = if literal.is_true() { (proof, other) } else { (other, proof) };
                if self.builder.uses(using, pivot) {
                    let denial = self.deny(using, pivot)?;
                    self.builder.cut(denial, denying)?
                } else {
                    using
                }
            };
        }
        Ok(proof)
    }

    /// For one more step below this proof.
    fn charge_step(&mut self, proof: Proof) -> Result<(), Stuck> {
        let width = self.builder.proofs.sequent(proof).left.len();
        self.builder.require_room(width)?;
        self.meter.charge(STEP_COST + width)
    }

    fn deny(&mut self, proof: Proof, pivot: Formula) -> Built {
        if let Some(&known) = self.denied.get(&(proof, pivot)) {
            return Ok(known);
        }
        let denial = self.builder.imp_intro(pivot, proof)?;
        self.denied.insert((proof, pivot), denial);
        Ok(denial)
    }

    fn source(&self, clause: ClauseId) -> Option<Source> {
        self.decider.levels[clause.0].sources.get(&clause.1).copied()
    }

    fn is_horn(&self, clause: ClauseId) -> bool {
        self.is_horn[clause.0][clause.1 as usize]
    }

    /// From a proof of some formula, a proof of `goal`, with the implication between them if it takes one.
    fn reach(&mut self, proof: Proof, goal: Formula) -> Built {
        match self.builder.right(proof) {
            Some(right) if right != goal && right != Formula::BOT => self.builder.imp_left(proof, goal),
            _ => self.builder.explode(proof, Some(goal)),
        }
    }

    fn towards(&mut self, clause: ClauseId, goal: Formula) -> Built {
        if let Some(&known) = self.towards.get(&(clause, goal)) {
            return Ok(known);
        }
        let recorded = &self.decider.levels[clause.0].classical.recorder.clauses[clause.1 as usize];
        let proof = match (&recorded.resolution, self.source(clause)) {
            (Some(resolution), _) if !self.is_horn(clause) => deep(|| self.resolve(clause.0, resolution, goal))?,
            (_, Some(Source::OrLeft(formula))) => {
                let (a, b) = self.parts(formula)?;
                let mut case = |disjunct| self.builder.id(disjunct).and_then(|id| self.reach(id, goal));
                let cases = [case(a)?, case(b)?];
                self.builder.left(Standard::LOr, &[a, b], &cases)?
            }
            _ => {
                let proof = self.horn(clause)?;
                self.reach(proof, goal)?
            }
        };
        self.towards.insert((clause, goal), proof);
        Ok(proof)
    }

    /// The first and last part of a formula.
    fn parts(&self, formula: Formula) -> Result<(Formula, Formula), Error> {
        let shape = self.builder.shape(formula);
        shape.parts().next().zip(shape.parts().last()).ok_or(Error::Conclusion)
    }

    /// The sequent with a clause's negative literals on the left and its head on the right.
    fn horn(&mut self, clause: ClauseId) -> Built {
        if let Some(&known) = self.horn.get(&clause) {
            return Ok(known);
        }
        let recorded = &self.decider.levels[clause.0].classical.recorder.clauses[clause.1 as usize];
        let proof = match (&recorded.resolution, self.source(clause)) {
            (Some(resolution), _) => deep(|| self.chain(clause.0, resolution))?,
            (_, Some(Source::Learnt { formula, with, refutation })) => {
                deep(|| self.conclude(formula, with, refutation))?
            }
            (_, source) => self.flat(source.ok_or(Error::Conclusion)?)?,
        };
        self.horn.insert(clause, proof);
        Ok(proof)
    }

    /// The same for the result of resolving Horn clauses. Each fires once the pivots in its body are proved.
    fn chain(&mut self, level: usize, resolution: &Resolution) -> Built {
        let Level { classical, variables, .. } = &self.decider.levels[level];
        let pivots: FxHashSet<u32> = resolution.steps.iter().map(|step| step.0.variable()).collect();
        let literals = |clause: u32| classical.recorder.clauses[clause as usize].literals.iter().copied();
        let is_awaited = |literal: &Literal| !literal.is_true() && pivots.contains(&literal.variable());
        let head = |clause: u32| literals(clause).find(|literal| literal.is_true()).map(Literal::variable);
        let result = resolution.clauses().filter_map(head).find(|head| !pivots.contains(head));
        let (mut proved, mut waiting) = (FxHashMap::default(), FxHashMap::<u32, Vec<u32>>::default());
        let mut to_try: Vec<u32> = resolution.clauses().collect();
        while let Some(clause) = to_try.pop() {
            let body = || literals(clause).filter(is_awaited).map(Literal::variable);
            if let Some(missing) = body().find(|pivot| !proved.contains_key(pivot)) {
                waiting.entry(missing).or_default().push(clause);
                continue;
            }
            let mut proof = self.horn((level, clause))?;
            for pivot in body() {
                self.charge_step(proof)?;
                proof = self.builder.cut(proved[&pivot], proof)?;
            }
            let Some(pivot) = head(clause).filter(|head| pivots.contains(head)) else {
                let result = result.map_or(Formula::BOT, |variable| variables.formulas[variable as usize]);
                return self.builder.explode(proof, Some(result));
            };
            proved.entry(pivot).or_insert(proof);
            to_try.extend(waiting.remove(&pivot).unwrap_or_default());
        }
        Err(Error::Conclusion.into())
    }

    /// The rule for a formula on the right, whose premise the refutation proves.
    fn conclude(&mut self, formula: Formula, with: Formula, refutation: usize) -> Built {
        let premise = self.refutation(refutation)?;
        let refutation = &self.decider.refutations[refutation];
        let (inner, active) = (self.parts(formula)?.0, self.parts(with)?.0);
        let mut proof = match self.builder.shape(formula) {
            Shape::Imp(..) => self.builder.imp_intro(inner, premise)?,
            Shape::Box(_) => self.builder.k_box(premise)?,
            Shape::Dia(_) if self.decider.system.is_lax() => self.builder.diamond(Standard::LDia, active, premise)?,
            Shape::Dia(_) => self.builder.diamond(Standard::KDia, active, premise)?,
            Shape::Top
            | Shape::Bot
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::And(..)
            | Shape::Or(..)
            | Shape::Prefix(..)
            | Shape::Infix(..)
            | Shape::Constant(_)
            | first_order!() => return Err(Error::Conclusion.into()),
        };
        if refutation.goal == formula {
            proof = self.apply(Principle::FourB, inner, proof)?;
        }
        for &kept in &refutation.kept_boxes {
            let id = self.builder.id(kept)?;
            let twice = self.apply(Principle::FourA, self.parts(kept)?.0, id)?;
            proof = self.builder.cut(twice, proof)?;
        }
        Ok(proof)
    }

    fn apply(&mut self, principle: Principle, value: Formula, argument: Proof) -> Built {
        self.principles.apply(self.builder, principle, value, argument, self.meter)
    }

    fn axiom(&mut self, at: usize) -> Built {
        match &self.decider.axioms[at].schema {
            Schema::Rule(rule, letters) => {
                let form = Form::of(&self.builder.proofs.store, rule).map_err(|_| Error::Conclusion)?;
                self.builder.axiom_from_rule(rule, &form, letters)
            }
            Schema::Principle(principle, values) => {
                self.principles.prove(self.builder, *principle, *values, self.meter)
            }
        }
    }

    fn flat(&mut self, source: Source) -> Built {
        let calculus = self.builder.calculus();
        match source {
            Source::Top => self.builder.top(),
            Source::Bottom => self.builder.id(Formula::BOT),
            Source::Axiom(at) => self.axiom(at),
            Source::AndLeft(whole, part) => {
                let ((a, b), id) = (self.parts(whole)?, self.builder.id(part)?);
                self.builder.and_left(a, b, id)
            }
            Source::AndRight(whole) => {
                let (a, b) = self.parts(whole)?;
                let (first, second) = (self.builder.id(a)?, self.builder.id(b)?);
                self.builder.and_intro(first, second)
            }
            Source::OrRight(whole, part) => {
                let ((a, b), id) = (self.parts(whole)?, self.builder.id(part)?);
                self.builder.or_intro(a, b, id)
            }
            Source::ImpLeft(whole) => {
                let (a, b) = self.parts(whole)?;
                self.builder.id(a).and_then(|id| self.builder.imp_left(id, b))
            }
            Source::ImpRight(whole) => {
                let (a, b) = self.parts(whole)?;
                self.builder.id(b).and_then(|id| self.builder.imp_intro(a, id))
            }
            Source::BoxLeft(whole) => match self.parts(whole)?.0 {
                a if calculus.has_principle(Principle::Ta) => {
                    self.builder.id(a).and_then(|id| self.builder.box_left(a, id))
                }
                a => self.builder.id(whole).and_then(|id| self.apply(Principle::Ta, a, id)),
            },
            Source::DiaRight(whole) => {
                let a = self.parts(whole)?.0;
                let id = self.builder.id(a)?;
                if calculus.has_principle(Principle::Tb) {
                    self.builder.dia_right(a, id)
                } else {
                    self.apply(Principle::Tb, a, id)
                }
            }
            Source::OrLeft(_) | Source::Classical | Source::Learnt { .. } => Err(Error::Conclusion.into()),
        }
    }
}
