//! The search for a proof or a countermodel, outside the kernel.
//!
//! The [`plan`] says which methods run. [`decide`] settles the [`base`] logics by learning clauses with a SAT solver, and
//! [`modal`] settles more where a calculus has the principles for it. Other rules come to it as instances, which for IK a
//! [`labelled`] search chooses. [`backward`] tries the rules as they stand, and [`textbook`] looks for the proof that a
//! person would write. [`lazy`] is for substructural calculi, and [`hilbert`] for axiomatic ones. The [`refuter`] looks for a
//! countermodel in any calculus, and [`exhaust`] tries every step where they come to an end. What none of them settles is unknown.
//!
//! All of them are propositional. A goal or a calculus with terms goes to [`first_order`], which has methods of its own and calls on these.

mod abstraction;
mod answer;
mod backward;
mod base;
mod decide;
mod derivable;
mod exhaust;
mod first_order;
mod hilbert;
mod inconsistency;
mod joining;
mod labelled;
mod lazy;
mod methods;
mod modal;
mod patterns;
mod plan;
mod refuter;
mod released;
mod reuse;
mod short;
mod stages;
mod standing;
mod textbook;

pub use crate::semantics::{Model, World};
#[doc(hidden)]
pub use answer::{Answer, Unprovable};
pub(crate) use backward::{Outcome, Task};
pub use decide::Logic;
#[doc(hidden)]
pub use derivable::with_derivable_rules;
pub(crate) use exhaust::Estimator;
#[doc(hidden)]
pub use exhaust::Exhaustion;
pub(crate) use first_order::Closure;
#[doc(hidden)]
pub use first_order::has_no_finite_model;
pub use inconsistency::{find_falsity, proves_falsity};
pub use plan::BUDGET;
pub use released::{Found, prove};
pub(crate) use short::{Aim, short};
pub use stages::{Stage, prove_at, prove_briefly, prove_in_turns, prove_with_derivable};
pub use standing::{Standing, standing};
#[doc(hidden)]
pub use textbook::tidy;
