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
//! A variable is a [`Shape::Context`], for a multiset on either side, or a [`Shape::Slot`], for at most one formula on the right.
//! An arena refuses every sequent with room for two until it is widened. Then the slots of primitive rules take any multiset,
//! but that of a derived rule never does. A spare connective is a name here, and the grammar says how it is written.
//!
//! A rule may have a [`SideCondition`]. Each step has to meet those of its rule, and a derived rule has to pass them on.
//!
//! Terms are in the store too. `binders` has bound variables and their substitution, and `sorts` says which parts fit together.

// A new kind of formula must be given its meaning in each place, and get none by default.
#![deny(clippy::wildcard_enum_match_arm)]

mod binders;
mod condition;
mod error;
mod proof;
mod released;
mod rule;
mod sequent;
mod shape;
mod sorts;
mod spares;
mod store;
mod substitution;

#[doc(hidden)]
pub use condition::SideCondition;
pub use error::Error;
pub use proof::{Inference, Proof, Proofs};
pub use released::Node;
pub use rule::{Origin, Rule, Structural, first_wide_row};
pub use sequent::{Members, Sequent, Side, is_at_most_one};
pub use shape::{Formula, Name};
#[doc(hidden)]
pub use shape::{Quantifier, Shape, Sign};
#[doc(hidden)]
pub use sorts::Sort;
pub use spares::{Spare, Spares};
pub use store::Store;
pub use substitution::Substitution;
