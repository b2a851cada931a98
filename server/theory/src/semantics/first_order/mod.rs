//! Models with domains.
//!
//! Each world has some elements, and passes them on along every arrow. Its domain is closed under the functions, and `=` is a
//! congruence on it, which may grow too. [`defects`] checks that, and [`judge`] does the rest of the referee's work.
//!
//! Over a given set of elements a first-order formula is a propositional one ([`grounding`]). So the finder for those looks for a
//! model of a [`problem`], after [`narrowing`], and the test of a rule on a frame is the same too. A [`structure`] is a candidate
//! from elsewhere.

mod defects;
mod grounding;
mod judge;
mod narrowing;
mod problem;
mod structure;

pub(crate) use grounding::Layout;
pub(super) use judge::objection;
pub(crate) use problem::Problem;
pub(crate) use structure::Structure;
