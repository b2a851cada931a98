//! Candidates for a countermodel with domains.
//!
//! The propositional finder solves a [`problem`], which is the goal over some elements, after [`narrowing`]. A [`structure`] is a candidate
//! from elsewhere.

mod narrowing;
mod problem;
mod structure;

pub(crate) use problem::Problem;
pub(crate) use structure::Structure;
