//! Everything that has to be trusted: shared formulas, sequents, rule schemas and proofs.
//!
//! The kernel knows no logic. It checks that a step is an instance of a [`Rule`] under a given
//! [`Substitution`], and a [`Proof`] can be made in no other way. Which rules a proof may use is
//! for the caller to decide: every step names its rule.

mod error;
mod formula;
mod proof;
mod rule;
mod sequent;

pub use error::Error;
pub use formula::{Formula, Name, Node, Store};
pub use proof::{Inference, Proof, Proofs};
pub use rule::{Origin, Rule, Structural, Substitution};
pub use sequent::{Members, Sequent};
