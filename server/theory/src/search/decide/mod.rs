//! The decision procedure, after Claessen and Rosén's "SAT modulo intuitionistic implications", with the modal rules
//! treated as it treats `RImp`.
//!
//! Every subformula is a variable of a [`level`]. The rules that keep their context become flat clauses, on which classical
//! and intuitionistic consequence agree. A [`classical`] model is a candidate world, which [`demands`] further worlds.
//! In the end there are worlds to [`unfold`] into a Kripke model, or refutations to [`translate`] into a proof.
//!
//! Every demand has more on its left or less modal depth, so this ends, and no contraction has to be guessed. `T` is built in
//! as further clauses, `4` by passing the boxes and the goal's diamond on to the next world, and `D` as one instance. Modal
//! depth no longer falls there, and [`demands`] says why the search still ends.
//!
//! A rule beyond the logic comes as [`instances`] of its Ax_R, over the goal's smallest subformulas.

#![deny(clippy::wildcard_enum_match_arm)]

mod classical;
mod demands;
pub(super) mod extension;
mod instances;
mod level;
mod logic;
mod principles;
mod recorder;
mod system;
mod translate;
mod unfold;

pub(super) use demands::{Decider, Decision};
pub(super) use instances::{sort_rules, with_instances};
pub(super) use level::Axiom;
pub use logic::Logic;
pub(super) use principles::Principles;
pub(super) use recorder::{Clause, Literal, Recorder, Resolution};
pub(super) use system::System;
