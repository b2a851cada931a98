//! The mathematics of Akbar Tabatabai and Jalali's *Universal Proof Theory: Feasible Admissibility
//! in Intuitionistic Modal Logics*, and proof search.
//!
//! Nothing here is trusted: every proof is made step by step through the kernel. Nothing here may
//! depend on the order of formula numbers either, because that order varies with the edit history.

pub mod axiom;
mod base;
mod build;
pub mod classes;
#[doc(hidden)]
pub mod equip;
pub mod extract;
mod fitting;
pub mod form;
pub mod frames;
mod kit;
mod language;
mod laws;
pub mod matching;
pub mod members;
mod meter;
#[doc(hidden)]
pub mod models;
pub mod portable;
#[doc(hidden)]
pub mod readings;
mod replay;
mod roles;
mod rule_lemma;
mod sat;
pub mod search;
pub mod verdict;
pub mod visser;
pub mod walk;

pub use base::{Base, Offer};
pub use build::Builder;
pub use kit::Kit;
pub use meter::{Cancel, Meter, Stuck};
pub use replay::{compose, essential};
pub use roles::{Law, Role};

/// Runs one level of a recursion whose depth the input controls, on a stack that grows on demand.
#[cfg(not(target_family = "wasm"))]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A browser's call stack cannot be grown. Its overflow is a trap, which the playground reports.
#[cfg(target_family = "wasm")]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    level()
}
