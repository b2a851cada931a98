//! Identity, weakening, contraction, cut and inversion in a calculus: a proof by cases, a counterexample, or the stuck cases.
//!
//! The [`prover`] follows the [`plans`] in its order, the [`tactics`] split them into cases, and [`closing`] finds a
//! derivation for each. None of that is trusted: a statement holds once the [`trusted`] module has taken its proof.
//! For what does not hold, the [`study`] has [`refute`] look for a counterexample.

mod auxiliary;
mod closing;
pub(crate) mod contexts;
mod plans;
mod property;
mod prover;
mod tactics;
pub mod trusted;

pub(crate) use auxiliary::{added, is_structural};
pub use property::Property;
pub use prover::Prover;
