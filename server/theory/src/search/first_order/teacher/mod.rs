//! Short proofs of small first-order goals, as a teacher would write them: with no cut, but for equations.
//!
//! The [`search`] leaves each term open until `id` decides it, and gives a list of steps. [`replay`] builds those, and leaves out
//! any whose formula the proof above it does not use.

mod replay;
mod search;

use super::backtracking::Backtracking;
use crate::build::{Axioms, Builder, Quantifiers};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};
use search::{Goal, Teacher};

/// How many hypotheses may be used in a row.
const MAX_DEPTH: usize = 20;

/// The goal has one formula on its right. The share is for the search alone.
pub(super) fn prove(
    builder: &mut Builder,
    (quantifiers, axioms): (&Quantifiers, &Axioms),
    goal: &Sequent,
    share: u64,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let path = meter.share(share, |meter| {
        let mut teacher = Teacher::new(builder, axioms, meter);
        Ok(teacher.run(&Goal::of(goal), MAX_DEPTH)?.then_some(teacher.path))
    })?;
    let path = path.and_then(|mut path| path.unifier.settle_all(&mut builder.proofs.store, goal).then_some(path));
    path.map(|path| replay::run(builder, (quantifiers, axioms), path, meter)).transpose()
}
