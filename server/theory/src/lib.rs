//! The mathematics of Akbar Tabatabai and Jalali's *Universal Proof Theory: Feasible Admissibility
//! in Intuitionistic Modal Logics*, and proof search.
//!
//! Each folder is a stage, and uses only those listed before it.
//!
//! A stage that gives formulas a meaning denies catch-all arms, so a new kind of formula gets none by default.
//!
//! Nothing here is trusted: every proof is made step by step through the kernel. Nothing here may
//! depend on the order of formula numbers either, because that order varies with the edit history.

pub mod formulas;

pub mod portable;

#[doc(hidden)]
pub mod rules;

#[doc(hidden)]
pub mod work;

pub mod matching;

#[doc(hidden)]
pub mod build;

#[doc(hidden)]
pub mod semantics;

pub mod search;

#[doc(hidden)]
pub mod structural;

pub mod judge;

pub mod transform;

mod released;

pub use released::*;
