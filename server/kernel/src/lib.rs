//! Everything that has to be trusted: shared formulas, sequents, rule schemas and proofs.
//!
//! The kernel knows no logic. It checks that a step is an instance of a [`Rule`] under a given
//! [`Substitution`], and a [`Proof`] can be made in no other way. Which rules a proof may use is
//! for the caller to decide: every step names its rule.
//!
//! Inside a derived rule, a context variable is a formula that no letter can take. A weakening or contraction rule, known by
//! its shape, may be repeated over many formulas or a whole context in one step. A hole is an assumption, and every proof knows
//! whether it rests on one.
//!
//! A variable is a [`Node::Context`], for a multiset on either side, or a [`Node::Slot`], for at most one formula on the right.
//! An arena refuses every sequent with room for two until it is widened. Then the slots of primitive rules take any multiset,
//! but that of a derived rule never does. Spare connectives are numbers here, and the grammar gives them their symbols.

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
