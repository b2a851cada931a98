//! Rules and calculi, by their shape alone.

pub mod axiom;
mod base;
mod calculus;
pub(crate) mod definitions;
pub mod form;
pub(crate) mod hilbert;
mod law;
mod principles;
pub(crate) mod rule_lemma;
mod silence;
mod standard;

pub(crate) use base::SideContext;
pub use base::{Base, Recognised, Renaming};
pub use calculus::Calculus;
pub(crate) use calculus::SideFormulas;
pub use law::Law;
pub use principles::Principle;
pub use silence::{Silence, Silent};
pub use standard::Standard;
