//! A proof by induction and cases, before or after it is checked.

use super::case::Case;
use super::split::Split;
use super::statement::Statement;
use harrop_kernel::Proof;
use std::sync::Arc;

/// What an induction is on. After the formula, if that counts, comes the rank, and then the sum of the heights of the
/// hypotheses' proofs, or the number of members of a counted context.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Measure {
    /// It is claimed as well that the conclusion's proof is no higher than that of the first hypothesis.
    PreservedHeight,
    Height,
    FormulaThenHeight,
}

/// A proof by cases.
#[derive(Clone)]
pub struct Tree {
    /// For those who read or run the proof. The ledger does not look at it.
    pub case: Case,
    pub end: End,
}

#[derive(Clone)]
pub enum End {
    Derived(Proof),
    Split(Split, Vec<Tree>),
    Stuck,
}

/// Statements that are proved together.
#[derive(Clone)]
pub struct Induction {
    pub statements: Vec<Statement>,
    pub measure: Measure,
}

pub struct Lemma {
    pub statement: Statement,
    pub tree: Tree,
    pub induction: Arc<Induction>,
}
