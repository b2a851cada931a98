//! Terms, quantifiers, equality and arithmetic.

mod generated;
mod kernel;
