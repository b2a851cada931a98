//! Identity, weakening, contraction, cut and inversion in a calculus: a proof by cases, a counterexample, or the stuck cases.
//!
//! The [`prover`] follows the [`plans`] in its order, the [`tactics`] split them into cases, and [`closing`] finds a
//! derivation for each. None of that is trusted: a statement holds once the [`trusted`] module has taken its proof.
//! For what does not hold, the [`study`] has [`refute`] look for a counterexample.

mod auxiliary;
mod candidate;
mod closing;
pub(crate) mod contexts;
mod fillers;
mod plans;
mod property;
mod prover;
mod refute;
mod study;
mod tactics;
pub mod trusted;

pub(crate) use auxiliary::{added, is_structural};
pub use fillers::Fillers;
pub use property::Property;
pub use prover::Prover;
pub use refute::Counterexample;
pub use study::{Outcome, Study, is_cut, out_of_reach};
