//! Everything that has to be trusted: shared formulas, sequents, rule schemas and proofs.
//!
//! The kernel knows no logic. It checks that a step is an instance of a [`Rule`] under a given
//! [`Substitution`], and a [`Proof`] can be made in no other way. Which rules a proof may use is
//! for the caller to decide: every step names its rule.

// A new kind of formula must be given its meaning in each place, and get none by default.
#![deny(clippy::wildcard_enum_match_arm)]

mod error;
mod node;
mod proof;
mod released;
mod rule;
mod sequent;
mod store;
mod substitution;

pub use error::Error;
pub use node::{Formula, Name, Node, Spare, Spares};
pub use proof::{Inference, Proof, Proofs};
pub use rule::{Origin, Rule, Structural, first_wide_row};
pub use sequent::{Members, Sequent, Side, is_at_most_one};
pub use store::Store;
pub use substitution::Substitution;
