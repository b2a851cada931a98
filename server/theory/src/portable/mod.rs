//! Sequents and proofs that outlive the arena in which they were made.

#![deny(clippy::wildcard_enum_match_arm)]

mod formulas;
mod proofs;

pub use formulas::Formulas;
#[doc(hidden)]
pub use formulas::PackedSequent;
pub use proofs::Packed;
pub(crate) use proofs::Step;
