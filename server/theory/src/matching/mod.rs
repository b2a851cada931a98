//! Which instances of a rule fit a goal. `solve` finds their letters with `unify`, and `sharing` and `contexts` give
//! their contexts members in one pass. Where that fails, `counting` tries every way. `choice` reads what follows `on`.
//! `unify` puts off whatever has a term or a quantifier at its top, and `second_order` solves that.
//!
//! A left side is a multiset. A right side is one too, unless it has room for one formula only, and is then just unified.

mod choice;
mod contexts;
mod counting;
mod differences;
mod occurrences;
mod released;
mod request;
mod second_order;
mod sharing;
mod solve;
mod unify;
#[doc(hidden)]
pub mod variant;

pub use crate::rules::{Silence, Silent};
pub use choice::assign_sides;
pub(crate) use differences::Differences;
pub use released::fits;
pub use request::{BUDGET, Fact, Match, Mismatch, Request};
pub use sharing::Contexts;
#[doc(hidden)]
pub use sharing::is_empty_conjunction;
#[doc(hidden)]
pub use solve::find_up_to;
pub(crate) use solve::instance;
pub use solve::{MAX_MATCHES, find};
pub(crate) use unify::{GROUND, RULE, Term, Unifier};
