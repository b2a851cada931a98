//! The names in this module that released programs use. Harrop itself uses none of them.

use super::answer::Answer;
use super::stages::prove_with_derivable;
use crate::build::Builder;
use crate::semantics::Model;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};

pub enum Found {
    Proof(Proof),
    /// With a confirmed countermodel. It is missing if the search was complete without one, or if it has several relations.
    Unprovable(Option<Model>),
    Unknown,
}

/// Searches for a proof of `goal` in the builder's calculus, or a countermodel.
pub fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    Ok(match prove_with_derivable(builder, builder.calculus(), goal, meter)? {
        Answer::Proof(proof) => Found::Proof(proof),
        Answer::Unprovable(unprovable) => Found::Unprovable(unprovable.model().and_then(Model::of)),
        Answer::Unknown => Found::Unknown,
    })
}
