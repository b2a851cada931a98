//! Proofs in axiomatic systems, by way of a sequent calculus.
//!
//! Search runs with rules that the calculus only admits, and its proof is then translated. [`boxes`] replaces each use of a K rule by
//! necessitation and the K axiom. [`deduction`] replaces the rules for `→` by modus ponens, as the proof of the deduction theorem
//! does. [`detach`] finds the few short proofs that this takes, from whatever axioms there are.

mod boxes;
mod deduction;
mod detach;
mod terms;

use super::backward::Task;
use crate::build::Builder;
use crate::rules::Calculus;
use crate::rules::hilbert::is_hilbert_rule;
use crate::work::{Meter, Stuck};
use boxes::Boxes;
use deduction::Deduction;
use harrop_kernel::{Proof, Store};
use terms::Terms;

/// The work of the search for a short proof in the calculus itself.
const DIRECT_SHARE: u64 = 200_000;

type Attempt = Result<Option<Proof>, Stuck>;

/// Whether it has modus ponens in place of the rules for `→`, or a rule like necessitation.
pub(super) fn suits(store: &Store, calculus: &Calculus) -> bool {
    calculus.as_sequents.is_some() || !boxes::prefixes(store, calculus).is_empty()
}

/// `search` looks for a proof of the task in the calculus of the builder that it is given.
pub(super) fn prove(
    builder: &mut Builder,
    task: Task,
    meter: &mut Meter,
    search: &mut dyn FnMut(&mut Builder, &mut Meter) -> Attempt,
) -> Attempt {
    let found = match &builder.calculus().as_sequents {
        None => with_k_rules(builder, meter, search),
        Some(sequents) => by_deduction(builder, sequents, task, meter, search),
    };
    // The calculus has no room for a hypothesis where the proof needs one.
    found.or_else(|stuck| if let Stuck::Kernel(_) = stuck { Ok(None) } else { Err(stuck) })
}

fn with_k_rules(
    builder: &mut Builder,
    meter: &mut Meter,
    search: &mut dyn FnMut(&mut Builder, &mut Meter) -> Attempt,
) -> Attempt {
    let boxes = Boxes::derive(builder, meter)?;
    let Some(proof) = search(&mut Builder::new(builder.proofs, &boxes.with_rules), meter)? else { return Ok(None) };
    boxes.translate(builder.proofs, proof, meter).map(Some)
}

fn by_deduction(
    builder: &mut Builder,
    sequents: &Calculus,
    task: Task,
    meter: &mut Meter,
    search: &mut dyn FnMut(&mut Builder, &mut Meter) -> Attempt,
) -> Attempt {
    let store = &builder.proofs.store;
    let mut rules = builder.calculus().primitives.clone();
    rules.retain(|rule| is_hilbert_rule(store, rule));
    let (Some(mut terms), Some(goal)) = (Terms::new(store, &rules), task.goal.sole()) else { return Ok(None) };
    let mut given: Vec<_> = task.goal.left.iter().map(|&member| terms.hypothesis(member)).collect();
    given.extend(task.facts.iter().filter_map(|&fact| terms.known(builder.proofs, fact)));
    let store = &mut builder.proofs.store;
    if let Some(term) =
        meter.share(DIRECT_SHARE, |meter| detach::prove(store, &mut terms, &rules, &given, goal, meter))?
        && let Ok(proof) = terms.realise(builder, term, &task.goal.left, meter)
    {
        return Ok(Some(proof));
    }
    let Some(mut deduction) = Deduction::new(&mut builder.proofs.store, terms, &rules, meter)? else { return Ok(None) };
    let Some(proof) = with_k_rules(&mut Builder::new(builder.proofs, sequents), meter, search)? else {
        return Ok(None);
    };
    let term = deduction.translate(builder.proofs, sequents, proof, meter)?;
    deduction.terms.realise(builder, term, &task.goal.left, meter).map(Some)
}
