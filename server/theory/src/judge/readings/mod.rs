//! Which rules pass forcing from their premises to their conclusion, whatever their shape.
//!
//! Extraction reaches a target when one [`Reading`] of the modalities makes every rule safe. `forcing` is the test
//! of a rule, `lemmas` finds what the test needs, and a [`Survey`] runs both over a calculus. For a
//! first-order rule, `ranges` says which terms matter and `grounding` instantiates it at those. This goes beyond the paper.

#![deny(clippy::wildcard_enum_match_arm)]

mod forcing;
mod grounding;
mod lemmas;
mod ranges;
mod reading;
mod situation;
mod survey;

pub use lemmas::Safety;
pub(crate) use ranges::Ranges;
pub use reading::{Reading, Way};
pub use situation::Situation;
pub use survey::{Blame, Survey};
