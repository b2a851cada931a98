//! Rules and calculi, by their shape alone.

pub mod axiom;
mod base;
pub mod form;
mod kit;
mod roles;
pub(crate) mod rule_lemma;
mod silence;

pub use base::{Base, Offer};
pub(crate) use base::{Ending, Variant};
pub(crate) use kit::Kept;
pub use kit::Kit;
pub use roles::{Law, Role};
pub use silence::{Silence, Silent};
