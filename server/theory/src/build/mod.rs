//! Makes kernel proofs in the rules of a calculus.

mod axiom;
mod builder;
mod fitting;
mod principles;
mod replay;

pub use builder::{Builder, Built};
pub use replay::{compose, essential};
