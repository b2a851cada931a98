//! Rules and calculi, by their shape alone.

pub mod axiom;
mod base;
mod calculus;
pub mod form;
pub(crate) mod rule_lemma;
mod silence;
mod standard;

pub use base::{Base, Offer};
pub(crate) use base::{Renaming, SideContext};
pub use calculus::Calculus;
pub(crate) use calculus::SideFormulas;
pub use silence::{Silence, Silent};
pub use standard::{Law, Standard};
