//! Backward search for calculi in which it matters how often a formula is there. It knows rules by their shapes alone.
//!
//! - A formula that one rule can drop and another can copy is *reusable*. Those are kept as a set, which every premise sees.
//! - Contexts are split lazily. The first premise is offered every member, and reports those that it needs. The next gets the rest.
//! - A step that loses nothing is never taken back, and after any other the search stays with the parts of its formula.
//!
//! Only the use of a reusable formula, and a step that makes nothing smaller, count as depth. The search promises nothing.

mod build;
mod moves;
mod outcomes;
mod solve;
mod step;

use super::backward::Task;
use super::reuse::Reuse;
use crate::build::Builder;
use crate::work::{Meter, Stuck};
use harrop_kernel::Proof;

const MAX_DEPTH: usize = 200;

pub(super) fn prove(builder: &mut Builder, task: Task, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let reuse = Reuse::of(&builder.proofs.store, builder.calculus());
    let moves = moves::of(&builder.proofs.store, builder.calculus(), &reuse);
    let facts = task.facts.iter().map(|&fact| builder.proofs.sequent(fact).clone()).collect();
    let mut solver = solve::Solver::new(&mut builder.proofs.store, &reuse, &moves, facts, meter);
    let Some(root) = solver.run(task.goal, MAX_DEPTH)? else { return Ok(None) };
    let outcomes = solver.into_outcomes();
    let made = Default::default();
    let mut writer =
        build::Writer { builder, reuse: &reuse, moves: &moves, outcomes: &outcomes, facts: task.facts, meter, made };
    match writer.proof(root, task.goal) {
        // The shapes have promised a step that the rules do not allow here.
        Err(Stuck::Kernel(_)) => Ok(None),
        other => other.map(Some),
    }
}
