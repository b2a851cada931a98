//! The search for a proof or a countermodel, outside the kernel.
//!
//! [`stages`] orders the [`methods`]. The [`decider`] settles LJ, CKBox, CK, BLL and PLL by learning clauses with a SAT solver,
//! and its [`extension`] settles more where a calculus has the [`principles`] for it. Other rules come to it as [`instances`],
//! which for IK a [`labelled`] search chooses. [`backward`] tries the rules as they stand, and [`textbook`] looks for the proof
//! that a person would write. The [`refuter`] looks for a countermodel in any calculus.

mod backward;
mod decide;
mod derivable;
mod inconsistency;
mod joining;
mod labelled;
mod methods;
mod refuter;
mod short;
mod stages;
mod standing;
mod textbook;

pub use crate::semantics::{Model, World};
pub(crate) use backward::{Outcome, Task};
pub use decide::Logic;
#[doc(hidden)]
pub use derivable::with_derivable_rules;
pub use inconsistency::{find_falsity, proves_falsity};
pub use methods::Found;
pub(crate) use short::{Aim, short};
pub use stages::{BUDGET, Stage, prove, prove_at, prove_briefly, prove_in_turns, prove_with_derivable};
pub use standing::{Standing, standing};
#[doc(hidden)]
pub use textbook::tidy;
