//! The search for a textbook proof.
//!
//! Invertible rules come first, and choices are tried to a growing depth. The left side only grows
//! during the search; a rule whose formulas the proof above it does not use is then left out.

use super::lemmas::{Lemma, Lemmas};
use crate::build::Builder;
use crate::formulas::members::distinct;
use crate::rules::{Principle, Standard};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Members, Proof, Sequent, Shape};
use rustc_hash::FxHashMap;

const MAX_DEPTH: usize = 12;

type Attempt = Result<Option<Proof>, Stuck>;

struct TextbookProver<'a, 'b> {
    builder: &'a mut Builder<'b>,
    lemmas: &'a Lemmas,
    meter: &'a mut Meter,
    /// Goals that have failed, with the depth that they had.
    failed: FxHashMap<Sequent, usize>,
}

pub(super) fn run(builder: &mut Builder, lemmas: &Lemmas, goal: &Sequent, meter: &mut Meter) -> Attempt {
    let mut search = TextbookProver { builder, lemmas, meter, failed: FxHashMap::default() };
    (0..=MAX_DEPTH).find_map(|depth| search.prove(&goal.left, goal.sole(), depth).transpose()).transpose()
}

impl TextbookProver<'_, '_> {
    fn prove(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        self.meter.charge(4 + left.len())?;
        match right {
            Some(right) if left.contains(&right) => return self.builder.id(right).map(Some),
            Some(Formula::TOP) => return self.builder.top().map(Some),
            _ if left.contains(&Formula::BOT) => return self.builder.bottom(right).map(Some),
            _ => {}
        }
        let mut key = Sequent::new(left.iter().copied(), right);
        key.left.sort_unstable();
        if self.failed.get(&key).is_some_and(|&tried| tried >= depth) {
            return Ok(None);
        }
        let found = deep(|| self.invert(left, right, depth))?;
        if found.is_none() {
            self.failed.insert(key, depth);
        }
        Ok(found)
    }

    fn with(&mut self, left: &[Formula], added: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        self.prove(&distinct(&[left, added].concat()), right, depth)
    }

    fn then(
        &mut self,
        attempt: Option<Proof>,
        conclude: impl FnOnce(&mut Builder, Proof) -> Result<Proof, Stuck>,
    ) -> Attempt {
        attempt.map(|proof| conclude(self.builder, proof)).transpose()
    }

