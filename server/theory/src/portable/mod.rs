//! Sequents and proofs that outlive the arena in which they were made.

mod formulas;
mod proofs;

pub use formulas::Formulas;
#[doc(hidden)]
pub use formulas::PackedSequent;
pub use proofs::Packed;
pub(crate) use proofs::Step;
