//! Rules and calculi, by their shape alone.

pub mod axiom;
mod base;
mod calculus;
pub mod form;
pub(crate) mod rule_lemma;
mod silence;
mod standard;

pub use base::{Base, Offer};
pub(crate) use base::{Ending, Variant};
pub use calculus::Calculus;
pub(crate) use calculus::Kept;
pub use silence::{Silence, Silent};
pub use standard::{Law, Role};
