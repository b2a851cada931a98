//! Makes kernel proofs in the rules of a calculus.

mod axiom;
mod builder;
mod eigenvariables;
mod first_order;
mod fitting;
mod instantiate;
mod naming;
mod principles;
mod quantifiers;
mod replay;

pub use builder::{Builder, Built};
pub(crate) use eigenvariables::{eigenvariables, keep_apart, mentioned};
pub(crate) use first_order::{Axiom, Axioms};
pub(crate) use instantiate::{Instance, Map, instance_of, instantiate, steps_to_make};
#[doc(hidden)]
pub use naming::name_variables;
pub(crate) use quantifiers::Quantifiers;
pub use replay::essential;
