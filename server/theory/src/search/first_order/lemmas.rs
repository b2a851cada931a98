//! What equations give among the atoms of a goal, as implications.
//!
//! An atom that a proof may come to assume is *optional*. The first closure takes all of those. Each result names the ones that
//! it needs, and for each of them a further closure does without it. So every least set of them is found, up to a limit.

use super::closure::Closure;
use crate::build::{Axioms, Builder};
use crate::formulas::terms;
use crate::matching::Differences;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof, Sequent, Shape, Side, Store};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const MAX_CLOSURES: usize = 300;

/// The work of one closure, which need not end. What it has found by then counts.
const CLOSURE_SHARE: u64 = 10_000_000;

/// Adds to `found` proofs from the goal's left side. `known` are such proofs already.
pub(super) fn find(
    builder: &mut Builder,
    axioms: &Axioms,
    goal: &Sequent,
    known: &[Proof],
    found: &mut Vec<Proof>,
    meter: &mut Meter,
) -> Result<(), Stuck> {
    let left = goal.left.iter().copied().chain(known.iter().filter_map(|&proof| builder.right(proof)));
    let whole = Sequent::new(left, goal.right.clone());
    let Sequent { left: assumable, right: targets } = atoms(&builder.proofs.store, &whole);
    let proof_of = |formula| known.iter().copied().find(|&proof| builder.right(proof) == Some(formula));
    let given: Vec<Option<Proof>> = assumable.iter().map(|&formula| proof_of(formula)).collect();
    let hypotheses = assumable
        .iter()
        .zip(given)
        .map(|(&formula, proof)| Ok((formula, proof.map_or_else(|| builder.id(formula), Ok)?)));
    let hypotheses: Vec<(Formula, Proof)> = hypotheses.collect::<Result<_, Stuck>>()?;

    let (mut queue, mut tried) = (VecDeque::from([Vec::new()]), FxHashSet::default());
    let mut stated: FxHashSet<Formula> = whole.left.iter().copied().collect();
    for _ in 0..MAX_CLOSURES {
        let Some(without): Option<Vec<usize>> = queue.pop_front() else { break };
        let kept =
            hypotheses.iter().enumerate().filter(|(at, _)| !without.contains(at)).map(|(_, &hypothesis)| hypothesis);
        for proof in consequences(builder, axioms, &kept.collect::<Vec<_>>(), &targets, meter)? {
            let mut needed = builder.proofs.sequent(proof).left.clone();
            needed.retain(|member| !goal.left.contains(member));
            for at in (0..assumable.len()).filter(|&at| needed.contains(&assumable[at])) {
                let mut fewer = [&without[..], &[at]].concat();
                fewer.sort_unstable();
                queue.extend(tried.insert(fewer.clone()).then_some(fewer));
            }
            if builder.right(proof).is_some_and(|right| !needed.contains(&right)) {
                let lemma = builder.imp_intro_all(&needed, proof)?;
                found.extend(builder.right(lemma).filter(|&right| stated.insert(right)).map(|_| lemma));
            }
        }
    }
    Ok(())
}

/// A proof of the target, if the equations among some formulas lead to it from one of those, or to `⊥`.
pub(super) fn one(
    builder: &mut Builder,
    axioms: &Axioms,
    left: &[Formula],
    target: Formula,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let hypotheses: Vec<_> = left.iter().map(|&it| Ok((it, builder.id(it)?))).collect::<Result<_, Stuck>>()?;
    let found = consequences(builder, axioms, &hypotheses, &[target], meter)?.pop();
    found.map(|proof| builder.explode(proof, Some(target))).transpose()
}

/// Proofs of the targets that follow, or else of `⊥`.
fn consequences(
    builder: &mut Builder,
    axioms: &Axioms,
    hypotheses: &[(Formula, Proof)],
    targets: &[Formula],
    meter: &mut Meter,
) -> Result<Vec<Proof>, Stuck> {
    let store = &mut builder.proofs.store;
    let mut closure = Closure::new(store, builder.kit, axioms);
    hypotheses.iter().map(|it| &it.0).chain(targets).try_for_each(|&formula| closure.add(store, formula, meter))?;
    for &(formula, proof) in hypotheses {
        terms::sides(store, formula).inspect(|&sides| closure.assume(sides, proof));
    }
    let wanted: Option<Vec<_>> = targets.iter().map(|&target| terms::sides(store, target)).collect();
    let is_done = |closure: &Closure| {
        wanted.as_ref().is_some_and(|all| !all.is_empty() && all.iter().all(|&(a, b)| closure.are_equal(a, b)))
    };
    meter.share(CLOSURE_SHARE, |meter| closure.saturate_until(store, meter, &is_done).map(Some))?;
    if let Some(refutation) = closure.refute(builder, meter)? {
        return Ok(vec![refutation]);
    }
    let mut proofs = Vec::new();
    for &target in targets {
        meter.charge(hypotheses.len())?;
        let store = &mut builder.proofs.store;
        if let Some((a, b)) = terms::sides(store, target) {
            proofs.extend(closure.are_equal(a, b).then(|| closure.equate(builder, a, b, meter)).transpose()?);
        } else if axioms.substitutes_anywhere() || store.is_atomic(target) {
            let is_equal = |a, b| closure.are_equal(a, b);
            let like = hypotheses.iter().find_map(|it| Some((it.1, Differences::of(store, it.0, target, &is_equal)?)));
            proofs.extend(like.map(|(proof, to)| closure.transport(builder, proof, &to, meter)).transpose()?);
        }
    }
    Ok(proofs)
}

/// The first-order formulas within `∧`, `∨` and `→`, on the side to which a proof would bring them. On the right, `⊥` stands
/// for all the others, since only a contradiction among the equations can give those.
fn atoms(store: &Store, goal: &Sequent) -> Sequent {
    let (mut atoms, mut seen) = (Sequent::default(), FxHashSet::default());
    let mut stack: Vec<_> =
        Side::BOTH.into_iter().flat_map(|side| goal[side].iter().map(move |&it| (side, it))).rev().collect();
    while let Some((side, formula)) = stack.pop() {
        match store.shape(formula) {
            _ if !seen.insert((side, formula)) => {}
            _ if !store.is_first_order(formula) => {
                atoms
                    .right
                    .extend((side == Side::Right && !atoms.right.contains(&Formula::BOT)).then_some(Formula::BOT));
            }
            Shape::And(a, b) | Shape::Or(a, b) => stack.extend([(side, b), (side, a)]),
            Shape::Imp(a, b) => stack.extend([(side, b), (side.other(), a)]),
            _ => atoms[side].push(formula),
        }
    }
    atoms
}
