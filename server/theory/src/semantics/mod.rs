//! Kripke models of the paper's kind: what they force, whether a calculus is valid on their frames, and how to find one.
//!
//! A [`Referee`] confirms every countermodel, wherever it comes from. It asks [`truth`] about the model and [`validity`]
//! about the frame, and neither knows of any search. [`domains`] adds what first-order formulas need.

#![deny(clippy::wildcard_enum_match_arm)]

mod circuit;
mod conditions;
mod domains;
mod finder;
mod first_order;
mod forcing;
pub mod frames;
mod kripke;
mod referee;
mod released;
pub(crate) mod sat;
mod shrink;
mod truth;
mod validity;

pub use conditions::Condition;
pub(crate) use domains::grounding::Layout;
pub(crate) use finder::Finder;
pub(crate) use first_order::{Problem, Structure};
#[doc(hidden)]
pub use kripke::{Defect, FALSITY, Kripke, Modality, Point};
pub(crate) use referee::Confirmed;
#[doc(hidden)]
pub use referee::{Objection, Referee};
pub use released::{Model, World};
pub(crate) use shrink::confirm_and_shrink;
#[doc(hidden)]
pub use truth::{Truth, deciding_element, written};
#[doc(hidden)]
pub use validity::Violation;