    fn invert(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        let goal = right.map(|right| self.builder.shape(right));
        if let Some(Shape::Imp(a, b)) = goal {
            let premise = self.with(left, &[a], Some(b), depth)?;
            return self.then(premise, |builder, proof| builder.imp_intro(a, proof));
        }
        for &member in left {
            match self.builder.shape(member) {
                Shape::And(a, b) if !left.contains(&a) || !left.contains(&b) => {
                    let premise = self.with(left, &[a, b], right, depth)?;
                    return self.then(premise, |builder, proof| builder.and_left(a, b, proof));
                }
                Shape::Box(a)
                    if self.builder.calculus().has_principle(Principle::Ta)
                        && !left.contains(&a)
                        && !self.builder.proofs.store.has_context(a) =>
                {
                    let premise = self.with(left, &[a], right, depth)?;
                    return self.then(premise, |builder, proof| builder.box_left(a, proof));
                }
                _ => {}
            }
        }
        if let Some(Shape::And(a, b)) = goal {
            if let Some(falsity) = self.falsity_by_lemma(left, depth)? {
                return self.builder.explode(falsity, right).map(Some);
            }
            let Some(first) = self.prove(left, Some(a), depth)? else { return Ok(None) };
            let second = self.prove(left, Some(b), depth)?;
            return self.then(second, |builder, second| builder.and_intro(first, second));
        }
        for &member in left {
            if let Shape::Or(a, b) = self.builder.shape(member)
                && !left.contains(&a)
                && !left.contains(&b)
            {
                let first = self.with(left, &[a], right, depth)?;
                let Some(first) = first.filter(|&first| self.builder.uses(first, a)) else { return Ok(first) };
                let second = self.with(left, &[b], right, depth)?;
                let Some(second) = second.filter(|&second| self.builder.uses(second, b)) else { return Ok(second) };
                return self.builder.left(Standard::LOr, &[a, b], &[first, second]).map(Some);
            }
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        let mut found = self.choose_right(left, goal, depth)?;
        for choose in [Self::end_with_lemma, Self::choose_implication, Self::cut_with_lemma] {
            if found.is_none() {
                found = choose(self, left, right, depth)?;
            }
        }
        Ok(found)
    }

    fn choose_right(&mut self, left: &[Formula], goal: Option<Shape>, depth: usize) -> Attempt {
        let unbox =
            |&member: &Formula| if let Shape::Box(inner) = self.builder.shape(member) { Some(inner) } else { None };
        let (calculus, unboxed) = (self.builder.calculus(), left.iter().filter_map(unbox).collect::<Members>());
        match goal {
            Some(Shape::Or(a, b)) => {
                let first = self.prove(left, Some(a), depth)?;
                let premise = if first.is_some() { first } else { self.prove(left, Some(b), depth)? };
                self.then(premise, |builder, proof| builder.or_intro(a, b, proof))
            }
            Some(Shape::Box(a)) if calculus.has(Standard::KBox) => {
                let premise = self.prove(&unboxed, Some(a), depth)?;
                self.then(premise, |builder, proof| builder.k_box(proof))
            }
            Some(whole @ Shape::Dia(a)) => {
                for &member in left {
                    let Shape::Dia(active) = self.builder.shape(member) else { continue };
                    for (standard, context) in [(Standard::KDia, &unboxed[..]), (Standard::LDia, left)]
                        .into_iter()
                        .filter(|pair| calculus.has(pair.0))
                    {
                        if let Some(premise) = self.with(context, &[active], Some(a), depth)? {
                            return self.builder.diamond(standard, active, premise).map(Some);
                        }
                        let whole = self.builder.intern(whole);
                        let is_new = standard == Standard::KDia || !left.contains(&active);
                        if calculus.has_principle(Principle::FourB)
                            && is_new
                            && let Some(premise) = self.with(context, &[active], Some(whole), depth)?
                        {
                            let twice = self.builder.diamond(standard, active, premise)?;
                            return self.builder.by_principle(Principle::FourB, a, twice).map(Some);
                        }
                    }
                }
                let premise =
                    if calculus.has_principle(Principle::Tb) { self.prove(left, Some(a), depth)? } else { None };
                self.then(premise, |builder, proof| builder.dia_right(a, proof))
            }
            _ => Ok(None),
        }
    }

    /// `LImp`. Once an antecedent is proved, taking the consequent loses nothing.
    fn choose_implication(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        let open = |&member: &Formula| match self.builder.shape(member) {
            Shape::Imp(a, b) if !left.contains(&b) => Some((a, b)),
            _ => None,
        };
        let mut implications: Vec<(Formula, Formula)> = left.iter().filter_map(open).collect();
        implications.sort_by_key(|&(a, b)| (!left.contains(&a), Some(b) != right, b != Formula::BOT));
        for (a, b) in implications {
            if let Some(argument) = self.prove(left, Some(a), depth)? {
                let rest = self.with(left, &[b], right, depth + 1)?;
                let Some(rest) = rest.filter(|&rest| self.builder.uses(rest, b)) else { return Ok(rest) };
                return self.builder.left(Standard::LImp, &[a, b], &[argument, rest]).map(Some);
            }
        }
        Ok(None)
    }

    fn end_with_lemma(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        let Some(right) = right else { return Ok(None) };
        for lemma in self.lemmas.giving(self.builder, right, self.meter)? {
            if let Some(proof) = self.supply(&lemma, left, depth)? {
                return Ok(Some(proof));
            }
        }
        Ok(None)
    }

    /// It is tried before a goal is split, since each half would need it again.
    fn falsity_by_lemma(&mut self, left: &[Formula], depth: usize) -> Attempt {
        depth.checked_sub(1).map_or(Ok(None), |depth| self.end_with_lemma(left, Some(Formula::BOT), depth))
    }

    /// The rest has less depth too, so that a proof has few cuts.
    fn cut_with_lemma(&mut self, left: &[Formula], right: Option<Formula>, depth: usize) -> Attempt {
        for lemma in self.lemmas.all().filter(|lemma| !left.contains(&lemma.gives) && Some(lemma.gives) != right) {
            let Some(supplied) = self.supply(lemma, left, depth)? else { continue };
            if let Some(rest) = self.with(left, &[lemma.gives], right, depth)? {
                return self.builder.cut(supplied, rest).map(Some);
            }
        }
        Ok(None)
    }

    /// A proof of what the lemma gives.
    fn supply(&mut self, lemma: &Lemma, left: &[Formula], depth: usize) -> Attempt {
        self.meter.charge(4)?;
        let mut proof = lemma.proof;
        let mut needs = self.builder.proofs.sequent(proof).left.clone();
        needs.retain(|need| !left.contains(need));
        let mut supplies = Vec::new();
        for &need in needs.iter().chain(&lemma.antecedents) {
            let is_formula = !self.builder.proofs.store.has_context(need);
            let Some(supply) = (if is_formula { self.prove(left, Some(need), depth)? } else { None }) else {
                return Ok(None);
            };
            supplies.push(supply);
        }
        for (at, supply) in supplies.into_iter().enumerate() {
            proof = if at < needs.len() { self.builder.cut(supply, proof)? } else { self.builder.mp(proof, supply)? };
        }
        Ok(Some(proof))
    }
}
