//! Proofs of what a closure has found: the edges between two terms, one after the other.

use super::closure::{Closure, Edge, Reason};
use crate::build::{Axiom, Builder, Built};
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use crate::matching::Differences;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Members, Proof, Shape};
use rustc_hash::FxHashMap;

/// The work that the steps for one edge are charged.
const EDGE_COST: usize = 100;

impl Closure<'_> {
    /// Proves `a = b`, for terms that are equal.
    pub fn equate(&mut self, builder: &mut Builder, a: Formula, b: Formula, meter: &mut Meter) -> Built {
        if let Some(&known) = self.proved.get(&(a, b)) {
            return Ok(known);
        }
        // It proves that `a` is the term that has been reached, unless that is `a` itself.
        let mut proof = None;
        for (from, to, edge) in self.path(a, b).ok_or(Error::Conclusion)? {
            meter.charge(EDGE_COST)?;
            proof = Some(match (&edge.reason, proof) {
                (Reason::Congruent, _) => deep(|| self.by_arguments(builder, (a, proof), from, to, meter))?,
                (_, None) => self.along(builder, from, &edge, meter)?,
                (_, Some(proof)) => {
                    let (equation, place) = (self.along(builder, from, &edge, meter)?, builder.intern(Shape::Bound(0)));
                    let body = Builtin::Equal.apply(&mut builder.proofs.store, &[a, place]);
                    self.axioms.substitute(builder, equation, body, proof)?
                }
            });
        }
        let proof = proof.map_or_else(|| self.axioms.reflexivity(builder, a), Ok)?;
        Ok(*self.proved.entry((a, b)).or_insert(proof))
    }

    /// Each edge between two terms of a tree, after the terms that it leads from and to.
    fn path(&self, a: Formula, b: Formula) -> Option<Vec<(Formula, Formula, Edge)>> {
        let upward = |term| std::iter::successors(Some(term), |term| Some(self.forest.get(term)?.0));
        let heights: FxHashMap<Formula, usize> = upward(a).zip(0..).collect();
        let (down, up) = upward(b).zip(0..).find_map(|(term, height)| Some((height, *heights.get(&term)?)))?;
        let edge = |term| (term, self.forest[&term].0, self.forest[&term].1.clone());
        let mut back: Vec<_> = upward(b).take(down).map(edge).map(|(from, to, edge)| (to, from, edge)).collect();
        back.reverse();
        Some(upward(a).take(up).map(edge).chain(back).collect())
    }

    /// From `a = from`, proves `a = to`, where the arguments of those two are equal.
    fn by_arguments(
        &mut self,
        builder: &mut Builder,
        (a, proof): (Formula, Option<Proof>),
        from: Formula,
        to: Formula,
        meter: &mut Meter,
    ) -> Built {
        let store = &mut builder.proofs.store;
        let (mut places, mut pairs) = (Members::new(), Vec::new());
        for (old, new) in store.arguments(from).into_iter().zip(store.arguments(to)) {
            places.push(if old == new { old } else { store.intern(Shape::Bound(pairs.len() as u32)) });
            pairs.extend((old != new).then_some((old, new)));
        }
        let term = store.apply(store.head(from), &places);
        let differences = Differences { common: Builtin::Equal.apply(store, &[a, term]), pairs };
        let proof = proof.map_or_else(|| self.axioms.reflexivity(builder, a), Ok)?;
        self.transport(builder, proof, &differences, meter)
    }

    /// From a proof of one formula, a proof of another that has equal terms in it.
    pub(super) fn transport(
        &mut self,
        builder: &mut Builder,
        proof: Proof,
        to: &Differences,
        meter: &mut Meter,
    ) -> Built {
        self.axioms.transport(builder, proof, to, &mut |builder, old, new| self.equate(builder, old, new, meter))
    }

    /// The equation of an edge, with `from` on its left.
    fn along(&mut self, builder: &mut Builder, from: Formula, edge: &Edge, meter: &mut Meter) -> Built {
        let (a, b) = edge.sides;
        let proof = match &edge.reason {
            Reason::Given(proof) => *proof,
            Reason::Congruent => return Err(Error::Conclusion.into()),
            Reason::Injective => {
                let [after_a, after_b] =
                    [a, b].map(|term| Builtin::Successor.apply(&mut builder.proofs.store, &[term]));
                let equation = deep(|| self.equate(builder, after_a, after_b, meter))?;
                let injective = self.axioms.instance(builder, Axiom::SuccessorInjective, Formula::TOP, [a, b])?;
                builder.cut(equation, injective)?
            }
            Reason::Defined(at, values) => {
                let (rule, mut values) = (&self.definitions[*at].rule, values.clone());
                let contexts = walk::variables(&builder.proofs.store, rule.conclusion().formulas());
                contexts.into_iter().for_each(|context| values.set_context(context, Members::new()));
                builder.instance(rule, values, &[])?
            }
        };
        if from == a { Ok(proof) } else { self.axioms.turn(builder, proof) }
    }

    /// A proof of `⊥`, if `0` is a successor.
    pub(super) fn refute(&mut self, builder: &mut Builder, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
        let Some((successor, zero)) = self.absurdity else { return Ok(None) };
        let inner = terms::predecessor(&builder.proofs.store, successor).ok_or(Error::Conclusion)?;
        let equation = self.equate(builder, successor, zero, meter)?;
        let denial = self.axioms.instance(builder, Axiom::SuccessorNotZero, Formula::TOP, [inner; 2])?;
        builder.cut(equation, denial).map(Some)
    }
}
