//! What "holds" rests on, besides the kernel.
//!
//! A [`Statement`] is a rule that is claimed to be admissible. Its proof is a [`Tree`] of cases, each of which ends in a
//! derivation. The kernel has checked the steps of those. The [`Ledger`] takes a statement only if the cases are all, each
//! derivation starts from what its case gives, and each use of the induction hypothesis is at a smaller measure.
//!
//! This module searches for nothing, and works out every case anew.

mod audit;
mod case;
mod induction;
mod laying;
mod ledger;
mod setting;
mod split;
mod statement;

pub use audit::{Audit, Excess, Flaw};
pub use case::{Case, Given, Last, composed};
pub use induction::{End, Induction, Lemma, Measure, Tree};
pub use ledger::Ledger;
pub(crate) use setting::NEGATION;
pub use setting::{Setting, connectives_of};
pub use split::Split;
pub use statement::{Role, Rows, Statement};
