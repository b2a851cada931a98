//! Makes kernel proofs in the rules of a calculus.

mod axiom;
mod builder;
mod fitting;
mod instantiate;
mod principles;
mod replay;

pub use builder::{Builder, Built};
pub(crate) use instantiate::{Instance, Map, instantiate, steps_to_make};
pub use replay::essential;
