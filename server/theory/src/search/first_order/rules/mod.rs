//! Backward search with first-order rules as they stand. It asks nothing of the calculus, and promises nothing.
//!
//! A term that only the premises have stays open. Where a rule has a term or a formula twice, or a symbol, the goal's members are
//! unified to make it fit. Matching does the rest. No formula is guessed, so there is no cut and no induction.

mod moves;
mod search;

use super::backtracking::{Backtracking, Path};
use crate::build::{Builder, Built};
use crate::search::backward::Task;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Proof};
use moves::Move;
use search::{Goal, RuleProver, Step};

/// How many choices a branch may have.
const MAX_DEPTH: usize = 15;

/// The share is for the search alone.
pub(super) fn prove(builder: &mut Builder, task: Task, share: u64, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let (moves, silent) = (&moves::all(builder), builder.calculus().silent());
    let path = meter.share(share, |meter| {
        let mut prover = RuleProver { builder, moves, facts: task.facts, silent, meter, path: Path::default() };
        Ok(prover.run(&Goal { sequent: task.goal.clone(), done: Vec::new() }, MAX_DEPTH)?.then_some(prover.path))
    })?;
    let path = path.and_then(|mut path| path.unifier.settle_all(&mut builder.proofs.store, task.goal).then_some(path));
    path.map(|path| replay(builder, moves, path)).transpose()
}

/// From the last step on. Where silent steps allow it, a step is left out if one of its premises proves its goal.
fn replay(builder: &mut Builder, moves: &[Move], Path { steps, mut unifier, .. }: Path<Step>) -> Built {
    let (mut stack, silent) = (Vec::<Proof>::new(), builder.calculus().silent());
    for step in steps.into_iter().rev() {
        let proof = match step {
            Step::Fact(fact) => fact,
            Step::Rule(at, values, goal) => {
                let (store, rule) = (&mut builder.proofs.store, &moves[at].rule);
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
